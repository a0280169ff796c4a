//! Makes a failing program small enough to read, by trying one simplification after another.
//!
//! Each keeps the program well typed, and adds no effect to an expression.

use super::tree::{Argument, Expression, Initializer, Label, Program, Statement, Type, Value};

pub(super) fn shrink(mut program: Program, still_fails: impl Fn(&Program) -> bool) -> Program {
    loop {
        let (before, mut position) = (program.to_string(), 0);
        loop {
            let mut smaller = program.clone();
            let mut walk = Walk { text: program.to_string(), to_skip: position };
            if !walk.block(&mut smaller.statements) {
                break;
            }
            if still_fails(&smaller) {
                program = smaller;
            } else {
                position += 1;
            }
        }
        if program.to_string() == before {
            return program;
        }
    }
}

/// Passes over `to_skip` possible simplifications and makes the next. A method says if it did.
struct Walk {
    /// The whole program.
    text: String,
    to_skip: usize,
}

impl Walk {
    fn is_due(&mut self) -> bool {
        self.to_skip = self.to_skip.wrapping_sub(1);
        self.to_skip == usize::MAX
    }

    fn block(&mut self, body: &mut Vec<Statement>) -> bool {
        match body.iter().position(|it| self.is_dispensable(it) && self.is_due()) {
            Some(position) => _ = body.remove(position),
            None => return body.iter_mut().any(|it| self.inside(it)),
        }
        true
    }

    /// Whether nothing else names what the statement declares.
    fn is_dispensable(&self, statement: &Statement) -> bool {
        let own = statement.to_string();
        let is_private = |name: &str| self.text.matches(name).count() == own.matches(name).count();
        match statement {
            Statement::Declaration(declarators) => {
                declarators.iter().all(|it| is_private(&it.variable.name))
            }
            Statement::Function(it, _) => it.name != "main" && is_private(&it.name),
            Statement::Prototype(it) => self.text.matches(&it.name).count() == 2,
            _ => {
                !own.contains("label")
                    || own.matches("label").count() == own.matches("goto").count()
            }
        }
    }

    fn statement(&mut self, statement: &mut Statement) -> bool {
        if !matches!(statement, Statement::Empty) && self.is_dispensable(statement) && self.is_due()
        {
            *statement = Statement::Empty;
            return true;
        }
        self.inside(statement)
    }

    fn inside(&mut self, statement: &mut Statement) -> bool {
        match statement {
            Statement::Function(_, body) | Statement::Block(body) => self.block(body),
            Statement::Expression(value) | Statement::Return(Some(value)) => self.expression(value),
            Statement::Declaration(declarators) => {
                declarators.iter_mut().any(|it| match &mut it.initializer {
                    Some(Initializer::Values(values)) if !it.variable.is_const() => {
                        values.iter_mut().any(|value| self.expression(value))
                    }
                    _ => false,
                })
            }
            Statement::If(condition, then, otherwise) => {
                self.statement(then)
                    || otherwise.iter_mut().any(|it| self.statement(it))
                    || self.expression(condition)
            }
            Statement::Loop(it) => self.statement(&mut it.body),
            Statement::Switch(value, body) => self.statement(body) || self.expression(value),
            Statement::Labelled(Label::Named(label), _, body)
                if !self.text.contains(&format!("goto label{label}")) && self.is_due() =>
            {
                *statement = (**body).clone();
                true
            }
            Statement::Labelled(_, _, body) => self.statement(body),
            Statement::Printf(conversions) => {
                conversions.iter_mut().any(|it| self.argument(&mut it.argument))
            }
            _ => false,
        }
    }

    /// Tries a constant of the same type, then each operand of that type.
    fn expression(&mut self, expression: &mut Expression) -> bool {
        let ty = expression.ty();
        let mut simpler: Vec<_> = match expression {
            Expression::Constant(..) => return false,
            Expression::Call(signature, _) if signature.result.is_none() => Vec::new(),
            _ => vec![one(ty)],
        };
        let operands = operands(expression).into_iter().map(|operand| operand.clone());
        let is_void =
            |it: &Expression| matches!(it, Expression::Call(it, _) if it.result.is_none());
        simpler.extend(operands.filter(|it| it.ty() == ty && !is_void(it)));
        match simpler.into_iter().find(|_| self.is_due()) {
            Some(simpler) => *expression = simpler,
            None => return self::operands(expression).into_iter().any(|it| self.expression(it)),
        }
        true
    }

    fn argument(&mut self, argument: &mut Argument) -> bool {
        if let Argument::Scalar(value) = argument { self.expression(value) } else { false }
    }
}

fn one(ty: Type) -> Expression {
    let spelling = if ty == Type::Int { "1".into() } else { format!("({ty}) 1") };
    Expression::Constant(Value { ty, number: 1.0 }, spelling)
}

fn operands(expression: &mut Expression) -> Vec<&mut Expression> {
    match expression {
        Expression::Constant(..) | Expression::Getchar => Vec::new(),
        Expression::Read(place) | Expression::Prefix(_, place) | Expression::Postfix(_, place) => {
            place.index.as_deref_mut().into_iter().collect()
        }
        Expression::Unary(_, operand)
        | Expression::Cast(_, operand)
        | Expression::Putchar(operand) => vec![operand],
        Expression::Binary(_, operands) => operands.iter_mut().collect(),
        Expression::Conditional(parts) => parts.iter_mut().collect(),
        Expression::Assign(place, _, value) => {
            place.index.as_deref_mut().into_iter().chain([&mut **value]).collect()
        }
        Expression::Call(_, arguments) => {
            let scalars = arguments.iter_mut().filter_map(|argument| match argument {
                Argument::Scalar(value) => Some(value),
                _ => None,
            });
            scalars.collect()
        }
    }
}
