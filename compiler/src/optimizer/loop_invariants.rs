//! Loop-invariant code motion: what is the same in every turn is computed once, before the loop.
//!
//! An instruction leaves each loop around it that changes none of its inputs. Only the computation
//! moves, into a temporary; the assignment to a variable stays, in case the loop never gets to it.
//! An instruction that may fail moves only if it is the first thing that could be observed in its
//! loop. A loop that a `goto` can enter at the side has no "before", and is left alone.

use std::ops::Range;

use super::{Code, Edits, Pass, Reason};
use crate::flow::effects::{Changed, Region};
use crate::flow::loops::{self, Loop};
use crate::ids::IdVec;
use crate::ir::{Op, VariableId};

pub(super) const PASS: Pass = Pass { name: "loop-invariant code motion", run };

fn run(code: &Code, edits: &mut Edits) {
    let graph = code.graph();
    let mut loops = loops::find(graph).into_iter().peekable();
    if loops.peek().is_none() {
        return;
    }
    let mut mover = Mover { code, edits, changes: Changes::new(code), open: Vec::new() };
    for (id, block) in graph.blocks.enumerate() {
        let entered = loops.next_if(|next| next.header == id);
        mover.open.extend(entered.map(|blocks| OpenLoop {
            blocks,
            body: code.body_of(blocks),
            moved: Vec::new(),
        }));
        // Whether each entry into the innermost loop gets here with nothing to show for it.
        let mut comes_first = entered.is_some();
        for at in block.range().filter(|_| graph.is_reachable(id)) {
            let has_moved = mover.visit(at, comes_first);
            comes_first &= has_moved || !code.effects.is_observable(code.op(at));
        }
        while let Some(closed) = mover.open.pop_if(|innermost| innermost.blocks.last == id) {
            mover.close(closed);
        }
    }
}

/// A loop around the instruction at hand.
struct OpenLoop {
    blocks: Loop,
    body: Range<usize>,
    /// What has moved in front of it, and from where.
    moved: Vec<(Op, usize)>,
}

struct Mover<'a, 'e> {
    code: &'a Code<'a>,
    edits: &'a mut Edits<'e>,
    changes: Changes,
    /// From the outermost in.
    open: Vec<OpenLoop>,
}

impl Mover<'_, '_> {
    /// Moves the instruction at `at` out of as many loops as it can leave. Says whether it moved.
    fn visit(&mut self, at: usize, comes_first: bool) -> bool {
        let op = self.code.op(at);
        let (Op::Unary { to, .. }
        | Op::Binary { to, .. }
        | Op::Convert { to, .. }
        | Op::Load { to, .. }) = *op
        else {
            return false;
        };
        // The number of loops, from the outermost in, that it must stay within.
        let mut depth = match self.code.effects.may_fail(op) {
            true => self.open.len() - usize::from(comes_first),
            false => 0,
        };
        op.for_each_read(|input| depth = depth.max(self.loops_changing(input)));
        let Some(left) = self.open.get_mut(depth) else { return false };

        let moved = if self.code.names_one_value(to) {
            self.edits.remove(at);
            self.changes.of_variable[to] = vec![left.body.start - 1];
            op.clone()
        } else {
            let temporary = self.edits.new_temporary(self.code.type_of(to));
            self.edits.replace(at, Op::Copy { to, from: temporary.into() });
            op.with_result(temporary)
        };
        self.edits.explain(at, Reason::Invariant, Some(&moved));
        left.moved.push((moved, at));
        true
    }

    /// How many of the open loops may change `variable`. If one does, so do all around it.
    fn loops_changing(&self, variable: VariableId) -> usize {
        let region = self.code.effects.region(variable);
        let places =
            [&self.changes.of_variable[variable], &self.changes.of_region[region as usize]];
        self.open.partition_point(|open| {
            places.iter().any(|places| {
                let first = places.partition_point(|&at| at < open.body.start);
                places.get(first).is_some_and(|&at| at < open.body.end)
            })
        })
    }

    /// Puts what has moved between the header's labels, where the loop is entered, and a new label
    /// for the jumps back.
    fn close(&mut self, closed: OpenLoop) {
        let OpenLoop { blocks: Loop { header, .. }, body: Range { start, .. }, moved } = closed;
        if moved.is_empty() {
            return;
        }
        moved.into_iter().for_each(|(op, origin)| self.edits.insert(start, op, origin));
        let again = self.edits.new_label();
        self.edits.insert_unwritten(start, Op::Label(again));
        let graph = self.code.graph();
        for source in graph.predecessors(header).filter(|&source| source >= header) {
            let at = graph.blocks[source].last();
            self.edits.replace(at, self.code.op(at).with_target(again));
        }
    }
}

/// The positions of the instructions that may change each variable and region, in order.
struct Changes {
    of_variable: IdVec<VariableId, Vec<usize>>,
    of_region: [Vec<usize>; Region::ALL.len()],
}

impl Changes {
    fn new(code: &Code) -> Self {
        let of_variable = IdVec::filled(Vec::new(), code.function.variables.len());
        let mut changes = Self { of_variable, of_region: Default::default() };
        for (at, op) in code.ops() {
            code.effects.for_each_change(op, |changed| match changed {
                Changed::Variable(variable) => changes.of_variable[variable].push(at),
                Changed::Region(region) => changes.of_region[region as usize].push(at),
            });
        }
        changes
    }
}
