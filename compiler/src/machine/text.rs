//! The spelling of instructions and directives.
//!
//! A mnemonic is put together from parts: `f` or `d` for a floating type, the operation's name,
//! and a letter for an immediate operand or a width. The assembler learns its mnemonics from here.
//! Most of a compiler's output passes through this module, so it writes bytes, without `format!`.

use std::fmt;
use std::io::Write;

use super::instruction::{Address, Array, Base, Instruction, Operation, Register, Target};
use super::memory::{Addressing, Width};
use crate::arithmetic::{BinaryOp, Numeric, Relation, Type, UnaryOp, Value};

/// The column where the operands start.
const OPERAND_COLUMN: usize = 7;

/// Appends `instruction`, without a line end. `write_target` names what a jump or call goes to.
#[inline]
pub(crate) fn write_instruction(
    out: &mut Vec<u8>,
    instruction: &Instruction,
    write_target: impl FnOnce(&mut Vec<u8>, Target),
) {
    let &Instruction { operation, result, inputs } = instruction;
    let mut line = Line::new(out, mnemonic(operation));
    line.register(result);
    match operation {
        Operation::Load(_, address) | Operation::Store(_, address) => line.address(address),
        Operation::LoadIndexed(_, array)
        | Operation::StoreIndexed(_, array)
        | Operation::Reference(array)
        | Operation::Clear(_, array) => line.array(array),
        Operation::Stack(number) | Operation::Enter(number) => line.number(number),
        _ => {}
    }
    inputs.into_iter().for_each(|input| line.register(input));
    if let Operation::LoadImmediate(value)
    | Operation::BinaryImmediate(_, value)
    | Operation::BranchImmediate(_, value, _) = operation
    {
        line.value(value);
    }
    if let Operation::Call(target) = operation {
        write_target(line.operand(), target);
    } else if let Some(target) = operation.label() {
        write_target(line.operand(), target);
    }
}

/// The directive that a program for this addressing starts with, if it needs one.
pub(crate) fn addressing_directive(addressing: Addressing) -> Option<&'static str> {
    (addressing == Addressing::Byte).then_some(".addressing byte")
}

/// The directive that puts `bytes` and a zero at `address`.
pub(crate) fn string_directive(address: i32, bytes: &[u8]) -> String {
    format!(".string {address}, {}", quoted(bytes))
}

/// `bytes` in quotes, in ASCII. Unlike in C, `\x` takes exactly two digits.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    let escaped = |&byte: &u8| byte.escape_ascii().skip(usize::from(byte == b'\'')).map(char::from);
    format!("\"{}\"", bytes.iter().flat_map(escaped).collect::<String>())
}

/// Up to eight letters, the first in the lowest byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mnemonic(u64);

impl Mnemonic {
    #[inline]
    pub(crate) const fn new(letters: &str) -> Self {
        let mut bytes = [0; 8];
        bytes.split_at_mut(letters.len()).0.copy_from_slice(letters.as_bytes());
        Self(u64::from_le_bytes(bytes))
    }

    #[inline]
    fn len(self) -> usize {
        8 - self.0.leading_zeros() as usize / 8
    }

    #[inline]
    fn then(self, rest: Self) -> Self {
        Self(self.0 | rest.0 << (8 * self.len()))
    }

    pub(super) fn to_text(self) -> String {
        self.0.to_le_bytes()[..self.len()].iter().copied().map(char::from).collect()
    }
}

#[inline]
pub(super) fn mnemonic(operation: Operation) -> Mnemonic {
    let name = Mnemonic::new;
    match operation {
        Operation::Load(width, _) => name("load").then(width_letter(width)),
        Operation::Store(width, _) => name("store").then(width_letter(width)),
        Operation::LoadImmediate(value) => prefix(value.numeric()).then(name("loadi")),
        Operation::Move => name("mov"),
        Operation::Swap => name("swap"),
        Operation::Unary(UnaryOp::Neg, ty) => prefix(ty).then(name("neg")),
        Operation::Unary(UnaryOp::Complement, _) => name("not"),
        Operation::Binary(op, ty) => prefix(ty).then(operator_name(op)),
        Operation::BinaryImmediate(op, value) => {
            prefix(value.numeric()).then(operator_name(op)).then(name("i"))
        }
        Operation::Convert(from, to) => {
            type_letter(from.into()).then(name("to")).then(type_letter(to))
        }
        Operation::LoadIndexed(width, _) => name("loadx").then(width_letter(width)),
        Operation::StoreIndexed(width, _) => name("storex").then(width_letter(width)),
        Operation::Reference(_) => name("ref"),
        Operation::LoadReferenced(width) => name("loadr").then(width_letter(width)),
        Operation::StoreReferenced(width) => name("storer").then(width_letter(width)),
        Operation::Clear(width, _) => name("clear").then(width_letter(width)),
        Operation::Jump(_) => name("jump"),
        Operation::Branch(condition, ty, _) => branch_name(condition.relation, condition.when, ty),
        Operation::BranchImmediate(condition, value, _) => {
            branch_name(condition.relation, condition.when, value.numeric()).then(name("i"))
        }
        Operation::Stack(_) => name("stack"),
        Operation::Call(_) => name("call"),
        Operation::Enter(_) => name("enter"),
        Operation::Return => name("ret"),
        Operation::Halt => name("halt"),
        Operation::Exit => name("exit"),
        Operation::GetCharacter => name("getc"),
        Operation::PutCharacter => name("putc"),
        Operation::PutString => name("puts"),
        Operation::PrintFormatted => name("printf"),
        Operation::Count => name("count"),
    }
}

