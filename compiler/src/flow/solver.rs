//! The data-flow solver: a graph and an [`Analysis`] in, a fact for each block out.
//!
//! This is the iterative algorithm. It sweeps over the blocks in reverse postorder (or against it,
//! for a backward analysis), and visits only those whose fact has changed. A few sweeps more than
//! the loops are deep will do for ordinary code.

use super::graph::{BlockId, Edge, FlowGraph};
use super::set::SharedSet;
use crate::ids::IdVec;

/// The steps that an analysis may take for each instruction; ordinary code needs a handful. That
/// keeps the work linear where a fact would creep through a thousand nested loops, one a sweep, or
/// where `goto`s bring together facts that have nothing in common.
const STEPS_PER_INSTRUCTION: usize = 32;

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

    /// Carries `fact` forward along an edge out of `block`. `None` if nothing flows there.
    fn follow(&mut self, _block: BlockId, _edge: Edge, fact: &Self::Fact) -> Option<Self::Fact> {
        Some(fact.clone())
    }

    /// Where two paths join, makes `fact` true of `other`'s path too. Says whether it changed.
    fn merge(&mut self, fact: &mut Self::Fact, other: &Self::Fact) -> bool;

    /// The steps that all merges so far have taken.
    fn merging_steps(&self) -> usize;

    /// Makes unfinished `facts` safe to use. Or returns false, to have the answer at any cost.
    fn give_up(&mut self, facts: &mut Solution<Self::Fact>) -> bool;
}
// ANCHOR_END: analysis

/// The fact with which the analysis enters each block: at its top going forward, at its bottom
/// going backward. `None` for a block that no fact reaches.
pub(crate) type Solution<Fact> = IdVec<BlockId, Option<Fact>>;

// ANCHOR: solve
pub(crate) fn solve<A: Analysis>(graph: &FlowGraph, analysis: &mut A) -> Solution<A::Fact> {
    let mut facts: Solution<_> = graph.blocks.ids().map(|block| analysis.initial(block)).collect();
    let mut worklist = Worklist::new(graph, A::DIRECTION);
    for block in graph.blocks.ids().filter(|&block| facts[block].is_some()) {
        worklist.add(block);
    }

    let length = |block| graph.blocks[block].range().len();
    let budget = STEPS_PER_INSTRUCTION * graph.blocks.ids().map(length).sum::<usize>();
    let (mut steps, mut outgoing) = (0, Vec::new());
    while let Some(block) = worklist.take() {
        steps += length(block);
        if steps + analysis.merging_steps() > budget && analysis.give_up(&mut facts) {
            break;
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
    /// A sweep takes these from the last to the first.
    blocks: Vec<BlockId>,
    /// Where each block stands in `blocks`.
    places: IdVec<BlockId, u32>,
    /// The places of those that wait.
    waiting: SharedSet,
    /// The place of the latest visit.
    now: usize,
}

impl Worklist {
    fn new(graph: &FlowGraph, direction: Direction) -> Self {
        let unreachable = graph.blocks.ids().filter(|&block| !graph.is_reachable(block));
        let mut blocks: Vec<_> = graph.order().iter().copied().chain(unreachable).collect();
        if direction == Direction::Forward {
            blocks.reverse();
        }
        let mut places = IdVec::filled(0, blocks.len());
        (0..).zip(&blocks).for_each(|(place, &block)| places[block] = place);
        Self { waiting: SharedSet::new(blocks.len()), now: blocks.len(), blocks, places }
    }

    fn add(&mut self, block: BlockId) {
        self.waiting.insert(self.places[block] as usize);
    }

    fn take(&mut self) -> Option<BlockId> {
        let below = |end| self.waiting.descending(0..end).next();
        self.now = below(self.now).or_else(|| below(self.blocks.len()))?;
        self.waiting.remove(self.now);
        Some(self.blocks[self.now])
    }
}
