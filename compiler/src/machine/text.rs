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
#[inline(always)]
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
    for input in inputs {
        line.register(input);
    }
    if let Operation::LoadImmediate(value)
    | Operation::BinaryImmediate(_, value)
    | Operation::BranchImmediate(_, value, _) = operation
    {
        line.value(value);
    }
    match operation.target() {
        Some(target) => write_target(line.out, target),
        None => line.end(),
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

/// Up to seven small letters, the first in the lowest byte.
#[derive(Clone, Copy)]
pub(crate) struct Mnemonic {
    letters: u64,
    len: u8,
}

impl Mnemonic {
    #[inline(always)]
    pub(crate) const fn new(letters: &str) -> Self {
        let mut bytes = [0; 8];
        bytes.split_at_mut(letters.len()).0.copy_from_slice(letters.as_bytes());
        Self { letters: u64::from_le_bytes(bytes), len: letters.len() as u8 }
    }

    #[inline(always)]
    fn then(self, rest: Self) -> Self {
        Self { letters: self.letters | rest.letters << (8 * self.len), len: self.len + rest.len }
    }

    pub(super) fn to_text(self) -> String {
        self.letters.to_le_bytes()[..self.len.into()].iter().copied().map(char::from).collect()
    }
}

#[inline(always)]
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

/// A line of assembly while its operands are being added. Each brings the comma for the next.
pub(crate) struct Line<'a> {
    out: &'a mut Vec<u8>,
    /// Where the line ends if no further operand comes.
    end: usize,
}

impl<'a> Line<'a> {
    #[inline(always)]
    pub(crate) fn new(out: &'a mut Vec<u8>, mnemonic: Mnemonic) -> Self {
        let len = usize::from(mnemonic.len);
        let end = out.len() + len;
        // A small letter has the one bit of a blank set already.
        append(out, mnemonic.letters | u64::from_le_bytes([b' '; 8]), OPERAND_COLUMN.max(len + 1));
        Self { out, end }
    }

    #[inline(always)]
    pub(crate) fn register(&mut self, register: Register) {
        match register.0 {
            0 => {}
            digit @ 1..10 => {
                self.end = self.out.len() + 2;
                self.out.extend_from_slice(&[b'r', b'0' + digit as u8, b',', b' ']);
            }
            number => {
                self.out.push(b'r');
                self.number(number);
            }
        }
    }

    #[inline(always)]
    pub(crate) fn number(&mut self, number: u32) {
        write_number(self.out, number);
        self.end_operand();
    }

    #[inline(always)]
    fn address(&mut self, address: Address) {
        write_address(self.out, address);
        self.end_operand();
    }

    #[inline(always)]
    fn array(&mut self, array: Array) {
        write_address(self.out, array.start);
        self.out.push(b':');
        self.number(array.length);
    }

    #[inline(always)]
    fn value(&mut self, value: Value) {
        match value {
            Value::Int(value) => write_signed(self.out, value),
            _ => write_floating(self.out, value),
        }
        self.end_operand();
    }

    #[inline(always)]
    fn end_operand(&mut self) {
        self.end = self.out.len();
        self.out.extend_from_slice(b", ");
    }

    #[inline(always)]
    pub(crate) fn end(self) {
        self.out.truncate(self.end);
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        write_address(&mut text, *self);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

#[inline(always)]
fn write_address(out: &mut Vec<u8>, address: Address) {
    if address.base != Base::Zero {
        let base = if address.base == Base::Frame { b"fp+\0\0\0\0\0" } else { b"sp+\0\0\0\0\0" };
        append(out, u64::from_le_bytes(*base), 2 + usize::from(address.offset >= 0));
    }
    write_signed(out, address.offset);
}

fn write_floating(out: &mut Vec<u8>, value: Value) {
    // `printf` shows the sign of a NaN, so the text must keep it.
    let double = value.to_double();
    let sign = if double.is_nan() && double.is_sign_negative() { "-" } else { "" };
    write!(out, "{sign}{value}").expect("writing to a vector can't fail");
}

#[inline(always)]
fn write_signed(out: &mut Vec<u8>, number: i32) {
    if number < 0 {
        out.push(b'-');
    }
    write_number(out, number.unsigned_abs());
}

/// The numbers below 1000, with zeros in front.
static THREE_DIGITS: [u32; 1000] = {
    let (mut table, mut number) = ([0; 1000], 0);
    while number < 1000 {
        let digits = [(number / 100) as u8, (number / 10 % 10) as u8, (number % 10) as u8, 0];
        table[number] = u32::from_le_bytes(digits) | u32::from_le_bytes(*b"000\0");
        number += 1;
    }
    table
};

#[inline(always)]
pub(crate) fn write_number(out: &mut Vec<u8>, number: u32) {
    let Some(&digits) = THREE_DIGITS.get(number as usize) else { return write_long(out, number) };
    let zeros = usize::from(number < 100) + usize::from(number < 10);
    append(out, (digits >> (8 * zeros)).into(), 3 - zeros);
}

#[inline(never)]
fn write_long(out: &mut Vec<u8>, number: u32) {
    write_number(out, number / 1000);
    append(out, THREE_DIGITS[number as usize % 1000].into(), 3);
}

/// Appends the lowest `len` of `bytes`. A copy of fixed size is much faster than one of `len` bytes.
#[inline(always)]
fn append(out: &mut Vec<u8>, bytes: u64, len: usize) {
    let end = out.len() + len;
    out.extend_from_slice(&bytes.to_le_bytes());
    out.truncate(end);
}

#[cfg(test)]
mod tests {
    use super::write_signed;

    #[test]
    fn numbers_of_every_length_are_written_in_decimal() {
        let round = (0..10).map(|power| 10_i32.pow(power));
        for number in round.flat_map(|it| [it - 1, it, it + 7, -it]).chain([i32::MIN, i32::MAX]) {
            let mut text = Vec::new();
            write_signed(&mut text, number);
            assert_eq!(text, number.to_string().as_bytes());
        }
    }
}
