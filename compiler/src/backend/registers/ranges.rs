//! Liveness between basic blocks: the live ranges of the values that cross them.
//!
//! A value is live from each read backwards, along every path, up to a write. The borders of blocks
//! that this search passes fall into connected parts, the *live ranges*. Each gets a register, or
//! none, by itself. A call cuts a range in two, since no register survives it.
//!
//! With 20,000 values live in 20,000 blocks, the searches would take quadratic time. But few of
//! those values could get a register. So the most used ones go first, and a block admits only so
//! many searches. A value whose search is turned away stays in memory.

use std::cmp::Reverse;
use std::ops::Range;

use super::survey::{BlockFacts, Mention, Survey, Uses};
use crate::backend::code::Vasm;
use crate::flow::graph::{BlockId, FlowGraph};
use crate::ids::{Id, IdVec};
use crate::machine::Register;

/// How many more searches a block admits than there are registers.
const SPARE_SEARCHES: usize = 32;

#[derive(Default)]
pub(super) struct LiveRanges {
    pub(super) ranges: Vec<LiveRange>,
    /// The points of all ranges, one range after the other.
    pub(super) points: Vec<Point>,
    /// The values that each block mentions and leaves alive, sorted by block.
    pub(super) outliving: Vec<(BlockId, Register)>,
}

pub(super) struct LiveRange {
    pub(super) value: Register,
    pub(super) points: Range<usize>,
    /// How many loads and stores a register would save, by the blocks' frequencies.
    pub(super) benefit: i64,
    /// Whether the register may be newer than the slot. If calls are more frequent than writes, it
    /// is cheaper that each write is stored at once.
    pub(super) dirty: bool,
    /// If not, then without a register each reader gets the value from its origin.
    pub(super) needs_slot: bool,
}

/// The start or end of a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Border(u32);

/// A border where a value is live, with what the border's block does to it.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) border: Border,
    /// Whether the block reads the value, for a start; whether it writes it, for an end.
    pub(super) is_used: bool,
    /// Whether the range runs through the block to its other border.
    pub(super) runs_through: bool,
}

pub(super) fn find(
    vasm: &Vasm,
    survey: &Survey,
    graph: &FlowGraph,
    registers: usize,
) -> LiveRanges {
    let weight = |mentions: &&[Mention]| {
        Reverse(mentions.iter().map(|mention| survey.blocks[mention.block].frequency).sum::<i64>())
    };
    let mut values: Vec<_> = survey.mentions.chunk_by(|a, b| a.value == b.value).collect();
    values.sort_by_cached_key(weight);
    let mut finder = Finder {
        vasm,
        survey,
        graph,
        found: LiveRanges::default(),
        value: Register::NONE,
        uses: IdVec::filled(Uses::default(), graph.blocks.len()),
        admissions: IdVec::filled(registers + SPARE_SEARCHES, graph.blocks.len()),
        marks: vec![Mark::default(); 2 * graph.blocks.len()],
        live: Vec::new(),
    };
    values.into_iter().for_each(|mentions| finder.add_ranges(mentions));
    finder.found.outliving.sort_unstable();
    finder.found
}

struct Finder<'a> {
    vasm: &'a Vasm,
    survey: &'a Survey,
    graph: &'a FlowGraph,
    found: LiveRanges,
    /// The value in hand.
    value: Register,
    uses: IdVec<BlockId, Uses>,
    /// How many more searches each block admits.
    admissions: IdVec<BlockId, usize>,
    /// By border.
    marks: Vec<Mark>,
    /// Where the value in hand is live.
    live: Vec<Border>,
}

/// What happens at the borders of a range, by the blocks' frequencies.
#[derive(Default)]
struct Traffic {
    /// A block reads the value before any call. A register avoids a load.
    reads: i64,
    /// A block writes the value after all its calls. A register avoids a store.
    writes: i64,
    /// The value must survive a call, and so be stored if the register is newer than the slot.
    saves: i64,
    /// The value must be loaded after a call, just to be in its register.
    reloads: i64,
}

/// The latest value that was found live at a border, and the latest that has a range there.
#[derive(Clone, Copy, Default)]
struct Mark {
    live: Register,
    gathered: Register,
}

