//! The instruction set.
//!
//! An instruction writes at most one register and reads at most three. Those stand apart from the
//! rest of it, so that the register allocator can rename them without knowing the operation.

use super::memory::Width;
use crate::arithmetic::{BinaryOp, Numeric, Relation, Type, UnaryOp, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Instruction {
    pub(crate) operation: Operation,
    /// The register that it writes, or [`Register::NONE`].
    pub(crate) result: Register,
    /// The registers that it reads, in the order of the text; then [`Register::NONE`].
    pub(crate) inputs: [Register; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operation {
    /// `load ri, q`
    Load(Width, Address),
    /// `store q, ri`
    Store(Width, Address),
    /// `loadi ri, q`
    LoadImmediate(Value),
    /// `mov ri, rj`
    Move,
    /// `swap ri, rj`
    Swap,
    /// `neg ri, rj`
    Unary(UnaryOp, Numeric),
    /// `mul ri, rj, rk`
    Binary(BinaryOp, Numeric),
    /// `subi ri, rj, q`
    BinaryImmediate(BinaryOp, Value),
    /// `itod ri, rj`
    Convert(Numeric, Type),
    /// `loadx ri, q:n, rj`
    LoadIndexed(Width, Array),
    /// `storex q:n, ri, rj`
    StoreIndexed(Width, Array),
    /// `ref ri, q:n`
    Reference(Array),
    /// `loadr ri, rj, rk`
    LoadReferenced(Width),
    /// `storer ri, rj, rk`
    StoreReferenced(Width),
    /// `clear q:n`
    Clear(Width, Array),
    /// `jump label`
    Jump(Target),
    /// `blt ri, rj, label`
    Branch(Condition, Numeric, Target),
    /// `blti ri, q, label`
    BranchImmediate(Condition, Value, Target),
    /// `stack q`
    Stack(u32),
    /// `call label`
    Call(Target),
    /// `enter n`
    Enter(u32),
    /// `ret`
    Return,
    /// `halt`
    Halt,
    /// `exit ri`
    Exit,
    /// `getc ri`
    GetCharacter,
    /// `putc ri`
    PutCharacter,
    /// `puts ri`
    PutString,
    /// `printf ri`
    PrintFormatted,
    /// `count ri`
    Count,
}

/// `r1`, `r2` and so on. Virtual registers have no limit; the machine has [`Register::COUNT`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Register(pub(crate) u32);

/// Where a jump or call goes. In an assembled program, this is an instruction's index; before
/// that, the number of a label or function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target(pub(crate) u32);

/// `7`, `fp+7` or `sp+7`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Address {
    pub(crate) base: Base,
    pub(crate) offset: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    Zero,
    /// `fp`, the start of the running function's frame.
    Frame,
    /// `sp`, the end of that frame, where the next call's frame will start.
    Stack,
}

/// `7:100`, the 100 elements from address 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Array {
    pub(crate) start: Address,
    pub(crate) length: u32,
}

/// A branch is taken if its relation holds, or if `when` is false, unless it holds. The second
/// form is needed because "not less" differs from "greater or equal" for a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    pub(crate) relation: Relation,
    pub(crate) when: bool,
}

impl Register {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const COUNT: usize = 128;

    #[inline]
    pub(crate) fn is_some(self) -> bool {
        self != Self::NONE
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Target {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Condition {
    /// The plainest way to say that `relation` is `when` for operands of type `ty`.
    pub(crate) fn new(relation: Relation, when: bool, ty: Numeric) -> Self {
        let has_opposite = ty == Numeric::Int || matches!(relation, Relation::Eq | Relation::Ne);
        if !when && has_opposite {
            Self { relation: relation.negated(), when: true }
        } else {
            Self { relation, when }
        }
    }

    #[inline]
    pub(crate) fn is_met(self, left: f64, right: f64) -> bool {
        self.relation.holds(left, right) == self.when
    }
}

impl Operation {
    /// The target of a jump or branch.
    #[inline]
    pub(crate) fn label(mut self) -> Option<Target> {
        self.label_mut().copied()
    }

    #[inline]
    pub(crate) fn label_mut(&mut self) -> Option<&mut Target> {
        match self {
            Self::Jump(target) | Self::Branch(.., target) | Self::BranchImmediate(.., target) => {
                Some(target)
            }
            _ => None,
        }
    }

    /// The target of a jump, branch or call.
    #[inline]
    pub(super) fn target(mut self) -> Option<Target> {
        self.target_mut().copied()
    }

    #[inline]
    pub(super) fn target_mut(&mut self) -> Option<&mut Target> {
        match self {
            Self::Call(target) => Some(target),
            _ => self.label_mut(),
        }
    }

    /// Whether the next instruction can run after this one.
    #[inline]
    pub(crate) fn falls_through(self) -> bool {
        !matches!(self, Self::Jump(_) | Self::Return | Self::Halt | Self::Exit)
    }

    /// The branch to `target` that is taken just when this one isn't.
    pub(crate) fn opposite_branch(self, target: Target) -> Option<Self> {
        let opposite = |old: Condition, ty| Condition::new(old.relation, !old.when, ty);
        match self {
            Self::Branch(condition, ty, _) => {
                Some(Self::Branch(opposite(condition, ty), ty, target))
            }
            Self::BranchImmediate(condition, value, _) => {
                Some(Self::BranchImmediate(opposite(condition, value.numeric()), value, target))
            }
            _ => None,
        }
    }
}
