//! The calling convention, and the built-in functions.
//!
//! The first arguments go in `r1`, `r2` and so on. The caller stores the others where the callee's
//! frame will be. The result comes back in `r1`, and a call may change every register. A built-in
//! function is an instruction, and changes none.

use super::Selector;
use super::operands::{Binding, Input};
use crate::arithmetic::{BinaryOp, Value};
use crate::backend::code::Action;
use crate::ids::Id;
use crate::ir::{Builtin, Callee, FunctionId, Operand, VariableId};
use crate::machine::{Address, Base, Operation, Register, Target, Width};

const RESULT: Register = Register(1);

impl Selector<'_> {
    pub(super) fn receive_parameters(&mut self) {
        let Some(function) = self.function.id else { return };
        let stored = self.context.layout.stored_parameters(function);
        let parameters = &self.function.parameters;
        let (in_registers, in_frame) = parameters.split_at(parameters.len() - stored.len());
        for (number, &parameter) in (1..).zip(in_registers) {
            self.receive(parameter, Register(number));
        }
        for (&parameter, &place) in in_frame.iter().zip(stored) {
            if let Binding::Register { .. } = self.bindings[parameter] {
                self.compute(parameter, place.load(), []);
                let register = self.register_for(parameter);
                self.vasm.stored_parameters.push((register, place));
            }
        }
    }

    fn receive(&mut self, variable: VariableId, from: Register) {
        let register = self.register_for(variable);
        self.emit(Action::Receive(from), register, []);
        self.assign(variable, Input { register, origin: None });
    }

    pub(super) fn call(&mut self, to: Option<VariableId>, callee: Callee, arguments: &[Operand]) {
        match callee {
            Callee::Function(function) => self.call_function(to, function, arguments),
            Callee::Builtin(Builtin::Getchar) => match to {
                Some(to) => self.compute(to, Operation::GetCharacter, []),
                None => {
                    let unused = self.new_register(false);
                    self.emit(Action::Machine(Operation::GetCharacter), unused, []);
                }
            },
            Callee::Builtin(Builtin::Putchar) => {
                let character = self.read(arguments[0]);
                self.perform(Operation::PutCharacter, [character]);
                if let Some(to) = to {
                    let low_byte = Operation::BinaryImmediate(BinaryOp::And, Value::Int(0xFF));
                    self.compute(to, low_byte, [character]);
                }
            }
            Callee::Builtin(Builtin::Puts) => self.print(to, Operation::PutString, arguments),
            Callee::Builtin(Builtin::Printf) => {
                self.print(to, Operation::PrintFormatted, arguments)
            }
        }
    }

    fn call_function(
        &mut self,
        to: Option<VariableId>,
        function: FunctionId,
        arguments: &[Operand],
    ) {
        let stored = self.context.layout.stored_parameters(function);
        let (in_registers, in_frame) = arguments.split_at(arguments.len() - stored.len());
        for (&argument, place) in in_frame.iter().zip(stored) {
            self.store_argument(argument, place.address.offset, place.width);
        }
        // All are read before any is passed, so that nothing comes between a `pass` and its call.
        let inputs: Vec<_> = in_registers.iter().map(|&argument| self.read(argument)).collect();
        for (number, input) in (1..).zip(inputs) {
            self.emit(Action::Pass(Register(number)), Register::NONE, [input]);
        }
        self.perform(Operation::Call(Target(function.index() as u32)), []);
        self.vasm.code.uses_stack = true;
        self.freshness.forget(self.vasm.code.body.len());
        if let Some(to) = to {
            self.receive(to, RESULT);
        }
    }

    /// `puts` or `printf`. The values to print go on the stack, a full word each.
    fn print(&mut self, to: Option<VariableId>, operation: Operation, arguments: &[Operand]) {
        let addressing = self.context.layout.settings.addressing;
        let width = addressing.full_width();
        for (index, &argument) in (0..).zip(&arguments[1..]) {
            self.store_argument(argument, addressing.element(width, 0, index) as i32, width);
        }
        let string = self.read(arguments[0]);
        self.perform(operation, [string]);
        if let Some(to) = to {
            self.compute(to, Operation::Count, []);
        }
    }

    fn store_argument(&mut self, argument: Operand, offset: i32, width: Width) {
        let value = self.read(argument);
        self.perform(Operation::Store(width, Address { base: Base::Stack, offset }), [value]);
        self.vasm.code.uses_stack = true;
    }

    pub(super) fn return_from_function(&mut self, value: Option<Operand>) {
        let value = value.map(|value| self.read(value));
        match (self.function.id, value) {
            (None, None) => self.jump(Operation::Halt, []),
            (None, Some(status)) => self.jump(Operation::Exit, [status]),
            (Some(_), _) => {
                if let Some(value) = value {
                    self.emit(Action::Pass(RESULT), Register::NONE, [value]);
                }
                self.jump(Operation::Return, []);
            }
        }
    }

    /// A run ends after the last instruction anyway, so only a function that follows needs a `halt`.
    pub(super) fn end_top_level(&mut self) {
        if !self.context.has_functions {
            let halt = Action::Machine(Operation::Halt);
            self.vasm.code.body.pop_if(|last| last.action == halt);
        } else if self.reachable {
            self.span = self.span.after();
            self.jump(Operation::Halt, []);
        }
    }
}
