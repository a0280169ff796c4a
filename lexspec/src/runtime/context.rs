//! Trailing context: a match of `r/s` in, the end of the symbol `r` out.
//!
//! If neither part has a fixed length, the automaton of `s` reads the match backwards and marks
//! where `s` can begin. The automaton of `r` then reads forwards, and the last mark at which it
//! accepts is the end of the symbol. Many symbols may share one long context, as in `a / a*b`,
//! so the marks are kept for as long as the context lies ahead.

use super::alphabet::Alphabet;
use super::memo::Memo;
use super::tables::{DEAD, Match, Recognizer, Split};

/// The searched contexts that the scanner has not yet passed.
#[derive(Clone, Debug, Default)]
pub struct Contexts {
    ahead: Vec<Context>,
}

impl Contexts {
    /// The end of the symbol in a match that begins at `start`.
    #[inline(never)]
    pub fn symbol_end(
        &mut self,
        split: &Split,
        alphabet: &Alphabet,
        text: &[u8],
        start: usize,
        matched: Match,
    ) -> usize {
        match split {
            Split::HeadLength(length) => {
                (0..*length).fold(start, |end, _| alphabet.after(text, end))
            }
            Split::TailLength(length) => {
                (0..*length).fold(matched.end, |end, _| alphabet.before(text, end))
            }
            Split::Search { head, reversed_tail } => {
                self.ahead.retain(|context| context.matched.end > start);
                let known = self.ahead.iter().position(|context| context.matched == matched);
                let index = known.unwrap_or_else(|| {
                    self.ahead.push(Context::mark(reversed_tail, alphabet, text, start, matched));
                    self.ahead.len() - 1
                });
                self.ahead[index].longest_head(head, alphabet, text, start)
            }
        }
    }
}

/// What is known of the matches of one rule that end at one position.
#[derive(Clone, Debug)]
struct Context {
    matched: Match,
    /// Whether the context can begin at a position, by its distance from the end of the match.
    marks: Vec<bool>,
    /// Where the search for an earlier symbol has been. Beyond that symbol it found nothing.
    searched: Memo,
}

impl Context {
    fn mark(
        reversed_tail: &Recognizer,
        alphabet: &Alphabet,
        text: &[u8],
        start: usize,
        matched: Match,
    ) -> Self {
        let mut marks = Vec::new();
        let (mut state, mut position) = (reversed_tail.start, matched.end);
        while state != DEAD && position > start {
            marks.resize(matched.end - position, false);
            marks.push(reversed_tail.accepts[state as usize]);
            position = alphabet.before(text, position);
            state = step(reversed_tail, state, alphabet, text, position);
        }
        Self { matched, marks, searched: Memo::default() }
    }

    fn longest_head(
        &mut self,
        head: &Recognizer,
        alphabet: &Alphabet,
        text: &[u8],
        start: usize,
    ) -> usize {
        let (mut state, mut position) = (head.start, start);
        let mut longest = self.matched.end;
        while position < self.matched.end {
            let checkpoint = self.searched.checkpoint_after(position);
            state = step(head, state, alphabet, text, position);
            if state == DEAD {
                break;
            }
            position = alphabet.after(text, position);
            let distance = self.matched.end - position;
            let Some(&is_marked) = self.marks.get(distance) else {
                continue;
            };
            if is_marked && head.accepts[state as usize] {
                longest = position;
            }
            if position >= checkpoint && self.searched.is_worth_recording(distance) {
                if self.searched.recall(state, position).is_some() {
                    break;
                }
                self.searched.record(start, state, position, self.matched);
            }
        }
        longest
    }
}

fn step(
    automaton: &Recognizer,
    state: u32,
    alphabet: &Alphabet,
    text: &[u8],
    position: usize,
) -> u32 {
    let row = state as usize * alphabet.class_count;
    alphabet.read(text, position).map_or(DEAD, |(class, _)| automaton.steps[row + class])
}
