//! Conversions of constants: `t = inttofloat(60)` becomes `t = 60.0`.

use super::{Code, Edits, Pass, Reason};
use crate::ir::Op;

pub(super) const PASS: Pass = Pass { name: "conversions of constants", run };

fn run(code: &Code, edits: &mut Edits) {
    for (at, op) in code.ops() {
        if let Op::Convert { to, into, operand, .. } = *op
            && let Some(value) = operand.constant()
        {
            let from = value.convert(into).into();
            edits.change(at, Reason::ConvertedConstant, Some(Op::Copy { to, from }));
        }
    }
}
