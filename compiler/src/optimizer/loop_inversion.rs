//! Loop inversion: a loop that tests at its top gets a copy of the test at its bottom.
//!
//! ```text
//! L1: ifnot i < n goto L2          ifnot i < n goto L2
//!     body                    L3:  body
//!     goto L1                      if i < n goto L3
//! L2:                         L2:
//! ```
//!
//! That saves a jump in every turn. And the first test now guards the loop, so what is moved out of
//! it doesn't run when the body never does.

use foldhash::HashMap;

use super::{Code, Edits, Pass, Reason};
use crate::flow::graph::{BlockId, FlowGraph};
use crate::ir::{Op, VariableId};

pub(super) const PASS: Pass = Pass { name: "loop inversion", run };

/// The most instructions that are copied for one test.
const MAX_TEST: usize = 12;

fn run(code: &Code, edits: &mut Edits) {
    let graph = code.graph();
    // Where the body of an inner loop begins with the bottom of an outer one, the body's label must
    // come before the outer test. So inner loops go first.
    for (id, header) in graph.blocks.enumerate().rev() {
        if let Op::Branch { test, when, target: exit } = *code.op(header.last())
            && header.range().len() <= MAX_TEST
            && let Some(last) = jumps_back(graph, id).last()
            && let bottom = graph.blocks[last].last()
            && let Op::Jump(_) = code.op(bottom)
        {
            let body = edits.new_label();
            edits.insert_unwritten(header.last() + 1, Op::Label(body));
            redirect_continues(code, edits, id, bottom);
            let repeat = Op::Branch { test, when: !when, target: body };
            edits.explain(header.last(), Reason::TestAtBottom, Some(&repeat));
            copy_test(code, edits, id, &repeat, bottom);
            edits.replace(bottom, Op::Jump(exit));
        }
    }
}

/// The blocks between `header` and the target of its test that jump back to it.
fn jumps_back(graph: &FlowGraph, header: BlockId) -> impl Iterator<Item = BlockId> {
    let exit = graph.blocks[header].target;
    let sources = graph.predecessors(header).filter(|&source| graph.is_reachable(source));
    sources.filter(move |&source| header < source && Some(source) < exit)
}

/// Makes the other jumps back to `header` go to the test that will stand at `bottom`.
fn redirect_continues(code: &Code, edits: &mut Edits, header: BlockId, bottom: usize) {
    let graph = code.graph();
    let again = edits.new_label();
    edits.insert_unwritten(bottom, Op::Label(again));
    for source in jumps_back(graph, header) {
        let at = graph.blocks[source].last();
        if at != bottom {
            edits.replace(at, code.op(at).with_target(again));
        }
    }
}

/// Inserts at `bottom` the instructions of `header`, with `branch` for the last.
fn copy_test(code: &Code, edits: &mut Edits, header: BlockId, branch: &Op, bottom: usize) {
    let header = &code.graph().blocks[header];
    let is_only_here = |variable: VariableId| {
        let mut reads = 0;
        header
            .range()
            .for_each(|at| code.op(at).for_each_read(|read| reads += u32::from(read == variable)));
        code.names_one_value(variable) && reads == code.mentions(variable).reads
    };
    // The copy gets temporaries of its own, so that each still has one assignment.
    let mut renamed: HashMap<VariableId, VariableId> = HashMap::default();
    for at in header.range().filter(|&at| !matches!(code.op(at), Op::Label(_))) {
        let op = if at == header.last() { branch } else { code.op(at) };
        let mut copy = op.with_operands(|variable| renamed.get(&variable).map(|&new| new.into()));
        if let Some(old) = op.assigned().filter(|&assigned| is_only_here(assigned)) {
            let new = edits.new_temporary(code.type_of(old));
            renamed.insert(old, new);
            copy = copy.with_result(new);
        }
        edits.insert(bottom, copy, at);
    }
}
