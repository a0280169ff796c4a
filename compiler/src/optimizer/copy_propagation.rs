//! Copy propagation: after `x = y`, a read of `x` reads `y` instead, while both are unchanged.
//!
//! That saves nothing by itself, but often leaves the copy dead.

use super::{Code, Edits, Pass, Reason};
use crate::flow::available::{self, Claim, Role};
use crate::flow::effects::Region;
use crate::ids::IdVec;
use crate::ir::{Op, Operand, VariableId};

pub(super) const PASS: Pass = Pass { name: "copy propagation", run };

/// How far a chain of copies of copies is followed in one run.
const MAX_CHAIN: usize = 16;

fn run(code: &Code, edits: &mut Edits) {
    let claims: IdVec<_, _> = code.ops().filter_map(|(at, op)| claim(code, at, op)).collect();
    for (at, op) in code.ops() {
        if let Op::Copy { to, from } = *op
            && from == to.into()
        {
            edits.change(at, Reason::Unchanged(to), None);
        }
    }
    available::walk(code.effects, code.graph(), &claims, |at, available| {
        let source = |&copy: &VariableId| {
            // An assignment spoils all earlier ones to its variable, so at most one is left.
            let claim = available.claims_of(copy, Role::Holder).next()?;
            claims[claim].inputs[0].filter(|_| available.holds(claim))
        };
        edits.substitute(at, |copy| {
            let original = std::iter::successors(source(&copy), source).take(MAX_CHAIN).last()?;
            Some((original.into(), Reason::Copy(copy, original)))
        });
    });
}

fn claim(code: &Code, at: usize, op: &Op) -> Option<Claim> {
    let Op::Copy { to, from: Operand::Variable(from) } = *op else { return None };
    // A local can stay in a register, so reading it is cheaper than reading its top-level original.
    let is_global = |variable| code.effects.region(variable) == Region::GlobalScalars;
    let is_worthwhile = to != from && (!is_global(from) || is_global(to) || code.is_temporary(to));
    is_worthwhile.then_some(Claim { at, edge: None, holder: Some(to), inputs: [Some(from), None] })
}
