//! Availability: which claims about variables are sure to hold at each point.
//!
//! An instruction makes a claim: "`x` is a copy of `y`", "`t` holds `a + b`", "`i < n` is true". The
//! claim is available where every path has passed that instruction and changed none of its
//! variables since. This is a forward analysis, with intersection where paths join.
//!
//! The textbook has one bit a claim, and an assignment clears the bits of all claims about its
//! variable: thousands, in a large function. Here a claim has one bit for each of its variables,
//! and holds if all are set. The bits of one variable lie side by side, and go in one step.

use std::ops::Range;

use super::effects::{Changed, Effects, Slots};
use super::graph::{BlockId, Edge, FlowGraph};
use super::set::{SetMerger, SharedSet};
use super::solver::{Analysis, Direction, Solution, solve};
use crate::ids::{Id, IdVec, define_id};
use crate::ir::VariableId;

define_id! {
    /// A claim, numbered in the order of the code.
    ClaimId
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    /// The position of the instruction that makes it.
    pub(crate) at: usize,
    /// For a branch, the edge on which it is made.
    pub(crate) edge: Option<Edge>,
    /// The variable that holds the value which the claim is about.
    pub(crate) holder: Option<VariableId>,
    /// The variables which that value is computed from.
    pub(crate) inputs: [Option<VariableId>; 2],
}

/// The part that a variable has in a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Holder,
    Input,
}

/// Visits each reachable instruction, by position, with what is available just before it. An
/// instruction is visited after those that lie on every path to it.
pub(crate) fn walk(
    effects: Effects,
    graph: &FlowGraph,
    claims: &IdVec<ClaimId, Claim>,
    mut visit: impl FnMut(usize, Available),
) {
    if claims.len() == 0 {
        return;
    }
    let bits = Bits::new(effects, claims);
    let intersection = SetMerger::intersection();
    let mut analysis = Availability { effects, graph, claims, bits: &bits, intersection };
    let mut solution = solve(graph, &mut analysis);
    for &block in graph.order() {
        let Some(mut set) = solution[block].take() else { continue };
        for at in graph.blocks[block].range() {
            visit(at, Available { bits: &bits, set: &set });
            analysis.step(at, &mut set);
        }
    }
}

/// What is available at one point.
#[derive(Clone, Copy)]
pub(crate) struct Available<'a> {
    bits: &'a Bits,
    set: &'a SharedSet,
}

impl Available<'_> {
    pub(crate) fn holds(self, claim: ClaimId) -> bool {
        self.all_set(&self.bits.of_claim[claim])
    }

    /// Whether the claim holds, but for its holder, which may have changed.
    pub(crate) fn inputs_unchanged(self, claim: ClaimId) -> bool {
        self.all_set(&self.bits.of_claim[claim][1..])
    }

    /// The claims that `variable`, in this role, has not spoilt. The last in the code comes first.
    pub(crate) fn claims_of(
        self,
        variable: VariableId,
        role: Role,
    ) -> impl Iterator<Item = ClaimId> {
        let group = self.bits.group(variable, role);
        let bits = self.set.descending(self.bits.of_groups(group..group + 1));
        bits.map(move |bit| self.bits.owners[bit])
    }

    /// The claims that the instruction at `at` makes.
    pub(crate) fn made_at(self, at: usize) -> impl Iterator<Item = ClaimId> {
        self.bits.made_at(at)
    }

    fn all_set(self, bits: &[Option<u32>]) -> bool {
        bits.iter().flatten().all(|&bit| self.set.contains(bit as usize))
    }
}

/// The numbering of the bits. Those of one variable in one role form a group.
struct Bits {
    slots: Slots,
    /// The bit of the holder, then those of the inputs.
    of_claim: IdVec<ClaimId, [Option<u32>; 3]>,
    owners: Vec<ClaimId>,
    group_starts: Vec<u32>,
    /// By position: the first claim of this instruction or a later one.
    first_claims: Vec<u32>,
}

