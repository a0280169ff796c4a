//! What the machine holds between two instructions.

use super::instruction::{Address, Array, Base};
use super::memory::{Addressing, Memory};
use super::word::Word;

/// Where the stack starts in a program that has no `stack` instruction.
const DEFAULT_STACK: u64 = 1 << 16;

/// The places of `fp` and `sp` among the registers, above those that have a number.
pub(super) const FP: u8 = 254;
pub(super) const SP: u8 = 255;

pub(super) struct State {
    /// The index of the next instruction.
    pub(super) position: usize,
    /// Any byte can index this without a check. Register 0 is never written.
    pub(super) registers: [Word; 256],
    pub(super) memory: Memory,
    /// The calls under way. They are kept outside the memory, where no store can harm them.
    pub(super) calls: Vec<Call>,
}

/// What `ret` goes back to.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub(super) next: u32,
    pub(super) fp: u32,
}

impl State {
    pub(super) fn new(addressing: Addressing) -> Self {
        let (registers, memory) = ([Word(0); 256], Memory::new(addressing));
        let mut state = Self { position: 0, registers, memory, calls: Vec::new() };
        state.set_frame(DEFAULT_STACK, DEFAULT_STACK);
        state
    }

    pub(super) fn fp(&self) -> u64 {
        self.registers[usize::from(FP)].0
    }

    pub(super) fn sp(&self) -> u64 {
        self.registers[usize::from(SP)].0
    }

    pub(super) fn set_frame(&mut self, fp: u64, sp: u64) {
        self.registers[usize::from(FP)] = Word(fp);
        self.registers[usize::from(SP)] = Word(sp);
    }

    /// The address as a number. One below zero wraps, and so lies far outside the memory.
    pub(super) fn resolve(&self, address: Address) -> u64 {
        let base = self.registers[usize::from(base_register(address.base))];
        base.0.wrapping_add_signed(address.offset.into())
    }

    pub(super) fn reference(&self, array: Array) -> Word {
        Word::reference(self.resolve(array.start) as u32, array.length)
    }
}

pub(super) fn base_register(base: Base) -> u8 {
    match base {
        Base::Zero => 0,
        Base::Frame => FP,
        Base::Stack => SP,
    }
}
