//! The finished automaton, as the engines and writers get it.

use super::classes::CharClasses;
use super::dfa::{Dfa, StateId};
use crate::spec::ScannerStateId;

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
