//! The type of an expression, from the types of its operands.
//!
//! Operands come before their operator in the syntax tree, so one loop checks an expression
//! bottom-up, with no recursion. The same loop works out the value of a constant expression.

use super::scopes::Entity;
use super::table::{Callee, DeclarationId, Shape, StringId};
use super::typed::{Effects, Expr, ExprId, ExprKind, ExprType, Logical};
use super::{Checked, Checker, Rejected};
use crate::arithmetic::{BinaryOp, Numeric, Type, UnaryOp, Value};
use crate::diagnostics::{Code, Diagnostic};
use crate::ids::{Id, define_id};
use crate::parser::ast::{self, BaseType, Identifier, Prefix};
use crate::source::Span;

define_id!(NonValueId);

/// What a node of the syntax tree has turned out to be. It is small enough for two registers.
#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Expr(ExprId),
    NonValue(NonValueId),
    Error,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum NonValue {
    /// A function's name, which only a call can use.
    Function(Callee, Span),
    /// `&x` or `*p`. It is refused where it is used, so that `scanf("%d", &x)` is one error.
    Pointer(Span),
}

/// A typed expression that is known to be a scalar.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scalar {
    pub(super) id: ExprId,
    pub(super) ty: Type,
}

impl Checker<'_> {
    /// Checks all nodes of `expression`, and returns the root.
    pub(super) fn expression(
        &mut self,
        tree: &ast::Tree,
        expression: ast::Expression,
    ) -> ast::ExprId {
        for id in (expression.first.index()..=expression.root.index()).map(ast::ExprId::new) {
            self.meanings[id] = self.node(tree, &tree.exprs[id]).unwrap_or(Meaning::Error);
        }
        expression.root
    }

    #[inline(always)]
    fn node(&mut self, tree: &ast::Tree, node: &ast::Expr) -> Checked<Meaning> {
        let span = node.span;
        let id = match node.kind {
            ast::ExprKind::Name(name) => return self.name(Identifier { name, span }),
            ast::ExprKind::Parenthesized(inner) => return Ok(self.meanings[inner]),
            ast::ExprKind::Constant(value) => self.constant(value, value.numeric().into(), span),
            ast::ExprKind::Truth(truth) => {
                self.constant(Value::Int(truth.into()), Type::Bool, span)
            }
            ast::ExprKind::String(bytes) => {
                let kind = ExprKind::String(self.intern(&tree.strings[bytes]));
                self.add(kind, ExprType::Array(Type::Char), None, &[], span)
            }
            ast::ExprKind::Prefix(Prefix::Pointer, operand) => {
                let is_explained = matches!(self.meanings[operand], Meaning::Error);
                let pointer = Meaning::NonValue(self.non_values.push(NonValue::Pointer(span)));
                return if is_explained { Err(Rejected) } else { Ok(pointer) };
            }
            ast::ExprKind::Prefix(prefix, operand) => self.prefix(prefix, operand, span)?,
            ast::ExprKind::Postfix(op, target) => self.step(op, target, true, span)?,
            ast::ExprKind::Binary(op, left, right) => self.binary(op, left, right, span)?,
            ast::ExprKind::Logical(op, left, right) => self.logical(op, left, right, span)?,
            ast::ExprKind::Conditional(condition, then, otherwise) => {
                self.warn_of_assignment(tree, condition);
                self.conditional(condition, then, otherwise, span)?
            }
            ast::ExprKind::Assign(op, target, value) => self.assignment(op, target, value, span)?,
            ast::ExprKind::Comma(left, right) => self.comma(left, right, span)?,
            ast::ExprKind::Index(array, index) => self.index(array, index, span)?,
            ast::ExprKind::Call(callee, arguments) => {
                self.call(callee, &tree.arguments[arguments], span)?
            }
            ast::ExprKind::Error => return Err(Rejected),
        };
        Ok(Meaning::Expr(id))
    }

    #[inline(always)]
    fn name(&mut self, identifier: Identifier) -> Checked<Meaning> {
        match self.resolve(identifier)? {
            Entity::Variable(variable) => {
                Ok(Meaning::Expr(self.variable(variable, identifier.span)))
            }
            Entity::Function(callee) => {
                let function = NonValue::Function(callee, identifier.span);
                Ok(Meaning::NonValue(self.non_values.push(function)))
            }
            Entity::Error => Err(Rejected),
        }
    }

    #[inline(always)]
    fn variable(&mut self, variable: DeclarationId, span: Span) -> ExprId {
        self.usage[variable].is_used = true;
        let declared = self.table.variables[variable].ty;
        let ty = match declared.shape {
            Shape::Scalar => ExprType::Scalar(declared.scalar),
            Shape::Array(_) | Shape::Reference => ExprType::Array(declared.scalar),
        };
        self.add(ExprKind::Variable(variable), ty, self.usage[variable].constant, &[], span)
    }

    #[inline(always)]
    pub(super) fn constant(&mut self, value: Value, ty: Type, span: Span) -> ExprId {
        let kind = ExprKind::Constant(self.typed.constants.next_id());
        self.add(kind, ExprType::Scalar(ty), Some(value), &[], span)
    }

    /// Equal strings share one entry of the pool.
    fn intern(&mut self, bytes: &[u8]) -> StringId {
        if let Some(&id) = self.pool.get(bytes) {
            return id;
        }
        let id = self.table.strings.push(bytes.into());
        self.pool.insert(bytes.into(), id);
        id
    }

    fn prefix(&mut self, prefix: Prefix, operand: ast::ExprId, span: Span) -> Checked<ExprId> {
        match prefix {
            Prefix::Step(op) => self.step(op, operand, false, span),
            Prefix::Unary(op) => self.unary(op, operand, span),
            Prefix::Not => {
                let operand = self.scalar(operand)?.id;
                let value =
                    self.value_of(operand).map(|value| Value::Int((!value.is_true()).into()));
                Ok(self.add(
                    ExprKind::Not(operand),
                    ExprType::Scalar(Type::Int),
                    value,
                    &[operand],
                    span,
                ))
            }
            Prefix::Plus => {
                let operand = self.scalar(operand)?;
                Ok(self.conversion(operand.id, operand.ty.promoted().into(), span))
            }
            Prefix::Cast(BaseType::Scalar(ty)) => {
                let operand = self.scalar(operand)?;
                Ok(self.conversion(operand.id, ty, span))
            }
            Prefix::Cast(BaseType::Void) => {
                let operand = self.any(operand)?;
                Ok(self.add(ExprKind::Convert(operand), ExprType::Void, None, &[operand], span))
            }
            Prefix::Cast(BaseType::Error) | Prefix::Pointer => Err(Rejected),
        }
    }

    fn unary(&mut self, op: UnaryOp, operand: ast::ExprId, span: Span) -> Checked<ExprId> {
        let operand = self.scalar(operand)?;
        if op == UnaryOp::Complement {
            self.require_integer(operand, "an operand of `~`")?;
        }
        let ty = operand.ty.promoted();
        let operand = self.convert(operand, ty.into());
        let value = self.value_of(operand).map(|value| op.apply(value));
        Ok(self.add(
            ExprKind::Unary(op, ty, operand),
            ExprType::Scalar(ty.into()),
            value,
            &[operand],
            span,
        ))
    }

    // ANCHOR: binary
    #[inline(always)]
    fn binary(
        &mut self,
        op: BinaryOp,
        left: ast::ExprId,
        right: ast::ExprId,
        span: Span,
    ) -> Checked<ExprId> {
        let (left, right) = (self.scalar(left)?, self.scalar(right)?);
        let ty = self.common_type(op, left, right)?;
        let (left, right) = (self.convert(left, ty.into()), self.convert(right, ty.into()));
        let operands = self.value_of(left).zip(self.value_of(right));
        let value = operands.and_then(|(left, right)| op.apply(left, right));
        let result = ExprType::Scalar(op.result(ty).into());
        Ok(self.add(ExprKind::Binary(op, ty, left, right), result, value, &[left, right], span))
    }

    /// Resolves the overloading: `op` computes in the greater type of its operands.
    #[inline(always)]
    pub(super) fn common_type(
        &mut self,
        op: BinaryOp,
        left: Scalar,
        right: Scalar,
    ) -> Checked<Numeric> {
        let ty = left.ty.promoted().max(right.ty.promoted());
        if ty != Numeric::Int && op.needs_integers() {
            let role = format!("an operand of `{}`", op.spelling());
            self.require_integer(left, &role)?;
            self.require_integer(right, &role)?;
        }
        Ok(ty)
    }
    // ANCHOR_END: binary

    fn logical(
        &mut self,
        op: Logical,
        left: ast::ExprId,
        right: ast::ExprId,
        span: Span,
    ) -> Checked<ExprId> {
        let (left, right) = (self.scalar(left)?.id, self.scalar(right)?.id);
        let truth = match self.value_of(left).map(Value::is_true) {
            Some(truth) if truth != op.settled_by() => self.value_of(right).map(Value::is_true),
            settled => settled.filter(|_| self.typed.exprs[right].effects == Effects::default()),
        };
        let value = truth.map(|truth| Value::Int(truth.into()));
        Ok(self.add(
            ExprKind::Logical(op, left, right),
            ExprType::Scalar(Type::Int),
            value,
            &[left, right],
            span,
        ))
    }

    fn conditional(
        &mut self,
        condition: ast::ExprId,
        then: ast::ExprId,
        otherwise: ast::ExprId,
        span: Span,
    ) -> Checked<ExprId> {
        let condition = self.scalar(condition)?.id;
        let mut arms = [self.any(then)?, self.any(otherwise)?];
        let is_void = |arm: &ExprId| self.typed.exprs[*arm].ty == ExprType::Void;
        let is_string = |arm: &ExprId| {
            let Expr { kind, ty, .. } = self.typed.exprs[*arm];
            matches!(
                (kind, ty),
                (ExprKind::String(_) | ExprKind::Conditional(..), ExprType::Array(_))
            )
        };
        let ty = if arms.iter().all(is_void) || arms.iter().all(is_string) {
            self.typed.exprs[arms[0]].ty
        } else if arms.iter().all(|&arm| matches!(self.typed.exprs[arm].ty, ExprType::Array(_))) {
            return Err(self.choice_of_arrays(span));
        } else {
            let (then, otherwise) = (self.scalar(then)?, self.scalar(otherwise)?);
            let ty = then.ty.promoted().max(otherwise.ty.promoted()).into();
            arms = [self.convert(then, ty), self.convert(otherwise, ty)];
            ExprType::Scalar(ty)
        };
        let value = self
            .value_of(condition)
            .and_then(|value| self.value_of(arms[usize::from(!value.is_true())]));
        let kind = ExprKind::Conditional(condition, arms[0], arms[1]);
        Ok(self.add(kind, ty, value, &[condition, arms[0], arms[1]], span))
    }

    fn comma(&mut self, left: ast::ExprId, right: ast::ExprId, span: Span) -> Checked<ExprId> {
        let (left, last) = (self.any(left)?, self.any(right)?);
        let ty = match self.typed.exprs[last].ty {
            ExprType::Void => ExprType::Void,
            _ => ExprType::Scalar(self.scalar(right)?.ty),
        };
        Ok(self.add(ExprKind::Comma(left, last), ty, None, &[left, last], span))
    }

    fn index(&mut self, array: ast::ExprId, index: ast::ExprId, span: Span) -> Checked<ExprId> {
        let (before, inside) = (self.any(array)?, self.any(index)?);
        // C allows `i[a]` for `a[i]`.
        let is_swapped = matches!(self.typed.exprs[inside].ty, ExprType::Array(_))
            && matches!(self.typed.exprs[before].ty, ExprType::Scalar(_));
        let (array, index) = if is_swapped { (inside, array) } else { (before, index) };
        let Expr {
            kind: ExprKind::Variable(_) | ExprKind::String(_),
            ty: ExprType::Array(element),
            ..
        } = self.typed.exprs[array]
        else {
            return Err(self.not_an_array(array));
        };
        let index = self.scalar(index)?;
        self.require_integer(index, "an index")?;
        let index = self.convert(index, Type::Int);
        self.warn_of_constant_index(array, index);
        Ok(self.add(ExprKind::Index(array, index), ExprType::Scalar(element), None, &[index], span))
    }

    /// The function that `node` names, and the place of the name.
    #[inline]
    pub(super) fn function_at(&self, node: ast::ExprId) -> Option<(Callee, Span)> {
        let Meaning::NonValue(id) = self.meanings[node] else { return None };
        match self.non_values[id] {
            NonValue::Function(callee, name) => Some((callee, name)),
            NonValue::Pointer(_) => None,
        }
    }

    /// Any expression, whatever its type.
    #[inline]
    pub(super) fn any(&mut self, node: ast::ExprId) -> Checked<ExprId> {
        match self.meanings[node] {
            Meaning::Expr(id) => Ok(id),
            other => Err(self.not_a_scalar(other)),
        }
    }

    #[inline(always)]
    pub(super) fn scalar(&mut self, node: ast::ExprId) -> Checked<Scalar> {
        let id = self.any(node)?;
        match self.typed.exprs[id].ty {
            ExprType::Scalar(ty) => Ok(Scalar { id, ty }),
            _ => Err(self.not_a_scalar(Meaning::Expr(id))),
        }
    }

    pub(super) fn require_integer(&mut self, operand: Scalar, role: &str) -> Checked<()> {
        if operand.ty.is_integer() {
            return Ok(());
        }
        let message = format!("{role} must be an integer, not a `{}`", operand.ty);
        Err(self.reject(
            Diagnostic::new(Code::NeedsInteger, self.span_of(operand.id), message)
                .label(format!("this is a `{}`", operand.ty))
                .help("to drop the fraction, convert it with `(int)`"),
        ))
    }

    /// `operand` as a value of type `ty`: itself, or a new conversion node.
    #[inline]
    pub(super) fn convert(&mut self, operand: Scalar, ty: Type) -> ExprId {
        if operand.ty == ty {
            operand.id
        } else {
            self.conversion(operand.id, ty, self.span_of(operand.id))
        }
    }

    fn conversion(&mut self, operand: ExprId, ty: Type, span: Span) -> ExprId {
        let value = self.value_of(operand).map(|value| value.convert(ty));
        self.add(ExprKind::Convert(operand), ExprType::Scalar(ty), value, &[operand], span)
    }

    /// Adds a node to the typed tree. It has the effects of its `parts`, and its own.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        kind: ExprKind,
        ty: ExprType,
        constant: Option<Value>,
        parts: &[ExprId],
        span: Span,
    ) -> ExprId {
        let own = Effects {
            assigns: matches!(kind, ExprKind::Assign(..) | ExprKind::Update(_)),
            calls: matches!(kind, ExprKind::Call(Callee::Function(_), _)),
        };
        let effects =
            parts.iter().fold(own, |effects, &part| effects | self.typed.exprs[part].effects);
        let constant = constant.map(|value| self.typed.constants.push(value));
        self.typed.exprs.push(Expr { kind, ty, constant, effects, span })
    }

    #[inline]
    pub(super) fn value_of(&self, id: ExprId) -> Option<Value> {
        self.typed.value_of(id)
    }

    pub(super) fn span_of(&self, id: ExprId) -> Span {
        self.typed.exprs[id].span
    }
}
