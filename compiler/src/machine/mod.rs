//! The register machine: its instructions, an assembler and a simulator.
//!
//! Assembly text comes in, and a run goes out. The machine knows nothing of the language: all that
//! a run needs stands in the text. It shares only the arithmetic and the format of `printf` with
//! the compiler.

mod advice;
mod assembler;
mod catalogue;
mod decoded;
mod fast;
mod fault;
mod instruction;
mod memory;
mod operands;
mod printf;
mod simulator;
mod state;
pub(crate) mod text;
mod word;

pub(crate) use assembler::{Model, Program, assemble};
pub(crate) use fault::{Origin, Stop};
pub(crate) use instruction::{
    Address, Array, Base, Condition, Instruction, Operation, Register, Target,
};
pub use memory::Addressing;
pub(crate) use memory::{MEMORY_WORDS, Memory, Width};
pub(crate) use simulator::{Effect, Simulator};
pub(crate) use word::Word;
