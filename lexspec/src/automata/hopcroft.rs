//! Hopcroft's algorithm: a first partition of a DFA's states in, the coarsest stable one out.
//!
//! A *splitter* is a block whose predecessors are yet to be looked at. Any block that has both
//! states that step into the splitter on some class, and states that don't, is split. Only the
//! smaller part need become a new splitter, so each state is in one at most log n times.
//!
//! The error state is in no block and never a splitter. That is sound because every block of the
//! first partition is one: what does not step into any of them steps to the error state.

use std::cmp::Reverse;

use super::classes::CharClassId;
use super::dfa::{Dfa, StateId};
use super::incoming::Incoming;
use super::log::Log;
use super::refinement::{Part, RefinementStep, Target};

// ANCHOR: hopcroft
pub(super) fn refine(
    dfa: &Dfa,
    incoming: &Incoming,
    blocks: Vec<Vec<StateId>>,
    log: &mut Log<RefinementStep>,
) -> Vec<Vec<StateId>> {
    let mut splitters: Vec<usize> = (0..blocks.len()).collect();
    splitters.sort_by_key(|&block| Reverse(blocks[block].len()));
    let mut partition = Partition::new(dfa.state_count(), blocks);
    let mut predecessors = Predecessors::new(dfa.class_count());
    while let Some(splitter) = splitters.pop() {
        let splitter = partition.blocks[splitter].clone();
        for class in predecessors.gather(&splitter, incoming) {
            for block in partition.mark(predecessors.take(class)) {
                let (inside, outside) = partition.marked_and_unmarked(block);
                if !outside.is_empty() {
                    let size = inside.len() + outside.len() + splitter.len();
                    log.record(size, || split_step(class, inside, outside, &splitter));
                }
                // If the block is waiting as a splitter, its larger part goes on waiting.
                splitters.extend(partition.split_off_smaller_part(block));
            }
        }
    }
    partition.blocks
}
// ANCHOR_END: hopcroft

fn split_step(
    class: CharClassId,
    inside: &[StateId],
    outside: &[StateId],
    splitter: &[StateId],
) -> RefinementStep {
    let ascending = |states: &[StateId]| {
        let mut states = states.to_vec();
        states.sort_unstable();
        states
    };
    let parts = vec![
        Part { states: ascending(inside), target: Target::Block(ascending(splitter)) },
        Part { states: ascending(outside), target: Target::Elsewhere },
    ];
    RefinementStep::Split { round: None, class, parts }
}

/// The states that step into a splitter, by the class that they read.
struct Predecessors {
    by_class: Vec<Vec<StateId>>,
}

impl Predecessors {
    fn new(class_count: usize) -> Self {
        Self { by_class: vec![Vec::new(); class_count] }
    }

    /// Returns the classes that have any, ascending.
    fn gather(&mut self, splitter: &[StateId], incoming: &Incoming) -> Vec<CharClassId> {
        let mut classes = Vec::new();
        for &state in splitter {
            for &(from, class) in incoming.to(state) {
                if self.by_class[class.index()].is_empty() {
                    classes.push(class);
                }
                self.by_class[class.index()].push(from);
            }
        }
        classes.sort_unstable();
        classes
    }

    fn take(&mut self, class: CharClassId) -> impl Iterator<Item = StateId> {
        self.by_class[class.index()].drain(..)
    }
}

/// A partition in which a split takes time in proportion to the marked states only.
struct Partition {
    /// Each block keeps its marked states at the front.
    blocks: Vec<Vec<StateId>>,
    marked_counts: Vec<usize>,
    places: Vec<Place>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    block: usize,
    index: usize,
}

impl Partition {
    fn new(state_count: usize, blocks: Vec<Vec<StateId>>) -> Self {
        let places = vec![Place::default(); state_count];
        let mut partition = Self { blocks: Vec::new(), marked_counts: Vec::new(), places };
        for block in blocks {
            partition.add_block(block);
        }
        partition
    }

    fn add_block(&mut self, states: Vec<StateId>) -> usize {
        let block = self.blocks.len();
        for (index, state) in states.iter().enumerate() {
            self.places[state.index()] = Place { block, index };
        }
        self.blocks.push(states);
        self.marked_counts.push(0);
        block
    }

    /// Marks distinct states, and returns the blocks that they are in.
    fn mark(&mut self, states: impl Iterator<Item = StateId>) -> Vec<usize> {
        let mut touched = Vec::new();
        for state in states {
            let Place { block, index } = self.places[state.index()];
            if self.blocks[block].len() == 1 {
                continue;
            }
            if self.marked_counts[block] == 0 {
                touched.push(block);
            }
            self.swap(block, index, self.marked_counts[block]);
            self.marked_counts[block] += 1;
        }
        touched
    }

    fn swap(&mut self, block: usize, first: usize, second: usize) {
        let states = &mut self.blocks[block];
        states.swap(first, second);
        self.places[states[first].index()].index = first;
        self.places[states[second].index()].index = second;
    }

    fn marked_and_unmarked(&self, block: usize) -> (&[StateId], &[StateId]) {
        self.blocks[block].split_at(self.marked_counts[block])
    }

    /// Parts the marked from the unmarked states, clears the marks, and returns the new block.
    fn split_off_smaller_part(&mut self, block: usize) -> Option<usize> {
        let marked = std::mem::take(&mut self.marked_counts[block]);
        let size = self.blocks[block].len();
        if marked < size - marked {
            for index in 0..marked {
                self.swap(block, index, size - 1 - index);
            }
        }
        let smaller = self.blocks[block].split_off(marked.max(size - marked));
        (!smaller.is_empty()).then(|| self.add_block(smaller))
    }
}
