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

use super::survey::{Mention, Survey, Uses};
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
}

pub(super) struct LiveRange {
    pub(super) value: Register,
    pub(super) points: Range<usize>,
    /// How many loads and stores a register would save, by the blocks' frequencies.
    pub(super) benefit: i64,
    /// Whether the value is written within the range, and not only loaded from its slot.
    pub(super) dirty: bool,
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

pub(super) fn find(survey: &Survey, graph: &FlowGraph, registers: usize) -> LiveRanges {
    let weight = |mentions: &&[Mention]| {
        Reverse(mentions.iter().map(|mention| survey.blocks[mention.block].frequency).sum::<i64>())
    };
    let mut values: Vec<_> = survey.mentions.chunk_by(|a, b| a.value == b.value).collect();
    values.sort_by_cached_key(weight);
    let mut finder = Finder {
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
    finder.found
}

struct Finder<'a> {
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
        let mut range =
            LiveRange { value: self.value, points: first..first, benefit: 0, dirty: false };
        self.gather(border);
        while let Some(&point) = self.found.points.get(range.points.end) {
            range.points.end += 1;
            let block = point.border.block();
            range.benefit += self.saving(point.border) * self.survey.blocks[block].frequency;
            if point.border.is_start() {
                self.graph.predecessors(block).for_each(|from| self.gather(Border::end(from)));
            } else {
                range.dirty |= self.uses[block].writes_late;
                self.graph.successors(block).for_each(|(_, to)| self.gather(Border::start(to)));
            }
            if point.runs_through {
                self.gather(point.border.other());
            }
        }
        if !range.points.is_empty() {
            self.found.ranges.push(range);
        }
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

    /// How many loads and stores the block does without, if the value is in a register at `border`.
    fn saving(&self, border: Border) -> i64 {
        let uses = self.uses[border.block()];
        let has_call = self.survey.blocks[border.block()].has_call;
        if border.is_start() {
            let outlives_block = !uses.writes && self.is_live(border.other());
            let is_stored = has_call && (outlives_block || !uses.reads_early);
            i64::from(uses.reads_early) - i64::from(is_stored)
        } else if uses.writes_late {
            1
        } else {
            -i64::from(has_call)
        }
    }

    /// Takes the value to be live after every block that writes it, with no claim to a register.
    fn leave_in_memory(&mut self, mentions: &[Mention]) {
        let LiveRanges { ranges, points } = &mut self.found;
        let first = points.len();
        for mention in mentions.iter().filter(|mention| mention.uses.writes) {
            points.push(Point {
                border: Border::end(mention.block),
                is_used: true,
                runs_through: false,
            });
        }
        ranges.push(LiveRange {
            value: self.value,
            points: first..points.len(),
            benefit: 0,
            dirty: true,
        });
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
