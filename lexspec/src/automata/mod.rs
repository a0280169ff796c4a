//! From a spec to its minimal automaton.

mod classes;
mod compress;
mod dfa;

pub use classes::{CharClassId, CharClasses};
pub use compress::{CompressedTable, compress};
pub use dfa::{Dfa, StateId};

use crate::diagnostic::Diagnostic;
use crate::spec::{ScannerStateId, Spec};

/// The default limit on the states of an automaton.
pub const DEFAULT_MAX_STATES: usize = 100_000;

/// How to build an automaton. Write `Options { max_states, ..Options::default() }`.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The most states that a DFA may have.
    pub max_states: usize,
    /// Keep every rule that a state accepts, not only the winner.
    pub all_rules: bool,
    /// Let the `r` of `r/s` match the empty word, as flex does.
    pub empty_heads: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_states: DEFAULT_MAX_STATES,
            all_rules: false,
            empty_heads: false,
        }
    }
}

/// All that a scanner needs to know of a spec's patterns.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The map from characters to the columns of `dfa`.
    pub classes: CharClasses,
    /// The minimal automaton of all rules.
    pub dfa: Dfa,
    /// For each rule with trailing context, how to find the end of its symbol.
    pub splits: Vec<Option<Split>>,
}

impl Automaton {
    /// Where a match begins in a scanner state.
    pub fn start(&self, state: ScannerStateId, at_line_start: bool) -> StateId {
        self.dfa.starts()[2 * state.index() + usize::from(at_line_start)]
    }
}

/// Where, in a match of `r/s`, the symbol `r` ends.
#[derive(Clone, Debug)]
pub enum Split {
    /// The symbol is this many characters long.
    HeadLength(usize),
    /// The context is this many characters long.
    TailLength(usize),
    /// The symbol is the longest prefix that `head` accepts and whose rest, read backwards,
    /// `reversed_tail` accepts. Both run on the automaton's classes, from `starts()[0]`.
    Search {
        /// The automaton of `r`.
        head: Dfa,
        /// The automaton of the mirror images of the words of `s`.
        reversed_tail: Dfa,
    },
}

/// Builds the automaton of `spec`, or names the rule that exceeds a limit.
pub fn build(_spec: &Spec, _options: &Options) -> Result<Automaton, Diagnostic> {
    todo!()
}
