//! Instruction selection: a function's three-address code comes in, [`Vasm`] goes out.
//!
//! Each instruction is translated by itself, in one pass, and every value gets a new register.
//! Two rules make the code better than a literal translation: a constant right operand selects the
//! immediate form, and a value that is already in a register isn't loaded again within a basic
//! block (see `operands` and `freshness`). At `-O1`, `constants` and `increments` also move a few
//! instructions.

mod calls;
mod constants;
mod freshness;
mod increments;
mod operands;

use super::Context;
use super::code::{Action, Line, Vasm, VirtualRegister, target_of};
use super::layout::Place;
use crate::arithmetic::{BinaryOp, Numeric, Value};
use crate::ids::{Id, IdVec};
use crate::ir::{Function, Label, Op, Operand, Test, VariableId};
use crate::machine::{Address, Array, Condition, Operation, Register, Width};
use crate::source::Span;
use constants::Constants;
use freshness::Freshness;
use operands::{Binding, Input, Move};

/// The result of a selection, and the buffers that the next one will use again.
#[derive(Default)]
pub(super) struct Selection {
    pub(super) vasm: Vasm,
    bindings: IdVec<VariableId, Binding>,
    freshness: Freshness,
    constants: Constants,
}

struct Selector<'a> {
    function: &'a Function,
    context: Context<'a>,
    vasm: &'a mut Vasm,
    bindings: &'a mut IdVec<VariableId, Binding>,
    freshness: &'a mut Freshness,
    constants: &'a mut Constants,
    moves: Vec<Move>,
    /// Positions in the three-address code.
    postponed: Vec<usize>,
    /// The first line of the current basic block.
    block_start: usize,
    /// The position in the three-address code.
    at: usize,
    reachable: bool,
    span: Span,
}

impl Selection {
    pub(super) fn select(&mut self, function: &Function, context: Context<'_>) {
        self.prepare(function, context);
        let mut selector = Selector {
            function,
            context,
            span: self.vasm.code.span,
            vasm: &mut self.vasm,
            bindings: &mut self.bindings,
            freshness: &mut self.freshness,
            constants: &mut self.constants,
            moves: Vec::new(),
            postponed: Vec::new(),
            block_start: 0,
            at: 0,
            reachable: true,
        };
        selector.receive_parameters();
        if context.layout.settings.optimize {
            (0..function.code.len()).for_each(|at| selector.translate_or_postpone(at));
            selector.take_postponed_steps();
        } else {
            (0..function.code.len()).for_each(|at| selector.translate(at));
        }
        if function.id.is_none() {
            selector.end_top_level();
        }
    }

    /// Empties the buffers, counts each variable's assignments, and finds the jumps backwards.
    fn prepare(&mut self, function: &Function, context: Context<'_>) {
        let Vasm { code, origins, registers, stored_parameters } = &mut self.vasm;
        code.function = function.id;
        code.span = function.id.map(|id| context.table.functions[id].span).unwrap_or_default();
        code.frame = context.layout.area(function.id);
        (code.uses_stack, code.label_count) = (false, function.label_count);
        code.body.clear();
        origins.clear();
        stored_parameters.clear();
        registers.clear();
        registers.push(VirtualRegister::default());
        self.constants = Constants::default();
        self.bindings.clear();
        self.bindings.extend(function.variables.iter().map(|&it| Binding::new(it, context)));
        self.freshness.reset(function.label_count, context.layout.settings.optimize);
        function.parameters.iter().for_each(|&it| self.bindings[it].count_assignment());
        for (at, instruction) in function.code.iter().enumerate() {
            if let Some(variable) = instruction.op.assigned() {
                self.bindings[variable].count_assignment();
            } else if let Op::Jump(label) | Op::Branch { target: label, .. } = instruction.op {
                self.freshness.arrivals[label].last_jump_back = Some(at);
            } else if let Op::Label(label) = instruction.op {
                self.freshness.arrivals[label].last_jump_back = None;
            }
        }
    }
}

