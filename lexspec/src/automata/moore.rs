//! Moore's algorithm: a first partition of a DFA's states in, the coarsest stable one out.
//!
//! Round k parts the states that a word of k characters tells apart. There can be as many rounds
//! as states, so the time is quadratic; real scanners use Hopcroft's algorithm.

use std::collections::BTreeMap;

use super::classes::CharClassId;
use super::dfa::{Dfa, StateId};
use super::limits::{Budget, Exceeded};
use super::log::Log;
use super::refinement::{Part, RefinementStep, Target};

type Block = Vec<StateId>;

// ANCHOR: moore
pub(super) fn refine(
    dfa: &Dfa,
    mut blocks: Vec<Block>,
    budget: &mut Budget,
    log: &mut Log<RefinementStep>,
) -> Result<Vec<Block>, Exceeded> {
    for number in 1.. {
        budget.spend(dfa.state_count() * dfa.class_count())?;
        let round = Round::new(number, dfa, &blocks);
        let mut refined = blocks.clone();
        for class in (0..dfa.class_count()).map(CharClassId::new) {
            let mut parts = Vec::new();
            for block in refined {
                round.split(block, class, &mut parts, log);
            }
            refined = parts;
        }
        if refined.len() == blocks.len() {
            break;
        }
        blocks = refined;
    }
    Ok(blocks)
}
// ANCHOR_END: moore

/// The partition as it was when a round began.
struct Round<'a> {
    number: usize,
    dfa: &'a Dfa,
    blocks: &'a [Block],
    block_of: Vec<usize>,
}

impl<'a> Round<'a> {
    fn new(number: usize, dfa: &'a Dfa, blocks: &'a [Block]) -> Self {
        let mut block_of = vec![0; dfa.state_count()];
        for (index, block) in blocks.iter().enumerate() {
            for state in block {
                block_of[state.index()] = index;
            }
        }
        Self { number, dfa, blocks, block_of }
    }

    /// Groups the states of `block` by the block that `class` leads them to.
    fn split(
        &self,
        block: Block,
        class: CharClassId,
        parts: &mut Vec<Block>,
        log: &mut Log<RefinementStep>,
    ) {
        let target = |state| self.dfa.next(state, class).map(|next| self.block_of[next.index()]);
        if block.iter().all(|&state| target(state) == target(block[0])) {
            parts.push(block);
            return;
        }
        let mut groups: BTreeMap<Option<usize>, Block> = BTreeMap::new();
        for &state in &block {
            groups.entry(target(state)).or_default().push(state);
        }
        let target_sizes: usize = groups.keys().flatten().map(|&to| self.blocks[to].len()).sum();
        log.record(block.len() + target_sizes, || self.step(class, &groups));
        parts.extend(groups.into_values());
    }

    fn step(&self, class: CharClassId, groups: &BTreeMap<Option<usize>, Block>) -> RefinementStep {
        let mut parts: Vec<Part> = (groups.iter())
            .map(|(target, states)| Part {
                states: states.clone(),
                target: target.map_or(Target::Error, |to| Target::Block(self.blocks[to].clone())),
            })
            .collect();
        parts.sort_unstable_by_key(|part| part.states[0]);
        RefinementStep::Split { round: Some(self.number), class, parts }
    }
}
