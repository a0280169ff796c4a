//! Constant propagation: a variable that is known to hold a constant is replaced by it.

use super::{Code, Edits, Reason};
use crate::flow::constants;

// ANCHOR: run
pub(super) fn run(code: &Code, edits: &mut Edits) {
    constants::walk(code.effects, code.graph(), |at, known| {
        edits.substitute(at, |variable| {
            let constant = known.constant(variable)?;
            Some((constant, Reason::Constant(variable, constant)))
        });
    });
}
// ANCHOR_END: run
