//! Common subexpressions: a value that is still available is not computed again.
//!
//! An element of an array is such an expression too, and a store makes it available. Dropping a
//! second load or division loses no error, since the first would have failed.

use foldhash::{HashMap, HashSet};

use super::{Code, Edits, Pass, Reason};
use crate::arithmetic::{BinaryOp, Numeric};
use crate::flow::available::{self, Available, Claim, ClaimId};
use crate::ids::{Id, IdVec};
use crate::ir::{Op, Operand, VariableId};

pub(super) const PASS: Pass = Pass { name: "common subexpressions", run };

/// How many earlier computations of an expression are tried, the latest first.
const MAX_CANDIDATES: usize = 8;

fn run(code: &Code, edits: &mut Edits) {
    if !repeats_an_expression(code) {
        return;
    }
    let claims = code.ops().filter_map(|(at, op)| claim(at, op)).collect();
    let mut search = Search {
        code,
        edits,
        claims: &claims,
        latest: HashMap::default(),
        previous: IdVec::filled(None, claims.len()),
        saved: HashMap::default(),
        same_as: code.function.variables.ids().collect(),
    };
    available::walk(code.effects, code.graph(), &claims, |at, available| {
        search.visit(at, available)
    });
}

/// The expression that `op` computes or stores: an instruction with a blank for its result, and
/// with one order for the operands of `a + b` and `b + a`.
fn expression(op: &Op) -> Option<Op> {
    use BinaryOp::{Add, And, Mul, Or, Xor};
    let to = VariableId::new(0);
    match *op {
        Op::Binary {
            op: op @ (Add | Mul | And | Or | Xor),
            ty: ty @ Numeric::Int,
            left,
            right,
            ..
        } if left.variable() < right.variable() => {
            Some(Op::Binary { to, op, ty, left: right, right: left })
        }
        Op::Unary { .. } | Op::Binary { .. } | Op::Convert { .. } | Op::Load { .. } => {
            Some(op.with_result(to))
        }
        Op::Store { array, index, .. } => Some(Op::Load { to, array, index }),
        _ => None,
    }
}

fn repeats_an_expression(code: &Code) -> bool {
    let mut seen = HashSet::default();
    code.ops().filter_map(|(_, op)| expression(op)).any(|expression| !seen.insert(expression))
}

/// What holds the value of `op`'s expression just after it.
fn holder(op: &Op) -> Option<Operand> {
    match *op {
        Op::Store { value, .. } => Some(value),
        _ => op.assigned().map(Operand::from),
    }
}

fn claim(at: usize, op: &Op) -> Option<Claim> {
    let (mut inputs, mut count) = ([None; 2], 0);
    expression(op)?.for_each_read(|input| {
        inputs[count] = Some(input);
        count += 1;
    });
    // After `i = i + 1`, nothing holds `i + 1`.
    let spoils_itself = op.assigned().is_some() && inputs.contains(&op.assigned());
    let holder = holder(op)?.variable();
    (count > 0 && !spoils_itself).then_some(Claim { at, edge: None, holder, inputs })
}

struct Search<'a, 'e> {
    code: &'a Code<'a>,
    edits: &'a mut Edits<'e>,
    claims: &'a IdVec<ClaimId, Claim>,
    /// The computations of each expression so far, as a list that goes on in `previous`.
    latest: HashMap<Op, ClaimId>,
    previous: IdVec<ClaimId, Option<ClaimId>>,
    /// The temporaries made to keep a value longer than its own variable does.
    saved: HashMap<ClaimId, VariableId>,
    /// For a temporary that repeats an earlier one, that one. Looking expressions up under these
    /// names finds all of a repeated `a * b + c` in one run, not only `a * b`.
    same_as: IdVec<VariableId, VariableId>,
}

impl Search<'_, '_> {
    fn visit(&mut self, at: usize, available: Available) {
        let op = self.code.op(at);
        let renamed = op.with_operands(|variable| Some(self.same_as[variable].into()));
        let Some(expression) = expression(&renamed) else { return };
        let latest = self.latest.get(&expression).copied();
        let mut candidates =
            std::iter::successors(latest, |&claim| self.previous[claim]).take(MAX_CANDIDATES);
        if let Some(to) = op.assigned()
            && let Some(earlier) = candidates.find(|&claim| available.inputs_unchanged(claim))
            && let Some(holder) = self.holder_for(to, earlier, available)
        {
            self.reuse(at, to, holder, earlier);
        } else if let Some(claim) = available.made_at(at).next() {
            self.previous[claim] = self.latest.insert(expression, claim);
        }
    }

    /// Something that `to` can take the value of `earlier` from.
    fn holder_for(
        &mut self,
        to: VariableId,
        earlier: ClaimId,
        available: Available,
    ) -> Option<Operand> {
        let Claim { at, holder: variable, .. } = self.claims[earlier];
        let op = self.code.op(at);
        let ty = self.code.type_of(to);
        if variable.is_some_and(|variable| !self.code.type_of(variable).is_part_of(ty)) {
            return None;
        }
        if available.holds(earlier) {
            return holder(op);
        }
        // The variable has changed since. `x = a + b` becomes `t = a + b; x = t`.
        let variable = op.assigned()?;
        let saved = self.saved.entry(earlier).or_insert_with(|| {
            let saved = self.edits.new_temporary(self.code.type_of(variable));
            self.edits.insert(at, op.with_result(saved), at);
            self.edits.replace(at, Op::Copy { to: variable, from: saved.into() });
            saved
        });
        Some((*saved).into())
    }

    fn reuse(&mut self, at: usize, to: VariableId, holder: Operand, earlier: ClaimId) {
        let Claim { at: earlier_at, holder: first, .. } = self.claims[earlier];
        let earlier = self.code.function.code[earlier_at].span;
        self.edits.change(
            at,
            Reason::Computed { holder, earlier },
            Some(Op::Copy { to, from: holder }),
        );
        if let Some(first) = first
            && self.code.names_one_value(first)
            && self.code.names_one_value(to)
        {
            self.same_as[to] = self.same_as[first];
        }
    }
}