impl Finder<'_> {
    fn add_ranges(&mut self, mentions: &[Mention]) {
        self.value = mentions[0].value;
        mentions.iter().for_each(|mention| self.uses[mention.block] = mention.uses);
        if self.search(mentions) {
            for at in 0..self.live.len() {
                self.gather_range(self.live[at]);
            }
            for mention in mentions {
                if self.is_live(Border::end(mention.block)) {
                    self.found.outliving.push((mention.block, self.value));
                }
            }
        } else {
            self.leave_in_memory(mentions);
        }
        mentions.iter().for_each(|mention| self.uses[mention.block] = Uses::default());
    }

    // ANCHOR: search
    /// Finds where the value is live. Returns false if a block turns the search away.
    fn search(&mut self, mentions: &[Mention]) -> bool {
        self.live.clear();
        for mention in mentions.iter().filter(|mention| mention.uses.reads) {
            self.mark_live(Border::start(mention.block));
        }
        let mut next = 0;
        while let Some(&border) = self.live.get(next) {
            next += 1;
            let block = border.block();
            if border.is_start() {
                let Some(left) = self.admissions[block].checked_sub(1) else { return false };
                self.admissions[block] = left;
                self.graph.predecessors(block).for_each(|from| self.mark_live(Border::end(from)));
            } else if !self.uses[block].writes {
                self.mark_live(Border::start(block));
            }
        }
        true
    }
    // ANCHOR_END: search

    fn mark_live(&mut self, border: Border) {
        if std::mem::replace(&mut self.marks[border.index()].live, self.value) != self.value {
            self.live.push(border);
        }
    }

    fn is_live(&self, border: Border) -> bool {
        self.marks[border.index()].live == self.value
    }

    /// Adds the range that `border` is in, unless that has been done.
    fn gather_range(&mut self, border: Border) {
        let first = self.found.points.len();
        let (mut next, mut traffic) = (first, Traffic::default());
        self.gather(border);
        while let Some(&point) = self.found.points.get(next) {
            next += 1;
            let block = point.border.block();
            self.count_traffic(point.border, &mut traffic);
            if point.border.is_start() {
                self.graph.predecessors(block).for_each(|from| self.gather(Border::end(from)));
            } else {
                self.graph.successors(block).for_each(|(_, to)| self.gather(Border::start(to)));
            }
            if point.runs_through {
                self.gather(point.border.other());
            }
        }
        if next > first {
            self.add_range(first, traffic);
        }
    }

    /// Makes a range of the points from `first` on.
    fn add_range(&mut self, first: usize, Traffic { reads, writes, saves, reloads }: Traffic) {
        let needs_slot = self.vasm.registers[self.value.index()].needs_slot;
        let stores_avoided = if needs_slot { writes - writes.min(saves) } else { 0 };
        self.found.ranges.push(LiveRange {
            value: self.value,
            points: first..self.found.points.len(),
            // A reload may be in vain or to the wrong register, so it weighs more than a later load.
            benefit: reads - reloads - reloads / 4 + stores_avoided,
            dirty: writes > 0 && writes >= saves,
            needs_slot,
        });
    }

    fn gather(&mut self, border: Border) {
        if !self.is_live(border) || self.marks[border.index()].gathered == self.value {
            return;
        }
        self.marks[border.index()].gathered = self.value;
        let uses = self.uses[border.block()];
        let is_cut = uses.writes || self.survey.blocks[border.block()].has_call;
        let is_used = if border.is_start() { uses.reads } else { uses.writes };
        let runs_through = !is_cut && self.is_live(border.other());
        self.found.points.push(Point { border, is_used, runs_through });
    }

    fn count_traffic(&self, border: Border, traffic: &mut Traffic) {
        let uses = self.uses[border.block()];
        let BlockFacts { frequency, has_call, .. } = self.survey.blocks[border.block()];
        if border.is_start() {
            let outlives_block = !uses.writes && self.is_live(border.other());
            let is_saved = has_call && (outlives_block || !uses.reads_early);
            traffic.reads += frequency * i64::from(uses.reads_early);
            traffic.saves += frequency * i64::from(is_saved);
        } else if uses.writes_late {
            traffic.writes += frequency;
        } else if has_call {
            traffic.reloads += frequency;
        }
    }

    /// Takes the value to be live after every block that writes it, with no claim to a register.
    fn leave_in_memory(&mut self, mentions: &[Mention]) {
        let first = self.found.points.len();
        for mention in mentions.iter().filter(|mention| mention.uses.writes) {
            let border = Border::end(mention.block);
            self.found.points.push(Point { border, is_used: true, runs_through: false });
        }
        self.add_range(first, Traffic::default());
    }
}

impl Border {
    pub(super) fn start(block: BlockId) -> Self {
        Self(2 * block.index() as u32)
    }

    pub(super) fn end(block: BlockId) -> Self {
        Self::start(block).other()
    }

    /// The other border of the same block.
    pub(super) fn other(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(super) fn is_start(self) -> bool {
        self.0 & 1 == 0
    }

    pub(super) fn block(self) -> BlockId {
        BlockId::new(self.index() / 2)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}
