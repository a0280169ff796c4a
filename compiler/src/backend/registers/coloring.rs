//! Gives registers to live ranges, by priority (after Chow and Hennessy).
//!
//! Two ranges interfere if they share the border of a block, so in place of an interference graph,
//! each border has the set of registers that are taken there. The range that saves the most loads
//! and stores chooses first. One is spilled if no register is free at all its borders, or if it
//! would cost the blocks that it crowds more than it saves. Its parts in loops then get a second
//! chance (see `splitting`).

use std::cmp::Reverse;

use super::crossings::{Crossings, Painted};
use super::pressure::Pressure;
use super::ranges::{Border, LiveRange, LiveRanges, Point};
use super::set::RegisterSet;
use super::splitting;
use super::survey::{Survey, Wishes};
use crate::flow::graph::{BlockId, FlowGraph};
use crate::ids::IdVec;
use crate::machine::Register;

pub(super) fn color(
    live: &LiveRanges,
    survey: &Survey,
    pressures: IdVec<BlockId, Pressure>,
    graph: &FlowGraph,
    registers: usize,
) -> Crossings {
    let mut painter = Painter::new(live, survey, pressures, registers);
    let whole = painter.paint(live);
    let is_spilled = |it: &&Painted<'_>| !it.register.is_some() && it.range.needs_slot;
    let spilled: Vec<_> = whole.iter().filter(is_spilled).map(|it| it.range).collect();
    let parts = splitting::split(&spilled, &live.points, survey, graph);
    let mut painted = painter.paint(&parts);
    painted.retain(|part| part.register.is_some());
    painted.extend(whole);
    Crossings::new(&painted, survey)
}

struct Painter<'a> {
    survey: &'a Survey,
    /// A value that gets a register at a block's border is struck from its `read_at_peak`.
    pressures: IdVec<BlockId, Pressure>,
    all: RegisterSet,
    /// By border.
    taken: Vec<RegisterSet>,
    /// By border, the registers that some value there would like best.
    wished: Vec<RegisterSet>,
    /// How many values run through each block in a register, without being read.
    passing: IdVec<BlockId, usize>,
    /// How many values each block reads that it doesn't yet find in a register.
    waiting: IdVec<BlockId, usize>,
    /// How many operands of each block's final branch don't yet have a register at its end.
    untested: IdVec<BlockId, usize>,
    /// By value, the register of its latest range that got one.
    latest: Vec<Register>,
}

impl<'a> Painter<'a> {
    fn new(
        live: &LiveRanges,
        survey: &'a Survey,
        pressures: IdVec<BlockId, Pressure>,
        registers: usize,
    ) -> Self {
        let mut painter = Self {
            survey,
            pressures,
            wished: vec![RegisterSet::EMPTY; 2 * survey.blocks.len()],
            passing: IdVec::filled(0, survey.blocks.len()),
            all: RegisterSet::first(registers),
            taken: vec![RegisterSet::EMPTY; 2 * survey.blocks.len()],
            waiting: IdVec::filled(0, survey.blocks.len()),
            untested: survey
                .blocks
                .iter()
                .map(|it| it.tested.iter().filter(|it| it.is_some()).count())
                .collect(),
            latest: vec![Register::NONE; survey.wishes.len()],
        };
        for mention in survey.mentions.iter().filter(|mention| mention.uses.reads) {
            painter.waiting[mention.block] += 1;
        }
        for range in live.ranges.iter().filter(|range| range.benefit > 0) {
            let wishes: RegisterSet = painter.wishes(range.value).into_iter().collect();
            for point in &live.points[range.points.clone()] {
                let wished = &mut painter.wished[point.border.index()];
                *wished = *wished | wishes;
            }
        }
        painter
    }

