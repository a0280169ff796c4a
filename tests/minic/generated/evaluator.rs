//! The meaning of a generated program, by a plain walk over its tree.
//!
//! The walk is the oracle for what only minic defines. It also sorts out the programs that would
//! prove nothing: those that run too long, and C programs whose run meets undefined behaviour.

use std::collections::HashMap;
use std::rc::Rc;

use super::INPUT;
use super::tree::{
    Argument, Binary, Conversion, Declarator, Dialect, Expression, Initializer, Label, Loop, Place,
    Program, Signature, Statement, Type, Unary, Value, Variable,
};
use crate::configurations::Behavior;

const MOST_STEPS: usize = 20_000;
const DEEPEST_CALL: usize = 12;

/// What `minic --run --vars` must do, or `None` if the program is of no use. The output of a C
/// program is only a sketch, since the layouts of `printf` are left to gcc.
pub(super) fn evaluate(program: &Program) -> Option<Behavior> {
    let mut evaluator = Evaluator {
        program,
        memory: Vec::new(),
        globals: HashMap::new(),
        frames: vec![HashMap::new()],
        input: INPUT.iter(),
        output: Vec::new(),
        steps: 0,
    };
    let (status, error) = match evaluator.run() {
        Ok(status) => (status & 0xff, None),
        Err(Stop::Error(code)) if program.dialect == Dialect::Minic => (70, Some(code.into())),
        Err(_) => return None,
    };
    Some(Behavior { status, output: evaluator.output, error })
}

enum Stop {
    /// A run-time error, by its code.
    Error(&'static str),
    Useless,
}

type Result<T> = std::result::Result<T, Stop>;

/// How a statement ends.
enum Exit {
    Next,
    Break,
    Continue,
    Goto(Label),
    Return(Option<Value>),
}

/// A variable's number in `memory`.
type Object = usize;

struct Evaluator<'a> {
    program: &'a Program,
    /// The elements of each object; a scalar has one. `None` has not been assigned.
    memory: Vec<Vec<Option<f64>>>,
    globals: HashMap<usize, Object>,
    frames: Vec<HashMap<usize, Object>>,
    input: std::slice::Iter<'static, u8>,
    output: Vec<u8>,
    steps: usize,
}

