//! A screened symbol: what the parser reads.

use crate::arithmetic::{BinaryOp, Relation};
use crate::ids::define_id;
use crate::scanner::Keyword;
use crate::source::Span;

define_id! {
    /// A name, numbered in order of first appearance.
    Name
}
define_id! {
    /// The bytes of a string constant, which the screener keeps.
    LiteralId
}
define_id! {
    /// The value of a floating constant, which the screener keeps so that symbols stay small.
    FloatId
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Symbol {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

/// A symbol's class, with its value if the class has several members.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Keyword(Keyword),
    Id(Name),
    Intconst(i32),
    Floatconst(FloatId),
    Charconst(i8),
    Stringconst(LiteralId),
    /// A member of `Aop`, `Mop`, `Relop` or `Bitop`.
    Operator(BinaryOp),
    Logop(Logical),
    /// `=`
    Bec,
    /// `+=` and the like
    Opbec(BinaryOp),
    /// `++` or `--`
    Incop(BinaryOp),
    Not,
    Compl,
    Quest,
    Colon,
    Com,
    Sem,
    Lpar,
    Rpar,
    Lbrack,
    Rbrack,
    Lbrace,
    Rbrace,
    Ellipsis,
    /// `.` or `->`
    Member,
    /// A constant with a mistake, which has been reported.
    Error,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logical {
    And,
    Or,
}

impl Logical {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::And => "&&",
            Self::Or => "||",
        }
    }

    /// The truth value of the left operand that settles the result, and is the result.
    pub(crate) fn settled_by(self) -> bool {
        self == Self::Or
    }
}

/// The symbol for the operator that is spelt so.
#[inline]
pub(super) fn operator(spelling: &[u8]) -> Option<BinaryOp> {
    Some(match spelling {
        b"+" => BinaryOp::Add,
        b"-" => BinaryOp::Sub,
        b"*" => BinaryOp::Mul,
        b"/" => BinaryOp::Div,
        b"%" => BinaryOp::Mod,
        b"&" => BinaryOp::And,
        b"|" => BinaryOp::Or,
        b"^" => BinaryOp::Xor,
        b"<<" => BinaryOp::Shl,
        b">>" => BinaryOp::Shr,
        b"==" => BinaryOp::Compare(Relation::Eq),
        b"!=" => BinaryOp::Compare(Relation::Ne),
        b"<" => BinaryOp::Compare(Relation::Lt),
        b"<=" => BinaryOp::Compare(Relation::Le),
        b">" => BinaryOp::Compare(Relation::Gt),
        b">=" => BinaryOp::Compare(Relation::Ge),
        _ => return None,
    })
}
