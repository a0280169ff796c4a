//! Gets operands into registers, and results to their variables.
//!
//! A variable with an address is stored at every assignment. It remembers the register that it was
//! last loaded into or stored from, and is read from there as long as that is fresh. Any other
//! variable *is* a virtual register.

use super::Selector;
use crate::backend::Context;
use crate::backend::code::{Action, Origin, VirtualRegister};
use crate::backend::layout::Place;
use crate::ir::{Operand, Shape, Variable, VariableId};
use crate::machine::{Array, Operation, Register, Width};

/// Where a variable lives.
#[derive(Clone, Copy)]
pub(super) enum Binding {
    /// `copy` is the latest register that held its value.
    Memory {
        place: Place,
        copy: Input,
    },
    /// The register is `NONE` until the variable is first mentioned.
    Register {
        register: Register,
        assignments: u8,
    },
    Array(Width, Array),
}

/// A register for an instruction to read.
#[derive(Clone, Copy, Default)]
pub(super) struct Input {
    pub(super) register: Register,
    pub(super) origin: Option<Origin>,
}

/// One of the latest moves of the present basic block.
pub(super) struct Move {
    to: Register,
    from: Register,
    /// The line after it.
    end: u32,
}

const MOVES_KEPT: usize = 4;

impl Binding {
    const UNMENTIONED: Self = Self::Register { register: Register::NONE, assignments: 0 };

    #[inline]
    pub(super) fn new(variable: Variable, Context { table, layout, .. }: Context<'_>) -> Self {
        let place = match variable {
            Variable::Local(id) | Variable::Global(id) => layout.places[id],
            Variable::String(id) => Some(layout.strings[id]),
            Variable::Temporary(_) | Variable::StringChoice => return Self::UNMENTIONED,
        };
        match place.map(|place| (place, variable.shape(table))) {
            Some((Place { address, width }, Shape::Array(length))) => {
                Self::Array(width, Array { start: address, length })
            }
            Some((place, _))
                if !layout.settings.optimize || matches!(variable, Variable::Global(_)) =>
            {
                Self::Memory { place, copy: Input::default() }
            }
            _ => Self::UNMENTIONED,
        }
    }

    #[inline]
    pub(super) fn count_assignment(&mut self) {
        if let Self::Register { assignments, .. } = self {
            *assignments = assignments.saturating_add(1);
        }
    }
}

impl Selector<'_> {
    // ANCHOR: read
    /// A register that holds the operand, or for an array a reference to it.
    #[inline(always)]
    pub(super) fn read(&mut self, operand: Operand) -> Input {
        let Operand::Variable(variable) = operand else { return self.read_constant(operand) };
        match self.bindings[variable] {
            Binding::Memory { copy, .. } if self.is_current(copy) => copy,
            Binding::Memory { place, .. } => {
                let copy = self.load(place.load());
                self.bindings[variable] = Binding::Memory { place, copy };
                copy
            }
            Binding::Register { .. } => {
                let register = self.register_for(variable);
                Input { register: self.latest_copy(register), origin: None }
            }
            Binding::Array(_, array) => self.load(Operation::Reference(array)),
        }
    }
    // ANCHOR_END: read

    /// Whether the register still holds what it held at its origin.
    #[inline(always)]
    pub(super) fn is_current(&self, copy: Input) -> bool {
        let written_before = self.vasm.registers[copy.register.index()].written_before as usize;
        copy.origin.is_some_and(|origin| {
            written_before <= origin.line() + 1 && self.freshness.includes(origin.line())
        })
    }

    /// After `mov x, t`, the block reads `x` in place of `t`. That often ends the life of `t` at
    /// the move, so that both can have one register and the move can go.
    #[inline(always)]
    fn latest_copy(&self, register: Register) -> Register {
        let written_before = |it: Register| self.vasm.registers[it.index()].written_before;
        self.moves.iter().fold(register, |register, &Move { to, from, end }| {
            let holds = from == register && written_before(from) < end && written_before(to) == end;
            if holds { to } else { register }
        })
    }

    pub(super) fn load(&mut self, operation: Operation) -> Input {
        let (register, origin) = (self.new_register(false), self.next_origin());
        self.emit(Action::Machine(operation), register, []);
        Input { register, origin }
    }

    /// Emits an instruction whose result goes to `variable`.
    #[inline(always)]
    pub(super) fn compute<const N: usize>(
        &mut self,
        variable: VariableId,
        operation: Operation,
        inputs: [Input; N],
    ) {
        let register = self.register_for(variable);
        self.emit(Action::Machine(operation), register, inputs);
        self.assign(variable, Input { register, origin: None });
    }

    pub(super) fn copy(&mut self, to: VariableId, from: Operand) {
        let Binding::Register { register, assignments } = self.bindings[to] else {
            let value = self.read(from);
            return self.assign(to, value);
        };
        if let Some(constant) = from.constant() {
            return self.compute(to, Operation::LoadImmediate(constant), []);
        }
        let value = self.read(from);
        // Two names for a value that never changes can share its register.
        if assignments == 1
            && !register.is_some()
            && !self.vasm.registers[value.register.index()].changes
        {
            self.bindings[to] = Binding::Register { register: value.register, assignments };
        } else if register != value.register {
            self.compute(to, Operation::Move, [value]);
            if self.moves.len() == MOVES_KEPT {
                self.moves.remove(0);
            }
            let (to, end) = (self.register_for(to), self.vasm.code.body.len() as u32);
            self.moves.push(Move { to, from: value.register, end });
        }
    }

    /// Completes an assignment, by a store if the variable has an address.
    #[inline(always)]
    pub(super) fn assign(&mut self, variable: VariableId, value: Input) {
        if let Binding::Memory { place, .. } = self.bindings[variable] {
            let copy = Input { register: value.register, origin: self.next_origin() };
            self.perform(place.store(), [value]);
            self.bindings[variable] = Binding::Memory { place, copy };
        }
    }

    /// The variable's own register; for one with an address, a new register for its next value.
    #[inline(always)]
    pub(super) fn register_for(&mut self, variable: VariableId) -> Register {
        match self.bindings[variable] {
            Binding::Register { register: Register::NONE, assignments } => {
                let register = self.new_register(assignments > 1);
                self.bindings[variable] = Binding::Register { register, assignments };
                register
            }
            Binding::Register { register, .. } => register,
            Binding::Memory { .. } | Binding::Array(..) => self.new_register(false),
        }
    }

    #[inline(always)]
    pub(super) fn new_register(&mut self, changes: bool) -> Register {
        self.vasm.registers.push(VirtualRegister { changes, ..VirtualRegister::default() });
        Register(self.vasm.registers.len() as u32 - 1)
    }

    #[inline]
    fn next_origin(&self) -> Option<Origin> {
        Some(Origin::new(self.vasm.code.body.len()))
    }
}
