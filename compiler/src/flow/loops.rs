//! The loops of a control-flow graph.
//!
//! The code keeps the order of the source, so a loop is a stretch of blocks: from the target of a
//! backward jump, its header, to the last block that jumps there. No dominators are needed to see
//! that the header is the only way in: no other block may have a predecessor outside the stretch.

use super::graph::{BlockId, FlowGraph};
use crate::ids::{Id, IdVec};

/// The blocks `header..=last`, which control enters only at `header`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Loop {
    pub(crate) header: BlockId,
    pub(crate) last: BlockId,
}

/// The loops with one entry, in the order of their headers. Two are nested or apart.
pub(crate) fn find(graph: &FlowGraph) -> Vec<Loop> {
    let mut loops = Vec::new();
    // Inner stretches are searched first, and an outer search then steps over each.
    let mut searched: IdVec<BlockId, Option<Stretch>> = IdVec::filled(None, graph.blocks.len());
    for header in graph.blocks.ids().rev() {
        let Some(last) = last_jump_back(graph, header) else { continue };
        let mut stretch = Stretch { end: header, first_source: header, last_source: last };
        while stretch.end < last {
            let block = BlockId::new(stretch.end.index() + 1);
            stretch.end = block;
            graph.predecessors(block).for_each(|source| stretch.enter_from(source));
            if let Some(inner) = searched[block] {
                stretch.end = inner.end;
                stretch.enter_from(inner.first_source);
                stretch.enter_from(inner.last_source);
            }
        }
        if (stretch.first_source, stretch.last_source) == (header, last) {
            loops.push(Loop { header, last });
        }
        searched[header] = Some(stretch);
    }
    loops.reverse();
    loops
}

/// How many loops lie around each block, those with several entries too.
pub(crate) fn depths(graph: &FlowGraph) -> IdVec<BlockId, u32> {
    let mut ending = IdVec::filled(0, graph.blocks.len());
    let mut open = 0;
    let depth = |block| {
        if let Some(last) = last_jump_back(graph, block) {
            open += 1;
            ending[last] += 1;
        }
        let depth = open;
        open -= ending[block];
        depth
    };
    graph.blocks.ids().map(depth).collect()
}

/// The last block that jumps back to `header`, if any does.
fn last_jump_back(graph: &FlowGraph, header: BlockId) -> Option<BlockId> {
    graph.predecessors(header).next_back().filter(|&last| last >= header)
}

/// The blocks after some header up to `end`, and the outermost blocks that lead into them.
#[derive(Clone, Copy)]
struct Stretch {
    end: BlockId,
    first_source: BlockId,
    last_source: BlockId,
}

impl Stretch {
    fn enter_from(&mut self, source: BlockId) {
        self.first_source = self.first_source.min(source);
        self.last_source = self.last_source.max(source);
    }
}
