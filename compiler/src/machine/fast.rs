//! The simulator's fast loop.
//!
//! Each instruction is decoded once into 16 bytes whose first says all that is to be done, so that
//! running it takes a single dispatch. The loop handles only what goes well. It stops before
//! anything else (a fault, input and output, memory that must grow), having changed nothing, and
//! leaves that instruction to the plain simulator. Steps are counted only at jumps, by their
//! distance.

use std::slice;

use super::assembler::Program;
use super::decoded::{Decoded, Immediate, Place, Three, decode};
use super::fault::MAX_CALLS;
use super::memory::{Addressing, Width};
use super::state::{Call, FP, SP, State};
use super::word::Word;
use crate::arithmetic::BinaryOp::{self, Add, And, Div, Mod, Mul, Or, Shl, Shr, Sub, Xor};
use crate::arithmetic::Numeric::{self, Double, Float, Int};
use crate::arithmetic::{Type, UnaryOp};

pub(super) struct FastCode {
    addressing: Addressing,
    code: Vec<Decoded>,
}

impl FastCode {
    pub(super) fn new(program: &Program) -> Self {
        Self { addressing: program.addressing, code: program.code.iter().map(decode).collect() }
    }

    /// Runs instructions, and returns how many. The `limit` is only looked at by jumps, so it may
    /// be passed by twice as many as the code has.
    pub(super) fn run(&self, state: &mut State, limit: u32) -> u64 {
        match self.addressing {
            Addressing::Word => run::<false>(&self.code, state, limit),
            Addressing::Byte => run::<true>(&self.code, state, limit),
        }
    }
}

/// Compiled once for each addressing, so that no access has to ask for it.
#[inline(never)]
fn run<const BYTES: bool>(code: &[Decoded], state: &mut State, limit: u32) -> u64 {
    let State { position, registers, memory, calls } = state;
    let (rest, memory) = (code[*position..].iter(), &mut memory.bytes[..]);
    let (start, limit) = (*position as i64, i64::from(limit));
    let mut core = Core::<BYTES> { code, rest, fuel: limit, registers, memory, calls };
    let is_refused = loop {
        let Some(decoded) = core.rest.next() else { break false };
        if core.execute(decoded).is_none() {
            break true;
        }
    };
    *position = core.position() - usize::from(is_refused);
    (limit - core.fuel + *position as i64 - start) as u64
}

struct Core<'a, const BYTES: bool> {
    code: &'a [Decoded],
    /// The code from the next instruction on.
    rest: slice::Iter<'a, Decoded>,
    /// A jump takes the distance that it goes back, and gives the distance that it goes forwards.
    /// So the steps that have run are the fuel used plus the way from the start to here.
    fuel: i64,
    registers: &'a mut [Word; 256],
    memory: &'a mut [u8],
    calls: &'a mut Vec<Call>,
}

