//! Unreachable code: the blocks that no path from the entry leads to are removed.

use super::{Code, Edits, Pass, Reason};
use crate::ir::Op;

pub(super) const PASS: Pass = Pass { name: "unreachable code", run };

fn run(code: &Code, edits: &mut Edits) {
    let graph = code.graph();
    let unreachable = graph.blocks.enumerate().filter(|&(id, _)| !graph.is_reachable(id));
    for at in unreachable.flat_map(|(_, block)| block.range()) {
        let instruction = &code.function.code[at];
        if !instruction.span.is_empty() && !matches!(instruction.op, Op::Label(_)) {
            edits.explain(at, Reason::Unreachable, None);
        }
        edits.remove(at);
    }
}
