//! The control-flow graph: a list of instructions in, its basic blocks and their edges out.
//!
//! A block begins at a label or after a jump, and control enters it only at its top. The graph
//! needs to know of an instruction only where control goes next, so it serves any kind of code.

use std::cell::OnceCell;
use std::ops::Range;

use crate::ids::{Id, IdVec, define_id};
use crate::ir::{Function, Label, Op};

define_id! {
    /// A basic block. Blocks are numbered in the order of the code, from the entry.
    BlockId
}

/// What an instruction means for the flow of control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    Next,
    Label(Label),
    Jump(Label),
    /// Goes to the label or to the next instruction.
    Branch(Label),
    Exit,
}

/// One of the two ways out of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    FallThrough,
    Taken,
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    start: u32,
    end: u32,
    /// The block that control falls into.
    pub(crate) next: Option<BlockId>,
    /// The block that the last instruction jumps or branches to.
    pub(crate) target: Option<BlockId>,
    /// Whether control can leave the code here, by a return or by running off its end.
    pub(crate) exits: bool,
}

#[derive(Debug)]
pub(crate) struct FlowGraph {
    /// Empty only if the code is.
    pub(crate) blocks: IdVec<BlockId, Block>,
    order: Vec<BlockId>,
    reachable: IdVec<BlockId, bool>,
    incoming: OnceCell<Incoming>,
}

#[derive(Debug)]
struct Incoming {
    /// Every edge as (to, from), sorted.
    edges: Vec<(BlockId, BlockId)>,
    /// Where the edges into each block begin.
    starts: Vec<u32>,
}

impl FlowGraph {
    pub(crate) fn of(function: &Function) -> Self {
        let controls = function.code.iter().map(|instruction| match instruction.op {
            Op::Label(label) => Control::Label(label),
            Op::Jump(label) => Control::Jump(label),
            Op::Branch { target, .. } => Control::Branch(target),
            Op::Return(_) => Control::Exit,
            _ => Control::Next,
        });
        Self::build(controls, function.label_count)
    }

    pub(crate) fn build(code: impl Iterator<Item = Control>, label_count: usize) -> Self {
        let mut labelled = IdVec::filled(None, label_count);
        // Where each block ends, and with what.
        let mut ends: IdVec<BlockId, (u32, Control)> = IdVec::default();
        let (mut at, mut start, mut only_labels) = (0, 0, true);
        for control in code {
            match control {
                Control::Next => only_labels = false,
                Control::Label(label) => {
                    if !only_labels {
                        ends.push((at, Control::Next));
                        (start, only_labels) = (at, true);
                    }
                    labelled[label] = Some(ends.next_id());
                }
                Control::Jump(_) | Control::Branch(_) | Control::Exit => {
                    ends.push((at + 1, control));
                    (start, only_labels) = (at + 1, true);
                }
            }
            at += 1;
        }
        if start < at {
            ends.push((at, Control::Next));
        }
        Self::connect(&ends, &labelled)
    }

    fn connect(
        ends: &IdVec<BlockId, (u32, Control)>,
        labelled: &IdVec<Label, Option<BlockId>>,
    ) -> Self {
        let mut start = 0;
        let blocks = ends.enumerate().map(|(id, &(end, last))| {
            let falls = matches!(last, Control::Next | Control::Branch(_));
            let is_last = id.index() + 1 == ends.len();
            Block {
                start: std::mem::replace(&mut start, end),
                end,
                next: (falls && !is_last).then(|| BlockId::new(id.index() + 1)),
                target: match last {
                    Control::Jump(label) | Control::Branch(label) => labelled[label],
                    _ => None,
                },
                exits: last == Control::Exit || (falls && is_last),
            }
        });
        let blocks = blocks.collect();
        let (order, reachable) = search_depth_first(&blocks);
        Self { blocks, order, reachable, incoming: OnceCell::new() }
    }

    /// The reachable blocks in reverse postorder: loops aside, each comes after its predecessors.
    pub(crate) fn order(&self) -> &[BlockId] {
        &self.order
    }

    pub(crate) fn is_reachable(&self, block: BlockId) -> bool {
        self.reachable[block]
    }

    pub(crate) fn successors(&self, block: BlockId) -> impl Iterator<Item = (Edge, BlockId)> {
        let Block { next, target, .. } = self.blocks[block];
        let next = next.map(|next| (Edge::FallThrough, next));
        next.into_iter().chain(target.map(|target| (Edge::Taken, target)))
    }

    /// In the order of the code.
    pub(crate) fn predecessors(&self, block: BlockId) -> impl DoubleEndedIterator<Item = BlockId> {
        let Incoming { edges, starts } = self.incoming.get_or_init(|| self.reverse_edges());
        let range = starts[block.index()] as usize..starts[block.index() + 1] as usize;
        edges[range].iter().map(|&(_, from)| from)
    }

    fn reverse_edges(&self) -> Incoming {
        let leaving = |from| self.successors(from).map(move |(_, to)| (to, from));
        let mut edges: Vec<_> = self.blocks.ids().flat_map(leaving).collect();
        edges.sort_unstable();
        edges.dedup();
        let start = |block| edges.partition_point(|(to, _)| to.index() < block) as u32;
        let starts = (0..=self.blocks.len()).map(start).collect();
        Incoming { edges, starts }
    }
}

impl BlockId {
    pub(crate) const ENTRY: Self = Self(0);
}

impl Block {
    /// The positions of its instructions in the code. Never empty.
    pub(crate) fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn last(&self) -> usize {
        self.end as usize - 1
    }
}

/// The reverse postorder from the entry, and which blocks are in it.
fn search_depth_first(blocks: &IdVec<BlockId, Block>) -> (Vec<BlockId>, IdVec<BlockId, bool>) {
    let mut seen = IdVec::filled(false, blocks.len());
    let mut order = Vec::with_capacity(blocks.len());
    let mut path: Vec<BlockId> = blocks.ids().take(1).collect();
    while let Some(&block) = path.last() {
        seen[block] = true;
        // The target is finished first, so that structured code keeps its order.
        let successors = [blocks[block].target, blocks[block].next];
        match successors.into_iter().flatten().find(|&successor| !seen[successor]) {
            Some(successor) => path.push(successor),
            None => order.extend(path.pop()),
        }
    }
    order.reverse();
    (order, seen)
}
