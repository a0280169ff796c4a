//! Needless jumps: those to the next instruction, to another jump, or over a jump.
//!
//! Labels that nothing jumps to go as well, which joins their blocks.

use super::{Code, Edits, Pass, Reason};
use crate::ids::IdVec;
use crate::ir::{Label, Op};

pub(super) const PASS: Pass = Pass { name: "needless jumps", run };

fn run(code: &Code, edits: &mut Edits) {
    let destinations = destinations(code);
    let mut is_used = IdVec::filled(false, code.function.label_count);
    // The walk goes backward, so that a jump over nothing but needless jumps is needless too. The
    // place of a label is the number of instructions that stay after it.
    let mut places = IdVec::filled(None, code.function.label_count);
    let mut place = 0;
    let mut next_jump = None;
    for (at, op) in code.ops().rev() {
        if let Op::Label(label) = *op {
            (places[label], next_jump) = (Some(place), None);
            continue;
        }
        if let Some(target) = op.target() {
            let destination = destinations[target];
            let leads_to =
                |place| places[target] == Some(place) || places[destination] == Some(place);
            if leads_to(place) {
                edits.change(at, Reason::JumpToNext, None);
                continue;
            }
            if let (&Op::Branch { test, when, .. }, Some((jump_at, target))) = (op, next_jump)
                && leads_to(place - 1)
            {
                edits.change(
                    at,
                    Reason::BranchOverJump,
                    Some(Op::Branch { test, when: !when, target }),
                );
                edits.remove(jump_at);
                next_jump = None;
                continue;
            }
            is_used[destination] = true;
            if destination != target {
                edits.change(at, Reason::JumpToJump, Some(op.with_target(destination)));
            }
        }
        place += 1;
        next_jump =
            if let Op::Jump(target) = *op { Some((at, destinations[target])) } else { None };
    }
    let unused = code.ops().filter(|(_, op)| matches!(op, Op::Label(label) if !is_used[*label]));
    unused.for_each(|(at, _)| edits.remove(at));
}

/// For each label, the label where control finds the first real work.
fn destinations(code: &Code) -> IdVec<Label, Label> {
    let mut onward = IdVec::filled(None, code.function.label_count);
    for pair in code.function.code.windows(2) {
        if let (Op::Label(label), Op::Label(next) | Op::Jump(next)) = (&pair[0].op, &pair[1].op) {
            onward[*label] = Some(*next);
        }
    }
    let mut destinations: IdVec<Label, Label> = onward.ids().collect();
    let mut path = Vec::new();
    for mut label in onward.ids() {
        // Each step is taken once. That keeps the time linear, and ends a circle of jumps.
        while let Some(next) = onward[label].take() {
            path.push(label);
            label = next;
        }
        let destination = destinations[label];
        path.drain(..).for_each(|passed| destinations[passed] = destination);
    }
    destinations
}
