//! The fast engine: reads the symbols off the trace of a [`Block`].
//!
//! The trace is a prediction. It cannot back up, it guesses what `pop` returns to, and it knows
//! nothing of a caller that switches states. Wherever it may be wrong, the plain engine takes over.
//! The fast one takes over again at the first symbol on whose first byte the trace holds the row
//! that a fresh start gives: the automaton is deterministic, so from there the trace is right.
//!
//! No byte is traced twice. If the trace is of little use, the plain engine keeps the text for a
//! stretch that doubles each time, so that the fast engine is never much the slower of the two.

use super::block::{Block, LONG_BLOCK, SHORT_BLOCK};
use super::compressed::CompressedTable;
use super::folded::{APPLY, FoldedTable, Row, SKIP, STUCK};
use super::plain::{Engine, Found, Plain, Progress, Window};
use super::states::StateStack;
use super::tables::{Switch, Tables};

/// So many symbols of a block may go to the plain engine, besides every other one.
const FREE_DETOURS: usize = 32;

/// The longest stretch that is left to the plain engine before the trace gets a new chance.
const LONGEST_REST: usize = 64 * LONG_BLOCK;

/// The scanner on the folded table.
#[derive(Clone, Debug)]
pub struct Fast<'t> {
    plain: Plain<'t, &'t CompressedTable>,
    table: &'t FoldedTable,
    block: Block,
    /// Whether the trace is right from the start of the next symbol on.
    is_on_trace: bool,
    /// The first of the block's ends that has not been passed.
    cursor: usize,
    /// The block's number of ends while on the trace, else 0.
    ready: usize,
    /// The symbols of this block that the plain engine took.
    detours: usize,
    /// Before this position, the plain engine takes all symbols.
    plain_until: usize,
    /// How far beyond the block that will be, should the trace prove useless.
    rest: usize,
    /// Up to here the text is UTF-8, as the folded table assumes.
    checked_until: usize,
}

impl<'t> Fast<'t> {
    /// A scanner at the start of its input.
    #[inline]
    pub fn new(tables: &'t Tables, steps: &'t CompressedTable, table: &'t FoldedTable) -> Self {
        Self {
            plain: Plain::new(tables, steps),
            table,
            block: Block::default(),
            is_on_trace: false,
            cursor: 0,
            ready: 0,
            detours: 0,
            plain_until: 0,
            rest: 0,
            checked_until: 0,
        }
    }

    /// The end and the outcome of the symbol at `cursor`.
    #[inline(always)]
    fn traced_symbol(&self, cursor: usize) -> (usize, u16) {
        let end = usize::from(self.block.ends[cursor]);
        (self.block.start + end, self.table.outcome(self.block.trace[end]))
    }

    /// Does what comes next when the trace has no simple symbol ready.
    #[inline(always)]
    fn step_aside(&mut self, window: &Window<'_>) -> Progress {
        if self.plain.position() < self.plain_until {
            self.take_plain_symbol(window)
        } else {
            self.steer(window)
        }
    }

    #[inline(never)]
    fn take_plain_symbol(&mut self, window: &Window<'_>) -> Progress {
        self.plain.take_symbol(window)
    }

    #[inline(never)]
    fn steer(&mut self, window: &Window<'_>) -> Progress {
        let position = self.plain.position();
        if self.cursor < self.ready {
            let (end, outcome) = self.traced_symbol(self.cursor);
            self.leave_trace();
            if outcome != STUCK {
                let progress = self.plain.apply(window, u32::from(outcome - APPLY), end);
                self.rejoin_trace(window.text);
                return progress;
            }
        } else if self.is_on_trace {
            self.rest = 0;
            if self.trace_block(window, self.block.end(), self.block.trace[self.block.length]) {
                return Progress::Again;
            }
        } else if position >= self.block.end() {
            if self.trace_block(window, position, self.start_row(window.text)) {
                return Progress::Again;
            }
        } else if self.rejoin_trace(window.text) {
            return Progress::Again;
        }
        self.count_detour();
        self.take_plain_symbol(window)
    }

