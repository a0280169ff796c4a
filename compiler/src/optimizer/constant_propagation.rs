//! Constant propagation: a variable that is known to hold a constant is replaced by it.

use super::{Code, Edits, Pass, Reason};
use crate::flow::constants;

pub(super) const PASS: Pass = Pass { name: "constant propagation", run };

fn run(code: &Code, edits: &mut Edits) {
    constants::walk(code.effects, code.graph(), |at, known| {
        edits.substitute(at, |variable| {
            let constant = known.constant(variable)?;
            Some((constant, Reason::Constant(variable, constant)))
        });
    });
}
