//! The data-flow solver: a graph and an [`Analysis`] in, a fact for each block out.
//!
//! This is the iterative algorithm. It sweeps over the blocks in reverse postorder (or against it,
//! for a backward analysis), and visits only those whose fact has changed. A few sweeps more than
//! the loops are deep will do for ordinary code.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{BlockId, Edge, FlowGraph};
use crate::ids::IdVec;

/// After this many visits a block gets the fact that is always safe, and so changes no more. That
/// keeps the work linear where a fact would creep through a thousand nested loops, one a sweep.
const MAX_VISITS: u32 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

// ANCHOR: analysis
/// A data-flow problem.
pub(crate) trait Analysis {
    /// What is known at one point of the code.
    type Fact: Clone;
    const DIRECTION: Direction;

    /// The fact that `block` starts with, or `None` if it waits for one from a neighbour.
    fn initial(&mut self, block: BlockId) -> Option<Self::Fact>;

    /// Carries `fact` through `block`.
    fn transfer(&mut self, block: BlockId, fact: &mut Self::Fact);

    /// Carries `fact` forward along an edge out of `block`. `None` if the edge is never taken.
    fn follow(&mut self, _block: BlockId, _edge: Edge, fact: &Self::Fact) -> Option<Self::Fact> {
        Some(fact.clone())
    }

    /// Where two paths join, makes `fact` true of `other`'s path too. Says whether it changed.
    fn merge(&mut self, fact: &mut Self::Fact, other: &Self::Fact) -> bool;

    /// A fact that is safe to assume anywhere, or `None` to have the exact answer at any cost.
    fn safe(&mut self) -> Option<Self::Fact>;
}
// ANCHOR_END: analysis

/// The fact with which the analysis enters each block: at its top going forward, at its bottom
/// going backward. `None` for a block that no fact reaches.
pub(crate) type Solution<Fact> = IdVec<BlockId, Option<Fact>>;

// ANCHOR: solve
pub(crate) fn solve<A: Analysis>(graph: &FlowGraph, analysis: &mut A) -> Solution<A::Fact> {
    let mut facts: Solution<_> = graph.blocks.ids().map(|block| analysis.initial(block)).collect();
    let mut worklist = Worklist::new(graph, A::DIRECTION);
    graph
        .blocks
        .ids()
        .filter(|&block| facts[block].is_some())
        .for_each(|block| worklist.add(block));

    let mut outgoing = Vec::new();
    while let Some((block, visits)) = worklist.take() {
        if visits > MAX_VISITS {
            facts[block] = analysis.safe().or(facts[block].take());
        }
        let Some(fact) = facts[block].clone() else { continue };
        pass_through(graph, analysis, block, fact, &mut outgoing);
        for (neighbour, arriving) in outgoing.drain(..) {
            let changed = match &mut facts[neighbour] {
                Some(known) => analysis.merge(known, &arriving),
                unknown => unknown.replace(arriving).is_none(),
            };
            if changed {
                worklist.add(neighbour);
            }
        }
    }
    facts
}
// ANCHOR_END: solve

/// Carries `fact` through `block`, and lists what arrives at each neighbour beyond it.
fn pass_through<A: Analysis>(
    graph: &FlowGraph,
    analysis: &mut A,
    block: BlockId,
    mut fact: A::Fact,
    outgoing: &mut Vec<(BlockId, A::Fact)>,
) {
    // A block with no neighbour is skipped, so code without jumps costs the solver nothing.
    match A::DIRECTION {
        Direction::Forward if graph.successors(block).next().is_some() => {
            analysis.transfer(block, &mut fact);
            let follow = |(edge, to)| Some((to, analysis.follow(block, edge, &fact)?));
            outgoing.extend(graph.successors(block).filter_map(follow));
        }
        Direction::Backward if graph.predecessors(block).next().is_some() => {
            analysis.transfer(block, &mut fact);
            outgoing.extend(graph.predecessors(block).map(|from| (from, fact.clone())));
        }
        Direction::Forward | Direction::Backward => {}
    }
}

/// The blocks that wait for a visit. One that the sweep has passed waits for the next sweep.
struct Worklist {
    waiting: BinaryHeap<Reverse<(Turn, BlockId)>>,
    entries: IdVec<BlockId, Entry>,
    now: Turn,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    sweep: u32,
    rank: u32,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    /// The block's place in a sweep.
    rank: u32,
    visits: u32,
    is_waiting: bool,
}

impl Worklist {
    fn new(graph: &FlowGraph, direction: Direction) -> Self {
        let count = graph.blocks.len();
        let unreachable = graph.blocks.ids().filter(|&block| !graph.is_reachable(block));
        let mut entries = IdVec::filled(Entry::default(), count);
        for (place, block) in graph.order().iter().copied().chain(unreachable).enumerate() {
            entries[block].rank = match direction {
                Direction::Forward => place + 1,
                Direction::Backward => count - place,
            } as u32;
        }
        Self { waiting: BinaryHeap::new(), entries, now: Turn::default() }
    }

    fn add(&mut self, block: BlockId) {
        let Entry { rank, is_waiting, .. } = &mut self.entries[block];
        if !std::mem::replace(is_waiting, true) {
            let sweep = self.now.sweep + u32::from(*rank <= self.now.rank);
            self.waiting.push(Reverse((Turn { sweep, rank: *rank }, block)));
        }
    }

    /// The next block, and how often it has been taken.
    fn take(&mut self) -> Option<(BlockId, u32)> {
        let Reverse((turn, block)) = self.waiting.pop()?;
        self.now = turn;
        let entry = &mut self.entries[block];
        entry.is_waiting = false;
        entry.visits += 1;
        Some((block, entry.visits))
    }
}
