//! Minimization: a DFA in, the smallest DFA with the same outcomes out.
//!
//! States start in one block for each outcome, so those of different symbol classes never merge.
//! A minimizer refines the blocks until no word tells two states of a block apart. Then each
//! block becomes one state.

use foldhash::HashMap;

use super::dfa::{Dfa, StateId};
use super::incoming::Incoming;
use super::limits::{Budget, Exceeded};
use super::log::Log;
use super::reach::reachable;
use super::refinement::RefinementStep;
use super::{hopcroft, moore};

/// The algorithm that refines the partition. Both give the same automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Minimizer {
    /// Splits by the predecessors of one block at a time, in O(n log n).
    #[default]
    Hopcroft,
    /// Splits all blocks in rounds, in O(n²).
    Moore,
}

/// A minimal DFA, and what its states stand for.
#[derive(Clone, Debug)]
pub struct Minimal {
    /// The automaton.
    pub dfa: Dfa,
    /// For each state, the states of the original that it unites, ascending.
    pub blocks: Vec<Vec<StateId>>,
}

pub(super) fn minimize(
    mut dfa: Dfa,
    minimizer: Minimizer,
    budget: &mut Budget,
    log: &mut Log<RefinementStep>,
) -> Result<Minimal, Exceeded> {
    let mut incoming = Incoming::new(&dfa);
    let mut kept = live_states(&dfa, &incoming);
    let dead: Vec<StateId> = dfa.states().filter(|state| !kept[state.index()]).collect();
    if !dead.is_empty() {
        log.record(dead.len(), || RefinementStep::Dead(dead));
        dfa.retain_transitions(|_, to| kept[to.index()]);
        incoming = Incoming::new(&dfa);
        // Even a scan that cannot succeed has to start somewhere.
        for start in dfa.starts() {
            kept[start.index()] = true;
        }
    }
    let blocks = blocks_by_outcome(&dfa, &kept);
    log.record(dfa.state_count(), || RefinementStep::Start(blocks.clone()));
    let blocks = match minimizer {
        Minimizer::Hopcroft => hopcroft::refine(&dfa, &incoming, blocks, log),
        Minimizer::Moore => moore::refine(&dfa, blocks, budget, log)?,
    };
    Ok(merge(&dfa, blocks))
}

/// For each state, whether some word leads from it to an accepting state.
fn live_states(dfa: &Dfa, incoming: &Incoming) -> Vec<bool> {
    let accepting = dfa.states().map(|state| dfa.is_accepting(state)).collect();
    reachable(accepting, |state| incoming.to(StateId::new(state)).iter().map(|step| step.0.index()))
}

fn blocks_by_outcome(dfa: &Dfa, kept: &[bool]) -> Vec<Vec<StateId>> {
    let mut blocks: HashMap<_, Vec<StateId>> = HashMap::default();
    for state in dfa.states().filter(|state| kept[state.index()]) {
        blocks.entry(dfa.accepted(state)).or_default().push(state);
    }
    let mut blocks: Vec<_> = blocks.into_values().collect();
    blocks.sort_unstable();
    blocks
}

/// Makes a state of each block, numbered in the order of their first members.
fn merge(dfa: &Dfa, mut blocks: Vec<Vec<StateId>>) -> Minimal {
    blocks.iter_mut().for_each(|block| block.sort_unstable());
    blocks.sort_unstable();
    let mut merged = Dfa::new(dfa.class_count());
    let mut state_of = vec![StateId(0); dfa.state_count()];
    for block in &blocks {
        let state = merged.add_state(dfa.accepted(block[0]).to_vec());
        block.iter().for_each(|member| state_of[member.index()] = state);
    }
    for (from, block) in merged.states().zip(&blocks) {
        for (class, to) in dfa.transitions(block[0]) {
            merged.set_next(from, class, state_of[to.index()]);
        }
    }
    merged.starts = dfa.starts().iter().map(|start| state_of[start.index()]).collect();
    Minimal { dfa: merged, blocks }
}
