//! Constant folding: an operator or test on constants is worked out when compiling.
//!
//! The arithmetic is the simulator's own. A division by zero has no value, so it stays, to fail
//! when the program runs.

use super::{Code, Edits, Pass, Reason};
use crate::flow::constants::{decide, evaluate};
use crate::ir::{Op, Operand};

pub(super) const PASS: Pass = Pass { name: "constant folding", run };

fn run(code: &Code, edits: &mut Edits) {
    for (at, op) in code.ops() {
        match *op {
            Op::Unary { to, .. } | Op::Binary { to, .. } => {
                if let Some(value) = evaluate(op, Operand::constant) {
                    let copy = Op::Copy { to, from: value.into() };
                    edits.change(at, Reason::ConstantOperands, Some(copy));
                }
            }
            Op::Branch { test, .. } => {
                if let Some(holds) = decide(test, Operand::constant) {
                    edits.decide_branch(at, holds, Reason::ConstantTest(holds));
                }
            }
            _ => {}
        }
    }
}
