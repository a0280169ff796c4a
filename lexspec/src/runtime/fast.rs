//! The fast engine: reads the symbols off the trace of a [`Block`].
//!
//! The trace is a prediction. It cannot back up, it guesses what `pop` returns to, and it knows
//! nothing of a caller that switches states. Wherever it may be wrong, the plain engine takes over.
//! The fast one takes over again at the first symbol on whose first byte the trace holds the row
//! that a fresh start gives: the automaton is deterministic, so from there the trace is right.
//!
//! No byte is traced twice. If the trace is of little use, the plain engine keeps the text for a
//! stretch that doubles each time, so that the fast engine is never much the slower of the two.

use super::block::{Block, GROUP, Guesses, LONG_BLOCK, TINY_BLOCK};
use super::folded::{APPLY, ByteTable, FoldedTable, Row, SKIP, STUCK};
use super::group::Group;
use super::plain::{Engine, Found, Plain, Progress, Window};
use super::states::StateStack;
use super::tables::{Steps, Switch, Tables};

/// So many symbols of a block may go to the plain engine before the trace counts as useless.
const FREE_DETOURS: usize = 32;

/// So many bytes of the block, once passed, allow for one more.
const BYTES_PER_DETOUR: usize = 16;

/// The longest stretch that is left to the plain engine before the trace gets a new chance.
const LONGEST_REST: usize = 32 * LONG_BLOCK;

/// The scanner on the folded table.
///
/// No call gets the address of this struct, so the caller's loop can keep it in registers.
#[derive(Clone, Debug)]
pub struct Fast<'t, S> {
    /// The ends of the pilot's group that have not been passed; none when off the trace.
    ends: u64,
    /// Where the next symbol begins. The pilot learns of it only when it is called.
    position: usize,
    table: ByteTable<'t>,
    pilot: Box<Pilot<'t, S>>,
}

impl<'t, S: Steps> Fast<'t, S> {
    /// A scanner at the start of its input.
    #[inline]
    pub fn new(tables: &'t Tables, steps: S, folded: &'t FoldedTable) -> Self {
        let table = folded.by_bytes();
        let pilot = Box::new(Pilot {
            plain: Plain::new(tables, steps),
            folded,
            table,
            block: Block::default(),
            group: Group::default(),
            is_on_trace: false,
            detours: 0,
            plain_until: 0,
            rest: 0,
            checked_until: 0,
        });
        Self { ends: 0, position: 0, table, pilot }
    }

    /// Does what comes next when the group has no symbol that needs only to be handed on.
    #[inline(always)]
    fn step_aside(&mut self, window: &Window<'_>) -> Progress {
        let pilot = &mut *self.pilot;
        if self.ends == 0 && pilot.is_on_trace {
            if let Some(ends) = pilot.group.advance(&pilot.block) {
                self.ends = ends;
                return Progress::Again;
            }
        }
        // The calls get a copy, so that the caller's window can stay in registers too.
        let window = *window;
        pilot.plain.pass(self.position);
        let progress;
        if self.position < pilot.plain_until {
            progress = pilot.take_plain_symbol(&window);
        } else {
            (progress, self.ends) = pilot.steer(&window, self.ends);
        }
        self.position = pilot.plain.position();
        progress
    }

    /// Folds over the block's symbols up to the first that needs the pilot. There is no call in
    /// this loop, and no copy of a group.
    #[inline(always)]
    fn fold_ready<B>(&mut self, mut value: B, visit: &mut impl FnMut(B, Found) -> B) -> B {
        let Pilot { block, group, .. } = &mut *self.pilot;
        let (mut ends, mut start, mut base) = (self.ends, self.position, group.start);
        let mut groups = block.groups_from(base);
        let mut current = groups.next().map(|(_, rows)| (ends, rows));
        'block: while let Some((group_ends, rows)) = current {
            ends = group_ends;
            while ends != 0 {
                let bit = ends.trailing_zeros() as usize;
                let (end, outcome) = (base + bit, self.table.outcome(rows[bit]));
                if outcome < APPLY {
                    value = visit(value, Found { class: u32::from(outcome), start, end });
                } else if !is_skip(outcome) {
                    break 'block;
                }
                start = end;
                ends &= ends - 1;
            }
            (base, current) = (base + GROUP, groups.next());
        }
        group.seek(block, base.min(block.end - 1));
        (self.ends, self.position) = (ends, start);
        value
    }
}