impl Evaluator<'_> {
    fn run(&mut self) -> Result<i32> {
        let statements = &self.program.statements;
        for variable in declared(statements) {
            let object = self.allocate(vec![Some(0.0); variable.length().unwrap_or(1)]);
            self.globals.insert(variable.id, object);
        }
        for statement in statements {
            self.execute(statement, None)?;
        }
        let status =
            if self.function("main").is_some() { self.call("main", &[])?.number } else { 0.0 };
        for variable in declared(statements) {
            self.print_variable(variable);
        }
        Ok(status as i32)
    }

    fn print_variable(&mut self, variable: &Variable) {
        let show = |element: &Option<f64>| match (variable.ty, element.unwrap_or_default()) {
            (_, number) if number.is_nan() => "nan".into(),
            (Type::Bool, number) => (number != 0.0).to_string(),
            (Type::Char | Type::Int, number) => number.to_string(),
            (Type::Float, number) => format!("{:?}", number as f32),
            (Type::Double, number) => format!("{number:?}"),
        };
        let elements: Vec<_> = self.memory[self.object(variable)].iter().map(show).collect();
        let (open, close) = if variable.length().is_some() { ("{", "}") } else { ("", "") };
        if self.output.last().is_some_and(|&last| last != b'\n') {
            self.output.push(b'\n');
        }
        self.output
            .extend(format!("{} = {open}{}{close}\n", variable.name, elements.join(", ")).bytes());
    }

    /// Runs `statement`, from `entry` on if a jump leads into it.
    fn execute(&mut self, statement: &Statement, entry: Option<&Label>) -> Result<Exit> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return Err(Stop::Useless);
        }
        let exit = self.execute_once(statement, entry)?;
        match exit {
            Exit::Goto(label) if statement.holds(&label) => self.resume(statement, &label),
            exit => Ok(exit),
        }
    }

    /// Follows a jump from one part of `statement` to another.
    fn resume(&mut self, statement: &Statement, label: &Label) -> Result<Exit> {
        let mut label = label.clone();
        loop {
            let exit = match statement {
                Statement::Block(body) | Statement::Function(_, body) => {
                    self.sequence(body, Some(&label))?
                }
                Statement::Loop(it) => self.repeat(it, Some(&label))?,
                _ => self.execute_once(statement, Some(&label))?,
            };
            match exit {
                Exit::Goto(next) if statement.holds(&next) => label = next,
                exit => return Ok(exit),
            }
        }
    }

    fn execute_once(&mut self, statement: &Statement, entry: Option<&Label>) -> Result<Exit> {
        match statement {
            Statement::Empty | Statement::Prototype(_) | Statement::Function(..) => {}
            Statement::Expression(expression) => _ = self.value(expression)?,
            Statement::Declaration(declarators) => {
                declarators.iter().try_for_each(|it| self.initialize(it))?;
            }
            Statement::Block(body) => {
                self.begin_lives(body);
                return self.sequence(body, entry);
            }
            Statement::If(condition, then, otherwise) => {
                let takes_then = match entry {
                    Some(label) => then.holds(label),
                    None => self.is_true(condition)?,
                };
                if let Some(branch) = if takes_then { Some(then) } else { otherwise.as_ref() } {
                    return self.execute(branch, entry);
                }
            }
            Statement::Loop(it) => {
                if let Some((first, _)) = &it.clauses {
                    self.begin_lives(std::slice::from_ref(first));
                    if entry.is_none() {
                        self.execute(first, None)?;
                    }
                }
                return self.repeat(it, entry);
            }
            Statement::Switch(value, body) => return self.switch(value, body, entry),
            Statement::Labelled(label, _, body) => {
                return self.execute(body, entry.filter(|&entry| entry != label));
            }
            Statement::Goto(label) => return Ok(Exit::Goto(Label::Named(*label))),
            Statement::Break => return Ok(Exit::Break),
            Statement::Continue => return Ok(Exit::Continue),
            Statement::Return(value) => {
                return Ok(Exit::Return(value.as_ref().map(|it| self.value(it)).transpose()?));
            }
            Statement::Printf(conversions) => self.printf(conversions)?,
            Statement::Puts(text) => {
                let text = self.string(text)?;
                self.output.extend(text.into_iter().chain(*b"\n"));
            }
        }
        Ok(Exit::Next)
    }

    fn sequence(&mut self, body: &[Statement], mut entry: Option<&Label>) -> Result<Exit> {
        let first = entry.and_then(|label| body.iter().position(|it| it.holds(label)));
        for statement in &body[first.unwrap_or(0)..] {
            match self.execute(statement, entry.take())? {
                Exit::Next => {}
                exit => return Ok(exit),
            }
        }
        Ok(Exit::Next)
    }

    fn repeat(&mut self, it: &Loop, mut entry: Option<&Label>) -> Result<Exit> {
        let mut skips_test = it.is_do || entry.is_some();
        while skips_test || it.condition.as_ref().map_or(Ok(true), |it| self.is_true(it))? {
            skips_test = false;
            match self.execute(&it.body, entry.take())? {
                Exit::Next | Exit::Continue => {}
                Exit::Break => break,
                exit => return Ok(exit),
            }
            if let Some((_, step)) = &it.clauses {
                self.value(step)?;
            }
        }
        Ok(Exit::Next)
    }

    fn switch(
        &mut self,
        value: &Expression,
        body: &Statement,
        entry: Option<&Label>,
    ) -> Result<Exit> {
        let label = match entry {
            Some(label) => label.clone(),
            None => Label::Case(self.value(value)?.number as i32),
        };
        let Some(label) = [label, Label::Default].into_iter().find(|it| body.holds(it)) else {
            return Ok(Exit::Next);
        };
        Ok(match self.execute(body, Some(&label))? {
            Exit::Break => Exit::Next,
            exit => exit,
        })
    }

    /// A variable lives from the entry of its block, even if a jump skips its declaration.
    fn begin_lives(&mut self, body: &[Statement]) {
        for variable in declared(body) {
            let object = self.allocate(vec![None; variable.length().unwrap_or(1)]);
            self.frames.last_mut().unwrap().insert(variable.id, object);
        }
    }

    fn initialize(&mut self, declarator: &Declarator) -> Result<()> {
        let (variable, object) = (&declarator.variable, self.object(&declarator.variable));
        if !variable.is_global {
            self.memory[object].fill(declarator.initializer.as_ref().map(|_| 0.0));
        }
        match &declarator.initializer {
            None => {}
            Some(Initializer::Text(text)) => {
                self.memory[object].iter_mut().zip(characters(text)).for_each(|(to, it)| *to = it);
            }
            // A call in a later value may read or change the elements before it.
            Some(Initializer::Values(values)) => {
                for (index, value) in values.iter().enumerate() {
                    let value = self.value(value)?;
                    self.memory[object][index] = Some(self.convert(value, variable.ty)?.number);
                }
            }
        }
        Ok(())
    }

    fn printf(&mut self, conversions: &[Conversion]) -> Result<()> {
        let mut line = Vec::new();
        for Conversion { letter, argument, .. } in conversions {
            line.extend(match argument {
                Argument::Scalar(value) => match (letter, self.value(value)?.number) {
                    // Nothing fixes the sign of a NaN, and `printf` shows it.
                    (_, number) if number.is_nan() => return Err(Stop::Useless),
                    ('c', number) => vec![number as i32 as u8],
                    ('x', number) => format!("{:x}", number as i32).into(),
                    ('d' | 'i', number) => number.to_string().into(),
                    (_, number) => format!("{number:.6}").into(),
                },
                text => self.string(text)?,
            });
            line.push(b' ');
        }
        self.output.extend(line.into_iter().chain(*b"%\n"));
        Ok(())
    }

    fn string(&mut self, text: &Argument) -> Result<Vec<u8>> {
        let object = self.pass(text, Type::Char)?;
        if self.memory[object].contains(&None) {
            self.beyond_c()?;
        }
        let bytes = self.memory[object].iter().map(|it| it.unwrap_or_default() as i8 as u8);
        Ok(bytes.take_while(|&byte| byte != 0).collect())
    }

    fn is_true(&mut self, condition: &Expression) -> Result<bool> {
        Ok(self.value(condition)?.number != 0.0)
    }

    /// Operands go from left to right.
    fn value(&mut self, expression: &Expression) -> Result<Value> {
        let value = match expression {
            Expression::Constant(value, _) => *value,
            Expression::Read(place) => {
                let index = self.index(place)?;
                self.load(&place.variable, index)?
            }
            Expression::Unary(operator, operand) => unary(*operator, self.value(operand)?),
            Expression::Binary(operator, operands) => match (operator, &**operands) {
                (Binary::And, [left, right]) => truth(self.is_true(left)? && self.is_true(right)?),
                (Binary::Or, [left, right]) => truth(self.is_true(left)? || self.is_true(right)?),
                (Binary::Comma, [left, right]) => {
                    self.value(left).and_then(|_| self.value(right))?
                }
                (_, [left, right]) => {
                    let (left, right) = (self.value(left)?, self.value(right)?);
                    self.binary(*operator, left, right)?
                }
            },
            Expression::Conditional(parts) => {
                let chosen = if self.is_true(&parts[0])? { 1 } else { 2 };
                self.value(&parts[chosen])?
            }
            Expression::Cast(_, operand) => self.value(operand)?,
            Expression::Assign(place, None, value) => {
                let (index, value) = (self.index(place)?, self.value(value)?);
                self.store(&place.variable, index, value)?
            }
            Expression::Assign(place, Some(operator), value) => {
                self.update(place, *operator, value)?.1
            }
            Expression::Prefix(operator, place) => {
                self.update(place, *operator, &Expression::int(1))?.1
            }
            Expression::Postfix(operator, place) => {
                self.update(place, *operator, &Expression::int(1))?.0
            }
            Expression::Call(signature, arguments) => self.call(&signature.name, arguments)?,
            Expression::Getchar => Value::int(self.input.next().map_or(-1, |&byte| byte.into())),
            Expression::Putchar(character) => {
                let byte = self.value(character)?.number as i32 as u8;
                self.output.push(byte);
                Value::int(byte.into())
            }
        };
        self.convert(value, expression.ty())
    }

    /// The place's old value and its new one.
    fn update(
        &mut self,
        place: &Place,
        operator: Binary,
        right: &Expression,
    ) -> Result<(Value, Value)> {
        let index = self.index(place)?;
        // No call may come between the read and the write, if it could reach the place.
        let is_within_reach = place.variable.is_global || place.index.is_some();
        let (old, right) = if is_within_reach && right.has_call() {
            let right = self.value(right)?;
            (self.load(&place.variable, index)?, right)
        } else {
            (self.load(&place.variable, index)?, self.value(right)?)
        };
        let new = self.binary(operator, old, right)?;
        Ok((old, self.store(&place.variable, index, new)?))
    }

    fn binary(&self, operator: Binary, left: Value, right: Value) -> Result<Value> {
        let ty = left.ty.meet(right.ty);
        let (x, y) = (self.convert(left, ty)?.number, self.convert(right, ty)?.number);
        // A `double` has enough digits that rounding its result gives the `float` result.
        let floating = |number| self.convert(Value { ty: Type::Double, number }, ty);
        match operator {
            Binary::Lt => Ok(truth(x < y)),
            Binary::Le => Ok(truth(x <= y)),
            Binary::Gt => Ok(truth(x > y)),
            Binary::Ge => Ok(truth(x >= y)),
            Binary::Eq => Ok(truth(x == y)),
            Binary::Ne => Ok(truth(x != y)),
            _ if ty == Type::Int => self.on_integers(operator, x as i64, y as i64),
            Binary::Add => floating(x + y),
            Binary::Sub => floating(x - y),
            Binary::Mul => floating(x * y),
            Binary::Div => floating(x / y),
            _ => unreachable!("{operator:?} has no floating form"),
        }
    }

    /// Computes in 64 bits, and keeps the lower 32.
    fn on_integers(&self, operator: Binary, x: i64, y: i64) -> Result<Value> {
        match operator {
            Binary::Div | Binary::Mod if y == 0 => return Err(Stop::Error("E0701")),
            Binary::Div | Binary::Mod if x / y > i32::MAX.into() => self.beyond_c()?,
            Binary::Shl | Binary::Shr if !(0..32).contains(&y) => self.beyond_c()?,
            _ => {}
        }
        let result = match operator {
            Binary::Add => x + y,
            Binary::Sub => x - y,
            Binary::Mul => x * y,
            Binary::Div => x / y,
            Binary::Mod => x % y,
            Binary::Shl => x << y.rem_euclid(32),
            Binary::Shr => x >> y.rem_euclid(32),
            Binary::BitAnd => x & y,
            Binary::BitXor => x ^ y,
            Binary::BitOr => x | y,
            _ => unreachable!("{operator:?} is no arithmetic"),
        };
        Ok(Value::int(result as i32))
    }

    fn convert(&self, value: Value, ty: Type) -> Result<Value> {
        let number = match ty {
            Type::Bool => (value.number != 0.0).into(),
            Type::Char => (value.number as i32 as i8).into(),
            Type::Int => (value.number as i32).into(),
            Type::Float => (value.number as f32).into(),
            Type::Double => value.number,
        };
        if value.ty.is_floating()
            && matches!(ty, Type::Char | Type::Int)
            && number != value.number.trunc()
        {
            self.beyond_c()?;
        }
        Ok(Value { ty, number })
    }

    fn call(&mut self, name: &str, arguments: &[Argument]) -> Result<Value> {
        let program = self.program;
        let function = &program.statements[self.function(name).unwrap()];
        let Statement::Function(signature, body) = function else { unreachable!() };
        let Signature { parameters, result, .. } = &**signature;
        let mut frame = HashMap::new();
        for (parameter, argument) in parameters.iter().zip(arguments) {
            frame.insert(parameter.id, self.pass(argument, parameter.ty)?);
        }
        if self.frames.len() > DEEPEST_CALL {
            return Err(Stop::Useless);
        }
        self.frames.push(frame);
        self.begin_lives(body);
        let exit = match self.sequence(body, None)? {
            Exit::Goto(label) => self.resume(function, &label)?,
            exit => exit,
        };
        self.frames.pop();
        match (exit, result) {
            (Exit::Return(Some(value)), Some(ty)) => self.convert(value, *ty),
            (_, Some(_)) => self.beyond_c().map(|()| Value::int(0)),
            (_, None) => Ok(Value::int(0)),
        }
    }

    fn function(&self, name: &str) -> Option<usize> {
        let is_it = |it: &Statement| matches!(it, Statement::Function(it, _) if it.name == name);
        self.program.statements.iter().position(is_it)
    }

    fn pass(&mut self, argument: &Argument, ty: Type) -> Result<Object> {
        let elements = match argument {
            Argument::Array(array) => return Ok(self.object(array)),
            Argument::Text(text) => characters(text),
            Argument::Scalar(value) => {
                let value = self.value(value)?;
                vec![Some(self.convert(value, ty)?.number)]
            }
        };
        Ok(self.allocate(elements))
    }

    fn index(&mut self, place: &Place) -> Result<i32> {
        place.index.as_ref().map_or(Ok(0), |index| Ok(self.value(index)?.number as i32))
    }

    fn load(&mut self, variable: &Variable, index: i32) -> Result<Value> {
        let element = *self.element(variable, index)?;
        // A constant has its value even where a jump skips its declaration, and the walk doesn't
        // know which initializers are constant.
        let may_be_constant =
            variable.is_const() && variable.ty == Type::Int && variable.length().is_none();
        if element.is_none() && may_be_constant {
            return Err(Stop::Useless);
        }
        let number = element.map_or_else(|| self.beyond_c().map(|()| 0.0), Ok)?;
        Ok(Value { ty: variable.ty, number })
    }

    fn store(&mut self, variable: &Variable, index: i32, value: Value) -> Result<Value> {
        let value = self.convert(value, variable.ty)?;
        *self.element(variable, index)? = Some(value.number);
        Ok(value)
    }

    fn element(&mut self, variable: &Variable, index: i32) -> Result<&mut Option<f64>> {
        let object = self.object(variable);
        let element = usize::try_from(index).ok().and_then(|it| self.memory[object].get_mut(it));
        element.ok_or(Stop::Error("E0702"))
    }

    fn object(&self, variable: &Variable) -> Object {
        let objects = if variable.is_global { &self.globals } else { self.frames.last().unwrap() };
        objects[&variable.id]
    }

    fn allocate(&mut self, elements: Vec<Option<f64>>) -> Object {
        self.memory.push(elements);
        self.memory.len() - 1
    }

    /// The run has come to something that minic defines and C doesn't.
    fn beyond_c(&self) -> Result<()> {
        if self.program.dialect == Dialect::C { Err(Stop::Useless) } else { Ok(()) }
    }
}

fn declared(statements: &[Statement]) -> impl Iterator<Item = &Rc<Variable>> {
    let declarators = statements.iter().flat_map(|statement| match statement {
        Statement::Declaration(declarators) => declarators.as_slice(),
        _ => &[],
    });
    declarators.map(|declarator| &declarator.variable)
}

fn unary(operator: Unary, operand: Value) -> Value {
    match operator {
        Unary::Plus => operand,
        Unary::Minus if operand.ty.is_floating() => Value { number: -operand.number, ..operand },
        Unary::Minus => Value::int((operand.number as i32).wrapping_neg()),
        Unary::Complement => Value::int(!(operand.number as i32)),
        Unary::Not => truth(operand.number == 0.0),
    }
}

fn truth(holds: bool) -> Value {
    Value::int(holds.into())
}

/// The elements of a string, with its final zero.
fn characters(text: &[u8]) -> Vec<Option<f64>> {
    text.iter().chain(&[0]).map(|&byte| Some((byte as i8).into())).collect()
}
