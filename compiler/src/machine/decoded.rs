//! Instructions in the form that the fast loop reads.
//!
//! A register is a byte, and the common operations have a variant each. Wide fields are kept as
//! bytes, so that no variant needs padding.

use super::instruction::{Address, Condition, Instruction, Operation, Target};
use super::memory::Width;
use super::state::base_register;
use super::word::Word;
use crate::arithmetic::{BinaryOp, Numeric, Relation, Type, UnaryOp, Value};

#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Decoded {
    Constant(u8, Word),
    Move(u8, u8),
    Load(Width, u8, Place),
    Store(Width, u8, Place),
    Reference(u8, Place, u32),
    LoadIndexed {
        width: Width,
        to: u8,
        index: u8,
        start: Place,
        length: u32,
    },
    StoreIndexed {
        width: Width,
        from: u8,
        index: u8,
        start: Place,
        length: u32,
    },
    LoadReferenced {
        width: Width,
        to: u8,
        array: u8,
        index: u8,
    },
    StoreReferenced {
        width: Width,
        from: u8,
        array: u8,
        index: u8,
    },
    Add(Three),
    Sub(Three),
    Mul(Three),
    Div(Three),
    Mod(Three),
    And(Three),
    Or(Three),
    Xor(Three),
    Shl(Three),
    Shr(Three),
    AddI(Immediate),
    SubI(Immediate),
    MulI(Immediate),
    DivI(Immediate),
    ModI(Immediate),
    AndI(Immediate),
    OrI(Immediate),
    XorI(Immediate),
    ShlI(Immediate),
    ShrI(Immediate),
    DoubleAdd(Three),
    DoubleSub(Three),
    DoubleMul(Three),
    DoubleDiv(Three),
    DoubleAddI(Immediate),
    DoubleSubI(Immediate),
    DoubleMulI(Immediate),
    DoubleDivI(Immediate),
    FloatBinary(BinaryOp, Three),
    FloatImmediate(BinaryOp, Immediate),
    Binary(BinaryOp, Numeric, Three),
    Immediate(BinaryOp, Numeric, Immediate),
    Unary(UnaryOp, Numeric, u8, u8),
    IntToDouble(u8, u8),
    Convert(Numeric, Type, u8, u8),
    Jump(u32),
    Less(u8, u8, u32),
    AtMost(u8, u8, u32),
    Equal(u8, u8, u32),
    Unequal(u8, u8, u32),
    /// Any branch that compares an `int` with a constant.
    Within(u8, Interval, u32),
    FloatingBranch(Outcomes, Numeric, u8, u8, u32),
    FloatingBranchI(Outcomes, Numeric, u8, u32, f64),
    Call(u32),
    Enter(u32),
    Return,
    /// Left to the plain simulator.
    Other,
}

const _: () = assert!(size_of::<Decoded>() == 16);

#[derive(Clone, Copy)]
pub(super) struct Three {
    pub(super) to: u8,
    pub(super) left: u8,
    pub(super) right: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Immediate {
    pub(super) to: u8,
    pub(super) left: u8,
    right: [u8; 8],
}

/// An address, with its base as a register.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) base: u8,
    offset: [u8; 4],
}

/// The integers from `first` to `first + span`, going on at the lowest after the highest.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    first: i32,
    span: u32,
}

/// For which outcomes of a comparison a branch is taken: bits for unordered, less, greater, equal.
#[derive(Clone, Copy)]
pub(super) struct Outcomes(u8);

pub(super) fn decode(instruction: &Instruction) -> Decoded {
    let to = instruction.result.0 as u8;
    let [left, right, third] = instruction.inputs.map(|input| input.0 as u8);
    match instruction.operation {
        Operation::LoadImmediate(value) => Decoded::Constant(to, value.into()),
        Operation::Move => Decoded::Move(to, left),
        Operation::Load(width, address) => Decoded::Load(width, to, address.into()),
        Operation::Store(width, address) => Decoded::Store(width, left, address.into()),
        Operation::Reference(array) => Decoded::Reference(to, array.start.into(), array.length),
        Operation::LoadIndexed(width, array) => {
            let (start, length) = (array.start.into(), array.length);
            Decoded::LoadIndexed { width, to, index: left, start, length }
        }
        Operation::StoreIndexed(width, array) => {
            let (start, length) = (array.start.into(), array.length);
            Decoded::StoreIndexed { width, from: right, index: left, start, length }
        }
        Operation::LoadReferenced(width) => {
            Decoded::LoadReferenced { width, to, array: left, index: right }
        }
        Operation::StoreReferenced(width) => {
            Decoded::StoreReferenced { width, from: third, array: left, index: right }
        }
        Operation::Binary(op, ty) => binary(op, ty, Three { to, left, right }),
        Operation::BinaryImmediate(op, value) => {
            let right = Word::from(value).0.to_ne_bytes();
            immediate(op, value.numeric(), Immediate { to, left, right })
        }
        Operation::Unary(op, ty) => Decoded::Unary(op, ty, to, left),
        Operation::Convert(Numeric::Int, Type::Double) => Decoded::IntToDouble(to, left),
        Operation::Convert(ty, into) => Decoded::Convert(ty, into, to, left),
        Operation::Jump(target) => Decoded::Jump(target.0),
        Operation::Branch(condition, Numeric::Int, Target(target)) => match condition.relation {
            Relation::Eq => Decoded::Equal(left, right, target),
            Relation::Ne => Decoded::Unequal(left, right, target),
            Relation::Lt => Decoded::Less(left, right, target),
            Relation::Le => Decoded::AtMost(left, right, target),
            Relation::Gt => Decoded::Less(right, left, target),
            Relation::Ge => Decoded::AtMost(right, left, target),
        },
        Operation::Branch(condition, ty, Target(target)) => {
            Decoded::FloatingBranch(condition.into(), ty, left, right, target)
        }
        Operation::BranchImmediate(condition, Value::Int(value), Target(target)) => {
            let interval = Interval::new(condition.relation, value);
            interval.map_or(Decoded::Other, |interval| Decoded::Within(left, interval, target))
        }
        Operation::BranchImmediate(condition, value, Target(target)) => {
            let (ty, right) = (value.numeric(), value.to_double());
            Decoded::FloatingBranchI(condition.into(), ty, left, target, right)
        }
        Operation::Call(target) => Decoded::Call(target.0),
        Operation::Enter(size) => Decoded::Enter(size),
        Operation::Return => Decoded::Return,
        _ => Decoded::Other,
    }
}