impl Bits {
    fn new(effects: Effects, claims: &IdVec<ClaimId, Claim>) -> Self {
        let slots = Slots::new(effects);
        let groups = |claim: &Claim| {
            let [left, right] = claim.inputs;
            let parts = [(claim.holder, Role::Holder), (left, Role::Input), (right, Role::Input)];
            parts.map(|(variable, role)| Some(group(&slots, variable?, role)))
        };
        // A counting sort of the bits by their group.
        let group_starts = starts(2 * slots.count(), claims.iter().flat_map(groups).flatten());
        let mut next = group_starts.clone();
        let mut owners = vec![ClaimId::new(0); next[2 * slots.count()] as usize];
        let mut take_bit = |claim, group: usize| {
            owners[next[group] as usize] = claim;
            next[group] += 1;
            next[group] - 1
        };
        let number = |(id, claim)| groups(claim).map(|group| Some(take_bit(id, group?)));
        let of_claim = claims.enumerate().map(number).collect();
        let first_claims = starts(effects.function.code.len(), claims.iter().map(|claim| claim.at));
        Self { slots, of_claim, owners, group_starts, first_claims }
    }

    fn group(&self, variable: VariableId, role: Role) -> usize {
        group(&self.slots, variable, role)
    }

    fn of_groups(&self, groups: Range<usize>) -> Range<usize> {
        self.group_starts[groups.start] as usize..self.group_starts[groups.end] as usize
    }

    fn made_at(&self, at: usize) -> impl Iterator<Item = ClaimId> + use<> {
        (self.first_claims[at] as usize..self.first_claims[at + 1] as usize).map(ClaimId::new)
    }

    fn spoilt_by(&self, changed: Changed) -> Range<usize> {
        let slots = self.slots.range(changed);
        self.of_groups(2 * slots.start..2 * slots.end)
    }
}

fn group(slots: &Slots, variable: VariableId, role: Role) -> usize {
    2 * slots.of(variable) + role as usize
}

/// For each number up to and including `limit`, how many of `keys` are less.
fn starts(limit: usize, keys: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut starts = vec![0; limit + 1];
    keys.for_each(|key| starts[key + 1] += 1);
    (0..limit).for_each(|key| starts[key + 1] += starts[key]);
    starts
}

struct Availability<'a> {
    effects: Effects<'a>,
    graph: &'a FlowGraph,
    claims: &'a IdVec<ClaimId, Claim>,
    bits: &'a Bits,
    intersection: SetMerger,
}

impl Availability<'_> {
    /// Kills the claims about what the instruction changes, then generates its own.
    fn step(&self, at: usize, set: &mut SharedSet) {
        let op = &self.effects.function.code[at].op;
        self.effects.for_each_change(op, |changed| set.remove_range(self.bits.spoilt_by(changed)));
        self.generate(at, None, set);
    }

    fn generate(&self, at: usize, edge: Option<Edge>, set: &mut SharedSet) {
        for claim in self.bits.made_at(at).filter(|&claim| self.claims[claim].edge == edge) {
            self.bits.of_claim[claim].iter().flatten().for_each(|&bit| set.insert(bit as usize));
        }
    }
}

impl Analysis for Availability<'_> {
    type Fact = SharedSet;
    const DIRECTION: Direction = Direction::Forward;

    fn initial(&mut self, block: BlockId) -> Option<SharedSet> {
        (block == BlockId::ENTRY).then(|| SharedSet::new(self.bits.owners.len()))
    }

    fn transfer(&mut self, block: BlockId, set: &mut SharedSet) {
        self.graph.blocks[block].range().for_each(|at| self.step(at, set));
    }

    fn follow(&mut self, block: BlockId, edge: Edge, set: &SharedSet) -> Option<SharedSet> {
        let mut set = set.clone();
        self.generate(self.graph.blocks[block].last(), Some(edge), &mut set);
        Some(set)
    }

    fn merge(&mut self, set: &mut SharedSet, other: &SharedSet) -> bool {
        self.intersection.merge(set, other)
    }

    fn merging_steps(&self) -> usize {
        self.intersection.steps()
    }

    fn give_up(&mut self, facts: &mut Solution<SharedSet>) -> bool {
        *facts = IdVec::filled(Some(SharedSet::new(self.bits.owners.len())), facts.len());
        true
    }
}
