//! Sums up what each basic block does with the values that cross between blocks.

use crate::backend::code::{Action, Line, Vasm};
use crate::flow::graph::{BlockId, FlowGraph};
use crate::flow::loops;
use crate::ids::IdVec;
use crate::machine::{Operation, Register};

/// A loop is guessed to run this many times. Deeper than `MAX_DEPTH`, all loops count alike.
const ROUNDS: i64 = 8;
const MAX_DEPTH: u32 = 8;

pub(super) struct Survey {
    pub(super) blocks: IdVec<BlockId, BlockFacts>,
    /// One for each value and block that mentions it, sorted by value.
    pub(super) mentions: Vec<Mention>,
    /// By value.
    pub(super) wishes: Vec<Wishes>,
}

pub(super) struct BlockFacts {
    /// A guess at how often the block runs.
    pub(super) frequency: i64,
    pub(super) has_call: bool,
    /// The different values that the final branch reads, then `NONE`.
    pub(super) tested: [Register; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub(super) value: Register,
    pub(super) block: BlockId,
    pub(super) uses: Uses,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    /// The block reads the value that it is entered with.
    pub(super) reads: bool,
    /// It does so before any call.
    pub(super) reads_early: bool,
    pub(super) writes: bool,
    /// It writes the value after all its calls.
    pub(super) writes_late: bool,
}

/// What would save a value a move. Of several wishes of a kind, the most frequent one is kept.
#[derive(Clone, Copy, Default)]
pub(super) struct Wishes {
    /// The register that the value arrives or is passed in.
    pub(super) register: Wish,
    /// A value that it is copied from or to.
    pub(super) partner: Wish,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Wish {
    pub(super) wanted: Register,
    pub(super) frequency: i64,
}

pub(super) fn survey(vasm: &Vasm, graph: &FlowGraph) -> Survey {
    let mut surveyor = Surveyor {
        vasm,
        mentions: Vec::new(),
        wishes: vec![Wishes::default(); vasm.registers.len()],
        latest_mention: vec![usize::MAX; vasm.registers.len()],
    };
    let depths = loops::depths(graph);
    let blocks = graph.blocks.enumerate().map(|(id, block)| {
        let lines = &vasm.code.body[block.range()];
        let last = &vasm.code.body[block.last()];
        let [left, right, _] =
            if last.jump_target().is_some() { last.inputs } else { [Register::NONE; 3] };
        let frequency = ROUNDS.pow(depths[id].min(MAX_DEPTH));
        lines.iter().for_each(|line| surveyor.note_wish(line, frequency));
        BlockFacts {
            frequency,
            has_call: surveyor.note_mentions(id, lines),
            tested: [left, if left == right { Register::NONE } else { right }],
        }
    });
    let blocks = blocks.collect();
    surveyor.mentions.sort_by_key(|mention| mention.value);
    Survey { blocks, mentions: surveyor.mentions, wishes: surveyor.wishes }
}

struct Surveyor<'a> {
    vasm: &'a Vasm,
    mentions: Vec<Mention>,
    wishes: Vec<Wishes>,
    /// By value, an index into `mentions`.
    latest_mention: Vec<usize>,
}

impl Surveyor<'_> {
    /// Returns whether the block has a call.
    fn note_mentions(&mut self, block: BlockId, lines: &[Line]) -> bool {
        let first_call = lines.iter().position(Line::is_call);
        let last_call = first_call.and_then(|_| lines.iter().rposition(Line::is_call));
        for (at, line) in lines.iter().enumerate() {
            for value in line.reads() {
                if let Some(uses) = self.uses(value, block).filter(|uses| !uses.writes) {
                    uses.reads = true;
                    uses.reads_early |= first_call.is_none_or(|call| at < call);
                }
            }
            if let Some(uses) = self.uses(line.result, block) {
                uses.writes = true;
                uses.writes_late = last_call.is_none_or(|call| at > call);
            }
        }
        first_call.is_some()
    }

    #[inline]
    fn uses(&mut self, value: Register, block: BlockId) -> Option<&mut Uses> {
        if !self.vasm.registers[value.index()].crosses_blocks {
            return None;
        }
        let latest = &mut self.latest_mention[value.index()];
        if self.mentions.get(*latest).is_none_or(|mention| mention.block != block) {
            *latest = self.mentions.len();
            self.mentions.push(Mention { value, block, uses: Uses::default() });
        }
        Some(&mut self.mentions[*latest].uses)
    }

    fn note_wish(&mut self, line: &Line, frequency: i64) {
        let (result, input) = (line.result, line.inputs[0]);
        let note = |wish: &mut Wish, wanted| {
            if frequency > wish.frequency {
                *wish = Wish { wanted, frequency };
            }
        };
        match line.action {
            Action::Receive(register) => note(&mut self.wishes[result.index()].register, register),
            Action::Pass(register) => note(&mut self.wishes[input.index()].register, register),
            Action::Machine(Operation::Move) => {
                note(&mut self.wishes[result.index()].partner, input);
                note(&mut self.wishes[input.index()].partner, result);
            }
            _ => {}
        }
    }
}
