//! A seed in, a random program out.
//!
//! Programs are well typed by construction, and C programs don't depend on the order of
//! evaluation. Most divisors, indices, shifts and conversions are guarded and most loops bounded;
//! for the rest, the evaluator says whether the program is of use or another is drawn.

mod constants;
mod declarations;
mod effects;
mod expressions;
mod statements;

use std::rc::Rc;

use fastrand::Rng;

use super::evaluator::evaluate;
use super::tree::{
    Binary, Dialect, Effects, Expression, Program, Role, Shape, Signature, Statement, Type, Unary,
    Variable,
};
use statements::Jumps;

pub(super) fn generate(seed: u64, dialect: Dialect) -> Program {
    let mut random = Rng::with_seed(seed);
    loop {
        let statements = Generator::new(seed, dialect, random.fork()).program();
        let program = Program { seed, dialect, statements };
        // A run-time error hides the variables, so only some programs may end in one.
        if evaluate(&program).is_some_and(|it| it.error.is_none() || random.u8(..4) == 0) {
            return program;
        }
    }
}

#[derive(Default)]
struct Scope {
    variables: Vec<Rc<Variable>>,
    /// Expressions to use again, so that the optimizer finds something to do.
    seen: Vec<Expression>,
    /// The `const int`s with a known value.
    constants: Vec<(Rc<Variable>, i32)>,
}

struct Generator {
    random: Rng,
    /// Ends each top-level name, so that many programs can share a file for gcc.
    seed: u64,
    dialect: Dialect,
    /// The types that this program favours. Programs differ more if each has its own taste.
    types: &'static [Type],
    variable_count: usize,
    scopes: Vec<Scope>,
    /// The variable whose initializer is being made.
    unfinished: Option<usize>,
    /// Whether the expression in hand must be a constant one.
    is_constant: bool,
    /// The effects of the code that C may run before or after the expression in hand.
    rivals: Effects,
    functions: Vec<Rc<Signature>>,
    /// The function in hand, by its place in `functions`. `main` has none.
    current: Option<usize>,
    /// `within(x, limit)` is `x` if that is nearer to zero than `limit`, and else zero.
    within: Option<Rc<Signature>>,
    jumps: Jumps,
}

impl Generator {
    fn new(seed: u64, dialect: Dialect, mut random: Rng) -> Self {
        use Type::{Bool, Char, Double, Float, Int};
        let tastes: [&[Type]; 4] = [
            &[Int],
            &[Int, Int, Char, Bool],
            &[Int, Float, Double],
            &[Int, Int, Int, Char, Bool, Float, Double],
        ];
        Self {
            types: tastes[random.usize(..tastes.len())],
            random,
            seed,
            dialect,
            variable_count: 0,
            scopes: vec![Scope::default()],
            unfinished: None,
            is_constant: false,
            rivals: Effects::default(),
            functions: Vec::new(),
            current: None,
            within: None,
            jumps: Jumps::default(),
        }
    }

    fn program(mut self) -> Vec<Statement> {
        let mut program = vec![self.define_within()];
        program.extend((0..self.random.u8(2..7)).map(|_| self.declaration()));
        for _ in 0..self.random.u8(..5) {
            let signature = self.signature();
            program.push(Statement::Prototype(signature.clone()));
            self.functions.push(signature);
        }
        for index in 0..self.functions.len() {
            program.extend(self.top_level());
            self.current = Some(index);
            program.push(self.function(self.functions[index].clone()));
            self.current = None;
        }
        program.extend(self.top_level());
        if self.dialect == Dialect::C || !self.one_in(4) {
            let (name, effects) = ("main".into(), Effects::of_function(u64::MAX));
            let main = Signature { name, result: Some(Type::Int), parameters: Vec::new(), effects };
            program.push(self.function(main.into()));
        }
        program
    }