    /// Traces a block from `start` and `row`, if there is enough text for one.
    fn trace_block(&mut self, window: &Window<'_>, start: usize, row: Row) -> bool {
        let end = self.traceable_end(window, start);
        if end - start < SHORT_BLOCK {
            self.leave_trace();
            self.plain_until = end;
            return false;
        }
        let guess = self.table.first_guesses[self.plain.states().current.state as usize];
        self.block.fill(self.table, &window.text[..end], start, row, guess);
        self.cursor = 0;
        self.detours = 0;
        self.pass_ends();
        self.enter_trace();
        true
    }

    /// How far the text from `start` is UTF-8, as far as one block needs to know.
    fn traceable_end(&mut self, window: &Window<'_>, start: usize) -> usize {
        if window.is_checked || !self.plain.tables().alphabet.is_unicode() {
            return window.text.len();
        }
        let to = window.text.len().min(start + LONG_BLOCK + 4);
        let from = self.checked_until.max(start);
        if from < to {
            let checked = std::str::from_utf8(&window.text[from..to]);
            self.checked_until = checked.map_or_else(|error| from + error.valid_up_to(), |_| to);
        }
        self.checked_until.max(start)
    }

    /// Goes back to the trace if it is right from here on.
    fn rejoin_trace(&mut self, text: &[u8]) -> bool {
        let position = self.plain.position();
        if !(self.block.start..self.block.end()).contains(&position) {
            return false;
        }
        self.pass_ends();
        let fresh = self.table.step(self.start_row(text), text[position]);
        if self.block.trace[position - self.block.start + 1] == fresh {
            self.enter_trace();
        }
        self.is_on_trace
    }

    fn count_detour(&mut self) {
        self.detours += 1;
        if self.detours == FREE_DETOURS + self.cursor / 2 {
            self.plain_until = self.plain_until.max(self.block.end() + self.rest);
            self.rest = (2 * self.rest).clamp(LONG_BLOCK, LONGEST_REST);
        }
    }

    fn start_row(&self, text: &[u8]) -> Row {
        let rows = self.table.starts[self.plain.states().current.state as usize];
        rows[usize::from(self.plain.is_at_line_start(text))]
    }

    /// Moves the cursor to the first end beyond the position.
    fn pass_ends(&mut self) {
        let (block, position) = (&self.block, self.plain.position());
        let ahead = block.ends[self.cursor..block.end_count].iter();
        self.cursor += ahead.take_while(|&&end| block.start + usize::from(end) <= position).count();
    }

    fn enter_trace(&mut self) {
        self.is_on_trace = true;
        self.ready = self.block.end_count;
    }

    #[inline]
    fn leave_trace(&mut self) {
        self.is_on_trace = false;
        self.ready = 0;
    }
}

impl Engine for Fast<'_> {
    // ANCHOR: fast_next
    #[inline(always)]
    fn next(&mut self, window: &Window<'_>) -> Option<Found> {
        loop {
            while self.cursor < self.ready {
                let (end, outcome) = self.traced_symbol(self.cursor);
                if outcome >= APPLY && outcome != SKIP {
                    break;
                }
                self.cursor += 1;
                let start = self.plain.pass(end);
                if outcome != SKIP {
                    return Some(Found { class: u32::from(outcome), start, end });
                }
            }
            match self.step_aside(window) {
                Progress::Symbol(found) => return Some(found),
                Progress::Again => {}
                Progress::Exhausted => return None,
            }
        }
    }
    // ANCHOR_END: fast_next

    fn tables(&self) -> &Tables {
        self.plain.tables()
    }

    #[inline]
    fn position(&self) -> usize {
        self.plain.position()
    }

    #[inline]
    fn states(&self) -> &StateStack {
        self.plain.states()
    }

    #[inline]
    fn switch(&mut self, switch: Switch, offset: usize) {
        self.plain.switch(switch, offset);
        self.leave_trace();
    }

    fn move_to(&mut self, position: usize) {
        self.plain_until = (self.plain_until + position).saturating_sub(self.plain.position());
        self.plain.move_to(position);
        self.leave_trace();
        (self.block.start, self.block.length, self.checked_until) = (0, 0, 0);
    }
}