impl<S: Steps> Engine for Fast<'_, S> {
    // ANCHOR: fast_next
    #[inline(always)]
    fn next(&mut self, window: &Window<'_>) -> Option<Found> {
        loop {
            if self.ends != 0 {
                let (end, row) = self.pilot.group.first(self.ends);
                let outcome = self.table.outcome(row);
                if outcome < APPLY {
                    self.ends &= self.ends - 1;
                    let start = std::mem::replace(&mut self.position, end);
                    return Some(Found { class: u32::from(outcome), start, end });
                }
                if is_skip(outcome) {
                    self.ends &= self.ends - 1;
                    self.position = end;
                    continue;
                }
            }
            let start = self.position;
            match self.step_aside(window) {
                Progress::Symbol(class) => return Some(Found { class, start, end: self.position }),
                Progress::Again => {}
                Progress::Exhausted => return None,
            }
        }
    }
    // ANCHOR_END: fast_next

    #[inline(always)]
    fn fold<B>(
        &mut self,
        window: &Window<'_>,
        mut value: B,
        mut visit: impl FnMut(B, Found) -> B,
    ) -> B {
        loop {
            if self.ends != 0 {
                value = self.fold_ready(value, &mut visit);
            }
            let start = self.position;
            match self.step_aside(window) {
                Progress::Symbol(class) => {
                    value = visit(value, Found { class, start, end: self.position })
                }
                Progress::Again => {}
                Progress::Exhausted => return value,
            }
        }
    }

    #[inline]
    fn tables(&self) -> &Tables {
        self.pilot.plain.tables()
    }

    #[inline]
    fn position(&self) -> usize {
        self.position
    }

    #[inline]
    fn states(&self) -> &StateStack {
        self.pilot.plain.states()
    }

    #[inline]
    fn switch(&mut self, switch: Switch, offset: usize) {
        self.pilot.plain.switch(switch, offset);
        (self.ends, self.pilot.is_on_trace) = (0, false);
    }

    #[inline]
    fn move_to(&mut self, position: usize) {
        self.pilot.move_text(self.position, position);
        (self.ends, self.position) = (0, position);
    }
}

/// Decides which engine takes which text.
#[derive(Clone, Debug)]
struct Pilot<'t, S> {
    plain: Plain<'t, S>,
    folded: &'t FoldedTable,
    table: ByteTable<'t>,
    block: Block,
    group: Group,
    /// Whether the trace is right from the start of the next symbol on.
    is_on_trace: bool,
    /// The symbols of this block that the plain engine took.
    detours: usize,
    /// Before this position, the plain engine takes all symbols.
    plain_until: usize,
    /// How far beyond the block that will be, should the trace prove useless.
    rest: usize,
    /// Up to here the text is UTF-8, as the folded table assumes.
    checked_until: usize,
}

impl<S: Steps> Pilot<'_, S> {
    #[cold]
    #[inline(never)]
    fn take_plain_symbol(&mut self, window: &Window<'_>) -> Progress {
        self.plain.take_symbol(window)
    }

    /// Takes the next step, and returns the ends that the trace then has ready.
    #[cold]
    #[inline(never)]
    fn steer(&mut self, window: &Window<'_>, ends: u64) -> (Progress, u64) {
        let progress = self.choose_step(window, ends);
        let position = self.plain.position();
        (progress, if self.is_on_trace { self.group.seek(&self.block, position) } else { 0 })
    }

    /// Takes the symbol up to the first of `ends`, which needs more than handing on. If there are
    /// none, tries to get more of a trace, or back to it.
    fn choose_step(&mut self, window: &Window<'_>, ends: u64) -> Progress {
        let position = self.plain.position();
        let was_on_trace = std::mem::take(&mut self.is_on_trace);
        if ends != 0 {
            let (end, row) = self.group.first(ends);
            let outcome = self.table.outcome(row);
            if outcome != STUCK {
                let progress = self.plain.apply(window, u32::from(outcome - APPLY), end);
                self.rejoin_trace(window.text);
                return progress;
            }
        } else if was_on_trace {
            self.rest = 0;
            self.trace_block(window, self.block.end, self.block.rows_from(self.block.end)[0]);
        } else if position >= self.block.end {
            self.trace_block(window, position, self.start_row(window.text));
        } else {
            self.rejoin_trace(window.text);
        }
        if self.is_on_trace {
            return Progress::Again;
        }
        self.count_detour();
        self.take_plain_symbol(window)
    }

    /// Traces a block from `start` and `row`, if there is enough text for one.
    fn trace_block(&mut self, window: &Window<'_>, start: usize, row: Row) {
        let end = self.traceable_end(window, start);
        if end - start < TINY_BLOCK {
            self.plain_until = end;
            return;
        }
        let first = self.folded.first_guesses[self.plain.states().current.state as usize];
        let guesses = Guesses { first, others: &self.folded.other_guesses };
        self.block.fill(self.table, &window.text[..end], start, row, guesses);
        (self.is_on_trace, self.detours) = (true, 0);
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
    fn rejoin_trace(&mut self, text: &[u8]) {
        let position = self.plain.position();
        if !(self.block.start..self.block.end).contains(&position) {
            return;
        }
        let fresh = self.table.step(self.start_row(text), text[position]);
        self.is_on_trace = self.block.rows_from(position)[1] == fresh;
    }

    fn count_detour(&mut self) {
        self.detours += 1;
        let passed = self.plain.position().saturating_sub(self.block.start);
        if self.detours > FREE_DETOURS + passed / BYTES_PER_DETOUR {
            self.plain_until = self.plain_until.max(self.block.end + self.rest);
            self.rest = (2 * self.rest).clamp(LONG_BLOCK, LONGEST_REST);
        }
    }

    fn start_row(&self, text: &[u8]) -> Row {
        let rows = self.folded.starts[self.plain.states().current.state as usize];
        rows[usize::from(self.plain.is_at_line_start(text))]
    }

    fn move_text(&mut self, from: usize, to: usize) {
        self.plain_until = (self.plain_until + to).saturating_sub(from);
        self.plain.move_to(to);
        (self.block.start, self.block.end, self.checked_until) = (0, 0, 0);
        self.is_on_trace = false;
    }
}

/// Marked cold, so that the compiler lays out the path of the other symbols without a jump.
#[cold]
#[inline]
fn is_skip(outcome: u16) -> bool {
    outcome == SKIP
}
