//! Which earlier lines have left their values in registers, on every way to the present line.
//!
//! At `-O0` those are the lines of the present basic block since its last call. `-O1` also looks
//! across jumps that go forwards. What such a jump may skip is a *gap*; every other line since the
//! last call or loop header is sure to have run.

use std::ops::Range;

use crate::ids::IdVec;
use crate::ir::Label;

#[derive(Default)]
pub(super) struct Freshness {
    looks_across_blocks: bool,
    /// No line before this one is fresh.
    from: usize,
    /// In ascending order, and apart.
    gaps: Vec<Range<usize>>,
    pub(super) arrivals: IdVec<Label, Arrivals>,
}

/// The jumps to one label.
#[derive(Clone, Copy, Default)]
pub(super) struct Arrivals {
    /// The line after the first jump so far.
    pub(super) first_jump: Option<usize>,
    /// Where the last jump backwards stands in the three-address code.
    pub(super) last_jump_back: Option<usize>,
    /// No line before this one is fresh at all the jumps so far.
    fresh_from: usize,
}

impl Arrivals {
    /// Whether a jump is known to go to the label. For a jump forwards, that is learnt on the way.
    pub(super) fn is_wanted(self) -> bool {
        self.first_jump.is_some() || self.last_jump_back.is_some()
    }
}

impl Freshness {
    pub(super) fn reset(&mut self, label_count: usize, looks_across_blocks: bool) {
        (self.looks_across_blocks, self.from) = (looks_across_blocks, 0);
        self.gaps.clear();
        self.arrivals = IdVec::filled(Arrivals::default(), label_count);
    }

    #[inline]
    pub(super) fn includes(&self, line: usize) -> bool {
        line >= self.from && (self.gaps.is_empty() || !self.is_in_gap(line))
    }

    fn is_in_gap(&self, line: usize) -> bool {
        let next_gap = self.gaps.get(self.gaps.partition_point(|gap| gap.end <= line));
        next_gap.is_some_and(|gap| gap.start <= line)
    }

    /// A call has taken all registers. Here and below, `next` is the line that comes next.
    pub(super) fn forget(&mut self, next: usize) {
        self.from = next;
    }

    pub(super) fn jump(&mut self, label: Label, next: usize) {
        let arrivals = &mut self.arrivals[label];
        arrivals.first_jump.get_or_insert(next);
        arrivals.fresh_from = arrivals.fresh_from.max(self.from);
        if !self.looks_across_blocks {
            self.forget(next);
        }
    }

    /// `falls_in` says whether control can also come from the line above the label.
    pub(super) fn label(&mut self, label: Label, falls_in: bool, next: usize) {
        match self.arrivals[label] {
            Arrivals { first_jump: Some(mut start), last_jump_back: None, fresh_from }
                if self.looks_across_blocks =>
            {
                self.from = if falls_in { fresh_from.max(self.from) } else { fresh_from };
                while let Some(gap) = self.gaps.pop_if(|gap| gap.end >= start) {
                    start = start.min(gap.start);
                }
                self.gaps.push(start..next);
            }
            _ => self.forget(next),
        }
    }
}
