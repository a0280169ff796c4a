//! Common statements: one that stands in every branch moves to where the branches join. If it
//! can't, it may still move in front of the test where they part.
//!
//! It need not be the last or first of its branch, if it can change places with all that is in its
//! way. A statement that may fail stays, since an error names the line that it happens in.

use super::{Code, Edits, Pass, Reason};
use crate::ids::IdVec;
use crate::ir::{Callee, Label, Op, Operand, Shape, Variable, VariableId};

pub(super) const PASS: Pass = Pass { name: "common statements", run };

/// How many instructions at each end of a branch are searched.
const MAX_STRETCH: usize = 24;

/// For each label, the positions of the jumps and branches to it.
type Jumps = IdVec<Label, Vec<usize>>;

fn run(code: &Code, edits: &mut Edits) {
    let mut jumps: Jumps = IdVec::filled(Vec::new(), code.function.label_count);
    for (at, op) in code.ops() {
        op.target().into_iter().for_each(|target| jumps[target].push(at));
    }
    // A statement may be fit to go either way, and must go only one.
    if !move_to_joins(code, edits, &jumps) {
        move_to_tests(code, edits, &jumps);
    }
}

/// Says whether anything moves.
fn move_to_joins(code: &Code, edits: &mut Edits, jumps: &Jumps) -> bool {
    let mut moved = false;
    for (at, op) in code.ops() {
        let Op::Label(label) = *op else { continue };
        let (jumps, from_above) = (&jumps[label], falls_into(code, at).then_some(at));
        if jumps.len() + from_above.iter().len() > 1
            && jumps.iter().all(|&end| end < at && matches!(code.op(end), Op::Jump(_)))
        {
            let tails = jumps.iter().chain(&from_above).map(|&end| Stretch::before(code, end));
            let merged = take_common(code, edits, tails.collect(), Reason::InEveryBranch);
            moved |= !merged.is_empty();
            merged.into_iter().rev().flatten().for_each(|part| {
                edits.insert(at + 1, code.op(part).clone(), part);
            });
        }
    }
    moved
}

fn move_to_tests(code: &Code, edits: &mut Edits, jumps: &Jumps) {
    for (at, op) in code.ops() {
        if let Op::Label(label) = *op
            && let [test] = jumps[label][..]
            && matches!(code.op(test), Op::Branch { .. })
            && !falls_into(code, at)
        {
            let heads = vec![Stretch::after(code, test, test), Stretch::after(code, at, test)];
            let merged = take_common(code, edits, heads, Reason::InBothBranches);
            merged.into_iter().flatten().for_each(|part| {
                edits.insert(test, code.op(part).clone(), part);
            });
        }
    }
}

fn falls_into(code: &Code, at: usize) -> bool {
    at == 0 || !matches!(code.op(at - 1), Op::Jump(_) | Op::Return(_))
}

/// Removes the statements that all `stretches` have in common. Returns those of the first stretch,
/// in the order in which they leave it.
fn take_common(
    code: &Code,
    edits: &mut Edits,
    mut stretches: Vec<Stretch>,
    reason: Reason,
) -> Vec<Statement> {
    let mut merged = Vec::new();
    for root in stretches[0].positions.clone() {
        let (first, others) = (&stretches[0], &stretches[1..]);
        if others.iter().any(|other| other.roots_like(root).next().is_none()) {
            continue;
        }
        let Some(model) = first.statement(root) else { continue };
        let twins: Option<Vec<_>> = others.iter().map(|other| other.twin_of(&model)).collect();
        let Some(twins) = twins else { continue };
        for (stretch, statement) in stretches.iter_mut().zip(std::iter::once(&model).chain(&twins))
        {
            stretch.positions.retain(|at| !statement.contains(at));
            statement.iter().for_each(|&at| edits.remove(at));
        }
        edits.explain(root, reason, Some(code.op(root)));
        merged.push(model);
    }
    merged
}

/// The positions of an instruction and, before it, of those that compute temporaries only for it.
type Statement = Vec<usize>;

/// The last or the first instructions of a branch.
struct Stretch<'a> {
    code: &'a Code<'a>,
    /// From the end at which statements leave, inwards.
    positions: Vec<usize>,
    /// The test that they must pass, if they leave upwards.
    test: Option<usize>,
}

impl<'a> Stretch<'a> {
    fn before(code: &'a Code<'a>, end: usize) -> Self {
        Self::new(code, (0..end).rev(), None)
    }

    fn after(code: &'a Code<'a>, start: usize, test: usize) -> Self {
        Self::new(code, start + 1..code.function.code.len(), Some(test))
    }

    fn new(code: &'a Code<'a>, inwards: impl Iterator<Item = usize>, test: Option<usize>) -> Self {
        let is_plain = |&at: &usize| {
            !matches!(code.op(at), Op::Label(_) | Op::Jump(_) | Op::Branch { .. } | Op::Return(_))
        };
        Self { code, positions: inwards.take(MAX_STRETCH).take_while(is_plain).collect(), test }
    }

    /// The statement that ends at `root`, if it can leave the branch.
    fn statement(&self, root: usize) -> Option<Statement> {
        let code = self.code;
        if !self.positions.contains(&root) {
            return None;
        }
        let mut statement = vec![root];
        for at in (0..root).rev().take(MAX_STRETCH).filter(|at| self.positions.contains(at)) {
            if let Some(result) = inner_result(code, code.op(at))
                && statement.iter().any(|&part| code.op(part).reads_any(|read| read == result))
            {
                statement.insert(0, at);
            }
        }
        let can_move = statement.iter().all(|&part| {
            let in_the_way = self.positions.iter().take_while(|&&at| at != part).chain(&self.test);
            let mut passed = in_the_way.filter(|at| !statement.contains(at));
            !may_fail(code, code.op(part))
                && passed.all(|&at| can_change_places(code, code.op(part), code.op(at)))
        });
        can_move.then_some(statement)
    }

    /// The instructions that assign the same variable as the one at `model`, or likewise none.
    fn roots_like(&self, model: usize) -> impl Iterator<Item = usize> {
        let assigned = self.code.op(model).assigned();
        self.positions.iter().copied().filter(move |&at| self.code.op(at).assigned() == assigned)
    }

    /// A statement that can move and that differs from `model` only in its own temporaries.
    fn twin_of(&self, model: &Statement) -> Option<Statement> {
        let mut statements = self.roots_like(*model.last()?).filter_map(|at| self.statement(at));
        statements.find(|twin| is_twin(self.code, twin, model))
    }
}

/// Printing a literal can't fail, unless the program may have overwritten its final zero.
fn may_fail(code: &Code, op: &Op) -> bool {
    let is_safe = |variable| {
        code.effects.shape(variable) == Shape::Scalar
            || matches!(code.function.variables[variable], Variable::String(_))
    };
    let prints_literals = matches!(op, Op::Call { callee: Callee::Builtin(_), .. })
        && !op.reads_any(|variable| !is_safe(variable));
    code.effects.may_fail(op) && (code.strings_may_change || !prints_literals)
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
