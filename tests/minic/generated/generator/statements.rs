//! Statements, and the bodies of functions. `depth` bounds their nesting.

use std::mem;
use std::rc::Rc;

use super::Generator;
use crate::generated::tree::{
    Argument, Binary, Conversion, Dialect, Effects, Expression, Label, Loop, Place, Role, Shape,
    Signature, Statement, Variable,
};

const DEEPEST: u8 = 3;

/// Where the statement in hand may jump to.
#[derive(Default)]
pub(super) struct Jumps {
    /// The function that `return` leaves.
    function: Option<Rc<Signature>>,
    label_count: usize,
    /// The labels below this number have their place, so a jump to one goes back.
    placed_labels: usize,
    /// One for the loops of each depth, and at 0 one for the jumps back. They are declared first,
    /// so that a jump into a loop finds them set.
    counters: Vec<Rc<Variable>>,
    is_in_loop: bool,
    /// The labels that the innermost `switch` has so far.
    cases: Option<Vec<Label>>,
}

impl Generator {
    pub(super) fn body(&mut self, function: &Rc<Signature>) -> Vec<Statement> {
        let (counters, mut body): (_, Vec<_>) = (0..=DEEPEST).map(|_| self.counter()).unzip();
        let label_count = self.pick(&[0, 0, 1, 3]);
        self.jumps =
            Jumps { function: Some(function.clone()), label_count, counters, ..Jumps::default() };
        body.extend((0..self.random.u8(..4)).map(|_| self.declaration()));
        let depth = self.random.u8(1..=DEEPEST);
        body.extend(self.statements(7, depth));
        while self.jumps.placed_labels < label_count {
            body.push(self.named(|_| Statement::Empty));
        }
        if self.current.is_none() {
            let calls: Vec<_> =
                (0..self.functions.len()).filter_map(|it| self.call_of(it, 1)).collect();
            body.extend(calls.into_iter().map(|call| self.show_result(call)));
        }
        if self.may(Effects::INPUT_OUTPUT) {
            body.extend(self.show_variables());
        }
        if self.dialect == Dialect::C || !self.one_in(6) {
            body.push(self.leave(function));
        }
        self.jumps = Jumps::default();
        body
    }

    fn statements(&mut self, most: u8, depth: u8) -> Vec<Statement> {
        let next = |this: &mut Self| match this.random.u8(..40) {
            0..4 => this.declaration(),
            4 if !this.functions.is_empty() => {
                Statement::Prototype(this.random.choice(&this.functions).unwrap().clone())
            }
            _ => this.statement(depth),
        };
        (0..self.random.u8(1..=most)).map(|_| next(self)).collect()
    }

    pub(super) fn statement(&mut self, depth: u8) -> Statement {
        match self.random.u8(..32) {
            0..4 if depth > 0 => self.branch(depth),
            4..8 if depth > 0 => self.scoped(|this| this.repetition(depth)),
            8..10 if depth > 0 => self.switch(depth),
            10 if depth > 0 => self.block(depth - 1),
            11..14 if self.jumps.placed_labels < self.jumps.label_count => {
                self.named(|this| this.statement(depth))
            }
            14 if self.jumps.cases.is_some() => self.case(depth),
            15..18 => self.jump(),
            18..22 if self.may(Effects::INPUT_OUTPUT) => self.output(),
            _ => {
                let depth = self.pick(&[0, 1, 1, 2, 2, 3, 4]);
                Statement::Expression(self.effect(depth))
            }
        }
    }

    fn block(&mut self, depth: u8) -> Statement {
        Statement::Block(self.scoped(|this| this.statements(4, depth)))
    }

    fn inner(&mut self, depth: u8) -> Statement {
        if self.one_in(3) { self.statement(depth - 1) } else { self.block(depth - 1) }
    }

