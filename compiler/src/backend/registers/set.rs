//! A set of the machine's registers, one bit each.

use std::ops::{BitOr, Sub};

use crate::machine::Register;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct RegisterSet(u128);

/// The set of each register. To look it up is faster than to shift 128 bits.
static SINGLES: [RegisterSet; 256] = {
    let (mut singles, mut number) = ([RegisterSet::EMPTY; 256], 1);
    while number <= Register::COUNT {
        singles[number] = RegisterSet(1 << (number - 1));
        number += 1;
    }
    singles
};

impl RegisterSet {
    pub(super) const EMPTY: Self = Self(0);

    /// `r1` to `rN`, where `count` is N and at least 1.
    pub(super) fn first(count: usize) -> Self {
        Self(u128::MAX >> (Register::COUNT - count))
    }

    /// The set of just `register`, or for `NONE` the empty one.
    #[inline]
    pub(super) fn of(register: Register) -> Self {
        SINGLES[usize::from(register.0 as u8)]
    }

    #[inline]
    pub(super) fn contains(self, register: Register) -> bool {
        self.0 & Self::of(register).0 != 0
    }

    #[inline]
    pub(super) fn insert(&mut self, register: Register) {
        *self = *self | Self::of(register);
    }

    #[inline]
    pub(super) fn remove(&mut self, register: Register) {
        *self = *self - Self::of(register);
    }

    pub(super) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    #[inline]
    pub(super) fn lowest(self) -> Option<Register> {
        (self.0 != 0).then(|| Register(self.0.trailing_zeros() + 1))
    }

    /// From the lowest up.
    #[inline]
    pub(super) fn iter(mut self) -> impl Iterator<Item = Register> {
        std::iter::from_fn(move || self.lowest().inspect(|_| self.0 &= self.0 - 1))
    }
}

impl BitOr for RegisterSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for RegisterSet {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl FromIterator<Register> for RegisterSet {
    #[inline]
    fn from_iter<Registers: IntoIterator<Item = Register>>(registers: Registers) -> Self {
        registers.into_iter().fold(Self::EMPTY, |set, register| set | Self::of(register))
    }
}
