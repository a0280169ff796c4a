//! Dead stores: an instruction is removed if nothing reads its result and it can't be observed.
//!
//! A division or an index that may fail is observable, and stays. So does a call, which only loses
//! its result.

use super::{Code, Edits, Pass, Reason};
use crate::flow::liveness::{Liveness, Reads};
use crate::ids::Id;
use crate::ir::Op;

pub(super) const PASS: Pass = Pass { name: "dead stores", run };

fn run(code: &Code, edits: &mut Edits) {
    let mut liveness = Liveness::new(code.effects, code.graph(), Reads::Needed);
    let mut live_out = liveness.solve();
    for (id, block) in code.graph().blocks.enumerate() {
        let Some(mut live) = live_out[id].take() else { continue };
        for at in block.range().rev() {
            let op = code.op(at);
            if let Some(stored) = op.assigned().or(op.array())
                && !live.contains(stored.index())
            {
                if liveness.is_dead(op, &live) {
                    edits.change(at, Reason::NeverRead(stored), None);
                } else if let Op::Call { callee, arguments, .. } = op.clone() {
                    let call = Op::Call { to: None, callee, arguments };
                    edits.change(at, Reason::NeverRead(stored), Some(call));
                }
            }
            liveness.step_back(op, &mut live);
        }
    }
}
