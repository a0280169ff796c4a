//! The plain engine: text in, symbols out, by longest match with backing up.
//!
//! The automaton runs from the start of a symbol until it has no step, and the scanner then backs
//! up to the latest accepting state. A run that had to back up far leaves its trail in the memo.

use super::context::Contexts;
use super::memo::Memo;
use super::states::{StateStack, Visit};
use super::tables::{DEAD, Match, NO_RULE, Run, Steps, Switch, Tables};

/// The part of the input that is in memory. Positions count from its first byte.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    /// The text. Only at the end of the input may its last character be cut off.
    pub text: &'a [u8],
    /// The offset of `text` in the whole input.
    pub offset: usize,
    /// Whether the input ends where `text` does.
    pub is_last: bool,
    /// Whether all of `text` is known to be characters of the alphabet, and so no broken UTF-8.
    pub is_well_formed: bool,
}

impl<'a> Window<'a> {
    /// The window on a text that is in memory as a whole.
    #[inline]
    pub fn whole(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, is_last: true, is_well_formed: true }
    }
}

/// A symbol, with its class as a number and its place in the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// The symbol class.
    pub class: u32,
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

/// The result of one round of an engine's work.
#[derive(Clone, Copy, Debug)]
pub enum Progress {
    /// The text that was passed is a symbol of this class, to be handed on.
    Symbol(u32),
    /// There is none yet, as after a skipped symbol.
    Again,
    /// The window holds no further symbol that is sure to be complete.
    Exhausted,
}

/// A way to find symbols. All engines find the same ones.
pub trait Engine {
    /// The next symbol that is not skipped. After `None`, a longer window may yield more.
    fn next(&mut self, window: &Window<'_>) -> Option<Found>;

    /// Folds over all the symbols that `next` would yield.
    #[inline]
    fn fold<B>(
        &mut self,
        window: &Window<'_>,
        mut value: B,
        mut visit: impl FnMut(B, Found) -> B,
    ) -> B {
        while let Some(found) = self.next(window) {
            value = visit(value, found);
        }
        value
    }

    /// The scanner's data.
    fn tables(&self) -> &Tables;

    /// Where the next symbol begins.
    fn position(&self) -> usize;

    /// The scanner state and its stack.
    fn states(&self) -> &StateStack;

    /// Changes the scanner state on behalf of the symbol at `offset` in the whole input.
    fn switch(&mut self, switch: Switch, offset: usize);

    /// Tells the engine that the text has moved, and that the next symbol now begins at `position`.
    fn move_to(&mut self, position: usize);

    /// The scanner state, if the input has ended and may not end in that state.
    fn unfinished(&self, window: &Window<'_>) -> Option<Visit> {
        let visit = self.states().current;
        let has_ended = window.is_last && self.position() == window.text.len();
        (has_ended && !self.tables().is_final[visit.state as usize]).then_some(visit)
    }
}

/// The ordinary scanner, on any kind of [`Steps`].
#[derive(Clone, Debug)]
pub struct Plain<'t, S> {
    tables: &'t Tables,
    steps: S,
    position: usize,
    states: StateStack,
    memo: Memo,
    contexts: Contexts,
    /// A run that reached the end of the window, as it began and as it stands. To start it anew
    /// after each short read would take quadratic time.
    suspended: Option<(Run, Run)>,
}

impl<'t, S: Steps> Plain<'t, S> {
    /// A scanner at the start of its input.
    #[inline]
    pub fn new(tables: &'t Tables, steps: S) -> Self {
        Self {
            tables,
            steps,
            position: 0,
            states: StateStack::default(),
            memo: Memo::default(),
            contexts: Contexts::default(),
            suspended: None,
        }
    }

    /// Takes one symbol.
    // ANCHOR: longest_match
    #[inline(always)]
    pub fn take_symbol(&mut self, window: &Window<'_>) -> Progress {
        let (text, start) = (window.text, self.position);
        if start == text.len() {
            return Progress::Exhausted;
        }
        let starts = self.tables.starts[self.states.current.state as usize];
        let first = Run::new(starts[usize::from(self.is_at_line_start(text))], start);
        let run = if start < self.memo.horizon() || self.suspended.is_some() {
            self.run_with_memory(text, first)
        } else {
            self.steps.advance(&self.tables.alphabet, text, text.len(), first)
        };
        if run.state != DEAD && !window.is_last && self.suspend(first, run) {
            return Progress::Exhausted;
        }
        let (rule, end) = self.cut_symbol(text, run.longest);
        if self.memo.is_worth_recording(run.position.saturating_sub(end)) {
            self.record(text, first, run, end);
        }
        self.apply(window, rule, end)
    }
    // ANCHOR_END: longest_match

