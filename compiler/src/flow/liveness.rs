//! Liveness: at each point, the variables whose values may still be read.
//!
//! A backward analysis. An instruction ends the life of what it assigns and begins that of what it
//! reads; where paths part, the sets are united. What lives outside the function is read by each
//! call and at the exit, since the final values of top-level variables are part of the result.

use super::effects::{Effects, Region};
use super::graph::{BlockId, FlowGraph};
use super::set::{SetMerger, SharedSet};
use super::solver::{Analysis, Direction, Solution, solve};
use crate::ids::{Id, IdVec};
use crate::ir::{Callee, Op};

/// Which reads keep a variable alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reads {
    /// Every read, as in the textbook.
    All,
    /// Not those of an instruction that is itself dead. A whole chain of useless computations then
    /// shows at once. In a very large tangle of loops, this may call too much alive.
    Needed,
}

/// The sets hold the indices of variables.
pub(crate) struct Liveness<'a> {
    effects: Effects<'a>,
    graph: &'a FlowGraph,
    reads: Reads,
    outside: SharedSet,
    union: SetMerger,
}

impl<'a> Liveness<'a> {
    pub(crate) fn new(effects: Effects<'a>, graph: &'a FlowGraph, reads: Reads) -> Self {
        let variables = &effects.function.variables;
        let outside = variables.ids().filter(|&id| effects.region(id) != Region::Private);
        let outside = SharedSet::with(variables.len(), outside.map(Id::index));
        Self { effects, graph, reads, outside, union: SetMerger::union() }
    }

    /// What is live at the bottom of each block.
    pub(crate) fn solve(&mut self) -> Solution<SharedSet> {
        solve(self.graph, self)
    }

    // ANCHOR: step
    /// Turns what is live after `op` into what is live before it.
    pub(crate) fn step_back(&mut self, op: &Op, live: &mut SharedSet) {
        if self.reads == Reads::Needed && self.is_dead(op, live) {
            return;
        }
        // Taking `x` out for `x = x + 1` and putting it back would copy a set for nothing.
        if let Some(assigned) = op.assigned().filter(|&it| !op.reads_any(|read| read == it)) {
            live.remove(assigned.index());
        }
        op.for_each_read(|variable| live.insert(variable.index()));
        if let Op::Call { callee: Callee::Function(_), .. } = op {
            self.union.merge(live, &self.outside);
        }
    }

    /// Whether all that `op` does is to store a value that is not among those `live` after it.
    pub(crate) fn is_dead(&self, op: &Op, live: &SharedSet) -> bool {
        let stored = match *op {
            // An array from outside may be read under another name.
            Op::Store { array, .. } if !self.outside.contains(array.index()) => Some(array),
            _ => op.assigned(),
        };
        stored.is_some_and(|variable| !live.contains(variable.index()))
            && !self.effects.is_observable(op)
    }
    // ANCHOR_END: step
}

impl Analysis for Liveness<'_> {
    type Fact = SharedSet;
    const DIRECTION: Direction = Direction::Backward;

    fn initial(&mut self, block: BlockId) -> Option<SharedSet> {
        let nothing = SharedSet::new(self.effects.function.variables.len());
        Some(if self.graph.blocks[block].exits { self.outside.clone() } else { nothing })
    }

    fn transfer(&mut self, block: BlockId, live: &mut SharedSet) {
        let code = &self.effects.function.code[self.graph.blocks[block].range()];
        code.iter().rev().for_each(|instruction| self.step_back(&instruction.op, live));
    }

    fn merge(&mut self, live: &mut SharedSet, other: &SharedSet) -> bool {
        self.union.merge(live, other)
    }

    fn merging_steps(&self) -> usize {
        self.union.steps()
    }

    fn give_up(&mut self, facts: &mut Solution<SharedSet>) -> bool {
        if self.reads == Reads::Needed {
            let count = self.effects.function.variables.len();
            *facts = IdVec::filled(Some(SharedSet::with(count, 0..count)), facts.len());
        }
        self.reads == Reads::Needed
    }
}