fn binary(op: BinaryOp, ty: Numeric, operands: Three) -> Decoded {
    let variant = match (ty, op) {
        (Numeric::Int, BinaryOp::Add) => Decoded::Add,
        (Numeric::Int, BinaryOp::Sub) => Decoded::Sub,
        (Numeric::Int, BinaryOp::Mul) => Decoded::Mul,
        (Numeric::Int, BinaryOp::Div) => Decoded::Div,
        (Numeric::Int, BinaryOp::Mod) => Decoded::Mod,
        (Numeric::Int, BinaryOp::And) => Decoded::And,
        (Numeric::Int, BinaryOp::Or) => Decoded::Or,
        (Numeric::Int, BinaryOp::Xor) => Decoded::Xor,
        (Numeric::Int, BinaryOp::Shl) => Decoded::Shl,
        (Numeric::Int, BinaryOp::Shr) => Decoded::Shr,
        (Numeric::Double, BinaryOp::Add) => Decoded::DoubleAdd,
        (Numeric::Double, BinaryOp::Sub) => Decoded::DoubleSub,
        (Numeric::Double, BinaryOp::Mul) => Decoded::DoubleMul,
        (Numeric::Double, BinaryOp::Div) => Decoded::DoubleDiv,
        (Numeric::Float, _) => return Decoded::FloatBinary(op, operands),
        _ => return Decoded::Binary(op, ty, operands),
    };
    variant(operands)
}

fn immediate(op: BinaryOp, ty: Numeric, operands: Immediate) -> Decoded {
    let variant = match (ty, op) {
        (Numeric::Int, BinaryOp::Add) => Decoded::AddI,
        (Numeric::Int, BinaryOp::Sub) => Decoded::SubI,
        (Numeric::Int, BinaryOp::Mul) => Decoded::MulI,
        (Numeric::Int, BinaryOp::Div) => Decoded::DivI,
        (Numeric::Int, BinaryOp::Mod) => Decoded::ModI,
        (Numeric::Int, BinaryOp::And) => Decoded::AndI,
        (Numeric::Int, BinaryOp::Or) => Decoded::OrI,
        (Numeric::Int, BinaryOp::Xor) => Decoded::XorI,
        (Numeric::Int, BinaryOp::Shl) => Decoded::ShlI,
        (Numeric::Int, BinaryOp::Shr) => Decoded::ShrI,
        (Numeric::Double, BinaryOp::Add) => Decoded::DoubleAddI,
        (Numeric::Double, BinaryOp::Sub) => Decoded::DoubleSubI,
        (Numeric::Double, BinaryOp::Mul) => Decoded::DoubleMulI,
        (Numeric::Double, BinaryOp::Div) => Decoded::DoubleDivI,
        (Numeric::Float, _) => return Decoded::FloatImmediate(op, operands),
        _ => return Decoded::Immediate(op, ty, operands),
    };
    variant(operands)
}

impl Immediate {
    #[inline]
    pub(super) fn right(&self) -> Word {
        Word(u64::from_ne_bytes(self.right))
    }
}

impl From<Address> for Place {
    fn from(address: Address) -> Self {
        Self { base: base_register(address.base), offset: address.offset.to_ne_bytes() }
    }
}

impl Place {
    #[inline]
    pub(super) fn offset(self) -> i32 {
        i32::from_ne_bytes(self.offset)
    }
}

impl Interval {
    /// The integers that stand in `relation` to `right`, if there are any.
    fn new(relation: Relation, right: i32) -> Option<Self> {
        let (first, last) = match relation {
            Relation::Eq => (right, right),
            Relation::Ne => (right.wrapping_add(1), right.wrapping_sub(1)),
            Relation::Lt => (i32::MIN, right.checked_sub(1)?),
            Relation::Le => (i32::MIN, right),
            Relation::Gt => (right.checked_add(1)?, i32::MAX),
            Relation::Ge => (right, i32::MAX),
        };
        Some(Self { first, span: last.wrapping_sub(first) as u32 })
    }

    #[inline]
    pub(super) fn contains(self, number: i32) -> bool {
        number.wrapping_sub(self.first) as u32 <= self.span
    }
}

impl From<Condition> for Outcomes {
    /// Asks the condition about one pair of numbers for each outcome.
    fn from(condition: Condition) -> Self {
        let samples = [f64::NAN, -1.0, 1.0, 0.0].into_iter();
        let taken = samples.filter(|&left| condition.is_met(left, 0.0));
        Self(taken.map(|left| 1 << outcome(left, 0.0)).sum())
    }
}

impl Outcomes {
    #[inline]
    pub(super) fn include(self, left: f64, right: f64) -> bool {
        u32::from(self.0) >> outcome(left, right) & 1 != 0
    }
}

#[inline]
fn outcome(left: f64, right: f64) -> u32 {
    u32::from(left <= right) + 2 * u32::from(left >= right)
}
