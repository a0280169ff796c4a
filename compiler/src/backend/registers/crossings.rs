//! What the coloring tells each block: where the values are at its start, and must be at its end.
//!
//! The coloring decides range by range, and the blocks ask border by border.

use super::ranges::{Border, LiveRange, Point};
use super::survey::Survey;
use crate::flow::graph::BlockId;
use crate::machine::Register;

/// A live range with its register.
pub(super) struct Painted<'a> {
    pub(super) range: &'a LiveRange,
    pub(super) points: &'a [Point],
    /// `NONE` if the range is spilled.
    pub(super) register: Register,
}

/// A value that is live where a block begins or ends.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Crossing {
    pub(super) value: Register,
    /// `NONE` if it is in its slot in the frame.
    pub(super) register: Register,
    /// Whether the register may be newer than the slot.
    pub(super) dirty: bool,
}

/// For each border, the values that a block must know of there.
pub(super) struct Crossings {
    crossings: Vec<Crossing>,
    /// By border, where its crossings begin; and one more for the end.
    starts: Vec<usize>,
}

impl Crossings {
    /// Sorts the points by border, by counting. At each, those of earlier ranges come later, and
    /// so a part that has a register overrules its whole.
    pub(super) fn new(ranges: &[Painted<'_>], survey: &Survey) -> Self {
        // A value in memory concerns only a block that may hold a newer copy, and must store that.
        let may_be_newer = |point: &Point| {
            !point.border.is_start()
                && (point.is_used || survey.blocks[point.border.block()].has_call)
        };
        let all = || {
            ranges.iter().flat_map(|&Painted { range, points, register }| {
                let crossing = Crossing { value: range.value, register, dirty: range.dirty };
                let points = points.iter().filter(move |point| {
                    register.is_some() || (range.needs_slot && may_be_newer(point))
                });
                points.map(move |point| (point.border.index(), crossing))
            })
        };
        let mut starts = vec![0; 2 * survey.blocks.len() + 1];
        all().for_each(|(border, _)| starts[border] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut crossings = vec![Crossing::default(); total];
        all().for_each(|(border, crossing)| {
            starts[border] -= 1;
            crossings[starts[border]] = crossing;
        });
        Self { crossings, starts }
    }

    /// The values that are in registers at the start of `block`.
    pub(super) fn entering(&self, block: BlockId) -> &[Crossing] {
        self.at(Border::start(block))
    }

    /// The values that `block` must leave in registers or in their slots.
    pub(super) fn leaving(&self, block: BlockId) -> &[Crossing] {
        self.at(Border::end(block))
    }

    fn at(&self, border: Border) -> &[Crossing] {
        &self.crossings[self.starts[border.index()]..self.starts[border.index() + 1]]
    }
}
