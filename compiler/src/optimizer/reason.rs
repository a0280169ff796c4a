//! Why a pass changed an instruction, as data. The printer of `--emit passes` finds the words.

use crate::ir::{Operand, VariableId};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The variable holds this constant.
    Constant(VariableId, Operand),
    ConvertedConstant,
    ConstantOperands,
    /// The operands of a test are constants, and this is its outcome.
    ConstantTest(bool),
    /// A law of arithmetic, such as "x + 0 = x".
    Identity(&'static str),
    /// The outcome of a test follows from the test at `earlier`.
    Implied {
        holds: bool,
        earlier: Span,
    },
    Unreachable,
    /// The value was computed at `earlier`, and `holder` has it.
    Computed {
        holder: Operand,
        earlier: Span,
    },
    /// The first variable is a copy of the second.
    Copy(VariableId, VariableId),
    /// The variable already holds the value that is assigned to it.
    Unchanged(VariableId),
    /// What is stored in the variable is never read.
    NeverRead(VariableId),
    /// A temporary only hands its value on to this variable.
    HandedOn(VariableId),
    /// This variable now gets a result first, and its temporary a copy.
    HandedBack(VariableId),
    /// Every branch ends with this statement.
    InEveryBranch,
    /// Both branches of a test begin with this statement.
    InBothBranches,
    /// The loop's test now stands at its bottom too.
    TestAtBottom,
    Invariant,
    /// A loop works on the second variable in place of the first.
    KeptInTemporary(VariableId, VariableId),
    JumpToNext,
    JumpToJump,
    BranchOverJump,
}
