//! The code for statements.

use super::Translator;
use crate::arithmetic::{Numeric, Relation, Value};
use crate::checker::typed::{Cases, Definition, ExprId, StmtId, StmtKind};
use crate::ir::{DeclarationId, Label, Op, Operand, Shape, Storage, Test};
use crate::source::Span;

impl Translator<'_> {
    pub(super) fn statement(&mut self, id: StmtId) {
        let stmt = &self.tree.stmts[id];
        let span = stmt.span;
        match &stmt.kind {
            StmtKind::Empty => {}
            StmtKind::Expression(expr) => self.effects(*expr),
            StmtKind::Declaration(definitions) => {
                definitions.iter().for_each(|it| self.definition(it))
            }
            StmtKind::Block(stmts) => stmts.iter().for_each(|&stmt| self.statement(stmt)),
            StmtKind::If(arms, otherwise) => self.if_statement(arms, *otherwise, span),
            StmtKind::While(condition, body) => {
                self.test_first_loop(self.loop_test(*condition), None, *body, span)
            }
            StmtKind::Do(body, condition) => self.do_loop(*body, *condition, span),
            StmtKind::For { start, condition, step, body } => {
                self.statement(*start);
                self.test_first_loop(
                    condition.and_then(|it| self.loop_test(it)),
                    *step,
                    *body,
                    span,
                );
            }
            StmtKind::Switch(selector, cases, body) => self.switch(*selector, cases, *body, span),
            StmtKind::Labelled(targets, body) => {
                for &(target, span) in targets {
                    let label = self.code.target(target);
                    self.code.place(label, span);
                }
                self.statement(*body);
            }
            StmtKind::Break => self.written_jump(self.code.breaks.last().copied(), span),
            StmtKind::Continue => self.written_jump(self.code.continues.last().copied(), span),
            StmtKind::Goto(target) => {
                let label = self.code.target(*target);
                self.written_jump(Some(label), span);
            }
            StmtKind::Return(value) => {
                let value = value.map(|value| self.value(value));
                self.code.emit(Op::Return(value), span);
            }
        }
    }

    fn definition(&mut self, definition: &Definition) {
        let declaration = &self.table.variables[definition.variable];
        // The memory of a top-level variable is zero when the run starts.
        let is_cleared = definition.needs_zero && declaration.storage != Storage::Global;
        if !is_cleared && definition.values.is_empty() {
            return;
        }
        let variable = self.code.variable(self.table, definition.variable);
        if is_cleared {
            self.code.emit(Op::Clear(variable), declaration.span);
        }
        for (index, &expr) in (0..).zip(&definition.values) {
            let (value, span) = (self.value(expr), self.expr(expr).span);
            match declaration.ty.shape {
                Shape::Scalar => self
                    .code
                    .emit(Op::Copy { to: variable, from: value }, declaration.span.to(span)),
                _ => self
                    .code
                    .emit(Op::Store { array: variable, index: Operand::Int(index), value }, span),
            }
        }
    }

    /// Gives their zero to variables whose declarations a jump may pass over.
    pub(super) fn clear_skipped(&mut self, skipped: &[DeclarationId], owner: Span) {
        for &declaration in skipped {
            let variable = self.code.variable(self.table, declaration);
            self.code.emit(Op::Clear(variable), owner.before());
        }
    }

    fn if_statement(&mut self, arms: &[(ExprId, StmtId)], otherwise: Option<StmtId>, span: Span) {
        let end = self.code.label();
        for (position, &(condition, body)) in arms.iter().enumerate() {
            let is_last = position + 1 == arms.len() && otherwise.is_none();
            let next = if is_last { end } else { self.code.label() };
            self.branch(condition, false, next);
            self.statement(body);
            if !is_last {
                self.code.jump(end, span);
                self.code.land(next, span);
            }
        }
        otherwise.into_iter().for_each(|body| self.statement(body));
        self.code.land(end, span);
    }

    // ANCHOR: while
    /// `top: ifnot condition goto end; body; next: step; goto top; end:`
    fn test_first_loop(
        &mut self,
        condition: Option<ExprId>,
        step: Option<ExprId>,
        body: StmtId,
        span: Span,
    ) {
        let (top, end) = (self.code.label(), self.code.label());
        let next = if step.is_some() { self.code.label() } else { top };
        self.code.place(top, span);
        if let Some(condition) = condition {
            self.branch(condition, false, end);
        }
        self.loop_body(body, next, end);
        if let Some(step) = step {
            self.code.land(next, span);
            self.effects(step);
        }
        self.code.jump(top, span);
        self.code.land(end, span);
    }
    // ANCHOR_END: while

    /// `top: body; next: if condition goto top; end:`
    fn do_loop(&mut self, body: StmtId, condition: ExprId, span: Span) {
        let (top, next, end) = (self.code.label(), self.code.label(), self.code.label());
        self.code.place(top, span);
        self.loop_body(body, next, end);
        self.code.land(next, span);
        match self.loop_test(condition) {
            Some(condition) => self.branch(condition, true, top),
            None => self.code.jump(top, self.expr(condition).span),
        }
        self.code.land(end, span);
    }

    /// A loop whose condition is a true constant, as in `while (1 == 1)`, has no test to end it.
    fn loop_test(&self, condition: ExprId) -> Option<ExprId> {
        let is_endless = self.tree.value_of(condition).is_some_and(Value::is_true);
        (!is_endless).then_some(condition)
    }

    fn loop_body(&mut self, body: StmtId, next: Label, end: Label) {
        self.code.continues.push(next);
        self.code.breaks.push(end);
        self.statement(body);
        self.code.breaks.pop();
        self.code.continues.pop();
    }

    /// One test for each `case`, in the order of the source, and then the body.
    fn switch(&mut self, selector: ExprId, cases: &Cases, body: StmtId, span: Span) {
        let left = self.value(selector);
        self.clear_skipped(&cases.skipped, span);
        for &(value, target) in &cases.values {
            let test =
                Test { relation: Relation::Eq, ty: Numeric::Int, left, right: Operand::Int(value) };
            let target = self.code.target(target);
            self.code.emit(Op::Branch { test, when: true, target }, self.expr(selector).span);
        }
        let end = self.code.label();
        let otherwise = cases.default.map_or(end, |default| self.code.target(default));
        self.code.jump(otherwise, span);
        self.code.breaks.push(end);
        self.statement(body);
        self.code.breaks.pop();
        self.code.land(end, span);
    }

    fn written_jump(&mut self, target: Option<Label>, span: Span) {
        self.code.emit(Op::Jump(target.expect("the checker refuses a jump with no target")), span);
    }
}
