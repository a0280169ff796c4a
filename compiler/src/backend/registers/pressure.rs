//! How many registers each basic block needs for itself: the most values that are live at once.

use crate::backend::code::{Line, Vasm};
use crate::flow::graph::{BlockId, FlowGraph};
use crate::ids::IdVec;
use crate::machine::Register;

#[derive(Default)]
pub(super) struct Pressure {
    /// Counting the values that stay within the block.
    pub(super) local: usize,
    /// The values from outside that are read while that many are live, sorted. If one of them
    /// must be loaded there, it needs one register more.
    pub(super) read_at_peak: Vec<Register>,
    /// Counting all values that the block mentions.
    pub(super) full: usize,
}

/// `outliving` has the values that each block mentions and leaves alive, sorted by block.
pub(super) fn measure(
    vasm: &Vasm,
    graph: &FlowGraph,
    mut outliving: &[(BlockId, Register)],
) -> IdVec<BlockId, Pressure> {
    let mut live =
        LiveValues { vasm, is_live: vec![false; vasm.registers.len()], all: 0, local: 0 };
    let pressures = graph.blocks.enumerate().map(|(id, block)| {
        let own;
        (own, outliving) = outliving.split_at(outliving.iter().take_while(|it| it.0 == id).count());
        let lines = &vasm.code.body[block.range()];
        own.iter().for_each(|&(_, value)| live.set(value, true));
        let pressure = live.walk_back(lines);
        lines.iter().flat_map(Line::reads).for_each(|value| live.set(value, false));
        pressure
    });
    pressures.collect()
}

struct LiveValues<'a> {
    vasm: &'a Vasm,
    is_live: Vec<bool>,
    all: usize,
    local: usize,
}

impl LiveValues<'_> {
    fn walk_back(&mut self, lines: &[Line]) -> Pressure {
        let mut most = Pressure { full: self.all, ..Pressure::default() };
        for line in lines.iter().rev() {
            self.set(line.result, false);
            line.reads().for_each(|value| self.set(value, true));
            if self.local > most.local {
                most.local = self.local;
                most.read_at_peak.clear();
            }
            if self.local == most.local {
                most.read_at_peak.extend(line.reads().filter(|&value| self.crosses_blocks(value)));
            }
            most.full = most.full.max(self.all);
        }
        most.read_at_peak.sort_unstable();
        most.read_at_peak.dedup();
        most
    }

    #[inline]
    fn set(&mut self, value: Register, is_live: bool) {
        let was_live = std::mem::replace(&mut self.is_live[value.index()], is_live);
        let change = isize::from(is_live) - isize::from(was_live);
        let local_change = if self.crosses_blocks(value) { 0 } else { change };
        self.all = self.all.wrapping_add_signed(change);
        self.local = self.local.wrapping_add_signed(local_change);
    }

    #[inline]
    fn crosses_blocks(&self, value: Register) -> bool {
        self.vasm.registers[value.index()].crosses_blocks
    }
}
