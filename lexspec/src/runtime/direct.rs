//! The cursor through which a direct-coded automaton reads its text.

use super::alphabet::Alphabet;
use super::tables::{DEAD, Match, Run};

/// What the code of a state branches on.
#[derive(Clone, Copy, Debug)]
pub enum Letter {
    /// An ASCII character.
    Ascii(u8),
    /// Any other character, by its character class.
    Wide(usize),
    /// The limit of the run, or bytes that are not UTF-8.
    Nothing,
}

/// A run of a direct-coded automaton, less its state, which is the place in the code.
#[derive(Debug)]
pub struct Cursor<'a> {
    alphabet: &'a Alphabet,
    text: &'a [u8],
    limit: usize,
    run: Run,
    /// The end of the letter that was read last. It counts only once a step is taken on it.
    next: usize,
}

impl<'a> Cursor<'a> {
    /// Takes up `run`.
    #[inline(always)]
    pub fn new(alphabet: &'a Alphabet, text: &'a [u8], limit: usize, run: Run) -> Self {
        Self { alphabet, text, limit, run, next: run.position }
    }

    /// Reads a letter in an accepting state.
    #[inline(always)]
    pub fn accept_and_read(&mut self, rule: u32) -> Letter {
        self.run.longest = Match { rule, end: self.next };
        self.read()
    }

    /// Reads a letter.
    #[inline(always)]
    pub fn read(&mut self) -> Letter {
        self.run.position = self.next;
        if self.next >= self.limit {
            return Letter::Nothing;
        }
        let byte = self.text[self.next];
        if byte.is_ascii() {
            self.next += 1;
            return Letter::Ascii(byte);
        }
        let Some((class, length)) = self.alphabet.read(self.text, self.next) else {
            return Letter::Nothing;
        };
        self.next += length;
        Letter::Wide(class)
    }

    /// The run, once `state` has found no step on the letter that it read.
    #[inline(always)]
    pub fn stop(self, state: u32) -> Run {
        let state = if self.run.position < self.limit { DEAD } else { state };
        Run { state, ..self.run }
    }
}
