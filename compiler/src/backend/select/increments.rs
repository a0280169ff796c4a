//! Postpones the step of an `i++` whose old value is used, for a variable without an address.
//!
//! `a[i++] = x` comes as `t = i; i = i + 1; a[t] = x`, where `t` and `i` need a register each. If
//! the addition waits until `i` is next mentioned or the block ends, one register serves both.

use super::Selector;
use super::operands::Binding;
use crate::arithmetic::BinaryOp;
use crate::ir::{Callee, Op, Operand};

/// Bounds the work for each instruction.
const MAX_POSTPONED: usize = 4;

impl Selector<'_> {
    /// Translates the instruction at `at`, after the postponed steps that it depends on.
    pub(super) fn translate_or_postpone(&mut self, at: usize) {
        if self.needs_postponed_steps(&self.function.code[at].op) {
            self.take_postponed_steps();
        }
        if self.postponed.len() < MAX_POSTPONED && self.is_step_after_copy(at) {
            self.postponed.push(at);
        } else {
            self.translate(at);
        }
    }

    pub(super) fn take_postponed_steps(&mut self) {
        for at in std::mem::take(&mut self.postponed) {
            self.translate(at);
        }
    }

    fn is_step_after_copy(&self, at: usize) -> bool {
        let [.., copy, step] = &self.function.code[..=at] else { return false };
        let Op::Binary { to, op: BinaryOp::Add | BinaryOp::Sub, left, right, .. } = step.op else {
            return false;
        };
        left == Operand::Variable(to)
            && right.variable().is_none()
            && matches!(copy.op, Op::Copy { from, .. } if from == left)
            && matches!(self.bindings[to], Binding::Register { .. })
    }

    fn needs_postponed_steps(&self, op: &Op) -> bool {
        let is_stepped = |variable| {
            self.postponed.iter().any(|&at| self.function.code[at].op.assigned() == Some(variable))
        };
        let mut is_mentioned = op.assigned().is_some_and(is_stepped);
        op.for_each_read(|variable| is_mentioned |= is_stepped(variable));
        is_mentioned
            || op.target().is_some()
            || matches!(op, Op::Label(_) | Op::Return(_))
            || matches!(op, Op::Call { callee: Callee::Function(_), .. })
    }
}
