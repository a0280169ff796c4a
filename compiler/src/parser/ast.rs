//! The abstract syntax tree.
//!
//! Nodes live in flat vectors. An expression's operands come before it in the vector, so a loop
//! from left to right visits an expression bottom-up, however deep it is.

use crate::arithmetic::{BinaryOp, Type, UnaryOp, Value};
use crate::ids::{IdVec, List, define_id};
pub(crate) use crate::screener::{Logical, Name};
use crate::source::Span;

define_id!(ExprId);
define_id!(StmtId);
define_id!(ArgumentsId);
define_id!(BytesId);

/// A run of whole top-level items. A long program comes as several trees, so that each is still
/// in the cache when the checker reads it.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub(crate) items: Vec<StmtId>,
    pub(crate) exprs: IdVec<ExprId, Expr>,
    pub(crate) stmts: IdVec<StmtId, Stmt>,
    pub(crate) arguments: IdVec<ArgumentsId, List<ExprId>>,
    pub(crate) strings: IdVec<BytesId, Vec<u8>>,
    /// Names whose declaration may have been lost to an error. They aren't reported as undeclared.
    pub(crate) excused: Vec<Name>,
    /// Whether the scanner, screener or parser has found an error, here or before.
    pub(crate) has_errors: bool,
}

/// A whole expression: the nodes `first..=root`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expression {
    pub(crate) first: ExprId,
    pub(crate) root: ExprId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

// ANCHOR: expr
#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind {
    Constant(Value),
    Truth(bool),
    String(BytesId),
    Name(Name),
    /// Kept for its span, and because `if ((a = b))` says that the `=` is meant.
    Parenthesized(ExprId),
    Prefix(Prefix, ExprId),
    /// `x++` or `x--`
    Postfix(BinaryOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    Logical(Logical, ExprId, ExprId),
    Conditional(ExprId, ExprId, ExprId),
    /// `=`, or with an operator, `+=` and the like
    Assign(Option<BinaryOp>, ExprId, ExprId),
    Comma(ExprId, ExprId),
    Index(ExprId, ExprId),
    Call(ExprId, ArgumentsId),
    /// Stands where a mistake has been reported.
    Error,
}
// ANCHOR_END: expr

#[derive(Clone, Copy, Debug)]
pub(crate) enum Prefix {
    Plus,
    Unary(UnaryOp),
    Not,
    /// `++x` or `--x`
    Step(BinaryOp),
    Cast(BaseType),
    /// `&x` or `*p`, which the checker refuses
    Pointer,
}

#[derive(Debug)]
pub(crate) struct Stmt {
    pub(crate) kind: StmtKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum StmtKind {
    Empty,
    Expression(Expression),
    Declaration(Specifiers, Vec<Declarator>),
    Function(Box<Function>),
    Block(List<StmtId>),
    /// `if`, each `else if`, and the last `else`. A long chain is a long list, not a deep tree.
    If(List<(Expression, StmtId), 1>, Option<StmtId>),
    While(Expression, StmtId),
    Do(StmtId, Expression),
    For {
        start: StmtId,
        condition: Option<Expression>,
        step: Option<Expression>,
        body: StmtId,
    },
    Switch(Expression, StmtId),
    Labelled(Vec<Label>, StmtId),
    Break,
    Continue,
    Goto(Identifier),
    Return(Option<Expression>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Identifier {
    pub(crate) name: Name,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Label {
    Named(Identifier),
    Case(Expression, Span),
    Default(Span),
}

/// The words before the declared names, such as `const int`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Specifiers {
    pub(crate) base: BaseType,
    pub(crate) is_const: bool,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BaseType {
    Scalar(Type),
    Void,
    /// A type with a mistake, which has been reported.
    Error,
}

#[derive(Debug)]
pub(crate) struct Declarator {
    pub(crate) identifier: Identifier,
    /// A `*` before the name, which the checker refuses.
    pub(crate) star: Option<Span>,
    pub(crate) suffix: Suffix,
    pub(crate) initializer: Option<Initializer>,
}

/// What follows a declared name.
#[derive(Debug)]
pub(crate) enum Suffix {
    None,
    Array(Option<Expression>),
    Parameters(Parameters),
    /// A mistake, which has been reported.
    Error,
}

#[derive(Debug, Default)]
pub(crate) struct Parameters {
    pub(crate) list: Vec<Parameter>,
    /// A final `...`, which only the prototype of `printf` may have.
    pub(crate) ellipsis: Option<Span>,
    /// Whether a mistake has cut the list short.
    pub(crate) is_broken: bool,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) specifiers: Specifiers,
    pub(crate) star: Option<Span>,
    pub(crate) identifier: Option<Identifier>,
    pub(crate) suffix: Suffix,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Initializer {
    Single(Expression),
    List(Vec<Expression>, Span),
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) result: Specifiers,
    pub(crate) star: Option<Span>,
    pub(crate) identifier: Identifier,
    pub(crate) parameters: Parameters,
    pub(crate) body: List<StmtId>,
}
