//! Example words: a DFA in, a shortest word for each of its states out, by breadth-first search.

use super::classes::{CharClassId, CharClasses};
use super::dfa::{Dfa, StateId};
use crate::pattern::CharSet;

/// Characters in the order in which they make good examples.
const PREFERRED: [(char, char); 7] =
    [('a', 'z'), ('A', 'Z'), ('0', '9'), ('!', '~'), (' ', ' '), ('\n', '\n'), ('¡', char::MAX)];

/// The most readable character of a set that is not empty.
pub fn sample_character(set: &CharSet) -> u32 {
    ranked_sample(set).1
}

fn ranked_sample(set: &CharSet) -> (usize, u32) {
    let sample = PREFERRED.iter().enumerate().find_map(|(rank, &(low, high))| {
        let (low, high) = (u32::from(low), u32::from(high));
        let &(first, _) = set.ranges().iter().find(|range| range.0 <= high && range.1 >= low)?;
        Some((rank, first.max(low)))
    });
    sample.unwrap_or((PREFERRED.len(), set.ranges()[0].0))
}

/// For each state, a shortest word that leads to it from a start state and is not empty.
pub struct ShortestWords {
    order: Vec<StateId>,
    arrivals: Vec<Option<Arrival>>,
}

/// The last step of a state's word.
#[derive(Clone, Copy)]
struct Arrival {
    /// The state before, unless this step is the first.
    previous: Option<StateId>,
    character: u32,
}

impl ShortestWords {
    /// Searches `dfa` from all its start states.
    pub fn new(dfa: &Dfa, classes: &CharClasses) -> Self {
        let mut samples: Vec<((usize, u32), CharClassId)> =
            classes.ids().map(|class| (ranked_sample(classes.members(class)), class)).collect();
        samples.sort_unstable();
        let mut words = Self { order: Vec::new(), arrivals: vec![None; dfa.state_count()] };
        let visit = |words: &mut Self, from: StateId, previous: Option<StateId>| {
            for &((_, character), class) in &samples {
                if let Some(to) = dfa.next(from, class)
                    && words.arrivals[to.index()].is_none()
                {
                    words.arrivals[to.index()] = Some(Arrival { previous, character });
                    words.order.push(to);
                }
            }
        };
        for &start in dfa.starts() {
            visit(&mut words, start, None);
        }
        let mut visited = 0;
        while let Some(&state) = words.order.get(visited) {
            visit(&mut words, state, Some(state));
            visited += 1;
        }
        words
    }

    /// The states that have such a word, those with shorter words first.
    pub fn states(&self) -> &[StateId] {
        &self.order
    }

    /// The word of one of [`Self::states`], or its last `limit` characters.
    pub fn word(&self, state: StateId, limit: usize) -> Vec<u32> {
        let before = |arrival: &Arrival| self.arrivals[arrival.previous?.index()];
        let arrivals = std::iter::successors(self.arrivals[state.index()], before);
        let mut word: Vec<u32> = arrivals.take(limit).map(|arrival| arrival.character).collect();
        word.reverse();
        word
    }
}
