//! Expressions. `depth` bounds their nesting.

use std::rc::Rc;

use super::Generator;
use crate::generated::tree::{
    Argument, Binary, Dialect, Effects, Expression, Place, Role, Shape, Type, Unary, Value,
    Variable,
};

const ARITHMETIC: [Binary; 14] = {
    use Binary::{Add, BitAnd, BitOr, BitXor, Div, Mod, Mul, Shl, Shr, Sub};
    [Add, Add, Add, Sub, Sub, Mul, Mul, Div, Mod, Shl, Shr, BitAnd, BitOr, BitXor]
};

impl Generator {
    pub(super) fn expression(&mut self, depth: u8) -> Expression {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        let expression = match self.random.u8(..32) {
            0..10 => Some(self.arithmetic(depth)),
            10..13 => Some(self.condition(depth)),
            13..15 => Some(self.unary(depth)),
            15..17 => {
                let parts = [self.condition(depth), self.expression(depth), self.expression(depth)];
                Some(Expression::Conditional(parts.into()))
            }
            17 => {
                let ty = self.ty();
                Some(Expression::Cast(ty, self.convertible(ty, depth).into()))
            }
            _ if self.is_constant => None,
            18..21 => self.assignment(depth),
            21..23 => self.call(depth, true),
            23 => Some(self.effect(depth).with(Binary::Comma, self.expression(depth))),
            24 if self.may(Effects::INPUT_OUTPUT) => Some(match self.random.bool() {
                true => Expression::Getchar,
                false => Expression::Putchar(self.integer(depth).into()),
            }),
            25..27 => self.place(depth, Effects::read).map(Expression::Read),
            27..31 => self.seen_before(),
            _ => None,
        };
        let expression = expression.unwrap_or_else(|| self.leaf());
        if depth < 2 && expression.effects().writes == 0 && !self.is_constant {
            self.scope().seen.push(expression.clone());
        }
        expression
    }

    /// An expression to evaluate for its effect. It may be `void`.
    pub(super) fn effect(&mut self, depth: u8) -> Expression {
        let effect = if self.one_in(5) { self.call(depth, false) } else { self.assignment(depth) };
        effect.unwrap_or_else(|| self.expression(depth))
    }

    fn leaf(&mut self) -> Expression {
        let place = if self.one_in(3) { None } else { self.place(0, Effects::read) };
        place.map(Expression::Read).unwrap_or_else(|| {
            let ty = self.ty();
            self.constant(ty)
        })
    }

    fn seen_before(&mut self) -> Option<Expression> {
        let seen = self.scopes.iter().flat_map(|scope| &scope.seen).rev().take(8);
        let usable: Vec<_> = seen.filter(|it| self.may(it.effects())).collect();
        self.random.choice(usable).cloned()
    }

    pub(super) fn condition(&mut self, depth: u8) -> Expression {
        let relation = self.pick(&Binary::RELATIONS);
        match (self.random.u8(..10), self.seen_before()) {
            (0..2, _) if depth > 0 => {
                let operator = self.pick(&[Binary::And, Binary::Or]);
                self.condition(depth - 1).with(operator, self.condition(depth - 1))
            }
            (2, _) if depth > 0 => Expression::Unary(Unary::Not, self.condition(depth - 1).into()),
            (3, _) => self.expression(depth),
            (4..7, Some(Expression::Binary(operator, operands)))
                if Binary::RELATIONS.contains(&operator) =>
            {
                Expression::Binary(relation, operands)
            }
            _ => {
                let depth = self.random.u8(..=depth);
                let left = self.expression(depth);
                let right = self.beside(left.effects(), |this| this.expression(depth));
                let comparison = left.with(relation, right);
                self.scope().seen.push(comparison.clone());
                comparison
            }
        }
    }

    fn unary(&mut self, depth: u8) -> Expression {
        let operator =
            self.pick(&[Unary::Plus, Unary::Minus, Unary::Minus, Unary::Complement, Unary::Not]);
        let operand = if operator == Unary::Complement {
            self.integer(depth)
        } else {
            self.expression(depth)
        };
        Expression::Unary(operator, operand.into())
    }

    fn arithmetic(&mut self, depth: u8) -> Expression {
        let left = self.expression(depth);
        let operator = self.operator(left.ty());
        let right =
            self.beside(left.effects(), |this| this.right_operand(left.ty(), operator, depth));
        left.with(operator, right)
    }

    fn operator(&mut self, left: Type) -> Binary {
        self.pick(if left.is_floating() { &ARITHMETIC[..8] } else { &ARITHMETIC })
    }

    fn right_operand(&mut self, left: Type, operator: Binary, depth: u8) -> Expression {
        let has_floating_form = ARITHMETIC[..8].contains(&operator);
        let right = if has_floating_form { self.expression(depth) } else { self.integer(depth) };
        match operator {
            _ if left.meet(right.ty()).is_floating() || self.takes_risk() => right,
            Binary::Div | Binary::Mod => match self.random.u8(..4) {
                0 => Expression::int(self.pick(&[1, 2, 3, 4, 8, 10, -1, -2, -7])),
                1 => right.with(Binary::BitOr, Expression::int(1)),
                2 => right
                    .with(Binary::Mod, Expression::int(5))
                    .with(Binary::Sub, Expression::int(6)),
                _ => right
                    .with(Binary::BitAnd, Expression::int(7))
                    .with(Binary::Add, Expression::int(1)),
            },
            Binary::Shl | Binary::Shr if self.one_in(2) => Expression::int(self.random.i32(0..32)),
            Binary::Shl | Binary::Shr if self.dialect == Dialect::C => {
                right.with(Binary::BitAnd, Expression::int(31))
            }
            _ => right,
        }
    }