    /// What stands between two functions.
    fn top_level(&mut self) -> Vec<Statement> {
        let next = |this: &mut Self| match this.dialect == Dialect::C || this.one_in(4) {
            true => this.declaration(),
            false => this.statement(2),
        };
        let most = if self.dialect == Dialect::C { 1 } else { 4 };
        (0..self.random.u8(..=most)).map(|_| next(self)).collect()
    }

    fn define_within(&mut self) -> Statement {
        let parameters = self.scoped(|this| {
            [(); 2].map(|()| this.variable(Type::Double, Shape::Scalar, Role::Plain))
        });
        let [x, limit] = parameters.each_ref().map(Expression::read);
        let is_above =
            x.clone().with(Binary::Gt, Expression::Unary(Unary::Minus, limit.clone().into()));
        let is_within = is_above.with(Binary::And, x.clone().with(Binary::Lt, limit));
        let result = Expression::Conditional([is_within, x, Expression::int(0)].into());
        let signature = Rc::new(Signature {
            name: format!("within_{}", self.seed),
            result: Some(Type::Double),
            parameters: parameters.into(),
            effects: Effects::default(),
        });
        self.within = Some(signature.clone());
        Statement::Function(signature, vec![Statement::Return(Some(result))])
    }

    /// The first parameter, if any, bounds the depth of recursion.
    fn signature(&mut self) -> Rc<Signature> {
        let count = self.pick(&[0, 1, 2, 2, 3, 3, 4, 5, 10]);
        let parameters =
            self.scoped(|this| (0..count).map(|index| this.parameter(index)).collect());
        let some = self.random.u64(..);
        Rc::new(Signature {
            name: format!("f{}_{}", self.functions.len(), self.seed),
            result: (!self.one_in(5)).then(|| self.ty()),
            parameters,
            effects: Effects::of_function(self.pick(&[0, some, u64::MAX, u64::MAX])),
        })
    }

    fn parameter(&mut self, index: usize) -> Rc<Variable> {
        if index == 0 {
            return self.variable(Type::Int, Shape::Scalar, Role::Counter);
        }
        let role = if self.one_in(6) { Role::Const } else { Role::Plain };
        match self.visible(|it| it.is_global && it.shape != Shape::Scalar) {
            Some(array) if self.one_in(2) => {
                let role = if array.is_const() { Role::Const } else { role };
                self.variable(array.ty, Shape::Reference(array.length().unwrap()), role)
            }
            _ => {
                let ty = self.ty();
                self.variable(ty, Shape::Scalar, role)
            }
        }
    }

    fn function(&mut self, signature: Rc<Signature>) -> Statement {
        let body = self.scoped(|this| {
            // A parameter may hide a global that they mention.
            this.scopes[0].seen.clear();
            this.scope().variables.clone_from(&signature.parameters);
            this.beside(signature.effects.fence(), |this| this.body(&signature))
        });
        Statement::Function(signature, body)
    }

    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(Scope::default());
        let made = make(self);
        self.scopes.pop();
        made
    }

    fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().unwrap()
    }

    /// Every variable that its name stands for here.
    fn all_visible(&self) -> Vec<Rc<Variable>> {
        let mut visible: Vec<Rc<Variable>> = Vec::new();
        for variable in self.scopes.iter().flat_map(|scope| &scope.variables) {
            visible.retain(|outer| outer.name != variable.name);
            visible.push(variable.clone());
        }
        visible.retain(|variable| Some(variable.id) != self.unfinished);
        visible
    }

    fn visible(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<Rc<Variable>> {
        let candidates: Vec<_> = self.all_visible().into_iter().filter(|it| wanted(it)).collect();
        self.random.choice(candidates)
    }

    /// Makes code that gives the same result before and after code with the effects `rival`.
    fn beside<T>(&mut self, rival: Effects, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.rivals;
        if self.dialect == Dialect::C {
            self.rivals = outer | rival;
        }
        let made = make(self);
        self.rivals = outer;
        made
    }

    fn may(&self, effects: Effects) -> bool {
        !self.is_constant && !effects.conflict_with(self.rivals)
    }

    fn ty(&mut self) -> Type {
        self.pick(self.types)
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }
}
