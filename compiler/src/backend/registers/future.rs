//! What will become of each value, as seen from each line of a basic block.
//!
//! One pass from the block's end to its start notes, at every mention of a value, when it is read
//! next and where it will be wanted. The same pass finds the loads and moves that nothing reads.

use std::ops::Range;

use super::crossings::Crossing;
use crate::backend::code::{Action, Line, Origin, Vasm};
use crate::machine::{Operation, Register};

/// Its parts share one word, since the allocator copies several for every line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Future(u64);

/// The futures of a line's values, just after it. Of two reads of one value in a line, the first
/// has its future.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub(super) result: Future,
    pub(super) inputs: [Future; 3],
}

#[derive(Default)]
pub(super) struct Futures {
    /// By value, at the line that the pass has come to.
    of_value: Vec<Future>,
    /// By line of the block.
    pub(super) outlooks: Vec<Outlook>,
    /// The line of the block's first call.
    next_call: u32,
}

impl Future {
    pub(super) const DEAD: Self = Self::new(u32::MAX, false, Register::NONE);

    /// Later than any line, for a value that only has to reach its slot.
    const FAR: u32 = u32::MAX - 1;

    const HINT: u64 = 0xFF;
    const IRREPLACEABLE: u64 = 1 << 8;
    const AFTER_CALL: u64 = 1 << 9;

    #[inline]
    const fn new(next_use: u32, is_irreplaceable: bool, hint: Register) -> Self {
        let flags = if is_irreplaceable { Self::IRREPLACEABLE } else { 0 };
        Self((next_use as u64) << 32 | flags | hint.0 as u64)
    }

    /// The line that reads the value next.
    #[inline]
    pub(super) fn next_use(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    pub(super) fn is_dead(self) -> bool {
        self.next_use() == Self::DEAD.next_use()
    }

    /// Whether some reader has no origin to get the value from, so that it must not be lost.
    #[inline]
    pub(super) fn is_irreplaceable(self) -> bool {
        self.0 & Self::IRREPLACEABLE != 0
    }

    /// Whether the value must leave its register before its next use, by a call or the block's end.
    #[inline]
    pub(super) fn loses_register(self) -> bool {
        self.0 & Self::AFTER_CALL != 0 || self.next_use() == Self::FAR
    }

    /// The register that the value will be wanted in, or `NONE`.
    #[inline]
    pub(super) fn hint(self) -> Register {
        Register((self.0 & Self::HINT) as u32)
    }

    /// The future as seen from a line whose next call stands at line `call`.
    #[inline]
    fn seen_across(self, call: u32) -> Self {
        if self.next_use() > call { Self(self.0 & !Self::HINT | Self::AFTER_CALL) } else { self }
    }

    /// The future just before line `at`, which reads the value.
    #[inline]
    fn read_at(self, at: usize, origin: Option<Origin>, hint: Register) -> Self {
        Self::new(at as u32, self.is_irreplaceable() | origin.is_none(), hint)
    }
}

impl Futures {
    pub(super) fn reset(&mut self, value_count: usize) {
        self.of_value.clear();
        self.of_value.resize(value_count, Future::DEAD);
    }

    #[inline(never)]
    pub(super) fn look_ahead(&mut self, vasm: &Vasm, lines: Range<usize>, leaving: &[Crossing]) {
        for &Crossing { value, register, .. } in leaving {
            let next_use = if register.is_some() { lines.end as u32 } else { Future::FAR };
            self.of_value[value.index()] = Future::new(next_use, true, register);
        }
        if self.outlooks.len() < lines.len() {
            let nothing = Outlook { result: Future::DEAD, inputs: [Future::DEAD; 3] };
            self.outlooks.resize(lines.len(), nothing);
        }
        let (body, origins) = (&vasm.code.body[lines.clone()], &vasm.origins[lines.clone()]);
        let (futures, mut next_call) = (&mut self.of_value[..], u32::MAX);
        for index in (0..body.len()).rev() {
            let (at, line) = (lines.start + index, &body[index]);
            let outlook = &mut self.outlooks[index];
            let result = std::mem::replace(&mut futures[line.result.index()], Future::DEAD);
            outlook.result = result.seen_across(next_call);
            if is_needless(line, result) {
                continue;
            }
            if line.is_call() {
                next_call = at as u32;
            }
            for (input, &value) in line.inputs.iter().enumerate() {
                if !value.is_some() {
                    break;
                }
                let future = &mut futures[value.index()];
                outlook.inputs[input] = future.seen_across(next_call);
                let hint = hint_before(line, outlook.inputs[input], outlook.result);
                *future = future.read_at(at, origins[index][input], hint);
            }
        }
        self.next_call = next_call;
    }

    /// The future of a value at the start of the block. Before that, it is dead.
    #[inline]
    pub(super) fn take(&mut self, value: Register) -> Future {
        std::mem::replace(&mut self.of_value[value.index()], Future::DEAD)
            .seen_across(self.next_call)
    }

    /// Forgets the values that were live at the start of the block with these lines.
    pub(super) fn forget(&mut self, lines: &[Line], leaving: &[Crossing]) {
        let read = lines.iter().flat_map(Line::reads);
        for value in read.chain(leaving.iter().map(|crossing| crossing.value)) {
            self.of_value[value.index()] = Future::DEAD;
        }
    }
}

/// The register that an input of `line` is best in, given its future and that of the result.
#[inline(always)]
pub(super) fn hint_before(line: &Line, input: Future, result: Future) -> Register {
    match line.action {
        Action::Pass(register) => register,
        Action::Machine(Operation::Move) if input.is_dead() => result.hint(),
        _ => input.hint(),
    }
}

/// Whether the line only puts an existing value in a register, which nothing then reads.
#[inline(always)]
pub(super) fn is_needless(line: &Line, result: Future) -> bool {
    use Operation::{Load, LoadImmediate, Move, Reference};
    result.is_dead()
        && matches!(
            line.action,
            Action::Receive(_) | Action::Machine(Load(..) | LoadImmediate(_) | Move | Reference(_))
        )
}
