//! Assignments, compound assignments, `++` and `--`.

use super::expressions::Scalar;
use super::typed::{Expr, ExprId, ExprKind, ExprType, Update};
use super::{Checked, Checker, Rejected};
use crate::arithmetic::{BinaryOp, Type, Value};
use crate::diagnostics::{Code, Diagnostic};
use crate::parser::ast;
use crate::source::Span;

impl Checker<'_> {
    #[inline]
    pub(super) fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: ast::ExprId,
        value: ast::ExprId,
        span: Span,
    ) -> Checked<ExprId> {
        let target = self.target(target)?;
        let value = self.scalar(value)?;
        if let Some(op) = op {
            return self.update(op, target, value, false, span);
        }
        let value = self.convert_as_assigned(value, target.ty);
        Ok(self.add(
            ExprKind::Assign(target.id, value),
            ExprType::Scalar(target.ty),
            None,
            &[target.id, value],
            span,
        ))
    }

    /// `++` or `--`
    pub(super) fn step(
        &mut self,
        op: BinaryOp,
        target: ast::ExprId,
        yields_old: bool,
        span: Span,
    ) -> Checked<ExprId> {
        let target = self.target(target)?;
        let ty = target.ty.promoted().into();
        let one = Scalar { id: self.constant(Value::Int(1).convert(ty), ty, span), ty };
        self.update(op, target, one, yields_old, span)
    }

    fn update(
        &mut self,
        op: BinaryOp,
        target: Scalar,
        value: Scalar,
        yields_old: bool,
        span: Span,
    ) -> Checked<ExprId> {
        let ty = self.common_type(op, target, value)?;
        let value = self.convert(value, ty.into());
        let kind = ExprKind::Update(Update { op, ty, target: target.id, value, yields_old });
        Ok(self.add(kind, ExprType::Scalar(target.ty), None, &[target.id, value], span))
    }

    /// The conversion of an assignment, which initializers, arguments and `return` make too.
    #[inline]
    pub(super) fn convert_as_assigned(&mut self, value: Scalar, ty: Type) -> ExprId {
        if value.ty != ty {
            self.warn_of_lost_value(value, ty);
        }
        self.convert(value, ty)
    }

    /// A place that can be assigned: a variable or an element, which is not `const`.
    #[inline]
    fn target(&mut self, node: ast::ExprId) -> Checked<Scalar> {
        if let Some((_, span)) = self.function_at(node) {
            return Err(self.not_assignable(
                span,
                "this is a function",
                "choose another name for the variable",
            ));
        }
        let id = self.any(node)?;
        let Expr { kind, ty, span, .. } = self.typed.exprs[id];
        let (variable, ty) = match (kind, ty) {
            (ExprKind::Variable(_), ExprType::Scalar(ty)) => (id, ty),
            (ExprKind::Index(array, _), ExprType::Scalar(ty)) => (array, ty),
            (_, ExprType::Array(_)) => {
                return Err(self.not_assignable(
                    span,
                    "this is a whole array",
                    "assign its elements one by one",
                ));
            }
            _ => {
                let help =
                    "only a variable or an array's element can be changed; to compare, write `==`";
                return Err(self.not_assignable(
                    span,
                    "this is a value, not a place to store one",
                    help,
                ));
            }
        };
        match self.declaration_of(variable) {
            Some(declaration) if declaration.ty.is_const => {
                Err(self.assignment_to_const(variable, span))
            }
            _ => Ok(Scalar { id, ty }),
        }
    }

    #[cold]
    fn not_assignable(&mut self, span: Span, label: &str, help: &str) -> Rejected {
        let message = format!("can't assign to `{}`", self.text(span));
        self.reject(Diagnostic::new(Code::NotAssignable, span, message).label(label).help(help))
    }

    #[cold]
    fn assignment_to_const(&mut self, variable: ExprId, span: Span) -> Rejected {
        let message = format!("can't assign to `{}`, which is `const`", self.text(span));
        let diagnostic = Diagnostic::new(Code::AssignmentToConst, span, message)
            .label("this would change it")
            .help("if it has to change, remove the `const`");
        self.reject(self.with_declaration(diagnostic, variable))
    }
}
