//! The fast engine: reads the symbols off the trace of a [`Block`].
//!
//! The trace is a prediction. It cannot back up, it guesses what `pop` returns to, and it knows
//! nothing of a caller that switches states. Wherever it may be wrong, the plain engine takes over.
//! The fast one takes over again at the first symbol on whose first byte the trace holds the row
//! that a fresh start gives: the automaton is deterministic, so from there the trace is right.
//!
//! No byte is traced twice. If the trace is of little use, the plain engine keeps the text for a
//! stretch that doubles each time, so that the fast engine is never much the slower of the two.

use std::hint::cold_path;

use super::block::{Block, GROUP, Group, Guesses, LONG_BLOCK, TINY_BLOCK};
use super::folded::{APPLY, ByteTable, FoldedTable, Row, SKIP, STUCK};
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
    /// The place in the pilot's block; [`Group::NONE`] when off the trace.
    group: Group,
    /// Where the next symbol begins. On the trace, the pilot learns of it only when it is called.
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
            is_on_trace: false,
            detours: 0,
            plain_until: 0,
            rest: 0,
        });
        Self { group: Group::NONE, position: 0, table, pilot }
    }

    /// The group's next symbol, if it needs only to be handed on.
    // ANCHOR: hand_on
    #[inline(always)]
    fn hand_on(&mut self) -> Option<Found> {
        if self.group.ends == 0 {
            return None;
        }
        let (end, row) = self.pilot.block.first_end(self.group);
        let outcome = self.table.outcome(row);
        if outcome >= APPLY {
            return None;
        }
        self.group.ends &= self.group.ends - 1;
        let start = std::mem::replace(&mut self.position, end);
        Some(Found { class: u32::from(outcome), start, end })
    }
    // ANCHOR_END: hand_on

    /// Passes a skipped symbol, or moves on from a group without ends. Tells whether it could.
    #[inline(always)]
    fn move_on(&mut self) -> bool {
        let block = &self.pilot.block;
        if self.group.ends == 0 {
            return block.group_after(self.group).map(|group| self.group = group).is_some();
        }
        let (end, row) = block.first_end(self.group);
        let is_skipped = self.table.outcome(row) == SKIP;
        if is_skipped {
            self.group.ends &= self.group.ends - 1;
            self.position = end;
        }
        is_skipped
    }

    /// Has the pilot take the next step.
    #[inline(always)]
    fn step_aside(&mut self, window: &Window<'_>) -> Progress {
        let pilot = &mut *self.pilot;
        let progress;
        if self.position < pilot.plain_until {
            progress = pilot.plain.take_symbol(window);
        } else {
            pilot.plain.pass(self.position);
            // The call gets a copy, so that the caller's window can stay in registers too.
            (progress, self.group) = pilot.steer(*window, self.group);
        }
        self.position = pilot.plain.position();
        progress
    }

    /// Folds over the block's symbols up to the first that needs the pilot. There is no call in
    /// this loop, and no check of an index.
    #[inline(always)]
    fn fold_ready<B>(&mut self, mut value: B, visit: &mut impl FnMut(B, Found) -> B) -> B {
        let block = &self.pilot.block;
        let (mut ends, mut start) = (self.group.ends, self.position);
        let mut base = block.start + self.group.offset;
        let mut groups = block.groups_from(self.group.offset);
        let mut current = groups.next().map(|(_, rows)| (ends, rows));
        'block: while let Some((group_ends, rows)) = current {
            ends = group_ends;
            while ends != 0 {
                let bit = ends.trailing_zeros() as usize;
                let (end, outcome) = (base + bit, self.table.outcome(rows[bit]));
                if outcome < APPLY {
                    value = visit(value, Found { class: u32::from(outcome), start, end });
                } else {
                    cold_path();
                    if outcome != SKIP {
                        break 'block;
                    }
                }
                start = end;
                ends &= ends - 1;
            }
            (base, current) = (base + GROUP, groups.next());
        }
        (self.group, self.position) = (Group { offset: base - block.start, ends }, start);
        value
    }
}

impl<S: Steps> Engine for Fast<'_, S> {
    #[inline(always)]
    fn next(&mut self, window: &Window<'_>) -> Option<Found> {
        // Outside the loop, the common case becomes straight code in the caller's own loop.
        if let Some(found) = self.hand_on() {
            return Some(found);
        }
        cold_path();
        loop {
            while self.position >= self.pilot.plain_until && self.move_on() {
                if let Some(found) = self.hand_on() {
                    return Some(found);
                }
            }
            let start = self.position;
            match self.step_aside(window) {
                Progress::Symbol(class) => return Some(Found { class, start, end: self.position }),
                Progress::Again => {}
                Progress::Exhausted => return None,
            }
            if let Some(found) = self.hand_on() {
                return Some(found);
            }
        }
    }

    #[inline(always)]
    fn fold<B>(
        &mut self,
        window: &Window<'_>,
        mut value: B,
        mut visit: impl FnMut(B, Found) -> B,
    ) -> B {
        loop {
            if self.pilot.is_on_trace {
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
        (self.group, self.pilot.is_on_trace) = (Group::NONE, false);
    }

    #[inline]
    fn move_to(&mut self, position: usize) {
        self.pilot.move_text(self.position, position);
        (self.group, self.position) = (Group::NONE, position);
    }
}

/// Decides which engine takes which text.
#[derive(Clone, Debug)]
struct Pilot<'t, S> {
    plain: Plain<'t, S>,
    folded: &'t FoldedTable,
    table: ByteTable<'t>,
    block: Block,
    /// Whether the trace is right from the start of the next symbol on.
    is_on_trace: bool,
    /// The symbols of this block that the plain engine took.
    detours: usize,
    /// Before this position, the plain engine takes all symbols.
    plain_until: usize,
    /// How far beyond the block that will be, should the trace prove useless.
    rest: usize,
}

impl<S: Steps> Pilot<'_, S> {
    /// Takes the next step, and returns the group in which the trace is then to be read on.
    #[cold]
    #[inline(never)]
    fn steer(&mut self, window: Window<'_>, group: Group) -> (Progress, Group) {
        let progress = self.choose_step(&window, group);
        let position = self.plain.position();
        (progress, if self.is_on_trace { self.block.group_at(position) } else { Group::NONE })
    }

    /// Takes the symbol up to the first end in `group`, which needs more than handing on. If it
    /// has none, tries to get more of a trace, or back to it.
    fn choose_step(&mut self, window: &Window<'_>, group: Group) -> Progress {
        let position = self.plain.position();
        let was_on_trace = std::mem::take(&mut self.is_on_trace);
        if group.ends != 0 {
            let (end, row) = self.block.first_end(group);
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
        self.plain.take_symbol(window)
    }

    /// Traces a block from `start` and `row`, if there is enough text, and no broken UTF-8.
    fn trace_block(&mut self, window: &Window<'_>, start: usize, row: Row) {
        if window.text.len() - start < TINY_BLOCK || !window.is_well_formed {
            self.plain_until = window.text.len();
            return;
        }
        let first = self.folded.first_guesses[self.plain.states().current.state as usize];
        let guesses = Guesses { first, others: &self.folded.other_guesses };
        self.block.fill(self.table, window.text, start, row, guesses);
        (self.is_on_trace, self.detours) = (true, 0);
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
        (self.block.start, self.block.end) = (0, 0);
        self.is_on_trace = false;
    }
}