    fn branch(&mut self, depth: u8) -> Statement {
        let (condition, then) = (self.condition(2), self.inner(depth));
        let otherwise = match self.random.u8(..5) {
            0 | 1 => return Statement::If(condition, then.into(), None),
            2 => self.branch(depth),
            _ => self.inner(depth),
        };
        let mut branches = [then, otherwise];
        if self.one_in(3) {
            let common = Statement::Expression(self.effect(1));
            branches = branches.map(|branch| {
                let mut both = vec![branch];
                both.insert(self.random.usize(..2), common.clone());
                Statement::Block(both)
            });
        }
        let [then, otherwise] = branches.map(Box::new);
        Statement::If(condition, then, Some(otherwise))
    }

    fn repetition(&mut self, depth: u8) -> Statement {
        let (counter, start) = match self.jumps.counters.get(usize::from(depth)).cloned() {
            Some(counter) if !self.one_in(3) => {
                let reset =
                    Expression::Assign(Place::of(&counter), None, Expression::int(0).into());
                (counter, Statement::Expression(reset))
            }
            _ => self.counter(),
        };
        let step = Expression::Postfix(Binary::Add, Place::of(&counter));
        let is_for = self.random.bool();
        let rounds = match self.one_in(4) {
            true => self
                .beside(step.effects(), |this| this.integer(0))
                .with(Binary::Mod, Expression::int(5)),
            false => Expression::int(self.random.i32(0..5)),
        };
        let count = if is_for { Expression::read(&counter) } else { step.clone() };
        let mut condition = count.with(Binary::Lt, rounds);
        if self.one_in(5) {
            condition = condition.with(Binary::And, self.condition(1));
        }
        let was_in_loop = mem::replace(&mut self.jumps.is_in_loop, true);
        let body = self.inner(depth);
        self.jumps.is_in_loop = was_in_loop;

        if !is_for {
            let it =
                Loop { clauses: None, condition: Some(condition), is_do: self.random.bool(), body };
            return Statement::Block(vec![start, Statement::Loop(it.into())]);
        }
        let (condition, body) = match self.one_in(6) {
            true => (None, Statement::If(condition, body.into(), Some(Statement::Break.into()))),
            false => (Some(condition), body),
        };
        Statement::Loop(Loop { clauses: Some((start, step)), condition, is_do: false, body }.into())
    }

    fn switch(&mut self, depth: u8) -> Statement {
        let mut value = self.integer(1);
        if !self.one_in(4) {
            value = value.with(Binary::Mod, Expression::int(4));
        }
        let outer = self.jumps.cases.replace(Vec::new());
        let mut body = Vec::new();
        for _ in 0..self.random.u8(..6) {
            body.push(self.case(depth - 1));
            body.extend(self.random.bool().then_some(Statement::Break));
        }
        self.jumps.cases = outer;
        Statement::Switch(value, Statement::Block(body).into())
    }

    fn case(&mut self, depth: u8) -> Statement {
        let number = if self.one_in(4) { self.number() } else { self.random.i32(-1..4) };
        let label = if self.one_in(4) { Label::Default } else { Label::Case(number) };
        let cases = self.jumps.cases.as_mut().unwrap();
        if cases.contains(&label) {
            return self.statement(depth);
        }
        cases.push(label.clone());
        Statement::Labelled(label, self.spell_constant(number), self.statement(depth).into())
    }

    fn named(&mut self, make: impl FnOnce(&mut Self) -> Statement) -> Statement {
        let label = Label::Named(self.jumps.placed_labels);
        self.jumps.placed_labels += 1;
        Statement::Labelled(label, String::new(), make(self).into())
    }

    fn jump(&mut self) -> Statement {
        let mut condition = self.condition(1);
        let jump = match (self.random.u8(..8), self.jumps.function.clone()) {
            (0..4, _) if self.jumps.label_count > 0 => {
                let label = self.random.usize(..self.jumps.label_count);
                if label < self.jumps.placed_labels {
                    let count =
                        Expression::Postfix(Binary::Add, Place::of(&self.jumps.counters[0]));
                    condition =
                        condition.with(Binary::And, count.with(Binary::Lt, Expression::int(3)));
                }
                Statement::Goto(label)
            }
            (0 | 4 | 5, _) if self.jumps.is_in_loop => Statement::Continue,
            (1 | 2 | 6, _) if self.jumps.is_in_loop || self.jumps.cases.is_some() => {
                Statement::Break
            }
            (3 | 7, Some(function)) if self.current.is_some() || self.one_in(8) => {
                self.leave(&function)
            }
            _ => Statement::Empty,
        };
        if self.one_in(10) { jump } else { Statement::If(condition, jump.into(), None) }
    }

