//! A generated program as a tree. It shares nothing with the compiler's own trees.

use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Only what means the same to `gcc -fwrapv`.
    C,
    /// Also what only minic defines.
    Minic,
}

/// In the order in which operands of two types meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Type {
    Bool,
    Char,
    Int,
    Float,
    Double,
}

impl Type {
    pub(super) fn is_floating(self) -> bool {
        self > Self::Int
    }

    /// The type that an operator computes in.
    pub(super) fn meet(self, other: Self) -> Self {
        self.max(other).max(Self::Int)
    }
}

/// A `double` holds every value of every type exactly.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    pub(super) ty: Type,
    pub(super) number: f64,
}

impl Value {
    pub(super) fn int(number: i32) -> Self {
        Self { ty: Type::Int, number: number.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Scalar,
    Array(usize),
    /// An array parameter, whose arguments have at least this length.
    Reference(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    Const,
    /// A `const char` array that ends with a zero.
    Text,
    /// Bounds a loop or a recursion, so no other code assigns it.
    Counter,
}

#[derive(Debug)]
pub(super) struct Variable {
    /// Unique in the program, unlike the name.
    pub(super) id: usize,
    pub(super) name: String,
    pub(super) ty: Type,
    pub(super) shape: Shape,
    pub(super) role: Role,
    pub(super) is_global: bool,
}

impl Variable {
    pub(super) fn is_const(&self) -> bool {
        matches!(self.role, Role::Const | Role::Text)
    }

    /// For an array, how many elements it is sure to have.
    pub(super) fn length(&self) -> Option<usize> {
        match self.shape {
            Shape::Scalar => None,
            Shape::Array(length) | Shape::Reference(length) => Some(length),
        }
    }
}

/// The regions of memory that some code may read and write, one bit each.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effects {
    pub(super) reads: u64,
    pub(super) writes: u64,
}

#[derive(Debug)]
pub(super) struct Signature {
    pub(super) name: String,
    /// `None` for `void`.
    pub(super) result: Option<Type>,
    pub(super) parameters: Vec<Rc<Variable>>,
    pub(super) effects: Effects,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unary {
    Plus,
    Minus,
    Complement,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Mul,
    Div,
    Mod,
    Add,
    Sub,
    Shl,
    Shr,
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
    Ne,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Or,
    Comma,
}

impl Binary {
    pub(super) const RELATIONS: [Self; 6] =
        [Self::Lt, Self::Le, Self::Gt, Self::Ge, Self::Eq, Self::Ne];
}

/// A scalar variable, or an element of an array.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub(super) variable: Rc<Variable>,
    pub(super) index: Option<Box<Expression>>,
}

#[derive(Clone, Debug)]
pub(super) enum Expression {
    /// With its spelling.
    Constant(Value, String),
    Read(Place),
    Unary(Unary, Box<Expression>),
    Binary(Binary, Box<[Expression; 2]>),
    Conditional(Box<[Expression; 3]>),
    Cast(Type, Box<Expression>),
    Assign(Place, Option<Binary>, Box<Expression>),
    /// `++` for `Add`, `--` for `Sub`.
    Prefix(Binary, Place),
    Postfix(Binary, Place),
    Call(Rc<Signature>, Vec<Argument>),
    Getchar,
    Putchar(Box<Expression>),
}

#[derive(Clone, Debug)]
pub(super) enum Argument {
    Scalar(Expression),
    Array(Rc<Variable>),
    Text(Vec<u8>),
}

impl Expression {
    pub(super) fn int(number: i32) -> Self {
        Self::Constant(Value::int(number), number.to_string())
    }

    pub(super) fn read(variable: &Rc<Variable>) -> Self {
        Self::Read(Place::of(variable))
    }

    pub(super) fn with(self, operator: Binary, right: Self) -> Self {
        Self::Binary(operator, Box::new([self, right]))
    }

    /// Whether it calls a function of the program.
    pub(super) fn has_call(&self) -> bool {
        let in_index = |place: &Place| place.index.as_deref().is_some_and(Self::has_call);
        match self {
            Self::Call(..) => true,
            Self::Constant(..) | Self::Getchar => false,
            Self::Read(place) | Self::Prefix(_, place) | Self::Postfix(_, place) => in_index(place),
            Self::Assign(place, _, value) => in_index(place) || value.has_call(),
            Self::Unary(_, only) | Self::Cast(_, only) | Self::Putchar(only) => only.has_call(),
            Self::Binary(_, parts) => parts.iter().any(Self::has_call),
            Self::Conditional(parts) => parts.iter().any(Self::has_call),
        }
    }

    /// A call of a `void` function counts as an `int`.
    pub(super) fn ty(&self) -> Type {
        match self {
            Self::Constant(value, _) => value.ty,
            Self::Read(place)
            | Self::Assign(place, ..)
            | Self::Prefix(_, place)
            | Self::Postfix(_, place) => place.variable.ty,
            Self::Unary(Unary::Plus | Unary::Minus, operand) => operand.ty().meet(Type::Int),
            Self::Binary(Binary::Comma, operands) => operands[1].ty(),
            Self::Binary(Binary::Mul | Binary::Div | Binary::Add | Binary::Sub, operands) => {
                operands[0].ty().meet(operands[1].ty())
            }
            Self::Conditional(parts) => parts[1].ty().meet(parts[2].ty()),
            Self::Cast(ty, _) => *ty,
            Self::Call(signature, _) => signature.result.unwrap_or(Type::Int),
            Self::Unary(..) | Self::Binary(..) | Self::Getchar | Self::Putchar(_) => Type::Int,
        }
    }
}

impl Place {
    pub(super) fn of(variable: &Rc<Variable>) -> Self {
        Self { variable: variable.clone(), index: None }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Declarator {
    pub(super) variable: Rc<Variable>,
    /// What stands between an array's brackets.
    pub(super) length: String,
    pub(super) initializer: Option<Initializer>,
}

#[derive(Clone, Debug)]
pub(super) enum Initializer {
    /// A scalar has one.
    Values(Vec<Expression>),
    Text(Vec<u8>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Label {
    Named(usize),
    Case(i32),
    Default,
}

/// One conversion of `printf` and its argument.
#[derive(Clone, Debug)]
pub(super) struct Conversion {
    /// Flags, width and precision.
    pub(super) layout: String,
    pub(super) letter: char,
    pub(super) argument: Argument,
}

#[derive(Clone, Debug)]
pub(super) struct Loop {
    /// The first and third clause of a `for`, which the other loops lack.
    pub(super) clauses: Option<(Statement, Expression)>,
    /// Only a `for` may lack it.
    pub(super) condition: Option<Expression>,
    pub(super) is_do: bool,
    pub(super) body: Statement,
}

#[derive(Clone, Debug)]
pub(super) enum Statement {
    Empty,
    Expression(Expression),
    /// Of one type.
    Declaration(Vec<Declarator>),
    Prototype(Rc<Signature>),
    /// Only at the top level.
    Function(Rc<Signature>, Vec<Statement>),
    Block(Vec<Statement>),
    If(Expression, Box<Statement>, Option<Box<Statement>>),
    Loop(Box<Loop>),
    Switch(Expression, Box<Statement>),
    /// With the spelling of a `case`'s constant.
    Labelled(Label, String, Box<Statement>),
    Goto(usize),
    Break,
    Continue,
    Return(Option<Expression>),
    Printf(Vec<Conversion>),
    Puts(Argument),
}

impl Statement {
    /// The statements directly inside.
    pub(super) fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Function(_, body) | Self::Block(body) => body.iter().collect(),
            Self::If(_, then, otherwise) => {
                [then].into_iter().chain(otherwise).map(|it| &**it).collect()
            }
            Self::Loop(it) => vec![&it.body],
            Self::Switch(_, body) | Self::Labelled(_, _, body) => vec![body],
            _ => Vec::new(),
        }
    }

    /// Whether a jump to `label` lands in this statement. A `switch` keeps its cases to itself.
    pub(super) fn holds(&self, label: &Label) -> bool {
        match (self, label) {
            (Self::Labelled(own, ..), _) if own == label => true,
            (Self::Switch(..), Label::Case(_) | Label::Default) => false,
            _ => self.parts().iter().any(|part| part.holds(label)),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Program {
    pub(super) seed: u64,
    pub(super) dialect: Dialect,
    pub(super) statements: Vec<Statement>,
}