    /// The rule and the end of the symbol that the longest match stands for.
    #[inline(always)]
    fn cut_symbol(&mut self, text: &[u8], longest: Match) -> (u32, usize) {
        let (alphabet, start) = (&self.tables.alphabet, self.position);
        if longest.end == start {
            return (NO_RULE, alphabet.after(text, start));
        }
        let Some(split) = self.tables.rules[longest.rule as usize].split else {
            return (longest.rule, longest.end);
        };
        let split = &self.tables.splits[split as usize];
        (longest.rule, self.contexts.symbol_end(split, alphabet, text, start, longest))
    }

    /// Makes the text up to `end` a symbol of `rule`, and carries out the rule's actions.
    #[inline(always)]
    pub fn apply(&mut self, window: &Window<'_>, rule: u32, end: usize) -> Progress {
        let rule = &self.tables.rules[rule as usize];
        let start = self.pass(end);
        for &switch in rule.switches.iter() {
            self.states.switch(switch, window.offset + start);
        }
        if rule.skip { Progress::Again } else { Progress::Symbol(rule.class) }
    }

    /// Moves on to `end`, and returns the position before.
    #[inline(always)]
    pub fn pass(&mut self, end: usize) -> usize {
        std::mem::replace(&mut self.position, end)
    }

    /// Whether rules with `^` hold for the next symbol.
    #[inline(always)]
    pub fn is_at_line_start(&self, text: &[u8]) -> bool {
        self.position == 0 || text[self.position - 1] == b'\n'
    }

    /// Runs the automaton from `first`, but over no ground that an earlier run has covered.
    // ANCHOR: linear_time
    #[inline(never)]
    fn run_with_memory(&mut self, text: &[u8], first: Run) -> Run {
        let mut run = match self.suspended.take() {
            Some((began, stands)) if began == first => stands,
            _ => first,
        };
        while run.state != DEAD && run.position < text.len() {
            let mut limit = text.len();
            if run.position < self.memo.horizon() {
                limit = limit.min(self.memo.checkpoint_after(run.position));
            }
            run = self.steps.advance(&self.tables.alphabet, text, limit, run);
            if let Some(outcome) = self.memo.recall(run.state, run.position) {
                // Only trailing context makes a run succeed beyond the symbol that it began with.
                if outcome.end > run.position {
                    run.longest = outcome;
                }
                run.state = DEAD;
            }
        }
        run
    }
    // ANCHOR_END: linear_time

    /// Repeats the run from `first` to `last`, and notes the checkpoints beyond its symbol. To do
    /// this afterwards keeps the memo out of the loop that nearly all symbols take.
    #[inline(never)]
    fn record(&mut self, text: &[u8], first: Run, last: Run, symbol_end: usize) {
        let mut run = first;
        loop {
            let checkpoint = self.memo.checkpoint_after(run.position.max(symbol_end));
            if checkpoint >= last.position {
                return;
            }
            run = self.steps.advance(&self.tables.alphabet, text, checkpoint, run);
            self.memo.record(symbol_end, run.state, run.position, last.longest);
        }
    }

    /// Puts `run` aside until there is more text, unless no text could make its match longer.
    #[cold]
    fn suspend(&mut self, first: Run, run: Run) -> bool {
        let can_go_on = self.tables.dead_ends.binary_search(&run.state).is_err();
        self.suspended = can_go_on.then_some((first, run));
        can_go_on
    }
}

impl<S: Steps> Engine for Plain<'_, S> {
    #[inline]
    fn next(&mut self, window: &Window<'_>) -> Option<Found> {
        loop {
            let start = self.position;
            match self.take_symbol(window) {
                Progress::Symbol(class) => return Some(Found { class, start, end: self.position }),
                Progress::Again => {}
                Progress::Exhausted => return None,
            }
        }
    }

    fn tables(&self) -> &Tables {
        self.tables
    }

    #[inline]
    fn position(&self) -> usize {
        self.position
    }

    #[inline]
    fn states(&self) -> &StateStack {
        &self.states
    }

    #[inline]
    fn switch(&mut self, switch: Switch, offset: usize) {
        self.states.switch(switch, offset);
    }

    fn move_to(&mut self, position: usize) {
        let states = std::mem::take(&mut self.states);
        *self = Self { position, states, ..Self::new(self.tables, self.steps) };
    }
}