    fn leave(&mut self, function: &Signature) -> Statement {
        Statement::Return(function.result.map(|ty| self.convertible(ty, 2)))
    }

    fn output(&mut self) -> Statement {
        if self.one_in(10) {
            return Statement::Puts(self.printable_string());
        }
        let mut earlier = Effects::default();
        let conversions = (0..self.random.u8(1..4)).map(|_| {
            let argument = match self.one_in(8) {
                true => self.printable_string(),
                false => Argument::Scalar(self.beside(earlier, |this| this.expression(2))),
            };
            earlier = earlier | argument.effects();
            self.conversion(argument)
        });
        Statement::Printf(conversions.collect())
    }

    fn printable_string(&mut self) -> Argument {
        let length = self.random.usize(..6);
        let array = self.visible(|it| it.role == Role::Text);
        array.map_or_else(|| Argument::Text(self.text(length)), Argument::Array)
    }

    fn conversion(&mut self, mut argument: Argument) -> Conversion {
        let letter = match &mut argument {
            Argument::Scalar(value) if value.ty().is_floating() => {
                if !self.one_in(4) {
                    *value = self.within(value.clone(), i32::MAX);
                }
                if self.dialect == Dialect::C { self.pick(&['f', 'e', 'g']) } else { 'f' }
            }
            Argument::Scalar(_) => self.pick(&['d', 'd', 'd', 'd', 'i', 'x', 'c']),
            _ => 's',
        };
        let layout = if self.dialect == Dialect::C { self.layout(letter) } else { String::new() };
        Conversion { layout, letter, argument }
    }

    /// Flags, width and precision, as far as C defines them for `letter`.
    fn layout(&mut self, letter: char) -> String {
        let flags = match letter {
            'c' | 's' => "-",
            'd' | 'i' => "-+ 0",
            'x' => "-#0",
            _ => "-+ #0",
        };
        let mut layout: String = flags.chars().filter(|_| self.one_in(6)).collect();
        layout += self.pick(&["", "", "", "1", "5", "12"]);
        if letter != 'c' {
            layout += self.pick(&["", "", "", ".", ".0", ".3", ".9", ".17"]);
        }
        layout
    }

    fn show_result(&mut self, call: Expression) -> Statement {
        match &call {
            Expression::Call(callee, _) if callee.result.is_none() => Statement::Expression(call),
            _ => Statement::Printf(vec![self.conversion(Argument::Scalar(call))]),
        }
    }

    /// `main` prints every global. Of the other variables only some are printed, so some are dead.
    fn show_variables(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        for variable in self.all_visible() {
            if !(variable.is_global && self.current.is_none() || self.one_in(3)) {
                continue;
            }
            let conversions = (0..variable.length().unwrap_or(1)).map(|index| {
                let index =
                    (variable.shape != Shape::Scalar).then(|| Expression::int(index as i32).into());
                let value = Expression::Read(Place { variable: variable.clone(), index });
                let (layout, letter, value) = match (variable.ty.is_floating(), self.dialect) {
                    (false, _) => ("", 'd', value),
                    (true, Dialect::C) => (".17", 'g', without_nan(value)),
                    (true, Dialect::Minic) => ("", 'f', without_nan(value)),
                };
                Conversion { layout: layout.into(), letter, argument: Argument::Scalar(value) }
            });
            statements.push(Statement::Printf(conversions.collect()));
        }
        statements
    }
}

fn without_nan(value: Expression) -> Expression {
    let is_number = value.clone().with(Binary::Eq, value.clone());
    Expression::Conditional([is_number, value, Expression::int(-999)].into())
}
