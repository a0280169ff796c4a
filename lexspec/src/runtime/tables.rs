//! What a scanner knows of its spec, as plain data, and one run of its automaton.

use super::alphabet::{Alphabet, List};

/// The automaton's error state.
pub const DEAD: u32 = u32::MAX;

/// Stands where no rule matches. The rules of a spec are numbered from 1.
pub const NO_RULE: u32 = 0;

/// All of a scanner's data but the steps of its automaton.
#[derive(Clone, Debug)]
pub struct Tables {
    /// The map from characters to character classes.
    pub alphabet: Alphabet,
    /// For each scanner state, the start state inside a line and that at the start of a line.
    pub starts: List<[u32; 2]>,
    /// For each scanner state, whether the input may end in it.
    pub is_final: List<bool>,
    /// The states without any step, ascending. In one of them a stream need not wait for input.
    pub dead_ends: List<u32>,
    /// The rules. That at [`NO_RULE`] makes the `Error` symbols.
    pub rules: List<Rule>,
    /// How to take the trailing context off a match.
    pub splits: List<Split>,
}

/// What happens when a rule wins.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The class of its symbols.
    pub class: u32,
    /// Whether its symbols are left out.
    pub skip: bool,
    /// Its changes of the scanner state, in order.
    pub switches: List<Switch>,
    /// For a rule with trailing context, an index into [`Tables::splits`].
    pub split: Option<u32>,
}

/// A change of the scanner state.
#[derive(Clone, Copy, Debug)]
pub enum Switch {
    /// Go on in this state.
    Begin(u32),
    /// Remember the current state, and go on in this one.
    Push(u32),
    /// Go back to the state remembered last, or else to the initial one.
    Pop,
}

/// Where, in a match of `r/s`, the symbol `r` ends.
#[derive(Clone, Debug)]
pub enum Split {
    /// The symbol has this many characters.
    HeadLength(usize),
    /// The context has this many characters.
    TailLength(usize),
    /// Neither has a fixed length.
    Search {
        /// The automaton of `r`.
        head: Recognizer,
        /// The automaton of `s` read backwards.
        reversed_tail: Recognizer,
    },
}

/// The automaton of a single pattern, as a full table.
#[derive(Clone, Debug)]
pub struct Recognizer {
    /// The start state.
    pub start: u32,
    /// A row for each state, with the next state or [`DEAD`] for each character class.
    pub steps: List<u32>,
    /// Whether each state accepts.
    pub accepts: List<bool>,
}

/// A rule, and how far it matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// The rule, or [`NO_RULE`].
    pub rule: u32,
    /// One past the last byte, trailing context included.
    pub end: usize,
}

/// The automaton on its way through the text, from the start of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    /// The current state; [`DEAD`] if there is no step on the character at `position`.
    pub state: u32,
    /// The next byte to read.
    pub position: usize,
    /// The latest accepting state's rule and position: the place to back up to.
    pub longest: Match,
}

impl Run {
    /// A run that has read nothing yet.
    #[inline]
    pub fn new(state: u32, position: usize) -> Self {
        Self { state, position, longest: Match { rule: NO_RULE, end: position } }
    }

    /// Passes a character of `length` bytes, which has led to a state in which `rule` wins.
    #[inline(always)]
    pub fn pass(&mut self, length: usize, rule: u32) {
        self.position += length;
        if rule != NO_RULE {
            self.longest = Match { rule, end: self.position };
        }
    }
}

/// The steps of an automaton, held in a table or written out as code.
pub trait Steps: Copy {
    /// Steps `run` until it dies, or until it has read each character that begins before `limit`.
    fn advance(self, alphabet: &Alphabet, text: &[u8], limit: usize, run: Run) -> Run;
}