impl Selector<'_> {
    /// Translates the instruction at `at`, unless no run comes there.
    #[inline]
    fn translate(&mut self, at: usize) {
        let instruction = &self.function.code[at];
        if self.reachable || matches!(instruction.op, Op::Label(_)) {
            (self.at, self.span) = (at, instruction.span);
            self.instruction(&instruction.op);
        }
    }

    // ANCHOR: select
    fn instruction(&mut self, op: &Op) {
        match *op {
            Op::Copy { to, from } => self.copy(to, from),
            Op::Unary { to, op, ty, operand } => {
                let operand = self.read(operand);
                self.compute(to, Operation::Unary(op, ty), [operand]);
            }
            Op::Binary { to, op, ty, left, right } => self.binary(to, op, ty, left, right),
            Op::Convert { to, from, into, operand } if into == from.into() => {
                self.copy(to, operand)
            }
            Op::Convert { to, from, into, operand } => {
                let operand = self.read(operand);
                self.compute(to, Operation::Convert(from, into), [operand]);
            }
            Op::Load { to, array, index } => self.load_element(to, array, index),
            Op::Store { array, index, value } => self.store_element(array, index, value),
            Op::Clear(variable) => self.clear(variable),
            Op::Label(label) => self.label(label),
            Op::Jump(label) => self.jump(Operation::Jump(target_of(label)), []),
            Op::Branch { test, when, target } => self.branch(test, when, target),
            Op::Call { to, callee, ref arguments } => self.call(to, callee, arguments),
            Op::Return(value) => self.return_from_function(value),
        }
    }

    fn binary(&mut self, to: VariableId, op: BinaryOp, ty: Numeric, left: Operand, right: Operand) {
        let (op, left, right) = match mirrored(op, left) {
            Some(mirrored) if only_left_is_constant(left, right) => (mirrored, right, left),
            _ => (op, left, right),
        };
        let left = self.read(left);
        if let Some(constant) = right.constant() {
            self.compute(to, Operation::BinaryImmediate(op, constant), [left]);
        } else {
            let right = self.read(right);
            self.compute(to, Operation::Binary(op, ty), [left, right]);
        }
    }
    // ANCHOR_END: select

    fn branch(&mut self, test: Test, when: bool, label: Label) {
        let Test { mut relation, ty, mut left, mut right } = test;
        if only_left_is_constant(left, right) {
            (relation, left, right) = (relation.mirrored(), right, left);
        }
        let (condition, target) = (Condition::new(relation, when, ty), target_of(label));
        match (left.constant(), right.constant()) {
            (Some(left), Some(right)) => {
                if condition.is_met(left.to_double(), right.to_double()) {
                    self.jump(Operation::Jump(target), []);
                }
            }
            (_, Some(constant)) => {
                let left = self.read(left);
                self.jump(Operation::BranchImmediate(condition, constant, target), [left]);
            }
            _ => {
                let inputs = [self.read(left), self.read(right)];
                self.jump(Operation::Branch(condition, ty, target), inputs);
            }
        }
    }

    /// Emits an instruction that ends a basic block.
    fn jump<const N: usize>(&mut self, operation: Operation, inputs: [Input; N]) {
        self.perform(operation, inputs);
        self.start_block();
        if let Some(label) = operation.label() {
            self.freshness.jump(Label::new(label.index()), self.block_start);
        }
        self.reachable = operation.falls_through();
    }

    fn label(&mut self, label: Label) {
        if !self.freshness.arrivals[label].is_wanted() {
            return;
        }
        if self.reachable && self.context.layout.settings.optimize {
            self.hoist_constants(label);
        }
        self.emit(Action::Label(target_of(label)), Register::NONE, []);
        self.start_block();
        self.freshness.label(label, self.reachable, self.block_start);
        self.reachable = true;
    }

    fn start_block(&mut self) {
        self.block_start = self.vasm.code.body.len();
        self.moves.clear();
    }

    fn load_element(&mut self, to: VariableId, array: VariableId, index: Operand) {
        match self.element(array, index) {
            Element::At(place) => self.compute(to, place.load(), []),
            Element::Indexed(width, array, index) => {
                self.compute(to, Operation::LoadIndexed(width, array), [index]);
            }
            Element::Referenced(width, array, index) => {
                self.compute(to, Operation::LoadReferenced(width), [array, index]);
            }
        }
    }

    fn store_element(&mut self, array: VariableId, index: Operand, value: Operand) {
        let (element, value) = (self.element(array, index), self.read(value));
        match element {
            Element::At(place) => self.perform(place.store(), [value]),
            Element::Indexed(width, array, index) => {
                self.perform(Operation::StoreIndexed(width, array), [index, value]);
            }
            Element::Referenced(width, array, index) => {
                self.perform(Operation::StoreReferenced(width), [array, index, value]);
            }
        }
    }

    fn element(&mut self, variable: VariableId, index: Operand) -> Element {
        let addressing = self.context.layout.settings.addressing;
        let Binding::Array(width, array) = self.bindings[variable] else {
            let ty = self.function.variables[variable].scalar_type(self.context.table);
            return Element::Referenced(
                addressing.width(ty),
                self.read(variable.into()),
                self.read(index),
            );
        };
        match index {
            Operand::Int(index @ 0..) if (index as u32) < array.length => {
                let offset = array.start.offset + index * addressing.size(width) as i32;
                Element::At(Place { address: Address { offset, ..array.start }, width })
            }
            _ => Element::Indexed(width, array, self.read(index)),
        }
    }

    fn clear(&mut self, variable: VariableId) {
        if let Binding::Array(width, array) = self.bindings[variable] {
            return self.perform(Operation::Clear(width, array), []);
        }
        let ty = self.function.variables[variable].scalar_type(self.context.table);
        self.copy(variable, Value::zero(ty).into());
    }

    /// Emits an instruction without a result.
    #[inline(always)]
    fn perform<const N: usize>(&mut self, operation: Operation, inputs: [Input; N]) {
        self.emit(Action::Machine(operation), Register::NONE, inputs);
    }

    #[inline(always)]
    fn emit<const N: usize>(&mut self, action: Action, result: Register, given: [Input; N]) {
        let (mut inputs, mut origins) = ([Register::NONE; 3], [None; 3]);
        for (at, input) in given.iter().enumerate() {
            (inputs[at], origins[at]) = (input.register, input.origin);
            let register = &mut self.vasm.registers[input.register.index()];
            let crosses = register.written_before as usize <= self.block_start;
            register.crosses_blocks |= crosses;
            register.needs_slot |= crosses & input.origin.is_none();
        }
        self.vasm.code.body.push(Line { action, result, inputs, span: self.span });
        self.vasm.origins.push(origins);
        self.vasm.registers[result.index()].written_before = self.vasm.origins.len() as u32;
    }
}

/// How an instruction reaches an element of an array.
enum Element {
    /// The index is a constant within the bounds, so there is nothing to check.
    At(Place),
    Indexed(Width, Array, Input),
    Referenced(Width, Input, Input),
}

fn only_left_is_constant(left: Operand, right: Operand) -> bool {
    left.variable().is_none() && right.variable().is_some()
}

/// The operator that gives the same result for swapped operands, if there is one.
fn mirrored(op: BinaryOp, left: Operand) -> Option<BinaryOp> {
    match op {
        // Of two NaNs the result is the first, sign and all.
        _ if left.constant().is_some_and(|value| value.to_double().is_nan()) => None,
        BinaryOp::Add | BinaryOp::Mul | BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => Some(op),
        BinaryOp::Compare(relation) => Some(BinaryOp::Compare(relation.mirrored())),
        BinaryOp::Sub | BinaryOp::Div | BinaryOp::Mod | BinaryOp::Shl | BinaryOp::Shr => None,
    }
}
