//! The subset construction: an NFA in, a DFA out.
//!
//! Each state of the DFA stands for the set of NFA states that some word leads to. The states are
//! made and visited first in, first out, which gives them the textbook's order A, B, C, …

use std::collections::hash_map::Entry;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::classes::CharClassId;
use super::closure::Stepper;
use super::dfa::{Dfa, StateId};
use super::limits::{Budget, Exceeded};
use super::log::Log;
use super::nfa::{Nfa, NfaStateId};
use crate::spec::RuleId;

/// A DFA, and what its states stand for.
#[derive(Clone, Debug)]
pub struct Subsets {
    /// The automaton. Each state has all the rules that it accepts.
    pub dfa: Dfa,
    /// For each state its set of NFA states, ascending.
    pub sets: Vec<Rc<[NfaStateId]>>,
}

/// One entry of the table. The ε-closure of `moved` is the set of `to`.
#[derive(Clone, Debug)]
pub struct SubsetStep {
    /// The state being visited.
    pub from: StateId,
    /// The class read.
    pub class: CharClassId,
    /// The NFA states that the class leads to, ascending.
    pub moved: Vec<NfaStateId>,
    /// The next state.
    pub to: StateId,
    /// Whether this step made `to`.
    pub is_new: bool,
}

pub(super) struct SubsetConstruction<'a> {
    nfa: &'a Nfa,
    stepper: Stepper<'a>,
    pub(super) result: Subsets,
    by_set: HashMap<Rc<[NfaStateId]>, StateId>,
    /// Most moves occur again and again; this saves finding their closure each time.
    by_move: HashMap<Rc<[NfaStateId]>, StateId>,
    /// Neighbouring classes mostly make the same move, which then need not even be hashed.
    latest: Option<(Rc<[NfaStateId]>, StateId)>,
}

impl<'a> SubsetConstruction<'a> {
    pub(super) fn new(nfa: &'a Nfa, class_count: usize) -> Self {
        Self {
            nfa,
            stepper: Stepper::new(nfa),
            result: Subsets { dfa: Dfa::new(class_count), sets: Vec::new() },
            by_set: HashMap::default(),
            by_move: HashMap::default(),
            latest: None,
        }
    }

    // ANCHOR: subset_construction
    pub(super) fn run(
        &mut self,
        budget: &mut Budget,
        log: &mut Log<SubsetStep>,
    ) -> Result<(), Exceeded> {
        for &start in &self.nfa.starts {
            let state = self.state_after(&[start], budget)?;
            self.result.dfa.starts.push(state);
        }
        let mut moves = vec![Vec::new(); self.result.dfa.class_count()];
        let mut from = StateId(0);
        while from.index() < self.result.sets.len() {
            self.stepper.moves(&self.result.sets[from.index()], &mut moves, budget)?;
            for (class, moved) in moves.iter().enumerate() {
                // The empty set is the error state, which is left out.
                if !moved.is_empty() {
                    let class = CharClassId::new(class);
                    let known = self.result.sets.len();
                    let to = self.state_after(moved, budget)?;
                    self.result.dfa.set_next(from, class, to);
                    log.record(moved.len() + self.result.sets[to.index()].len(), || {
                        let is_new = to.index() == known;
                        SubsetStep { from, class, moved: ascending(moved), to, is_new }
                    });
                }
            }
            from.0 += 1;
        }
        Ok(())
    }
    // ANCHOR_END: subset_construction

    /// The state for the ε-closure of `moved`, which is made if it is new.
    fn state_after(
        &mut self,
        moved: &[NfaStateId],
        budget: &mut Budget,
    ) -> Result<StateId, Exceeded> {
        if let Some((latest, state)) = &self.latest
            && **latest == *moved
        {
            return Ok(*state);
        }
        if let Some((known, &state)) = self.by_move.get_key_value(moved) {
            self.latest = Some((Rc::clone(known), state));
            return Ok(state);
        }
        let set: Rc<[NfaStateId]> = self.stepper.closure(moved, budget)?.into();
        let state = match self.by_set.entry(set) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let Subsets { dfa, sets } = &mut self.result;
                budget.add_state(dfa.state_count(), dfa.class_count())?;
                sets.push(Rc::clone(new.key()));
                let state = dfa.add_state(self.nfa.accepted_in(new.key()));
                *new.insert(state)
            }
        };
        self.by_move.insert(moved.into(), state);
        Ok(state)
    }
}

fn ascending(states: &[NfaStateId]) -> Vec<NfaStateId> {
    let mut states = states.to_vec();
    states.sort_unstable();
    states.dedup();
    states
}

/// The rule most to blame for the size of a DFA: the one that alone would need the most states
/// to tell the latest `sets` apart, or among equals the one with the most members in them.
pub(super) fn largest_rule(nfa: &Nfa, sets: &[Rc<[NfaStateId]>]) -> RuleId {
    const SAMPLE_MEMBERS: usize = 200_000;
    let mut shares = vec![(HashSet::default(), 0); nfa.rule_starts.len()];
    let mut sampled = 0;
    for set in sets.iter().rev() {
        for share in set.chunk_by(|&a, &b| nfa.owner(a) == nfa.owner(b)) {
            let (distinct, members) = &mut shares[nfa.owner(share[0]).index()];
            distinct.insert(share);
            *members += share.len();
        }
        sampled += set.len();
        if sampled > SAMPLE_MEMBERS {
            break;
        }
    }
    let sizes = shares.iter().map(|(distinct, members)| (distinct.len(), *members));
    RuleId::new(sizes.enumerate().max_by_key(|&(_, size)| size).map_or(0, |(rule, _)| rule))
}
