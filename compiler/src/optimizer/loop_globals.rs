//! Top-level variables in loops: a loop that calls no function works on temporaries instead.
//!
//! They are copied in before the loop, and back on each way out. A temporary can stay in a
//! register, which saves a load or store for each use.

use foldhash::HashMap;

use super::{Code, Edits, Pass, Reason};
use crate::flow::effects::Region;
use crate::flow::graph::BlockId;
use crate::flow::loops::{self, Loop};
use crate::ids::Id;
use crate::ir::{Callee, Op, VariableId};

pub(super) const PASS: Pass = Pass { name: "top-level variables in loops", run };

/// The most variables that are copied for one loop. More would hardly find registers.
const MAX_VARIABLES: usize = 8;

fn run(code: &Code, edits: &mut Edits) {
    let is_call = |op: &Op| matches!(op, Op::Call { callee: Callee::Function(_), .. });
    let calls: Vec<_> = code.ops().filter(|(_, op)| is_call(op)).map(|(at, _)| at).collect();
    let mut done = 0;
    for blocks in loops::find(code.graph()) {
        let body = code.body_of(blocks);
        let next_call = calls.get(calls.partition_point(|&at| at < body.start));
        if done <= body.start && next_call.is_none_or(|&at| at >= body.end) {
            done = body.end;
            promote(code, edits, blocks);
        }
    }
}

/// A top-level variable, and what a loop does with it.
struct Global {
    variable: VariableId,
    first_use: usize,
    uses: usize,
    is_assigned: bool,
}

fn promote(code: &Code, edits: &mut Edits, blocks: Loop) {
    let body = code.body_of(blocks);
    let (mut stand_ins, mut copies_back) = (HashMap::default(), Vec::new());
    for Global { variable, first_use, is_assigned, .. } in most_used(code, blocks) {
        let temporary = edits.new_temporary(code.type_of(variable));
        stand_ins.insert(variable, temporary);
        let copy = Op::Copy { to: temporary, from: variable.into() };
        edits.explain(
            first_use,
            Reason::KeptInTemporary(variable, temporary),
            Some(code.op(first_use)),
        );
        edits.insert(body.start, copy, first_use);
        if is_assigned {
            copies_back.push((Op::Copy { to: variable, from: temporary.into() }, first_use));
        }
    }
    if stand_ins.is_empty() {
        return;
    }
    let copy_back = |edits: &mut Edits, at| {
        copies_back.iter().for_each(|(copy, origin)| edits.insert(at, copy.clone(), *origin));
    };
    let (again, end) = (edits.new_label(), edits.new_label());
    edits.insert_unwritten(body.start, Op::Label(again));
    for block in (blocks.header.index()..=blocks.last.index()).map(BlockId::new) {
        let block = &code.graph().blocks[block];
        for at in block.range() {
            let op =
                code.op(at).with_operands(|variable| Some((*stand_ins.get(&variable)?).into()));
            let result = op.assigned().and_then(|assigned| stand_ins.get(&assigned));
            let mut op = result.map_or(op.clone(), |&result| op.with_result(result));
            match block.target.filter(|_| at == block.last()) {
                Some(target) if target == blocks.header => op = op.with_target(again),
                // The usual way out shares the copies at the loop's end. Any other has its own.
                Some(target) if target.index() == blocks.last.index() + 1 => {
                    op = op.with_target(end)
                }
                Some(target) if target < blocks.header || target > blocks.last => {
                    copy_back(edits, at)
                }
                _ if matches!(op, Op::Return(_)) => copy_back(edits, at),
                _ => {}
            }
            edits.replace(at, op);
        }
    }
    if body.end < code.function.code.len() || code.function.id.is_none() {
        edits.insert_unwritten(body.end, Op::Label(end));
        copy_back(edits, body.end);
    }
}

fn most_used(code: &Code, blocks: Loop) -> Vec<Global> {
    let mut globals: HashMap<VariableId, Global> = HashMap::default();
    for at in code.body_of(blocks) {
        let mut note = |variable, is_assigned| {
            if code.effects.region(variable) == Region::GlobalScalars {
                let new = Global { variable, first_use: at, uses: 0, is_assigned };
                let global = globals.entry(variable).or_insert(new);
                global.uses += 1;
                global.is_assigned |= is_assigned;
            }
        };
        code.op(at).for_each_read(|variable| note(variable, false));
        code.op(at).assigned().into_iter().for_each(|variable| note(variable, true));
    }
    let mut globals: Vec<_> = globals.into_values().collect();
    globals.sort_by_key(|global| (std::cmp::Reverse(global.uses), global.variable));
    globals.truncate(MAX_VARIABLES);
    globals.sort_by_key(|global| global.variable);
    globals
}
