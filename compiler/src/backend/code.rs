//! The code of one function, before and after register allocation.

use std::num::NonZeroU32;

use super::layout::{Area, Place};
use crate::ids::Id;
use crate::ir::{FunctionId, Label};
use crate::machine::{Instruction, Operation, Register, Target};
use crate::source::Span;

#[derive(Default)]
pub(crate) struct Code {
    /// `None` for the top-level code.
    pub(crate) function: Option<FunctionId>,
    /// The function's name in its definition.
    pub(crate) span: Span,
    pub(super) frame: Area,
    /// Whether the code calls a function or passes arguments to `printf`.
    pub(super) uses_stack: bool,
    pub(super) label_count: usize,
    pub(crate) body: Vec<Line>,
}

/// An instruction or a label. The target of a jump is a [`Label`], that of a call a [`FunctionId`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub(crate) action: Action,
    pub(crate) result: Register,
    pub(crate) inputs: [Register; 3],
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Machine(Operation),
    Label(Target),
    /// The input must be in this register of the machine at the `call` or `ret` that follows.
    /// Only virtual code has it.
    Pass(Register),
    /// The result is what a function finds in this register of the machine, at its start or after
    /// a call. Only virtual code has it.
    Receive(Register),
}

/// Code over virtual registers, with what the register allocator should know of it.
#[derive(Default)]
pub(super) struct Vasm {
    pub(super) code: Code,
    /// For each input of each line, another way to get its value there.
    pub(super) origins: Vec<[Option<Origin>; 3]>,
    /// By register number.
    pub(super) registers: Vec<VirtualRegister>,
    /// The parameters that arrive in the frame. If one must leave its register, it can go back.
    pub(super) stored_parameters: Vec<(Register, Place)>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct VirtualRegister {
    /// The line after the latest one so far that writes it.
    pub(super) written_before: u32,
    /// Whether more than one line writes it.
    pub(super) changes: bool,
    /// Whether some basic block reads what another, or an earlier round of itself, has written.
    pub(super) crosses_blocks: bool,
    /// Whether one of those reads has no [`Origin`].
    pub(super) needs_slot: bool,
}

/// An earlier line that loaded or stored a value, from or to a place that still holds it.
/// A value with an origin need not be saved when it loses its register.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin(NonZeroU32);

impl Code {
    pub(crate) fn lines(&self) -> impl Iterator<Item = Line> {
        self.prologue().into_iter().chain(self.body.iter().copied())
    }

    /// The line that makes the frame, if one is needed.
    pub(crate) fn prologue(&self) -> Option<Line> {
        let prologue = match (self.function, self.frame.end()) {
            (None, end) => self.uses_stack.then_some(Operation::Stack(end)),
            (Some(_), size) => (size > 0).then_some(Operation::Enter(size)),
        };
        let line = |operation| Line::new(operation, Register::NONE, Register::NONE, self.span);
        prologue.map(line)
    }
}

impl Line {
    /// An instruction with at most one input.
    #[inline]
    pub(super) fn new(operation: Operation, result: Register, input: Register, span: Span) -> Self {
        let inputs = [input, Register::NONE, Register::NONE];
        Self { action: Action::Machine(operation), result, inputs, span }
    }

    #[inline]
    pub(crate) fn instruction(&self, operation: Operation) -> Instruction {
        Instruction { operation, result: self.result, inputs: self.inputs }
    }

    /// The label that the line jumps or branches to.
    #[inline]
    pub(super) fn jump_target(&self) -> Option<Target> {
        let Action::Machine(operation) = self.action else { return None };
        operation.label()
    }

    #[inline]
    pub(super) fn falls_through(&self) -> bool {
        !matches!(self.action, Action::Machine(operation) if !operation.falls_through())
    }

    #[inline]
    pub(super) fn is_call(&self) -> bool {
        matches!(self.action, Action::Machine(Operation::Call(_)))
    }

    /// The registers that the line reads.
    #[inline]
    pub(super) fn reads(&self) -> impl Iterator<Item = Register> + use<> {
        self.inputs.into_iter().take_while(|input| input.is_some())
    }
}

impl Origin {
    #[inline]
    pub(super) fn new(line: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(line as u32))
    }

    #[inline]
    pub(super) fn line(self) -> usize {
        self.0.get() as usize - 1
    }
}

impl Vasm {
    /// The operation that gets a value again from its origin.
    #[inline]
    pub(super) fn reload(&self, origin: Origin) -> Operation {
        match self.code.body[origin.line()].action {
            Action::Machine(Operation::Store(width, address)) => Operation::Load(width, address),
            Action::Machine(operation) => operation,
            _ => unreachable!("an origin is a load or a store"),
        }
    }
}

impl Place {
    #[inline]
    pub(super) fn load(self) -> Operation {
        Operation::Load(self.width, self.address)
    }

    #[inline]
    pub(super) fn store(self) -> Operation {
        Operation::Store(self.width, self.address)
    }
}

pub(super) fn target_of(label: Label) -> Target {
    Target(label.index() as u32)
}
