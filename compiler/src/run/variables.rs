//! `--vars`: the top-level variables after a run.
//!
//! Assembly has no names. There, every fixed address that the code mentions counts as a variable.

use std::collections::BTreeSet;
use std::io::{self, Write};

use crate::arithmetic::Type;
use crate::backend::layout::Layout;
use crate::ir::{Shape, SymbolTable};
use crate::machine::{Addressing, Base, Memory, Operation, Program, Width};

pub(super) struct Variable {
    name: String,
    address: u64,
    width: Width,
    /// `None` for a scalar.
    length: Option<u32>,
    /// `None` if it must be guessed from the value.
    ty: Option<Type>,
}

pub(super) fn of_source(table: &SymbolTable, layout: &Layout) -> Vec<Variable> {
    let variables = table.globals().filter_map(|(id, global)| {
        let place = layout.places[id]?;
        Some(Variable {
            name: global.name.to_string(),
            address: place.address.offset as u64,
            width: place.width,
            length: if let Shape::Array(length) = global.ty.shape { Some(length) } else { None },
            ty: Some(global.ty.scalar),
        })
    });
    variables.collect()
}

pub(super) fn of_assembly(program: &Program) -> Vec<Variable> {
    let strings: BTreeSet<_> = program.strings.iter().map(|&(start, _)| start as i32).collect();
    let mentioned = program.code.iter().filter_map(|instruction| match instruction.operation {
        Operation::Load(width, address) | Operation::Store(width, address) => {
            Some((address, None, width))
        }
        Operation::LoadIndexed(width, array)
        | Operation::StoreIndexed(width, array)
        | Operation::Clear(width, array) => Some((array.start, Some(array.length), width)),
        // By byte, a reference doesn't tell the size of its elements.
        Operation::Reference(array)
            if program.addressing == Addressing::Word && !strings.contains(&array.start.offset) =>
        {
            Some((array.start, Some(array.length), Width::Int))
        }
        _ => None,
    });
    // Of two at one address the longer comes first, and covers the other.
    let sorted: BTreeSet<_> = mentioned
        .filter(|(address, ..)| address.base == Base::Zero && address.offset >= 0)
        .map(|(address, length, width)| (address.offset as u64, std::cmp::Reverse(length), width))
        .collect();
    let (mut variables, mut covered) = (Vec::new(), 0);
    for (address, std::cmp::Reverse(length), width) in sorted {
        let end = program.addressing.element(width, address, length.unwrap_or(1));
        let is_aligned = address.is_multiple_of(program.addressing.size(width));
        if address >= covered && end <= program.addressing.limit() && is_aligned {
            let name =
                length.map_or_else(|| format!("M[{address}]"), |_| format!("M[{address}..{end}]"));
            variables.push(Variable { name, address, width, length, ty: None });
            covered = end;
        }
    }
    variables
}

impl Variable {
    /// As in `a = 42` or `primes = {2, 3, 5}`.
    pub(super) fn write(&self, memory: &Memory, out: &mut dyn Write) -> io::Result<()> {
        let (open, close) = if self.length.is_some() { ("{", "}") } else { ("", "") };
        write!(out, "{} = {open}", self.name)?;
        for index in 0..self.length.unwrap_or(1) {
            let separator = if index > 0 { ", " } else { "" };
            let address = memory.addressing.element(self.width, self.address, index);
            let word = memory.load(self.width, address).expect("a variable lies in the memory");
            match self.ty {
                None => write!(out, "{separator}{word}")?,
                Some(Type::Bool) => write!(out, "{separator}{}", word.int() != 0)?,
                Some(ty) => write!(out, "{separator}{}", word.value(ty.promoted()))?,
            }
        }
        writeln!(out, "{close}")
    }
}
