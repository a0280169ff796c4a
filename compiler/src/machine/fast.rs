//! The simulator's fast loop.
//!
//! Each instruction is decoded once into 16 bytes whose first says all that is to be done, so that
//! running it takes a single dispatch. The loop handles only what goes well. It stops before
//! anything else (a fault, input and output, memory that must grow), having changed nothing, and
//! leaves that instruction to the plain simulator.

use super::assembler::Program;
use super::decoded::{Decoded, Immediate, Outcomes, Place, Three, decode};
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

    /// Runs at most `limit` instructions, and returns how many.
    pub(super) fn run(&self, state: &mut State, limit: u64) -> u64 {
        let State { position, registers, memory, calls } = state;
        match self.addressing {
            Addressing::Word => {
                run::<false>(&self.code, position, registers, &mut memory.bytes, calls, limit)
            }
            Addressing::Byte => {
                run::<true>(&self.code, position, registers, &mut memory.bytes, calls, limit)
            }
        }
    }
}

/// Compiled once for each addressing, so that no access has to ask for it.
#[inline(never)]
fn run<const BYTES: bool>(
    code: &[Decoded],
    position: &mut usize,
    registers: &mut [Word; 256],
    memory: &mut [u8],
    calls: &mut Vec<Call>,
    limit: u64,
) -> u64 {
    let mut core = Core::<BYTES> { next: *position, registers, memory, calls };
    let mut left = limit;
    while left > 0
        && let Some(decoded) = code.get(core.next)
    {
        core.next += 1;
        if core.execute(decoded).is_none() {
            core.next -= 1;
            break;
        }
        left -= 1;
    }
    *position = core.next;
    limit - left
}

struct Core<'a, const BYTES: bool> {
    next: usize,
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
            Decoded::Add(operands) => self.binary(Add, Int, operands),
            Decoded::Sub(operands) => self.binary(Sub, Int, operands),
            Decoded::Mul(operands) => self.binary(Mul, Int, operands),
            Decoded::Div(operands) => self.binary(Div, Int, operands),
            Decoded::Mod(operands) => self.binary(Mod, Int, operands),
            Decoded::And(operands) => self.binary(And, Int, operands),
            Decoded::Or(operands) => self.binary(Or, Int, operands),
            Decoded::Xor(operands) => self.binary(Xor, Int, operands),
            Decoded::Shl(operands) => self.binary(Shl, Int, operands),
            Decoded::Shr(operands) => self.binary(Shr, Int, operands),
            Decoded::AddI(operands) => self.immediate(Add, Int, operands),
            Decoded::SubI(operands) => self.immediate(Sub, Int, operands),
            Decoded::MulI(operands) => self.immediate(Mul, Int, operands),
            Decoded::DivI(operands) => self.immediate(Div, Int, operands),
            Decoded::ModI(operands) => self.immediate(Mod, Int, operands),
            Decoded::AndI(operands) => self.immediate(And, Int, operands),
            Decoded::OrI(operands) => self.immediate(Or, Int, operands),
            Decoded::XorI(operands) => self.immediate(Xor, Int, operands),
            Decoded::ShlI(operands) => self.immediate(Shl, Int, operands),
            Decoded::ShrI(operands) => self.immediate(Shr, Int, operands),
            Decoded::DoubleAdd(operands) => self.binary(Add, Double, operands),
            Decoded::DoubleSub(operands) => self.binary(Sub, Double, operands),
            Decoded::DoubleMul(operands) => self.binary(Mul, Double, operands),
            Decoded::DoubleDiv(operands) => self.binary(Div, Double, operands),
            Decoded::DoubleAddI(operands) => self.immediate(Add, Double, operands),
            Decoded::DoubleSubI(operands) => self.immediate(Sub, Double, operands),
            Decoded::DoubleMulI(operands) => self.immediate(Mul, Double, operands),
            Decoded::DoubleDivI(operands) => self.immediate(Div, Double, operands),
            Decoded::FloatBinary(op, operands) => self.binary(op, Float, operands),
            Decoded::FloatImmediate(op, operands) => self.immediate(op, Float, operands),
            Decoded::Binary(op, ty, operands) => self.binary(op, ty, operands),
            Decoded::Immediate(op, ty, operands) => self.immediate(op, ty, operands),
            Decoded::Unary(op, ty, to, from) => self.unary(op, ty, to, from),
            Decoded::IntToDouble(to, from) => self.convert(Int, Type::Double, to, from),
            Decoded::Convert(ty, into, to, from) => self.convert(ty, into, to, from),
            Decoded::Jump(target) => self.jump(target),
            Decoded::IntBranch(taken, left, right, target) => {
                self.branch(taken, self.get(left).int(), self.get(right).int(), target)
            }
            Decoded::IntBranchI(taken, left, right, target) => {
                self.branch(taken, self.get(left).int(), right, target)
            }
            Decoded::FloatingBranch(taken, ty, left, right, target) => {
                self.branch(taken, self.floating(ty, left), self.floating(ty, right), target)
            }
            Decoded::FloatingBranchI(taken, ty, left, target, right) => {
                self.branch(taken, self.floating(ty, left), right, target)
            }
            Decoded::Call(target) => self.call(target),
            Decoded::Enter(size) => {
                let end = self.get(FP).0 + u64::from(size);
                self.set(SP, Word(Some(end).filter(|&end| end <= Self::ADDRESSING.limit())?))
            }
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
    fn floating(&self, ty: Numeric, register: u8) -> f64 {
        let word = self.get(register);
        if ty == Float { word.float().into() } else { word.double() }
    }

    #[inline(always)]
    fn binary(
        &mut self,
        op: BinaryOp,
        ty: Numeric,
        Three { to, left, right }: Three,
    ) -> Option<()> {
        self.set(to, op.apply(self.get(left).value(ty), self.get(right).value(ty))?.into())
    }

    #[inline(always)]
    fn immediate(&mut self, op: BinaryOp, ty: Numeric, operands: Immediate) -> Option<()> {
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
        Self::ADDRESSING.checked_element(width, reference, self.get(index).int())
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
        self.next = target as usize;
        Some(())
    }

    #[inline(always)]
    fn branch<T: PartialOrd>(
        &mut self,
        taken: Outcomes,
        left: T,
        right: T,
        target: u32,
    ) -> Option<()> {
        if taken.include(left, right) {
            return self.jump(target);
        }
        // Keeps this a branch that the host predicts, not a move that all later steps wait for.
        std::hint::cold_path();
        Some(())
    }

    #[inline(always)]
    fn call(&mut self, target: u32) -> Option<()> {
        if self.calls.len() >= self.calls.capacity().min(MAX_CALLS) {
            return None;
        }
        self.calls.push(Call { next: self.next as u32, fp: self.get(FP).0 as u32 });
        self.set(FP, self.get(SP));
        self.jump(target)
    }

    #[inline(always)]
    fn return_from_call(&mut self) -> Option<()> {
        let call = self.calls.pop()?;
        self.set(SP, self.get(FP));
        self.set(FP, Word(call.fp.into()));
        self.jump(call.next)
    }
}
