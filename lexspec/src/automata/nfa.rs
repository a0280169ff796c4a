//! Nondeterministic automata over character classes, as lists of edges.

use std::rc::Rc;

use super::classes::CharClassId;
use super::reach::reachable;
use crate::id::define_id;
use crate::spec::RuleId;

define_id! {
    /// A state of an [`Nfa`].
    NfaStateId
}

/// What an edge reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label {
    /// Nothing.
    Epsilon,
    /// One character of any of these classes. With no class, the edge can never be taken.
    Classes(Rc<[CharClassId]>),
}

/// A transition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NfaEdge {
    /// Where it starts.
    pub from: NfaStateId,
    /// What it reads.
    pub label: Label,
    /// Where it leads.
    pub to: NfaStateId,
}

/// A nondeterministic automaton with ε-edges.
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    /// For each state, the rule that it accepts.
    pub accepted: Vec<Option<RuleId>>,
    /// The edges, in the order in which they were made.
    pub edges: Vec<NfaEdge>,
    /// The start states, in the same order as those of the DFA.
    pub starts: Vec<NfaStateId>,
    /// The first state of each rule. A rule's states lie together, after the start states.
    pub(super) rule_starts: Vec<NfaStateId>,
}

impl Nfa {
    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.accepted.len()
    }

    pub(super) fn add_state(&mut self) -> NfaStateId {
        self.accepted.push(None);
        NfaStateId::new(self.accepted.len() - 1)
    }

    /// The rule that `state` was made for.
    pub(super) fn owner(&self, state: NfaStateId) -> RuleId {
        RuleId::new(self.rule_starts.partition_point(|&start| start <= state).saturating_sub(1))
    }

    /// For each state, whether some word leads from it to an accepting state.
    pub(super) fn live_states(&self) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.state_count()];
        for edge in &self.edges {
            if !matches!(&edge.label, Label::Classes(classes) if classes.is_empty()) {
                sources[edge.to.index()].push(edge.from.index());
            }
        }
        reachable(self.accepted.iter().map(Option::is_some).collect(), |state| {
            sources[state].iter().copied()
        })
    }

    /// The rules that some state of `states` accepts, in order of priority.
    pub(super) fn accepted_in(&self, states: &[NfaStateId]) -> Vec<RuleId> {
        let mut rules: Vec<_> =
            states.iter().filter_map(|state| self.accepted[state.index()]).collect();
        rules.sort_unstable();
        rules
    }
}