    /// Whether to leave out a guard.
    fn takes_risk(&mut self) -> bool {
        !self.is_constant && self.one_in(40)
    }

    pub(super) fn integer(&mut self, depth: u8) -> Expression {
        match self.convertible(Type::Int, depth) {
            floating if floating.ty().is_floating() => Expression::Cast(Type::Int, floating.into()),
            integer => integer,
        }
    }

    /// An expression of any type, for a place that converts it to `ty`.
    pub(super) fn convertible(&mut self, ty: Type, depth: u8) -> Expression {
        let value = self.expression(depth);
        self.fitting(value, ty)
    }

    /// In C, a floating value must fit the integer type that it is converted to.
    fn fitting(&mut self, value: Expression, ty: Type) -> Expression {
        let may_not_fit = value.ty().is_floating() && matches!(ty, Type::Char | Type::Int);
        match ty {
            _ if !may_not_fit || self.dialect == Dialect::Minic || self.takes_risk() => value,
            _ if self.is_constant => {
                Expression::Constant(Value { ty: Type::Double, number: -2.75 }, "-2.75".into())
            }
            Type::Char => self.within(value, 128),
            _ => self.within(value, i32::MAX),
        }
    }

    pub(super) fn within(&self, value: Expression, limit: i32) -> Expression {
        let arguments = [value, Expression::int(limit)].map(Argument::Scalar);
        Expression::Call(self.within.clone().unwrap(), arguments.into())
    }

    pub(super) fn assignment(&mut self, depth: u8) -> Option<Expression> {
        let place = self.place(depth.min(1), Effects::write)?;
        let (ty, step) = (place.variable.ty, self.pick(&[Binary::Add, Binary::Sub]));
        Some(self.beside(place.effects(), |this| match this.random.u8(..10) {
            0 => Expression::Prefix(step, place),
            1 => Expression::Postfix(step, place),
            2..5 => {
                let operator = this.operator(ty);
                let mut right = this.right_operand(ty, operator, depth);
                if right.ty().is_floating() && !ty.is_floating() && this.dialect == Dialect::C {
                    // The result is converted back, and a guard has no place to stand.
                    let factor = Expression::Constant(
                        Value { ty: Type::Float, number: 0.75 },
                        ".75f".into(),
                    );
                    right = if operator == Binary::Mul { factor } else { Expression::int(3) };
                }
                Expression::Assign(place, Some(operator), right.into())
            }
            _ => Expression::Assign(place, None, this.convertible(ty, depth).into()),
        }))
    }

    fn place(&mut self, depth: u8, access: fn(&Variable) -> Effects) -> Option<Place> {
        let is_allowed = |it: &Rc<Variable>| {
            self.may(access(it)) && (access(it).writes == 0 || it.role == Role::Plain)
        };
        let candidates: Vec<_> = self.all_visible().into_iter().filter(is_allowed).collect();
        let variable = self.random.choice(candidates)?;
        let index = variable.length().map(|length| {
            self.beside(Effects::read(&variable), |this| this.index(length as i32, depth)).into()
        });
        Some(Place { variable, index })
    }

    fn index(&mut self, length: i32, depth: u8) -> Expression {
        match self.random.u8(..4) {
            _ if self.takes_risk() && self.one_in(3) => self.integer(depth),
            0 => self.integer(depth).with(Binary::BitAnd, Expression::int(length - 1)),
            1 => {
                let positive = self.integer(depth).with(Binary::BitAnd, Expression::int(255));
                positive.with(Binary::Mod, Expression::int(length))
            }
            _ => Expression::int(self.random.i32(0..length)),
        }
    }

    fn call(&mut self, depth: u8, needs_value: bool) -> Option<Expression> {
        let index = self.random.choice(0..self.functions.len())?;
        self.call_of(index, depth)
            .filter(|_| !needs_value || self.functions[index].result.is_some())
    }

    /// A function calls the earlier ones freely, and the others while its first parameter lasts.
    pub(super) fn call_of(&mut self, index: usize, depth: u8) -> Option<Expression> {
        let callee = self.functions[index].clone();
        let mut fuel =
            Expression::int(if self.current.is_some() { 0 } else { self.random.i32(0..3) });
        let mut guard = None;
        if let Some(current) = self.current.filter(|&current| index >= current) {
            let own = Expression::read(self.functions[current].parameters.first()?);
            callee.result.and(callee.parameters.first())?;
            fuel = own.clone().with(Binary::Sub, Expression::int(1));
            guard = Some(own.with(Binary::Gt, Expression::int(0)));
        }
        if !self.may(callee.effects | fuel.effects()) {
            return None;
        }
        let mut earlier = Effects::default();
        let mut arguments = Vec::new();
        for parameter in &callee.parameters {
            let argument = match parameter.role {
                Role::Counter => Argument::Scalar(fuel.clone()),
                _ => self.beside(earlier, |this| this.argument(parameter, depth.min(1)))?,
            };
            earlier = earlier | argument.effects();
            arguments.push(argument);
        }
        let call = Expression::Call(callee, arguments);
        Some(match guard {
            Some(guard) => Expression::Conditional([guard, call, self.leaf()].into()),
            None => call,
        })
    }

    fn argument(&mut self, parameter: &Variable, depth: u8) -> Option<Argument> {
        let Shape::Reference(length) = parameter.shape else {
            return Some(Argument::Scalar(self.convertible(parameter.ty, depth)));
        };
        if parameter.ty == Type::Char && parameter.is_const() && self.one_in(2) {
            return Some(Argument::Text(self.text(length - 1)));
        }
        let fits = |it: &Variable| {
            it.ty == parameter.ty
                && it.length() >= Some(length)
                && (parameter.is_const() || !it.is_const())
        };
        self.visible(fits).map(Argument::Array)
    }
}
