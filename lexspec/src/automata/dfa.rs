//! Deterministic automata over character classes, as full tables.

use super::classes::CharClassId;
use crate::id::define_id;
use crate::spec::RuleId;

define_id! {
    /// A state of a [`Dfa`]. The error state has no id.
    StateId
}

/// Stands for the error state in the table, which keeps an entry at four bytes.
const ERROR: StateId = StateId(u32::MAX);

/// A deterministic automaton with one or more start states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    class_count: usize,
    /// One row for each state, one column for each character class.
    table: Vec<StateId>,
    accepted: Vec<Vec<RuleId>>,
    pub(super) starts: Vec<StateId>,
}

impl Dfa {
    pub(super) fn new(class_count: usize) -> Self {
        Self { class_count, table: Vec::new(), accepted: Vec::new(), starts: Vec::new() }
    }

    /// Adds a state whose steps all lead to the error state.
    pub(super) fn add_state(&mut self, accepted: Vec<RuleId>) -> StateId {
        self.table.resize(self.table.len() + self.class_count, ERROR);
        self.accepted.push(accepted);
        StateId::new(self.accepted.len() - 1)
    }

    pub(super) fn set_next(&mut self, from: StateId, class: CharClassId, to: StateId) {
        self.table[from.index() * self.class_count + class.index()] = to;
    }

    /// Lets the steps that fail `keep` lead to the error state.
    pub(super) fn retain_transitions(&mut self, keep: impl Fn(StateId, StateId) -> bool) {
        for (from, row) in self.table.chunks_mut(self.class_count).enumerate() {
            for to in row.iter_mut().filter(|to| **to != ERROR && !keep(StateId::new(from), **to)) {
                *to = ERROR;
            }
        }
    }

    pub(super) fn set_accepted(&mut self, state: StateId, accepted: Vec<RuleId>) {
        self.accepted[state.index()] = accepted;
    }

    /// The number of states, without the error state.
    pub fn state_count(&self) -> usize {
        self.accepted.len()
    }

    /// The number of character classes.
    pub fn class_count(&self) -> usize {
        self.class_count
    }

    /// All states, ascending.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// The start states. The automaton of a single pattern has one.
    pub fn starts(&self) -> &[StateId] {
        &self.starts
    }

    /// The step from `state` on `class`; `None` is the error state.
    #[inline]
    pub fn next(&self, state: StateId, class: CharClassId) -> Option<StateId> {
        let next = self.table[state.index() * self.class_count + class.index()];
        if next.0 == ERROR.0 { None } else { Some(next) }
    }

    /// The steps from `state` that do not lead to the error state.
    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (CharClassId, StateId)> {
        let row = &self.table[state.index() * self.class_count..][..self.class_count];
        let steps = row.iter().enumerate().filter(|&(_, next)| next.0 != ERROR.0);
        steps.map(|(class, &next)| (CharClassId::new(class), next))
    }

    /// The steps from `state` as edges: each next state once, with the classes that lead to it.
    pub fn edges(&self, state: StateId) -> Vec<(StateId, Vec<CharClassId>)> {
        let mut steps: Vec<_> = self.transitions(state).map(|(class, to)| (to, class)).collect();
        steps.sort_unstable();
        let mut edges: Vec<(StateId, Vec<CharClassId>)> = (steps.chunk_by(|a, b| a.0 == b.0))
            .map(|steps| (steps[0].0, steps.iter().map(|step| step.1).collect()))
            .collect();
        edges.sort_unstable_by_key(|(_, classes)| classes[0]);
        edges
    }

    /// The rules that `state` accepts, the winner first.
    pub fn accepted(&self, state: StateId) -> &[RuleId] {
        &self.accepted[state.index()]
    }

    /// The rule that wins in `state`, if the state accepts.
    pub fn winner(&self, state: StateId) -> Option<RuleId> {
        self.accepted(state).first().copied()
    }

    /// Whether `state` accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        !self.accepted(state).is_empty()
    }
}
