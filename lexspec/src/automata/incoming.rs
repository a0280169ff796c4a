//! The transitions of a DFA, grouped by the state that they lead to.

use super::classes::CharClassId;
use super::dfa::{Dfa, StateId};

pub(super) struct Incoming {
    /// The transitions into state q are `transitions[bounds[q]..bounds[q + 1]]`.
    bounds: Vec<usize>,
    transitions: Vec<(StateId, CharClassId)>,
}

impl Incoming {
    /// Groups by a counting sort.
    pub(super) fn new(dfa: &Dfa) -> Self {
        let mut bounds = vec![0; dfa.state_count() + 1];
        for from in dfa.states() {
            for (_, to) in dfa.transitions(from) {
                bounds[to.index()] += 1;
            }
        }
        let mut total = 0;
        for bound in &mut bounds {
            total += *bound;
            *bound = total;
        }
        // Each bound is now the end of its group, and moves to the start as the group fills.
        let mut transitions = vec![(StateId(0), CharClassId(0)); total];
        for from in dfa.states() {
            for (class, to) in dfa.transitions(from) {
                bounds[to.index()] -= 1;
                transitions[bounds[to.index()]] = (from, class);
            }
        }
        Self { bounds, transitions }
    }

    /// The states that step to `state`, each with the class that it reads.
    pub(super) fn to(&self, state: StateId) -> &[(StateId, CharClassId)] {
        &self.transitions[self.bounds[state.index()]..self.bounds[state.index() + 1]]
    }
}
