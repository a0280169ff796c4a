//! What an expression may read and write, so that no C program depends on an order of evaluation.
//!
//! Variables share 64 regions, which errs on the safe side. All arrays of one type are one region,
//! since a parameter may stand for any of them.

use std::ops::BitOr;

use crate::generated::tree::{Argument, Effects, Expression, Place, Shape, Variable};

/// The regions that a caller can see: the arrays, input and output, and the globals.
const SHARED: u64 = u32::MAX as u64;

impl Effects {
    pub(super) const INPUT_OUTPUT: Self = Self { reads: 1 << 5, writes: 1 << 5 };

    /// Those of a function that reads any shared region, and writes those in `writes`.
    pub(super) fn of_function(writes: u64) -> Self {
        Self { reads: SHARED, writes: writes & SHARED }
    }

    /// What conflicts with every write that a function with these effects must not do.
    pub(super) fn fence(self) -> Self {
        Self { reads: SHARED & !self.writes, writes: 0 }
    }

    pub(super) fn read(variable: &Variable) -> Self {
        let region = match variable.shape {
            Shape::Scalar if variable.is_global => 6 + variable.id % 26,
            Shape::Scalar => 32 + variable.id % 32,
            _ => variable.ty as usize,
        };
        Self { reads: 1 << region, writes: 0 }
    }

    pub(super) fn write(variable: &Variable) -> Self {
        let Self { reads, .. } = Self::read(variable);
        Self { reads, writes: reads }
    }

    pub(super) fn conflict_with(self, other: Self) -> bool {
        self.writes & (other.reads | other.writes) != 0 || self.reads & other.writes != 0
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { reads: self.reads | other.reads, writes: self.writes | other.writes }
    }
}

impl Expression {
    pub(super) fn effects(&self) -> Effects {
        match self {
            Self::Constant(..) => Effects::default(),
            Self::Read(place) => place.effects(),
            Self::Unary(_, operand) | Self::Cast(_, operand) => operand.effects(),
            Self::Binary(_, operands) => operands[0].effects() | operands[1].effects(),
            Self::Conditional(parts) => {
                parts[0].effects() | parts[1].effects() | parts[2].effects()
            }
            Self::Assign(place, _, value) => {
                place.effects() | Effects::write(&place.variable) | value.effects()
            }
            Self::Prefix(_, place) | Self::Postfix(_, place) => {
                place.effects() | Effects::write(&place.variable)
            }
            Self::Call(signature, arguments) => {
                arguments.iter().map(Argument::effects).fold(signature.effects, Effects::bitor)
            }
            Self::Getchar => Effects::INPUT_OUTPUT,
            Self::Putchar(character) => Effects::INPUT_OUTPUT | character.effects(),
        }
    }
}

impl Place {
    /// Those of finding and reading it.
    pub(super) fn effects(&self) -> Effects {
        Effects::read(&self.variable)
            | self.index.as_ref().map(|it| it.effects()).unwrap_or_default()
    }
}

impl Argument {
    pub(super) fn effects(&self) -> Effects {
        if let Self::Scalar(value) = self { value.effects() } else { Effects::default() }
    }
}
