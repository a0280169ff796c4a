//! Needless temporaries: `t = a + b; x = t` becomes `x = a + b`, if nothing else reads `t`.
//!
//! If something does, as the test in `while ((c = getchar()) > 0)`, the two change places:
//! `c = call getchar(); t = c`. Copy propagation then does the rest.

use super::{Code, Edits, Pass, Reason};
use crate::ir::{Op, Operand, Variable, VariableId};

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
        if let Some(&(copy_at, copy)) = ops.peek()
            && let Some(local) = local_receiver(code, result, copy)
        {
            let copy_back = Op::Copy { to: result, from: local.into() };
            edits.change(copy_at, Reason::HandedBack(local), Some(copy_back));
            result = local;
            ops.next();
        }
        if result != first {
            edits.change(at, Reason::HandedOn(result), Some(op.with_result(result)));
        }
    }
}

/// The variable that `next` copies `temporary` to.
fn receiver(code: &Code, temporary: VariableId, next: &Op) -> Option<VariableId> {
    let Op::Copy { to, from: Operand::Variable(from) } = *next else { return None };
    (from == temporary && code.is_temporary(from) && to != from).then_some(to)
}

fn sole_receiver(code: &Code, temporary: VariableId, next: &Op) -> Option<VariableId> {
    receiver(code, temporary, next).filter(|_| code.mentions(temporary).reads == 1)
}

fn local_receiver(code: &Code, temporary: VariableId, next: &Op) -> Option<VariableId> {
    receiver(code, temporary, next).filter(|&to| {
        matches!(code.function.variables[to], Variable::Local(_))
            && code.type_of(to) == code.type_of(temporary)
    })
}
