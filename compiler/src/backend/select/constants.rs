//! Constants that no immediate form takes, and that must be loaded into a register.
//!
//! The latest ones are remembered, so that none is loaded twice. At `-O1`, those of an innermost
//! loop are loaded before it. If no register is left for one, the allocator moves its `loadi` back.

use super::operands::Input;
use super::{Selector, mirrored};
use crate::ir::{Callee, Label, Op, Operand};
use crate::machine::{Operation, Word};

/// A prime, so that every bit of a constant counts.
const ENTRIES: usize = 61;

/// How many constants are loaded before one loop.
const MAX_HOISTED: usize = 8;

pub(super) struct Constants {
    /// Each constant is in the one entry that its bits select.
    latest: [(Operand, Input); ENTRIES],
    /// What has been loaded before the latest loop.
    hoisted: Vec<(Operand, Input)>,
    /// Where that loop ends in the three-address code.
    loop_end: usize,
}

impl Default for Constants {
    fn default() -> Self {
        let latest = [(Operand::Int(0), Input::default()); ENTRIES];
        Self { latest, hoisted: Vec::new(), loop_end: 0 }
    }
}

impl Selector<'_> {
    pub(super) fn read_constant(&mut self, operand: Operand) -> Input {
        if self.at < self.constants.loop_end
            && let Some(&(_, input)) = self.constants.hoisted.iter().find(|it| it.0 == operand)
        {
            return input;
        }
        let value = operand.constant().expect("the operand is no variable");
        let entry = (Word::from(value).0 % ENTRIES as u64) as usize;
        let (known, copy) = self.constants.latest[entry];
        if known == operand && self.is_current(copy) {
            return copy;
        }
        let copy = self.load(Operation::LoadImmediate(value));
        self.constants.latest[entry] = (operand, copy);
        copy
    }

    /// If the label that comes next heads an innermost loop without calls, loads its constants.
    pub(super) fn hoist_constants(&mut self, header: Label) {
        let arrivals = &self.freshness.arrivals;
        let Some(last) = arrivals[header].last_jump_back else { return };
        let body = &self.function.code[self.at + 1..=last];
        let is_simple = |op: &Op| match *op {
            Op::Label(label) => !arrivals[label].is_wanted(),
            _ => !matches!(op, Op::Call { callee: Callee::Function(_), .. }),
        };
        if arrivals[header].first_jump.is_some() || !body.iter().all(|it| is_simple(&it.op)) {
            return;
        }
        self.constants.hoisted.clear();
        self.constants.loop_end = last + 1;
        for constant in body.iter().filter_map(|instruction| loaded_constant(&instruction.op)) {
            let hoisted = &self.constants.hoisted;
            if hoisted.len() < MAX_HOISTED && hoisted.iter().all(|it| it.0 != constant) {
                let input = self.read_constant(constant);
                self.constants.hoisted.push((constant, input));
            }
        }
    }
}

/// A constant that the instruction will want in a register.
fn loaded_constant(op: &Op) -> Option<Operand> {
    let operand = match *op {
        Op::Store { value, .. } => value,
        Op::Binary { op, left, .. } if mirrored(op, left).is_none() => left,
        Op::Call { ref arguments, .. } => *arguments.last()?,
        _ => return None,
    };
    operand.variable().is_none().then_some(operand)
}
