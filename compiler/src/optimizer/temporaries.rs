//! Needless temporaries: `t = a + b; x = t` becomes `x = a + b`, if nothing else reads `t`.

use super::{Code, Edits, Pass, Reason};
use crate::ir::{Op, Operand, VariableId};

pub(super) const PASS: Pass = Pass { name: "needless temporaries", run };

fn run(code: &Code, edits: &mut Edits) {
    let mut ops = code.ops().peekable();
    while let Some((at, op)) = ops.next() {
        let Some(first) = op.assigned() else { continue };
        let mut result = first;
        while let Some(&(copy_at, copy)) = ops.peek()
            && let Some(receiver) = sole_receiver(code, result, copy)
        {
            edits.remove(copy_at);
            result = receiver;
            ops.next();
        }
        if result != first {
            edits.change(at, Reason::HandedOn(result), Some(op.with_result(result)));
        }
    }
}

/// The variable that `next` copies `temporary` to, if that is all that happens to it.
fn sole_receiver(code: &Code, temporary: VariableId, next: &Op) -> Option<VariableId> {
    let Op::Copy { to, from: Operand::Variable(from) } = *next else { return None };
    let is_sole = from == temporary && code.is_temporary(from) && code.mentions(from).reads == 1;
    (is_sole && to != from).then_some(to)
}
