//! The simulator: runs a program one instruction at a time.
//!
//! [`Simulator::step`] is the definition of the machine. [`Simulator::run`] gives the same result
//! sooner: it lets the loop in `fast` take the common instructions, and steps through the others.

use std::io::{BufReader, Read, Write};

use super::assembler::Program;
use super::fast::FastCode;
use super::fault::{Fault, MAX_CALLS, Stop};
use super::instruction::{Address, Base, Instruction, Operation, Register};
use super::memory::{BadAccess, Memory, Width};
use super::printf;
use super::state::{Call, State};
use super::word::Word;
use crate::arithmetic::{BinaryOp, Value};

/// The output is flushed this often, so that a program that prints and then loops is seen to print.
const STEPS_BETWEEN_FLUSHES: u64 = 1 << 24;

pub(crate) struct Simulator<'a> {
    program: &'a Program,
    state: State,
    input: BufReader<&'a mut dyn Read>,
    /// How many bytes the latest `puts` or `printf` wrote.
    count: i32,
    steps: u64,
    max_steps: u64,
}

/// What a step changed, beside the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    None,
    Register(Register, Word),
    /// Two registers, with their new contents.
    Swapped([(Register, Word); 2]),
    Stored {
        address: u64,
        word: Word,
    },
    /// The addresses `start..end` became zero.
    Cleared {
        start: u64,
        end: u64,
    },
    /// A frame was made or left.
    Frame {
        fp: u64,
        sp: u64,
    },
    /// A jump or a branch was taken.
    Jumped,
}

impl<'a> Simulator<'a> {
    pub(crate) fn new(
        program: &'a Program,
        input: &'a mut dyn Read,
        max_steps: Option<u64>,
    ) -> Self {
        let mut state = State::new(program.addressing);
        for (start, bytes) in &program.strings {
            for (address, &byte) in (u64::from(*start)..).zip(bytes.iter().chain(&[0])) {
                let stored = state.memory.store(Width::Byte, address, i32::from(byte as i8).into());
                stored.expect("the assembler has checked the address");
            }
        }
        let max_steps = max_steps.unwrap_or(u64::MAX);
        Self { program, state, input: BufReader::new(input), count: 0, steps: 0, max_steps }
    }

    /// Runs to the end.
    pub(crate) fn run(&mut self, output: &mut dyn Write) -> Stop {
        let code = FastCode::new(self.program);
        // The fast loop may pass its limit, so the last steps before ours are taken one by one.
        let single_from = self.max_steps.saturating_sub(2 * self.program.code.len() as u64);
        loop {
            let pause = self.steps + STEPS_BETWEEN_FLUSHES;
            while self.steps < pause {
                if self.steps < single_from {
                    let limit = pause.min(single_from) - self.steps;
                    self.steps += code.run(&mut self.state, limit as u32);
                }
                if let Err(stop) = self.step(output) {
                    return stop;
                }
            }
            if let Err(error) = output.flush() {
                return error.into();
            }
        }
    }

    /// Runs the instruction at [`Self::position`]. After a fault, the position is still that one.
    pub(crate) fn step(&mut self, output: &mut dyn Write) -> Result<Effect, Stop> {
        let position = self.state.position;
        let instruction = *self.program.code.get(position).ok_or(Stop::Exit(0))?;
        if self.steps == self.max_steps {
            return Err(Fault::StepLimit(self.steps).into());
        }
        self.steps += 1;
        self.state.position += 1;
        self.execute(instruction, output).inspect_err(|_| self.state.position = position)
    }

    /// The index of the next instruction.
    pub(crate) fn position(&self) -> usize {
        self.state.position
    }

    /// How many instructions have been started.
    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    /// The indices of the `call` instructions that haven't returned, outermost first.
    pub(crate) fn calls(&self) -> Vec<usize> {
        self.state.calls.iter().map(|call| call.next as usize - 1).collect()
    }

    pub(crate) fn memory(&self) -> &Memory {
        &self.state.memory
    }