impl<const BYTES: bool> Core<'_, BYTES> {
    const ADDRESSING: Addressing = if BYTES { Addressing::Byte } else { Addressing::Word };

    /// `None` if the instruction is left to the plain simulator.
    #[inline(always)]
    fn execute(&mut self, decoded: &Decoded) -> Option<()> {
        match *decoded {
            Decoded::Constant(to, word) => self.set(to, word),
            Decoded::Move(to, from) => self.set(to, self.get(from)),
            Decoded::Load(width, to, place) => self.load(width, to, self.resolve(place)),
            Decoded::Store(width, from, place) => self.store(width, from, self.resolve(place)),
            Decoded::Reference(to, start, length) => self.set(to, self.reference(start, length)),
            Decoded::LoadIndexed { width, to, index, start, length } => {
                self.load(width, to, self.element(width, self.reference(start, length), index)?)
            }
            Decoded::StoreIndexed { width, from, index, start, length } => {
                self.store(width, from, self.element(width, self.reference(start, length), index)?)
            }
            Decoded::LoadReferenced { width, to, array, index } => {
                self.load(width, to, self.element(width, self.get(array), index)?)
            }
            Decoded::StoreReferenced { width, from, array, index } => {
                self.store(width, from, self.element(width, self.get(array), index)?)
            }
            Decoded::Add(ref operands) => self.binary(Add, Int, operands),
            Decoded::Sub(ref operands) => self.binary(Sub, Int, operands),
            Decoded::Mul(ref operands) => self.binary(Mul, Int, operands),
            Decoded::Div(ref operands) => self.binary(Div, Int, operands),
            Decoded::Mod(ref operands) => self.binary(Mod, Int, operands),
            Decoded::And(ref operands) => self.binary(And, Int, operands),
            Decoded::Or(ref operands) => self.binary(Or, Int, operands),
            Decoded::Xor(ref operands) => self.binary(Xor, Int, operands),
            Decoded::Shl(ref operands) => self.binary(Shl, Int, operands),
            Decoded::Shr(ref operands) => self.binary(Shr, Int, operands),
            Decoded::AddI(ref operands) => self.immediate(Add, Int, operands),
            Decoded::SubI(ref operands) => self.immediate(Sub, Int, operands),
            Decoded::MulI(ref operands) => self.immediate(Mul, Int, operands),
            Decoded::DivI(ref operands) => self.immediate(Div, Int, operands),
            Decoded::ModI(ref operands) => self.immediate(Mod, Int, operands),
            Decoded::AndI(ref operands) => self.immediate(And, Int, operands),
            Decoded::OrI(ref operands) => self.immediate(Or, Int, operands),
            Decoded::XorI(ref operands) => self.immediate(Xor, Int, operands),
            Decoded::ShlI(ref operands) => self.immediate(Shl, Int, operands),
            Decoded::ShrI(ref operands) => self.immediate(Shr, Int, operands),
            Decoded::DoubleAdd(ref operands) => self.binary(Add, Double, operands),
            Decoded::DoubleSub(ref operands) => self.binary(Sub, Double, operands),
            Decoded::DoubleMul(ref operands) => self.binary(Mul, Double, operands),
            Decoded::DoubleDiv(ref operands) => self.binary(Div, Double, operands),
            Decoded::DoubleAddI(ref operands) => self.immediate(Add, Double, operands),
            Decoded::DoubleSubI(ref operands) => self.immediate(Sub, Double, operands),
            Decoded::DoubleMulI(ref operands) => self.immediate(Mul, Double, operands),
            Decoded::DoubleDivI(ref operands) => self.immediate(Div, Double, operands),
            Decoded::FloatBinary(op, ref operands) => self.binary(op, Float, operands),
            Decoded::FloatImmediate(op, ref operands) => self.immediate(op, Float, operands),
            Decoded::Binary(op, ty, ref operands) => self.binary(op, ty, operands),
            Decoded::Immediate(op, ty, ref operands) => self.immediate(op, ty, operands),
            Decoded::Unary(op, ty, to, from) => self.unary(op, ty, to, from),
            Decoded::IntToDouble(to, from) => self.convert(Int, Type::Double, to, from),
            Decoded::Convert(ty, into, to, from) => self.convert(ty, into, to, from),
            Decoded::Jump(target) => self.jump(target),
            Decoded::Less(left, right, to) => self.branch(self.int(left) < self.int(right), to),
            Decoded::AtMost(left, right, to) => self.branch(self.int(left) <= self.int(right), to),
            Decoded::Equal(left, right, to) => self.branch(self.int(left) == self.int(right), to),
            Decoded::Unequal(left, right, to) => self.branch(self.int(left) != self.int(right), to),
            Decoded::Within(left, range, to) => self.branch(range.contains(self.int(left)), to),
            Decoded::FloatingBranch(taken, ty, left, right, to) => {
                self.branch(taken.include(self.floating(ty, left), self.floating(ty, right)), to)
            }
            Decoded::FloatingBranchI(taken, ty, left, to, right) => {
                self.branch(taken.include(self.floating(ty, left), right), to)
            }
            Decoded::Call(target) => self.call(target),
            Decoded::Enter(size) => self.enter(size),
            Decoded::Return => self.return_from_call(),
            Decoded::Other => None,
        }
    }

    #[inline(always)]
    fn get(&self, register: u8) -> Word {
        self.registers[usize::from(register)]
    }

    #[inline(always)]
    fn set(&mut self, register: u8, word: Word) -> Option<()> {
        self.registers[usize::from(register)] = word;
        Some(())
    }

    #[inline(always)]
    fn int(&self, register: u8) -> i32 {
        self.get(register).int()
    }

    #[inline(always)]
    fn floating(&self, ty: Numeric, register: u8) -> f64 {
        let word = self.get(register);
        if ty == Float { word.float().into() } else { word.double() }
    }

    #[inline(always)]
    fn binary(&mut self, op: BinaryOp, ty: Numeric, operands: &Three) -> Option<()> {
        let &Three { to, left, right } = operands;
        self.set(to, op.apply(self.get(left).value(ty), self.get(right).value(ty))?.into())
    }

    #[inline(always)]
    fn immediate(&mut self, op: BinaryOp, ty: Numeric, operands: &Immediate) -> Option<()> {
        let (left, right) = (self.get(operands.left), operands.right());
        self.set(operands.to, op.apply(left.value(ty), right.value(ty))?.into())
    }

    #[inline(always)]
    fn unary(&mut self, op: UnaryOp, ty: Numeric, to: u8, from: u8) -> Option<()> {
        self.set(to, op.apply(self.get(from).value(ty)).into())
    }

    #[inline(always)]
    fn convert(&mut self, ty: Numeric, into: Type, to: u8, from: u8) -> Option<()> {
        self.set(to, self.get(from).value(ty).convert(into).into())
    }

    #[inline(always)]
    fn resolve(&self, place: Place) -> u64 {
        self.get(place.base).0.wrapping_add_signed(place.offset().into())
    }

    #[inline(always)]
    fn reference(&self, start: Place, length: u32) -> Word {
        Word::reference(self.resolve(start) as u32, length)
    }

    #[inline(always)]
    fn element(&self, width: Width, reference: Word, index: u8) -> Option<u64> {
        Self::ADDRESSING.checked_element(width, reference, self.int(index))
    }

    #[inline(always)]
    fn load(&mut self, width: Width, to: u8, address: u64) -> Option<()> {
        self.set(to, Self::ADDRESSING.read(self.memory, width, address)?)
    }

    #[inline(always)]
    fn store(&mut self, width: Width, from: u8, address: u64) -> Option<()> {
        let word = self.get(from);
        Self::ADDRESSING.write(self.memory, width, address, word)
    }

    #[inline(always)]
    fn jump(&mut self, target: u32) -> Option<()> {
        let rest = self.code.get(target as usize..).filter(|_| self.fuel > 0)?;
        self.fuel -= rest.len() as i64 - self.rest.len() as i64;
        self.rest = rest.iter();
        Some(())
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.code.len() - self.rest.len()
    }

    #[inline(always)]
    fn branch(&mut self, is_taken: bool, target: u32) -> Option<()> {
        if is_taken { self.jump(target) } else { Some(()) }
    }

    #[inline(always)]
    fn call(&mut self, target: u32) -> Option<()> {
        if self.calls.len() >= self.calls.capacity().min(MAX_CALLS) {
            return None;
        }
        let call = Call { next: self.position() as u32, fp: self.get(FP).0 as u32 };
        self.jump(target)?;
        self.calls.push(call);
        self.set(FP, self.get(SP))
    }

    #[inline(always)]
    fn enter(&mut self, size: u32) -> Option<()> {
        let end = self.get(FP).0 + u64::from(size);
        self.set(SP, Word(Some(end).filter(|&end| end <= Self::ADDRESSING.limit())?))
    }

    #[inline(always)]
    fn return_from_call(&mut self) -> Option<()> {
        let call = *self.calls.last()?;
        self.jump(call.next)?;
        self.calls.pop();
        self.set(SP, self.get(FP));
        self.set(FP, Word(call.fp.into()))
    }
}