#[inline]
fn prefix(ty: Numeric) -> Mnemonic {
    if ty == Numeric::Int { Mnemonic::new("") } else { type_letter(ty.into()) }
}

#[inline]
fn type_letter(ty: Type) -> Mnemonic {
    match ty {
        Type::Bool => Mnemonic::new("b"),
        Type::Char => Mnemonic::new("c"),
        Type::Int => Mnemonic::new("i"),
        Type::Float => Mnemonic::new("f"),
        Type::Double => Mnemonic::new("d"),
    }
}

#[inline]
fn width_letter(width: Width) -> Mnemonic {
    match width {
        Width::Byte => Mnemonic::new("b"),
        Width::Int => Mnemonic::new(""),
        Width::Float => Mnemonic::new("f"),
        Width::Double => Mnemonic::new("d"),
    }
}

#[inline]
fn operator_name(op: BinaryOp) -> Mnemonic {
    match op {
        BinaryOp::Add => Mnemonic::new("add"),
        BinaryOp::Sub => Mnemonic::new("sub"),
        BinaryOp::Mul => Mnemonic::new("mul"),
        BinaryOp::Div => Mnemonic::new("div"),
        BinaryOp::Mod => Mnemonic::new("mod"),
        BinaryOp::And => Mnemonic::new("and"),
        BinaryOp::Or => Mnemonic::new("or"),
        BinaryOp::Xor => Mnemonic::new("xor"),
        BinaryOp::Shl => Mnemonic::new("shl"),
        BinaryOp::Shr => Mnemonic::new("shr"),
        BinaryOp::Compare(Relation::Eq) => Mnemonic::new("eq"),
        BinaryOp::Compare(Relation::Ne) => Mnemonic::new("ne"),
        BinaryOp::Compare(Relation::Lt) => Mnemonic::new("lt"),
        BinaryOp::Compare(Relation::Le) => Mnemonic::new("le"),
        BinaryOp::Compare(Relation::Gt) => Mnemonic::new("gt"),
        BinaryOp::Compare(Relation::Ge) => Mnemonic::new("ge"),
    }
}

fn branch_name(relation: Relation, when: bool, ty: Numeric) -> Mnemonic {
    let branch = if when { Mnemonic::new("b") } else { Mnemonic::new("bn") };
    prefix(ty).then(branch).then(operator_name(BinaryOp::Compare(relation)))
}

/// A line of assembly while its operands are being added.
pub(crate) struct Line<'a> {
    out: &'a mut Vec<u8>,
    /// What the next operand follows: how many blanks, or if none, a comma.
    blanks: usize,
}

impl<'a> Line<'a> {
    #[inline]
    pub(crate) fn new(out: &'a mut Vec<u8>, mnemonic: Mnemonic) -> Self {
        append(out, mnemonic.0.to_le_bytes(), mnemonic.len());
        Self { out, blanks: OPERAND_COLUMN.saturating_sub(mnemonic.len()).max(1) }
    }

    #[inline]
    fn operand(&mut self) -> &mut Vec<u8> {
        match std::mem::take(&mut self.blanks) {
            0 => self.out.extend_from_slice(b", "),
            blanks => append(self.out, [b' '; 8], blanks),
        }
        self.out
    }

    #[inline]
    pub(crate) fn register(&mut self, register: Register) {
        if register.is_some() {
            self.operand().push(b'r');
            write_number(self.out, register.0);
        }
    }

    #[inline]
    pub(crate) fn number(&mut self, number: u32) {
        write_number(self.operand(), number);
    }

    #[inline]
    fn address(&mut self, address: Address) {
        write_address(self.operand(), address);
    }

    fn array(&mut self, array: Array) {
        self.address(array.start);
        self.out.push(b':');
        write_number(self.out, array.length);
    }

    #[inline]
    fn value(&mut self, value: Value) {
        let out = self.operand();
        if let Value::Int(value) = value {
            return write_signed(out, value);
        }
        // `printf` shows the sign of a NaN, so the text must keep it.
        let double = value.to_double();
        let sign = if double.is_nan() && double.is_sign_negative() { "-" } else { "" };
        write!(out, "{sign}{value}").expect("writing to a vector can't fail");
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        write_address(&mut text, *self);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

#[inline]
fn write_address(out: &mut Vec<u8>, address: Address) {
    if address.base != Base::Zero {
        out.extend_from_slice(if address.base == Base::Frame { b"fp" } else { b"sp" });
        if address.offset >= 0 {
            out.push(b'+');
        }
    }
    write_signed(out, address.offset);
}

#[inline]
fn write_signed(out: &mut Vec<u8>, number: i32) {
    if number < 0 {
        out.push(b'-');
    }
    write_number(out, number.unsigned_abs());
}

#[inline]
pub(crate) fn write_number(out: &mut Vec<u8>, number: u32) {
    if number < 10 {
        return out.push(b'0' + number as u8);
    }
    let (mut digits, mut len, mut rest) = (0_u128, 0, number);
    while rest > 0 {
        digits = digits << 8 | u128::from(b'0' + (rest % 10) as u8);
        len += 1;
        rest /= 10;
    }
    append(out, digits.to_le_bytes(), len);
}

/// Appends the first `len` of `bytes`. A copy of fixed size is much faster than one of `len` bytes.
#[inline]
fn append<const N: usize>(out: &mut Vec<u8>, bytes: [u8; N], len: usize) {
    let end = out.len() + len;
    out.extend_from_slice(&bytes);
    out.truncate(end);
}
