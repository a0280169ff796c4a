//! The scalar types, their values, and the one definition of every operation on them.
//!
//! The checker's constant expressions, the optimizer's folding and the simulator all compute
//! here, so they can't disagree. Nothing is undefined: integers wrap, shift counts are taken
//! modulo 32, and conversions to an integer saturate.

use std::fmt;
use std::ops::{Add, Div, Mul, Sub};

/// A scalar type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Bool,
    Char,
    Int,
    Float,
    Double,
}

/// A type that operators compute in. Operands of different types meet in the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Numeric {
    Int,
    Float,
    Double,
}

/// A scalar's value. A `bool` or `char` is an `Int` within its range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Int(i32),
    Float(f32),
    Double(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum UnaryOp {
    /// `-x`
    Neg,
    /// `~x`, on `int` only
    Complement,
}

/// An operator with two operands of one [`Numeric`] type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    /// Yields the `int` 1 or 0, whatever the operands' type.
    Compare(Relation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Type {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Char => "char",
            Self::Int => "int",
            Self::Float => "float",
            Self::Double => "double",
        }
    }

    /// The type that a value of this type takes as an operand.
    pub(crate) fn promoted(self) -> Numeric {
        match self {
            Self::Bool | Self::Char | Self::Int => Numeric::Int,
            Self::Float => Numeric::Float,
            Self::Double => Numeric::Double,
        }
    }

    pub(crate) fn is_integer(self) -> bool {
        self.promoted() == Numeric::Int
    }

    /// Whether every value of `self` is, unchanged, a value of `to`: converting needs no code.
    pub(crate) fn is_part_of(self, to: Type) -> bool {
        self == to
            || matches!((self, to), (Self::Bool, Self::Char | Self::Int) | (Self::Char, Self::Int))
    }
}

impl From<Numeric> for Type {
    fn from(numeric: Numeric) -> Self {
        match numeric {
            Numeric::Int => Self::Int,
            Numeric::Float => Self::Float,
            Numeric::Double => Self::Double,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Value {
    pub(crate) fn zero(ty: Type) -> Self {
        Self::Int(0).convert(ty)
    }

    pub(crate) fn numeric(self) -> Numeric {
        match self {
            Self::Int(_) => Numeric::Int,
            Self::Float(_) => Numeric::Float,
            Self::Double(_) => Numeric::Double,
        }
    }

    /// Whether the value counts as true in a condition. NaN does.
    #[inline]
    pub(crate) fn is_true(self) -> bool {
        self.to_double() != 0.0
    }

    #[inline]
    pub(crate) fn convert(self, to: Type) -> Self {
        match to {
            Type::Bool => Self::Int(self.is_true().into()),
            Type::Char => Self::Int((self.to_int() as i8).into()),
            Type::Int => Self::Int(self.to_int()),
            // Every `int` and `float` is exactly a `double`, so this rounds only once.
            Type::Float => Self::Float(self.to_double() as f32),
            Type::Double => Self::Double(self.to_double()),
        }
    }

    /// Drops the fraction and saturates; NaN gives 0.
    #[inline]
    pub(crate) fn to_int(self) -> i32 {
        match self {
            Self::Int(value) => value,
            Self::Float(value) => value as i32,
            Self::Double(value) => value as i32,
        }
    }

    #[inline]
    pub(crate) fn to_double(self) -> f64 {
        match self {
            Self::Int(value) => value.into(),
            Self::Float(value) => value.into(),
            Self::Double(value) => value,
        }
    }
}

/// The shortest digits that read back as the same value. A floating value never looks like an `int`.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            _ if self.to_double().is_nan() => f.write_str("nan"),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Double(value) => write!(f, "{value:?}"),
        }
    }
}

impl UnaryOp {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Neg => "-",
            Self::Complement => "~",
        }
    }

    #[inline]
    pub(crate) fn apply(self, operand: Value) -> Value {
        match (self, operand) {
            (Self::Neg, Value::Int(value)) => Value::Int(value.wrapping_neg()),
            (Self::Neg, Value::Float(value)) => Value::Float(-value),
            (Self::Neg, Value::Double(value)) => Value::Double(-value),
            (Self::Complement, _) => Value::Int(!operand.to_int()),
        }
    }
}

impl BinaryOp {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "/",
            Self::Mod => "%",
            Self::And => "&",
            Self::Or => "|",
            Self::Xor => "^",
            Self::Shl => "<<",
            Self::Shr => ">>",
            Self::Compare(relation) => relation.spelling(),
        }
    }

    /// Whether the operator has no floating-point form.
    pub(crate) fn needs_integers(self) -> bool {
        matches!(self, Self::Mod | Self::And | Self::Or | Self::Xor | Self::Shl | Self::Shr)
    }

    /// The type of the result, for operands of type `operands`.
    pub(crate) fn result(self, operands: Numeric) -> Numeric {
        match self {
            Self::Compare(_) => Numeric::Int,
            _ => operands,
        }
    }

    // ANCHOR: apply
    /// The result, or `None` if there is none: an integer division by zero, or wrong types.
    #[inline]
    pub(crate) fn apply(self, left: Value, right: Value) -> Option<Value> {
        match (self, left, right) {
            (_, Value::Int(left), Value::Int(right)) => self.on_ints(left, right).map(Value::Int),
            (Self::Compare(relation), _, _) => {
                let holds = relation.holds(left.to_double(), right.to_double());
                Some(Value::Int(holds.into()))
            }
            (_, Value::Float(left), Value::Float(right)) => {
                self.on_floats(left, right).map(Value::Float)
            }
            (_, Value::Double(left), Value::Double(right)) => {
                self.on_floats(left, right).map(Value::Double)
            }
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn on_ints(self, left: i32, right: i32) -> Option<i32> {
        Some(match self {
            Self::Add => left.wrapping_add(right),
            Self::Sub => left.wrapping_sub(right),
            Self::Mul => left.wrapping_mul(right),
            Self::Div | Self::Mod if right == 0 => return None,
            Self::Div => left.wrapping_div(right),
            Self::Mod => left.wrapping_rem(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::Shl => left.wrapping_shl(right as u32),
            Self::Shr => left.wrapping_shr(right as u32),
            Self::Compare(relation) => relation.holds(left, right).into(),
        })
    }
    // ANCHOR_END: apply

    #[inline]
    pub(crate) fn on_floats<F>(self, left: F, right: F) -> Option<F>
    where
        F: Add<Output = F> + Sub<Output = F> + Mul<Output = F> + Div<Output = F>,
    {
        match self {
            Self::Add => Some(left + right),
            Self::Sub => Some(left - right),
            Self::Mul => Some(left * right),
            Self::Div => Some(left / right),
            _ => None,
        }
    }
}

impl Relation {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Gt => ">",
            Self::Ge => ">=",
        }
    }

    #[inline]
    pub(crate) fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Self::Eq => left == right,
            Self::Ne => left != right,
            Self::Lt => left < right,
            Self::Le => left <= right,
            Self::Gt => left > right,
            Self::Ge => left >= right,
        }
    }

    /// The relation that holds of two *integers* when this one doesn't. With a NaN, both
    /// `a < b` and `a >= b` are false.
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
        }
    }

    /// The same relation, read from right to left.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Eq | Self::Ne => self,
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
        }
    }
}
