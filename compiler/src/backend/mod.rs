//! The back end: three-address code comes in, the machine's code goes out.
//!
//! [`layout`] gives the variables their addresses, once for the whole program. Then a
//! [`Generator`] takes one function at a time: `select` chooses its instructions over as many
//! registers as it likes, `registers` maps those to the machine's, and `jumps` and `repeats` tidy
//! up.

pub(crate) mod code;
mod jumps;
pub(crate) mod layout;
mod registers;
mod repeats;
mod select;

use crate::ir::{Function, SymbolTable};
use crate::machine::{Addressing, Register};
use code::Code;
use layout::Layout;

/// The machine to compile for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// Whether scalar locals and parameters do without an address.
    pub(crate) optimize: bool,
    /// At least 3, since an instruction may read three.
    pub(crate) registers: usize,
    pub(crate) data_base: u64,
    pub(crate) addressing: Addressing,
}

impl Settings {
    fn register_count(&self) -> usize {
        self.registers.clamp(3, Register::COUNT)
    }

    /// How many arguments go in registers, from `r1` up. The others go in the callee's frame.
    fn argument_registers(&self) -> usize {
        self.register_count().min(8)
    }
}

/// What all functions of a program share.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) table: &'a SymbolTable,
    pub(crate) layout: &'a Layout,
    /// Whether other code follows the top-level code, which must then end in `halt`.
    pub(crate) has_functions: bool,
}

/// Turns functions into code. It keeps its buffers from one to the next.
#[derive(Default)]
pub(crate) struct Generator {
    selection: select::Selection,
    allocator: registers::Allocator,
    jumps: jumps::Tidier,
    numbering: repeats::Numbering,
    code: Code,
}

impl Generator {
    /// The code of `function` over virtual registers.
    pub(crate) fn virtual_code(&mut self, function: &Function, context: Context<'_>) -> &Code {
        self.selection.select(function, context);
        self.jumps.tidy(&mut self.selection.vasm.code);
        &self.selection.vasm.code
    }

    /// The code of `function` for the machine.
    pub(crate) fn machine_code(&mut self, function: &Function, context: Context<'_>) -> &Code {
        self.selection.select(function, context);
        self.allocator.allocate(&self.selection.vasm, &context.layout.settings, &mut self.code);
        if context.layout.settings.optimize {
            self.numbering.remove_repeats(&mut self.code, self.selection.vasm.code.frame);
        }
        self.jumps.tidy(&mut self.code);
        &self.code
    }
}
