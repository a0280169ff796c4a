//! The 64 bits that a register or a memory cell holds.

use std::fmt;

use super::memory::MEMORY_WORDS;
use crate::arithmetic::{Numeric, Value};

/// An `int` or `float` in the low half, a `double`, or a reference to an array. Zero is the zero of
/// every type. The instruction, not the word, says which it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word(pub(crate) u64);

/// The high half of a `float`. No instruction reads it; it lets a trace tell a `float` from an `int`.
const FLOAT_MARK: u32 = u32::MAX;

impl Word {
    #[inline]
    fn from_halves(high: u32, low: u32) -> Self {
        Self(u64::from(high) << 32 | u64::from(low))
    }

    #[inline]
    pub(crate) fn reference(address: u32, length: u32) -> Self {
        Self::from_halves(length, address)
    }

    /// The address and length of the array that the word refers to.
    #[inline]
    pub(crate) fn array(self) -> (u32, u32) {
        (self.0 as u32, (self.0 >> 32) as u32)
    }

    #[inline]
    pub(crate) fn int(self) -> i32 {
        self.0 as i32
    }

    #[inline]
    pub(crate) fn float(self) -> f32 {
        f32::from_bits(self.0 as u32)
    }

    #[inline]
    pub(crate) fn double(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline]
    pub(crate) fn value(self, ty: Numeric) -> Value {
        match ty {
            Numeric::Int => Value::Int(self.int()),
            Numeric::Float => Value::Float(self.float()),
            Numeric::Double => Value::Double(self.double()),
        }
    }
}

impl From<i32> for Word {
    #[inline]
    fn from(value: i32) -> Self {
        Self::from_halves(0, value as u32)
    }
}

impl From<f32> for Word {
    #[inline]
    fn from(value: f32) -> Self {
        Self::from_halves(FLOAT_MARK, value.to_bits())
    }
}

impl From<f64> for Word {
    #[inline]
    fn from(value: f64) -> Self {
        Self(value.to_bits())
    }
}

impl From<Value> for Word {
    #[inline]
    fn from(value: Value) -> Self {
        match value {
            Value::Int(value) => value.into(),
            Value::Float(value) => value.into(),
            Value::Double(value) => value.into(),
        }
    }
}

/// Guesses the type from the high half. It is wrong only for a positive `double` below 10⁻²⁸⁸.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.array() {
            (_, 0) => self.value(Numeric::Int).fmt(f),
            (_, FLOAT_MARK) => self.value(Numeric::Float).fmt(f),
            (address, length @ ..=MEMORY_WORDS) => write!(f, "{address}:{length}"),
            _ => self.value(Numeric::Double).fmt(f),
        }
    }
}
