//! Statements: their scopes and their conditions.

use super::typed::{ExprId, Stmt, StmtId, StmtKind};
use super::{Checked, Checker, Rejected};
use crate::arithmetic::Type;
use crate::ids::List;
use crate::parser::ast;

impl Checker<'_> {
    /// A statement with an error becomes an empty one. Its other parts are still checked.
    pub(super) fn statement(&mut self, tree: &ast::Tree, id: ast::StmtId) -> StmtId {
        let stmt = &tree.stmts[id];
        let kind = self.statement_kind(tree, stmt).unwrap_or(StmtKind::Empty);
        self.typed.stmts.push(Stmt { kind, span: stmt.span })
    }

    #[inline]
    fn statement_kind(&mut self, tree: &ast::Tree, stmt: &ast::Stmt) -> Checked<StmtKind> {
        match &stmt.kind {
            ast::StmtKind::Empty => Ok(StmtKind::Empty),
            ast::StmtKind::Expression(expression) => {
                self.discarded(tree, *expression).map(StmtKind::Expression)
            }
            ast::StmtKind::Declaration(specifiers, declarators) => {
                let definitions =
                    declarators.iter().filter_map(|it| self.declarator(tree, *specifiers, it));
                Ok(StmtKind::Declaration(definitions.collect()))
            }
            // The parser has refused every function that is not at the top level.
            ast::StmtKind::Function(_) => Err(Rejected),
            ast::StmtKind::Block(items) => Ok(self.in_scope(|checker| {
                StmtKind::Block(items.iter().map(|&item| checker.statement(tree, item)).collect())
            })),
            ast::StmtKind::If(arms, otherwise) => self.if_statement(tree, arms, *otherwise),
            ast::StmtKind::While(condition, body) => {
                let (condition, body) =
                    (self.condition(tree, *condition), self.loop_body(tree, *body));
                Ok(StmtKind::While(condition?, body))
            }
            ast::StmtKind::Do(body, condition) => {
                Ok(StmtKind::Do(self.loop_body(tree, *body), self.condition(tree, *condition)?))
            }
            ast::StmtKind::For { start, condition, step, body } => self.in_scope(|checker| {
                let start = checker.statement(tree, *start);
                let condition =
                    condition.map(|condition| checker.condition(tree, condition)).transpose();
                let step = step.map(|step| checker.discarded(tree, step)).transpose();
                let body = checker.loop_body(tree, *body);
                Ok(StmtKind::For { start, condition: condition?, step: step?, body })
            }),
            ast::StmtKind::Switch(selector, body) => self.switch_statement(tree, *selector, *body),
            ast::StmtKind::Labelled(labels, body) => {
                let targets =
                    labels.iter().filter_map(|label| self.label(tree, label).ok()).collect();
                Ok(StmtKind::Labelled(targets, self.statement(tree, *body)))
            }
            ast::StmtKind::Break => self.break_statement(stmt.span),
            ast::StmtKind::Continue => self.continue_statement(stmt.span),
            ast::StmtKind::Goto(label) => self.goto_statement(*label, stmt.span),
            ast::StmtKind::Return(value) => self.return_statement(tree, *value, stmt.span),
        }
    }

    fn if_statement(
        &mut self,
        tree: &ast::Tree,
        arms: &[(ast::Expression, ast::StmtId)],
        otherwise: Option<ast::StmtId>,
    ) -> Checked<StmtKind> {
        let mut typed_arms = List::with_capacity(arms.len());
        for &(condition, body) in arms {
            let (condition, body) = (self.condition(tree, condition), self.statement(tree, body));
            typed_arms.extend(condition.map(|condition| (condition, body)));
        }
        Ok(StmtKind::If(typed_arms, otherwise.map(|body| self.statement(tree, body))))
    }

    fn switch_statement(
        &mut self,
        tree: &ast::Tree,
        selector: ast::Expression,
        body: ast::StmtId,
    ) -> Checked<StmtKind> {
        let root = self.expression(tree, selector);
        let selector = self.scalar(root).and_then(|selector| {
            self.require_integer(selector, "the value of a `switch`")?;
            Ok(self.convert(selector, Type::Int))
        });
        self.jumps.enter_switch(self.table.variables.next_id());
        let body = self.statement(tree, body);
        let cases = self.jumps.leave_switch();
        Ok(StmtKind::Switch(selector?, cases.into(), body))
    }

    fn loop_body(&mut self, tree: &ast::Tree, body: ast::StmtId) -> StmtId {
        self.jumps.open_loops += 1;
        let body = self.statement(tree, body);
        self.jumps.open_loops -= 1;
        body
    }

    fn condition(&mut self, tree: &ast::Tree, condition: ast::Expression) -> Checked<ExprId> {
        let root = self.expression(tree, condition);
        self.warn_of_assignment(tree, root);
        Ok(self.scalar(root)?.id)
    }

    /// An expression that is evaluated for its effects alone.
    #[inline]
    fn discarded(&mut self, tree: &ast::Tree, expression: ast::Expression) -> Checked<ExprId> {
        let root = self.expression(tree, expression);
        self.any(root)
    }

    fn in_scope<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.table.variables.next_id();
        self.scopes.enter();
        let checked = check(self);
        self.scopes.leave();
        self.jumps.forget_locals_from(first);
        checked
    }
}