    // ANCHOR: execute
    fn execute(
        &mut self,
        instruction: Instruction,
        output: &mut dyn Write,
    ) -> Result<Effect, Stop> {
        let state = &mut self.state;
        let [first, second, third] = instruction.inputs.map(|input| state.registers[input.index()]);
        let word = match instruction.operation {
            Operation::Load(width, address) => state.memory.load(width, state.resolve(address))?,
            Operation::Store(width, address) => return self.store_at(width, address, first),
            Operation::LoadImmediate(value) => value.into(),
            Operation::Move => first,
            Operation::Unary(op, ty) => op.apply(first.value(ty)).into(),
            Operation::Binary(op, ty) => binary(op, first.value(ty), second.value(ty))?,
            Operation::BinaryImmediate(op, value) => {
                binary(op, first.value(value.numeric()), value)?
            }
            Operation::Convert(from, to) => first.value(from).convert(to).into(),
            Operation::Jump(target) => return Ok(self.branch(true, target.index())),
            Operation::Branch(condition, ty, target) => {
                let (left, right) = (first.value(ty).to_double(), second.value(ty).to_double());
                return Ok(self.branch(condition.is_met(left, right), target.index()));
            }
            // ANCHOR_END: execute
            Operation::BranchImmediate(condition, value, target) => {
                let left = first.value(value.numeric()).to_double();
                return Ok(self.branch(condition.is_met(left, value.to_double()), target.index()));
            }
            Operation::Swap => return Ok(self.swap(instruction.inputs[0], instruction.inputs[1])),
            Operation::Reference(array) => state.reference(array),
            Operation::LoadIndexed(width, array) => {
                state.memory.load(width, element(state, width, state.reference(array), first)?)?
            }
            Operation::LoadReferenced(width) => {
                state.memory.load(width, element(state, width, first, second)?)?
            }
            Operation::StoreIndexed(width, array) => {
                let address = element(state, width, state.reference(array), first)?;
                return self.store(width, address, second);
            }
            Operation::StoreReferenced(width) => {
                let address = element(state, width, first, second)?;
                return self.store(width, address, third);
            }
            Operation::Clear(width, array) => {
                let start = state.resolve(array.start);
                state.memory.clear(width, start, array.length)?;
                let end = state.memory.addressing.element(width, start, array.length);
                return Ok(Effect::Cleared { start, end });
            }
            Operation::Stack(address) => return self.set_frame(address.into(), address.into()),
            Operation::Call(target) => return self.call(target.index()),
            Operation::Enter(size) => {
                return self.set_frame(self.state.fp(), self.state.fp() + u64::from(size));
            }
            Operation::Return => return self.return_from_call(),
            Operation::Halt => return Err(Stop::Exit(0)),
            Operation::Exit => return Err(Stop::Exit(first.int())),
            Operation::GetCharacter => self.read_byte(output)?.into(),
            Operation::PutCharacter => {
                output.write_all(&[first.int() as u8])?;
                return Ok(Effect::None);
            }
            Operation::PutString => {
                self.count = printf::put_string(&state.memory, first, output)?;
                return Ok(Effect::None);
            }
            Operation::PrintFormatted => {
                self.count = printf::print(&state.memory, first, state.sp(), output)?;
                return Ok(Effect::None);
            }
            Operation::Count => self.count.into(),
        };
        self.state.registers[instruction.result.index()] = word;
        Ok(Effect::Register(instruction.result, word))
    }

    fn store_at(&mut self, width: Width, address: Address, word: Word) -> Result<Effect, Stop> {
        match self.store(width, self.state.resolve(address), word) {
            // An argument is stored before its frame is made, so it is the first to find no room.
            Err(Stop::Fault(Fault::Access(BadAccess::Outside { address: 0.., .. })))
                if address.base == Base::Stack =>
            {
                Err(Fault::StackFull.into())
            }
            other => other,
        }
    }

    fn store(&mut self, width: Width, address: u64, word: Word) -> Result<Effect, Stop> {
        self.state.memory.store(width, address, word)?;
        Ok(Effect::Stored { address, word: self.state.memory.load(width, address)? })
    }

    fn swap(&mut self, first: Register, second: Register) -> Effect {
        let registers = &mut self.state.registers;
        registers.swap(first.index(), second.index());
        Effect::Swapped([first, second].map(|register| (register, registers[register.index()])))
    }

    fn branch(&mut self, taken: bool, target: usize) -> Effect {
        if !taken {
            return Effect::None;
        }
        self.state.position = target;
        Effect::Jumped
    }

    fn call(&mut self, target: usize) -> Result<Effect, Stop> {
        let state = &mut self.state;
        if state.calls.len() == MAX_CALLS {
            return Err(Fault::TooManyCalls.into());
        }
        state.calls.push(Call { next: state.position as u32, fp: state.fp() as u32 });
        state.position = target;
        self.set_frame(self.state.sp(), self.state.sp())
    }

    fn return_from_call(&mut self) -> Result<Effect, Stop> {
        let call = self.state.calls.pop().ok_or(Fault::ReturnWithoutCall)?;
        self.state.position = call.next as usize;
        self.set_frame(call.fp.into(), self.state.fp())
    }

    fn set_frame(&mut self, fp: u64, sp: u64) -> Result<Effect, Stop> {
        if sp > self.program.addressing.limit() {
            return Err(Fault::StackFull.into());
        }
        self.state.set_frame(fp, sp);
        Ok(Effect::Frame { fp, sp })
    }

    /// The next byte of the input, or -1 at its end.
    fn read_byte(&mut self, output: &mut dyn Write) -> Result<i32, Stop> {
        // The read may wait for a person, who must first see the question.
        if self.input.buffer().is_empty() {
            output.flush()?;
        }
        Ok(self.input.by_ref().bytes().next().transpose()?.map_or(-1, i32::from))
    }
}

fn binary(op: BinaryOp, left: Value, right: Value) -> Result<Word, Fault> {
    op.apply(left, right).map(Word::from).ok_or(Fault::DivisionByZero)
}

/// The address of an element of the array that `reference` refers to.
fn element(state: &State, width: Width, reference: Word, index: Word) -> Result<u64, Fault> {
    let address = state.memory.addressing.checked_element(width, reference, index.int());
    address.ok_or(Fault::IndexOutOfRange { index: index.int(), length: reference.array().1 })
}
