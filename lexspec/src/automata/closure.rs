//! The two operations on sets of NFA states, ε-closure and move, and running an NFA with them.

use super::classes::{CharClassId, CharClasses};
use super::limits::{Budget, Exceeded};
use super::nfa::{Label, Nfa, NfaStateId};

/// An NFA with its edges grouped by the state that they leave.
pub(super) struct Stepper<'a> {
    epsilon_edges: Vec<Vec<NfaStateId>>,
    reading_edges: Vec<Vec<(&'a [CharClassId], NfaStateId)>>,
    /// All false between calls.
    reached: Vec<bool>,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(nfa: &'a Nfa) -> Self {
        let mut epsilon_edges = vec![Vec::new(); nfa.state_count()];
        let mut reading_edges = vec![Vec::new(); nfa.state_count()];
        for edge in &nfa.edges {
            match &edge.label {
                Label::Epsilon => epsilon_edges[edge.from.index()].push(edge.to),
                Label::Classes(classes) => {
                    reading_edges[edge.from.index()].push((&**classes, edge.to))
                }
            }
        }
        Self { epsilon_edges, reading_edges, reached: vec![false; nfa.state_count()] }
    }

    // ANCHOR: closure
    /// The states that ε-edges alone lead to from `states`, themselves included, ascending.
    pub(super) fn closure(
        &mut self,
        states: &[NfaStateId],
        budget: &mut Budget,
    ) -> Result<Vec<NfaStateId>, Exceeded> {
        let mut closure = Vec::with_capacity(states.len());
        let mut pending = states.to_vec();
        let mut visits = 0;
        while let Some(state) = pending.pop() {
            visits += 1;
            if !self.reached[state.index()] {
                self.reached[state.index()] = true;
                closure.push(state);
                pending.extend_from_slice(&self.epsilon_edges[state.index()]);
            }
        }
        for state in &closure {
            self.reached[state.index()] = false;
        }
        closure.sort_unstable();
        budget.spend(visits + SORTING_COST * closure.len())?;
        Ok(closure)
    }
    // ANCHOR_END: closure

    /// Sets `moves[c]` to the states that one character of class c leads to from `states`.
    pub(super) fn moves(
        &self,
        states: &[NfaStateId],
        moves: &mut [Vec<NfaStateId>],
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        moves.iter_mut().for_each(Vec::clear);
        for state in states {
            for &(classes, to) in &self.reading_edges[state.index()] {
                budget.spend(classes.len())?;
                for class in classes {
                    moves[class.index()].push(to);
                }
            }
        }
        Ok(())
    }
}

/// The work of sorting, hashing and storing one member of a set, in visits.
const SORTING_COST: usize = 2;

/// How a run of an NFA on a word ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    /// The word is in the language.
    Accepted,
    /// The whole word was read, but not into an accepting state.
    Unfinished,
    /// No word of the language goes on with the character at this index.
    Stuck(usize),
    /// The language has no word at all.
    EmptyLanguage,
}

/// Runs `nfa` on `word` by keeping the set of all states that it can be in.
pub(super) fn run(
    nfa: &Nfa,
    classes: &CharClasses,
    word: &[u32],
    budget: &mut Budget,
) -> Result<Run, Exceeded> {
    let live = nfa.live_states();
    if !live[nfa.starts[0].index()] {
        return Ok(Run::EmptyLanguage);
    }
    let mut stepper = Stepper::new(nfa);
    // ANCHOR: run_nfa
    let mut states = stepper.closure(&nfa.starts[..1], budget)?;
    for (index, &character) in word.iter().enumerate() {
        let class = classes.class_of(character);
        let edges = states.iter().flat_map(|state| &stepper.reading_edges[state.index()]);
        let taken = edges.filter(|(classes, _)| classes.binary_search(&class).is_ok());
        let moved: Vec<NfaStateId> = taken.map(|&(_, to)| to).collect();
        if !moved.iter().any(|state| live[state.index()]) {
            return Ok(Run::Stuck(index));
        }
        states = stepper.closure(&moved, budget)?;
    }
    Ok(if nfa.accepted_in(&states).is_empty() { Run::Unfinished } else { Run::Accepted })
    // ANCHOR_END: run_nfa
}
