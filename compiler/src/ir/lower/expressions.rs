//! The code for expressions.
//!
//! Operands are evaluated from left to right. A variable is normally used where it stands, as in
//! `t1 = a + b`; it is first copied only if a later operand may change it.

use super::Translator;
use crate::arithmetic::{BinaryOp, Relation, Type, UnaryOp, Value};
use crate::checker::typed::{ArgumentsId, Effects, Expr, ExprId, ExprKind, ExprType, Update};
use crate::ir::{Callee, Op, Operand, Shape, Variable, VariableId};
use crate::source::Span;

/// The target of an assignment, with its index already evaluated.
#[derive(Clone, Copy)]
enum Place {
    Variable(VariableId),
    Element { array: VariableId, index: Operand, span: Span },
}

impl Translator<'_> {
    // ANCHOR: value
    /// Emits the code for an expression, and returns the operand that holds its value.
    ///
    /// `a + b + c + …` leans to the left and may be a million deep. So this walks down the first
    /// operands with a stack, and then applies the operators on the way back up.
    pub(super) fn value(&mut self, mut id: ExprId) -> Operand {
        let base = self.code.waiting.len();
        while let Some(first) = self.first_operand(id) {
            self.code.waiting.push(id);
            id = first;
        }
        let mut operand = self.leaf(id).unwrap_or_else(|| self.compound_value(id));
        for position in (base..self.code.waiting.len()).rev() {
            operand = self.apply(self.code.waiting[position], operand);
        }
        self.code.waiting.truncate(base);
        operand
    }

    /// Emits the operator `id`, whose first operand has the value `first`.
    #[inline(always)]
    fn apply(&mut self, id: ExprId, first: Operand) -> Operand {
        let (Expr { kind, span, .. }, result) = (*self.expr(id), self.scalar_type(id));
        match kind {
            ExprKind::Binary(op, ty, _, second) => {
                let left = self.hold(first, self.expr(second).effects, span);
                let right = self.leaf(second).unwrap_or_else(|| self.value(second));
                self.compute(result, span, |to| Op::Binary { to, op, ty, left, right })
            }
            ExprKind::Convert(operand) => {
                self.convert(first, self.scalar_type(operand), result, span)
            }
            // ANCHOR_END: value
            ExprKind::Unary(op, ty, _) => match first.constant() {
                // `-7` is a constant, not a computation.
                Some(value) if op == UnaryOp::Neg => op.apply(value).into(),
                _ => self.compute(result, span, |to| Op::Unary { to, op, ty, operand: first }),
            },
            ExprKind::Not(operand) => {
                let (op, ty) = (BinaryOp::Compare(Relation::Eq), self.scalar_type(operand));
                let right = Value::zero(ty).into();
                self.compute(result, span, |to| Op::Binary {
                    to,
                    op,
                    ty: ty.promoted(),
                    left: first,
                    right,
                })
            }
            _ => unreachable!("no other expression has a first operand"),
        }
    }

    #[inline]
    fn first_operand(&self, id: ExprId) -> Option<ExprId> {
        match self.expr(id).kind {
            ExprKind::Binary(_, _, first, _) | ExprKind::Unary(_, _, first) => Some(first),
            ExprKind::Convert(first) | ExprKind::Not(first) => Some(first),
            _ => None,
        }
    }

    /// A constant or a variable, whose value takes no code.
    #[inline(always)]
    fn leaf(&mut self, id: ExprId) -> Option<Operand> {
        let expr = &self.tree.exprs[id];
        Some(match (expr.kind, expr.constant) {
            (ExprKind::Constant(value), _) | (ExprKind::Variable(_), Some(value)) => {
                self.tree.constants[value].into()
            }
            (ExprKind::Variable(variable), None) => self.code.variable(self.table, variable).into(),
            _ => return None,
        })
    }

    /// The value of an expression that doesn't begin with the value of another.
    fn compound_value(&mut self, id: ExprId) -> Operand {
        let Expr { kind, span, .. } = *self.expr(id);
        match kind {
            ExprKind::String(string) => self.code.string(string).into(),
            ExprKind::Index(..) => {
                let place = self.place(id, Effects::default());
                self.read(place, self.scalar_type(id))
            }
            ExprKind::Logical(..) => self.truth_value(id),
            ExprKind::Conditional(..) => self.conditional_value(id),
            ExprKind::Comma(left, right) => {
                self.effects(left);
                self.value(right)
            }
            ExprKind::Assign(..) | ExprKind::Update(_) => self.assignments(id, true),
            ExprKind::Call(callee, arguments) => {
                let arguments = self.arguments(arguments, span);
                self.compute(self.scalar_type(id), span, |to| Op::Call {
                    to: Some(to),
                    callee,
                    arguments,
                })
            }
            _ => unreachable!("`value` and `leaf` take the other expressions"),
        }
    }

    /// Emits the code for an expression whose value is not wanted.
    pub(super) fn effects(&mut self, mut id: ExprId) {
        let mut later = Vec::new();
        loop {
            let Expr { kind, ty, span, .. } = *self.expr(id);
            match kind {
                ExprKind::Comma(left, right) => later.extend([right, left]),
                ExprKind::Convert(operand) if ty == ExprType::Void => later.push(operand),
                ExprKind::Assign(..) | ExprKind::Update(_) => drop(self.assignments(id, false)),
                ExprKind::Conditional(..) => self.conditional(id, None),
                ExprKind::Call(callee, arguments) => self.call_for_effects(callee, arguments, span),
                _ => drop(self.value(id)),
            }
            let Some(next) = later.pop() else { return };
            id = next;
        }
    }

    fn call_for_effects(&mut self, callee: Callee, arguments: ArgumentsId, span: Span) {
        let arguments = self.arguments(arguments, span);
        self.code.emit(Op::Call { to: None, callee, arguments }, span);
    }

    fn arguments(&mut self, arguments: ArgumentsId, span: Span) -> Box<[Operand]> {
        let arguments = &self.tree.arguments[arguments];
        let last_that =
            |has: fn(Effects) -> bool| arguments.iter().rposition(|&it| has(self.expr(it).effects));
        let (last_assigning, last_calling) =
            (last_that(|effects| effects.assigns), last_that(|effects| effects.calls));
        let evaluate = |(position, &argument)| {
            let later = Effects {
                assigns: last_assigning > Some(position),
                calls: last_calling > Some(position),
            };
            let value = self.value(argument);
            self.hold(value, later, span)
        };
        arguments.iter().enumerate().map(evaluate).collect()
    }

    /// `a = b += c = …` leans to the right. Its places are evaluated on the way down, and
    /// assigned on the way back up.
    fn assignments(&mut self, first: ExprId, is_wanted: bool) -> Operand {
        let mut outer = Vec::new();
        let mut current = (first, self.prepare(first));
        let mut value = loop {
            let source = self.assigned_value(current.0);
            let inner = match self.expr(source).kind {
                ExprKind::Convert(operand) => operand,
                _ => source,
            };
            if !matches!(self.expr(inner).kind, ExprKind::Assign(..) | ExprKind::Update(_)) {
                break self.value(source);
            }
            outer.push(current);
            current = (inner, self.prepare(inner));
        };
        loop {
            let (id, prepared) = current;
            value = self.assign(id, prepared, value, is_wanted || !outer.is_empty());
            let Some(next) = outer.pop() else { return value };
            let source = self.assigned_value(next.0);
            if source != id {
                value = self.apply(source, value);
            }
            current = next;
        }
    }

    fn assigned_value(&self, assignment: ExprId) -> ExprId {
        match self.expr(assignment).kind {
            ExprKind::Assign(_, value) | ExprKind::Update(Update { value, .. }) => value,
            _ => unreachable!("only an assignment has an assigned value"),
        }
    }

    /// What an assignment does before its right side: finds its place, and perhaps the old value.
    #[inline]
    fn prepare(&mut self, assignment: ExprId) -> (Place, Option<Operand>) {
        let Expr { kind, span, .. } = *self.expr(assignment);
        let later = self.expr(self.assigned_value(assignment)).effects;
        match kind {
            ExprKind::Update(Update { target, .. }) => {
                let place = self.place(target, later);
                // In C, no call comes between the read and the write of `x += f()`. So where a
                // call could tell, the read waits; elsewhere it goes first, as a left operand does.
                let is_local = matches!(place, Place::Variable(it) if matches!(self.code.kind_of(it), Variable::Local(_)));
                let old =
                    (is_local || !later.calls).then(|| self.read(place, self.scalar_type(target)));
                (place, old.map(|old| self.hold(old, later, span)))
            }
            ExprKind::Assign(target, _) => (self.place(target, later), None),
            _ => unreachable!("only an assignment has a place"),
        }
    }

    /// What an assignment does after its right side. Returns the assignment's own value.
    #[inline]
    fn assign(
        &mut self,
        id: ExprId,
        (place, old): (Place, Option<Operand>),
        right: Operand,
        is_wanted: bool,
    ) -> Operand {
        let (Expr { kind, span, .. }, target_type) = (*self.expr(id), self.scalar_type(id));
        let ExprKind::Update(Update { op, ty, yields_old, .. }) = kind else {
            self.write(place, right, span);
            return right;
        };
        let mut old = old.unwrap_or_else(|| self.read(place, target_type));
        if yields_old && is_wanted {
            old = self.hold(old, Effects { assigns: true, calls: false }, span);
        }
        let left = self.convert(old, target_type, ty.into(), span);
        let new = self.compute(ty.into(), span, |to| Op::Binary { to, op, ty, left, right });
        let new = self.convert(new, ty.into(), target_type, span);
        self.write(place, new, span);
        if yields_old { old } else { new }
    }

    /// Evaluates a variable or element as far as its place. `later` is what runs before it is used.
    #[inline]
    fn place(&mut self, id: ExprId, later: Effects) -> Place {
        let Expr { kind, span, .. } = *self.expr(id);
        let ExprKind::Index(array, index) = kind else { return Place::Variable(self.named(id)) };
        let (array, index) = (self.named(array), self.value(index));
        Place::Element { array, index: self.hold(index, later, span), span }
    }

    #[inline]
    fn named(&mut self, id: ExprId) -> VariableId {
        match self.expr(id).kind {
            ExprKind::Variable(variable) => self.code.variable(self.table, variable),
            ExprKind::String(string) => self.code.string(string),
            _ => unreachable!("the checker lets only variables and strings be places and arrays"),
        }
    }

    fn read(&mut self, place: Place, ty: Type) -> Operand {
        match place {
            Place::Variable(variable) => variable.into(),
            Place::Element { array, index, span } => {
                self.compute(ty, span, |to| Op::Load { to, array, index })
            }
        }
    }

    #[inline]
    fn write(&mut self, place: Place, value: Operand, span: Span) {
        match place {
            Place::Variable(to) => self.code.emit(Op::Copy { to, from: value }, span),
            Place::Element { array, index, .. } => {
                self.code.emit(Op::Store { array, index, value }, span)
            }
        }
    }

    /// An operand that keeps the present value of `operand` through code with the effects `later`.
    #[inline(always)]
    pub(super) fn hold(&mut self, operand: Operand, later: Effects, span: Span) -> Operand {
        let Some(id) = operand.variable().filter(|_| later != Effects::default()) else {
            return operand;
        };
        let variable = self.code.kind_of(id);
        let may_change = match variable {
            Variable::Global(_) => true,
            Variable::Local(_) => later.assigns,
            _ => false,
        };
        if !may_change || variable.shape(self.table) != Shape::Scalar {
            return operand;
        }
        self.compute(variable.scalar_type(self.table), span, |to| Op::Copy { to, from: operand })
    }

    fn convert(&mut self, operand: Operand, from: Type, into: Type, span: Span) -> Operand {
        match operand.constant() {
            _ if from.is_part_of(into) => operand,
            // `'a'` is an `int`, but as a `char` it is still the same constant.
            Some(value) if value.convert(into) == value => operand,
            _ => self.compute(into, span, |to| Op::Convert {
                to,
                from: from.promoted(),
                into,
                operand,
            }),
        }
    }

    /// Emits an instruction whose result goes to a new temporary.
    #[inline(always)]
    fn compute(&mut self, ty: Type, span: Span, op: impl FnOnce(VariableId) -> Op) -> Operand {
        let to = self.code.temporary(ty);
        self.code.emit(op(to), span);
        to.into()
    }

    #[inline]
    pub(super) fn scalar_type(&self, id: ExprId) -> Type {
        match self.expr(id).ty {
            ExprType::Scalar(ty) => ty,
            _ => unreachable!("the checker lets only scalars be operands"),
        }
    }
}
