//! The typed tree: a program with every name, operator and conversion resolved.
//!
//! Names are ids into the symbol table. Each operator has the one type that it computes in, and
//! wherever a value changes its type there is a [`ExprKind::Convert`] node. Only the tree of a
//! program without errors is complete.

use super::table::{Callee, DeclarationId, FunctionId, StringId};
use crate::arithmetic::{BinaryOp, Numeric, Type, UnaryOp, Value};
use crate::ids::{IdVec, List, define_id};
pub(crate) use crate::parser::ast::Logical;
use crate::source::Span;

define_id!(ExprId);
define_id!(StmtId);
define_id!(ArgumentsId);
define_id!(ConstantId);
define_id! {
    /// A label, `case` or `default`, numbered through the whole program.
    TargetId
}

/// The typed form of one syntax tree.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub(crate) items: Vec<Item>,
    pub(crate) exprs: IdVec<ExprId, Expr>,
    pub(crate) stmts: IdVec<StmtId, Stmt>,
    pub(crate) arguments: IdVec<ArgumentsId, List<ExprId>>,
    /// Kept apart so that a node stays small.
    pub(crate) constants: IdVec<ConstantId, Value>,
}

impl Tree {
    /// The value of `id`, if it is a constant expression.
    #[inline]
    pub(crate) fn value_of(&self, id: ExprId) -> Option<Value> {
        self.exprs[id].constant.map(|constant| self.constants[constant])
    }
}

#[derive(Debug)]
pub(crate) enum Item {
    Statement(StmtId),
    Function(Function),
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) id: FunctionId,
    pub(crate) parameters: Vec<DeclarationId>,
    /// The locals whose declaration a `goto` may jump over.
    pub(crate) skipped: Vec<DeclarationId>,
    pub(crate) body: Vec<StmtId>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) ty: ExprType,
    /// The value, if this is a constant expression.
    pub(crate) constant: Option<ConstantId>,
    pub(crate) effects: Effects,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExprType {
    Scalar(Type),
    /// An array of this element type.
    Array(Type),
    Void,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind {
    Constant(ConstantId),
    String(StringId),
    Variable(DeclarationId),
    /// Converts the operand to this node's type, which may be `void`.
    Convert(ExprId),
    Unary(UnaryOp, Numeric, ExprId),
    Not(ExprId),
    Binary(BinaryOp, Numeric, ExprId, ExprId),
    Logical(Logical, ExprId, ExprId),
    Conditional(ExprId, ExprId, ExprId),
    Comma(ExprId, ExprId),
    /// The target is a `Variable` or an `Index`.
    Assign(ExprId, ExprId),
    Update(Update),
    Index(ExprId, ExprId),
    Call(Callee, ArgumentsId),
}

/// `target op= value`; `++` and `--` are updates by 1. The target is converted to `ty` and back.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Update {
    pub(crate) op: BinaryOp,
    pub(crate) ty: Numeric,
    pub(crate) target: ExprId,
    pub(crate) value: ExprId,
    /// Whether the result is the target's old value, as for `x++`.
    pub(crate) yields_old: bool,
}

/// How evaluating an expression may change variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effects {
    pub(crate) assigns: bool,
    /// It calls a function of the program.
    pub(crate) calls: bool,
}

impl std::ops::BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { assigns: self.assigns | other.assigns, calls: self.calls | other.calls }
    }
}

#[derive(Debug)]
pub(crate) struct Stmt {
    pub(crate) kind: StmtKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum StmtKind {
    Empty,
    Expression(ExprId),
    Declaration(Vec<Definition>),
    Block(List<StmtId>),
    If(List<(ExprId, StmtId), 1>, Option<StmtId>),
    While(ExprId, StmtId),
    Do(StmtId, ExprId),
    For { start: StmtId, condition: Option<ExprId>, step: Option<ExprId>, body: StmtId },
    Switch(ExprId, Box<Cases>, StmtId),
    Labelled(Vec<(TargetId, Span)>, StmtId),
    Break,
    Continue,
    Goto(TargetId),
    Return(Option<ExprId>),
}

/// One declared variable.
#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) variable: DeclarationId,
    /// The first value of a scalar, or of an array's first elements.
    pub(crate) values: List<ExprId>,
    /// Whether its zero can be seen: the values don't fill it, or they mention it.
    pub(crate) needs_zero: bool,
}

/// Where a `switch` can go.
#[derive(Debug, Default)]
pub(crate) struct Cases {
    pub(crate) values: Vec<(i32, TargetId)>,
    pub(crate) default: Option<TargetId>,
    /// The locals whose declaration it may jump over.
    pub(crate) skipped: Vec<DeclarationId>,
}
