//! The code for conditions, and for the operators that evaluate only some of their operands.
//!
//! A condition is translated to jumps, not to a value: `a && b` never tests `b` if `a` is false.

use super::Translator;
use crate::arithmetic::{BinaryOp, Relation, Type, Value};
use crate::checker::typed::{ExprId, ExprKind, ExprType, Logical};
use crate::ir::{Label, Op, Operand, Test, VariableId};

impl Translator<'_> {
    // ANCHOR: branch
    /// Jumps to `target` if the truth of `condition` is `when`, and otherwise goes on.
    pub(super) fn branch(&mut self, mut condition: ExprId, mut when: bool, target: Label) {
        while let ExprKind::Not(operand) = self.expr(condition).kind {
            (condition, when) = (operand, !when);
        }
        let span = self.expr(condition).span;
        let test = match self.expr(condition).kind {
            // `while (1)` tests nothing.
            ExprKind::Constant(value) if self.tree.constants[value].is_true() == when => {
                return self.code.jump(target, span);
            }
            ExprKind::Constant(_) => return,
            ExprKind::Logical(op, ..) => return self.branch_on_chain(op, condition, when, target),
            ExprKind::Binary(BinaryOp::Compare(relation), ty, left, right) => {
                let left = self.value(left);
                let (left, right) =
                    (self.hold(left, self.expr(right).effects, span), self.value(right));
                Test { relation, ty, left, right }
            }
            _ => {
                let (left, ty) = (self.value(condition), self.scalar_type(condition));
                Test {
                    relation: Relation::Ne,
                    ty: ty.promoted(),
                    left,
                    right: Value::zero(ty).into(),
                }
            }
        };
        self.code.emit(Op::Branch { test, when, target }, span);
    }
    // ANCHOR_END: branch

    /// `a && b && c`, or the same with `||`.
    fn branch_on_chain(&mut self, op: Logical, chain: ExprId, when: bool, target: Label) {
        let mut operands = Vec::new();
        let mut first = chain;
        while let ExprKind::Logical(same, left, right) = self.expr(first).kind
            && same == op
        {
            operands.push(right);
            first = left;
        }
        // An operand that settles the result jumps to the target, or else past the other operands.
        let past = self.code.label();
        let settled = if when == op.settled_by() { target } else { past };
        let mut current = first;
        while let Some(next) = operands.pop() {
            self.branch(current, op.settled_by(), settled);
            current = next;
        }
        self.branch(current, when, target);
        self.code.land(past, self.expr(chain).span);
    }

    /// The 1 or 0 of `&&` or `||`.
    pub(super) fn truth_value(&mut self, condition: ExprId) -> Operand {
        let (to, end, span) =
            (self.code.temporary(Type::Int), self.code.label(), self.expr(condition).span);
        let otherwise = self.code.label();
        self.branch(condition, false, otherwise);
        // These instructions aren't in the source, so no warning calls them unreachable.
        self.code.emit(Op::Copy { to, from: Operand::Int(1) }, span.before());
        self.code.jump(end, span);
        self.code.land(otherwise, span);
        self.code.emit(Op::Copy { to, from: Operand::Int(0) }, span.before());
        self.code.land(end, span);
        to.into()
    }

    pub(super) fn conditional_value(&mut self, conditional: ExprId) -> Operand {
        let result = match self.expr(conditional).ty {
            ExprType::Scalar(ty) => self.code.temporary(ty),
            _ => self.code.string_choice(),
        };
        self.conditional(conditional, Some(result));
        result.into()
    }

    /// `a ? b : c ? d : e`, with the chosen arm's value in `result` if one is wanted.
    pub(super) fn conditional(&mut self, mut rest: ExprId, result: Option<VariableId>) {
        let (end, span) = (self.code.label(), self.expr(rest).span);
        while let ExprKind::Conditional(condition, then, otherwise) = self.expr(rest).kind {
            let next = self.code.label();
            self.branch(condition, false, next);
            self.arm(then, result);
            self.code.jump(end, span);
            self.code.land(next, span);
            rest = otherwise;
        }
        self.arm(rest, result);
        self.code.land(end, span);
    }

    fn arm(&mut self, arm: ExprId, result: Option<VariableId>) {
        let Some(to) = result else { return self.effects(arm) };
        let from = self.value(arm);
        self.code.emit(Op::Copy { to, from }, self.expr(arm).span);
    }
}
