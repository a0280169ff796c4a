//! Common statements: one that stands in every branch moves to where the branches join.
//!
//! It need not be the last of its branch, if it can change places with all that follows it there.
//! A statement that may fail stays, since an error names the line that it happens in.

use super::{Code, Edits, Pass, Reason};
use crate::ids::IdVec;
use crate::ir::{Label, Op, Operand, VariableId};

pub(super) const PASS: Pass = Pass { name: "common statements", run };

/// How many instructions at the end of each branch are searched.
const MAX_TAIL: usize = 24;

fn run(code: &Code, edits: &mut Edits) {
    let mut jumps: IdVec<Label, Vec<usize>> = IdVec::filled(Vec::new(), code.function.label_count);
    for (at, op) in code.ops() {
        op.target().into_iter().for_each(|target| jumps[target].push(at));
    }
    for (at, op) in code.ops() {
        let Op::Label(label) = *op else { continue };
        let mut ends = std::mem::take(&mut jumps[label]);
        if ends.iter().all(|&end| end < at && matches!(code.op(end), Op::Jump(_))) {
            let falls_in = at == 0 || !matches!(code.op(at - 1), Op::Jump(_) | Op::Return(_));
            ends.extend(falls_in.then_some(at));
            if ends.len() > 1 {
                let tails = ends.into_iter().map(|end| Tail::before(code, end));
                merge(code, edits, tails.collect(), at);
            }
        }
    }
}

/// Moves the statements that all `tails` have in common behind the label at `join`.
fn merge(code: &Code, edits: &mut Edits, mut tails: Vec<Tail>, join: usize) {
    let mut merged = Vec::new();
    for root in tails[0].positions.clone().into_iter().rev() {
        let Some(model) = tails[0].statement(root) else { continue };
        let twins: Option<Vec<_>> = tails[1..].iter().map(|tail| tail.twin_of(&model)).collect();
        let Some(twins) = twins else { continue };
        for (tail, statement) in tails.iter_mut().zip(std::iter::once(&model).chain(&twins)) {
            tail.positions.retain(|at| !statement.contains(at));
            statement.iter().for_each(|&at| edits.remove(at));
        }
        edits.explain(root, Reason::InEveryBranch, Some(code.op(root)));
        merged.push(model);
    }
    for at in merged.into_iter().rev().flatten() {
        edits.insert(join + 1, code.op(at).clone(), at);
    }
}

/// The positions of an instruction and, before it, of those that compute temporaries only for it.
type Statement = Vec<usize>;

/// The last instructions of a branch.
struct Tail<'a> {
    code: &'a Code<'a>,
    positions: Vec<usize>,
}

impl<'a> Tail<'a> {
    fn before(code: &'a Code<'a>, end: usize) -> Self {
        let is_plain = |&at: &usize| {
            !matches!(code.op(at), Op::Label(_) | Op::Jump(_) | Op::Branch { .. } | Op::Return(_))
        };
        let length = (0..end).rev().take(MAX_TAIL).take_while(is_plain).count();
        Self { code, positions: (end - length..end).collect() }
    }

    /// The statement that ends at `root`, if it can move to the end of the branch.
    fn statement(&self, root: usize) -> Option<Statement> {
        let code = self.code;
        if !self.positions.contains(&root) {
            return None;
        }
        let mut statement = vec![root];
        for &at in self.positions.iter().rev().filter(|&&at| at < root) {
            if let Some(result) = inner_result(code, code.op(at))
                && statement.iter().any(|&part| code.op(part).reads_any(|read| read == result))
            {
                statement.insert(0, at);
            }
        }
        let can_move = statement.iter().all(|&part| {
            let mut passed =
                self.positions.iter().filter(|&&at| at > part && !statement.contains(&at));
            !code.effects.may_fail(code.op(part))
                && passed.all(|&at| can_change_places(code, code.op(part), code.op(at)))
        });
        can_move.then_some(statement)
    }

    /// A statement that can move and that differs from `model` only in its own temporaries.
    fn twin_of(&self, model: &Statement) -> Option<Statement> {
        let code = self.code;
        let model_root = code.op(*model.last()?);
        let roots = self
            .positions
            .iter()
            .rev()
            .filter(|&&at| code.op(at).assigned() == model_root.assigned());
        roots.filter_map(|&root| self.statement(root)).find(|twin| is_twin(code, twin, model))
    }
}

fn is_twin(code: &Code, twin: &Statement, model: &Statement) -> bool {
    let pairs = || twin.iter().zip(model).map(|(&twin, &model)| (code.op(twin), code.op(model)));
    let renamed = |variable| {
        let mut inner = pairs().take(model.len() - 1);
        inner.find(|(twin, _)| twin.assigned() == Some(variable))?.1.assigned()
    };
    twin.len() == model.len()
        && pairs().all(|(twin, model)| {
            let twin = twin.with_operands(|variable| renamed(variable).map(Operand::from));
            *model == model.assigned().map_or(twin.clone(), |result| twin.with_result(result))
        })
}

/// The temporary that `op` assigns, if it is read exactly once.
fn inner_result(code: &Code, op: &Op) -> Option<VariableId> {
    op.assigned().filter(|&result| code.names_one_value(result) && code.mentions(result).reads == 1)
}

fn can_change_places(code: &Code, first: &Op, second: &Op) -> bool {
    let effects = code.effects;
    // A call counts as changing all that it can read, so its reads need no rule of their own.
    let disturbs = |writer: &Op, other: &Op| {
        let mut found = false;
        effects.for_each_change(writer, |changed| {
            let is_covered = |variable| effects.covers(changed, variable);
            found |= other.reads_any(is_covered) || other.assigned().is_some_and(is_covered);
        });
        found
    };
    let both_show = effects.is_observable(first) && effects.is_observable(second);
    !both_show && !disturbs(first, second) && !disturbs(second, first)
}
