//! Variables and their initializers.

use std::rc::Rc;

use super::Generator;
use crate::generated::tree::{
    Declarator, Dialect, Effects, Expression, Initializer, Role, Shape, Statement, Type, Variable,
};

impl Generator {
    pub(super) fn declaration(&mut self) -> Statement {
        let ty = self.ty();
        // Top-level code may call a function before the later declarations have run. Whether a
        // constant has its value by then is left open.
        let may_be_const = self.scopes.len() > 1 || self.functions.is_empty();
        let role = if may_be_const && self.one_in(6) { Role::Const } else { Role::Plain };
        self.is_constant = self.scopes.len() == 1 && self.dialect == Dialect::C;
        let declarators = (0..self.random.u8(1..4)).map(|_| match self.random.u8(..4) {
            0 | 1 if ty == Type::Char && self.one_in(2) => self.string(role),
            0 => self.array(ty, role),
            _ => self.scalar(ty, role),
        });
        let declaration = Statement::Declaration(declarators.collect());
        self.is_constant = false;
        declaration
    }

    /// Declares an `int` that starts at zero and that only its maker assigns.
    pub(super) fn counter(&mut self) -> (Rc<Variable>, Statement) {
        let variable = self.variable(Type::Int, Shape::Scalar, Role::Counter);
        let initializer = Some(Initializer::Values(vec![Expression::int(0)]));
        let declarator =
            Declarator { variable: variable.clone(), length: String::new(), initializer };
        (variable, Statement::Declaration(vec![declarator]))
    }

    fn scalar(&mut self, ty: Type, role: Role) -> Declarator {
        let variable = self.variable(ty, Shape::Scalar, role);
        let initializer = if ty == Type::Int && role == Role::Const && self.one_in(2) {
            let number = self.random.i32(0..9);
            self.scope().constants.push((variable.clone(), number));
            Some(Initializer::Values(vec![Expression::int(number)]))
        } else {
            self.values(&variable, 1)
        };
        Declarator { variable, length: String::new(), initializer }
    }

    fn array(&mut self, ty: Type, role: Role) -> Declarator {
        let length = self.pick(&[1, 2, 3, 4, 4, 5, 8, 9]);
        let spelling = self.spell_constant(length as i32);
        let variable = self.variable(ty, Shape::Array(length), role);
        let count = self.random.usize(1..=length);
        let initializer = self.values(&variable, count);
        let is_implied = initializer.is_some() && count == length;
        Declarator {
            variable,
            length: if is_implied { String::new() } else { spelling },
            initializer,
        }
    }

    fn string(&mut self, role: Role) -> Declarator {
        let (count, room) = (self.random.usize(1..8), self.pick(&[0, 1, 1, 3]));
        let role = if role == Role::Const && room > 0 { Role::Text } else { role };
        Declarator {
            variable: self.variable(Type::Char, Shape::Array(count + room), role),
            length: if room == 1 { String::new() } else { (count + room).to_string() },
            initializer: Some(Initializer::Text(self.text(count))),
        }
    }

    fn values(&mut self, variable: &Variable, count: usize) -> Option<Initializer> {
        let starts_at_zero = variable.is_global || self.dialect == Dialect::Minic;
        if starts_at_zero && !variable.is_const() && self.one_in(4) {
            return None;
        }
        self.unfinished = Some(variable.id);
        let mut earlier = Effects::default();
        let values = (0..count).map(|_| {
            let depth = self.pick(&[0, 0, 1, 2]);
            let value = self.beside(earlier, |this| this.convertible(variable.ty, depth));
            earlier = earlier | value.effects();
            value
        });
        let values = values.collect();
        self.unfinished = None;
        Some(Initializer::Values(values))
    }

    /// A new variable in the innermost scope. Some hide an outer one.
    pub(super) fn variable(&mut self, ty: Type, shape: Shape, role: Role) -> Rc<Variable> {
        let (id, is_global) = (self.variable_count, self.scopes.len() == 1);
        self.variable_count += 1;
        let own: Vec<_> = self.scope().variables.iter().map(|it| it.id).collect();
        let hidden = self.visible(|it| it.role != Role::Counter && !own.contains(&it.id));
        let stem = self.pick(&["v", "v", "x", "n_", "größe", "λ"]);
        let name = match hidden {
            Some(hidden) if self.one_in(8) => {
                self.scopes.iter_mut().for_each(|scope| scope.seen.clear());
                hidden.name.clone()
            }
            _ if is_global => format!("{stem}{id}_{}", self.seed),
            _ => format!("{stem}{id}"),
        };
        let variable = Rc::new(Variable { id, name, ty, shape, role, is_global });
        self.scope().variables.push(variable.clone());
        variable
    }
}
