//! What will become of each value, as seen from each line of a basic block.
//!
//! One pass from the block's end to its start notes, at every mention of a value, when it is read
//! next and where it will be wanted. The same pass finds the loads and moves that nothing reads.

use std::ops::Range;

use super::Crossing;
use crate::backend::code::{Action, Line, Vasm};
use crate::machine::{Operation, Register};

#[derive(Clone, Copy, Debug)]
pub(super) struct Future {
    /// The line that reads the value next.
    pub(super) next_use: u32,
    /// Whether some reader has no origin to get the value from, so that it must not be lost.
    pub(super) irreplaceable: bool,
    /// Whether a call comes before the next use, and takes the register anyway.
    pub(super) after_call: bool,
    /// The number of the register that the value will be wanted in, or 0.
    hint: u8,
}

/// The futures of a line's values, just after it.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub(super) result: Future,
    pub(super) inputs: [Future; 3],
}

#[derive(Default)]
pub(super) struct Futures {
    /// By value, at the line that the pass has come to.
    of_value: Vec<Future>,
    /// For the block's lines, the last one first.
    outlooks: Vec<Outlook>,
    next_call: u32,
}

impl Future {
    pub(super) const DEAD: Self =
        Self { next_use: u32::MAX, irreplaceable: false, after_call: false, hint: 0 };

    /// Later than any line, for a value that only has to reach its slot.
    const FAR: u32 = u32::MAX - 1;

    #[inline]
    pub(super) fn is_dead(self) -> bool {
        self.next_use == Self::DEAD.next_use
    }

    #[inline]
    pub(super) fn hint(self) -> Register {
        Register(self.hint.into())
    }
}

impl Futures {
    pub(super) fn reset(&mut self, value_count: usize) {
        self.of_value.clear();
        self.of_value.resize(value_count, Future::DEAD);
    }

    pub(super) fn look_ahead(&mut self, vasm: &Vasm, lines: Range<usize>, leaving: &[Crossing]) {
        self.outlooks.clear();
        self.next_call = u32::MAX;
        for &Crossing { value, register, .. } in leaving {
            let next_use = if register.is_some() { lines.end as u32 } else { Future::FAR };
            self.of_value[value.index()] =
                Future { next_use, irreplaceable: true, after_call: false, hint: register.0 as u8 };
        }
        for at in lines.rev() {
            let outlook = self.pass(vasm, at);
            self.outlooks.push(outlook);
        }
    }

    #[inline]
    fn pass(&mut self, vasm: &Vasm, at: usize) -> Outlook {
        let line = &vasm.code.body[at];
        let result = self.take(line.result);
        let mut outlook = Outlook { result, inputs: [Future::DEAD; 3] };
        if result.is_dead() && is_only_a_copy(line) {
            return outlook;
        }
        if line.is_call() {
            self.next_call = at as u32;
        }
        outlook.inputs = line.inputs.map(|input| self.get(input));
        for ((input, after), origin) in line.reads().zip(&mut outlook.inputs).zip(vasm.origins[at])
        {
            match line.action {
                Action::Pass(register) => after.hint = register.0 as u8,
                Action::Machine(Operation::Move) if after.is_dead() => after.hint = result.hint,
                _ => {}
            }
            let future = &mut self.of_value[input.index()];
            let irreplaceable = future.irreplaceable || origin.is_none();
            *future =
                Future { next_use: at as u32, irreplaceable, after_call: false, hint: after.hint };
        }
        outlook
    }

    #[inline]
    fn get(&self, value: Register) -> Future {
        let future = self.of_value[value.index()];
        if future.next_use > self.next_call {
            Future { after_call: true, hint: 0, ..future }
        } else {
            future
        }
    }

    /// The value's future at the line that the pass has come to. Before that line, it is dead.
    #[inline]
    pub(super) fn take(&mut self, value: Register) -> Future {
        let future = self.get(value);
        self.of_value[value.index()] = Future::DEAD;
        future
    }

    /// Forgets the values that were live at the start of the block with these lines.
    pub(super) fn forget(&mut self, lines: &[Line], leaving: &[Crossing]) {
        let read = lines.iter().flat_map(Line::reads);
        for value in read.chain(leaving.iter().map(|crossing| crossing.value)) {
            self.of_value[value.index()] = Future::DEAD;
        }
    }

    /// The outlook of the block's next line.
    #[inline]
    pub(super) fn next(&mut self) -> Outlook {
        self.outlooks.pop().expect("every line has an outlook")
    }
}

/// Whether the line only puts an existing value in a register, and so can go if nothing reads it.
#[inline]
pub(super) fn is_only_a_copy(line: &Line) -> bool {
    use Operation::{Load, LoadImmediate, Move, Reference};
    matches!(
        line.action,
        Action::Receive(_) | Action::Machine(Load(..) | LoadImmediate(_) | Move | Reference(_))
    )
}