    fn paint<'r>(&mut self, live: &'r LiveRanges) -> Vec<Painted<'r>> {
        let mut ranges: Vec<_> = live.ranges.iter().collect();
        ranges.sort_by_key(|range| Reverse(range.benefit));
        let paint = |range: &'r LiveRange| {
            let points = &live.points[range.points.clone()];
            let register = self.choose(range, points);
            register.inspect(|&register| self.take(range.value, points, register));
            Painted { range, points, register: register.unwrap_or(Register::NONE) }
        };
        ranges.into_iter().map(paint).collect()
    }

    fn choose(&self, range: &LiveRange, points: &[Point]) -> Option<Register> {
        let (mut free, mut nearby, mut gain) = (self.all, RegisterSet::EMPTY, range.benefit);
        let mut coveted = RegisterSet::EMPTY;
        for &point in points {
            coveted = coveted | self.wished[point.border.index()];
            free = free - self.taken[point.border.index()];
            nearby = nearby | self.taken[point.border.other().index()];
            gain -= self.crowding_cost(range.value, point);
            if gain <= 0
                || free == RegisterSet::EMPTY
                || self.blocks_branch(range.value, point.border)
            {
                return None;
            }
        }
        let wished = self.wishes(range.value).into_iter().find(|&it| free.contains(it));
        // A register that another value has at the far side of a block may be busy within it.
        let choices = [free - nearby - coveted, free - coveted, free - nearby, free];
        wished.or_else(|| choices.into_iter().find_map(RegisterSet::lowest))
    }

    /// The registers that would save `value` a move, the best first.
    fn wishes(&self, value: Register) -> [Register; 4] {
        let Wishes { register, partner } = self.survey.wishes[value.index()];
        let (own, of_partner) = (self.latest[value.index()], self.latest[partner.wanted.index()]);
        let for_partner = self.survey.wishes[partner.wanted.index()].register.wanted;
        if partner.frequency > register.frequency {
            [own, of_partner, register.wanted, for_partner]
        } else {
            [own, register.wanted, of_partner, for_partner]
        }
    }

    /// A block that is short of registers must store and reload a value that runs through it.
    fn crowding_cost(&self, value: Register, point: Point) -> i64 {
        if !(point.runs_through && point.border.is_start()) {
            return 0;
        }
        let block = point.border.block();
        let (pressure, waiting) = (&self.pressures[block], self.waiting[block]);
        if pressure.full + self.passing[block] + usize::from(!point.is_used) <= self.all.len() {
            return 0;
        }
        // Among the values that the block reads, the earlier ones leave room to load the later.
        let needed = match (point.is_used, waiting) {
            (true, 1) => pressure.local,
            (true, _) => {
                pressure.local + usize::from(pressure.read_at_peak.iter().any(|&it| it != value))
            }
            (false, _) => pressure.local + waiting,
        };
        let held = [point.border, point.border.other()].map(|it| self.taken[it.index()].len());
        let is_crowded = held[0].max(held[1]) + needed >= self.all.len();
        if is_crowded { 2 * self.survey.blocks[block].frequency } else { 0 }
    }

    /// Whether one more register taken at `border` would leave none for an operand of a branch.
    fn blocks_branch(&self, value: Register, border: Border) -> bool {
        !border.is_start()
            && !self.survey.blocks[border.block()].tested.contains(&value)
            && self.taken[border.index()].len() + self.untested[border.block()] >= self.all.len()
    }

    fn take(&mut self, value: Register, points: &[Point], register: Register) {
        self.latest[value.index()] = register;
        for &Point { border, is_used, runs_through } in points {
            self.taken[border.index()].insert(register);
            let block = border.block();
            let read_at_peak = &mut self.pressures[block].read_at_peak;
            if let Ok(at) = read_at_peak.binary_search(&value) {
                read_at_peak.remove(at);
            }
            if border.is_start() {
                self.waiting[block] -= usize::from(is_used);
                self.passing[block] += usize::from(runs_through && !is_used);
            } else {
                self.untested[block] -=
                    usize::from(self.survey.blocks[block].tested.contains(&value));
            }
        }
    }
}
