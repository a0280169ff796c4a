//! Implied tests: a branch is dropped if the tests on the way to it decide its outcome.
//!
//! Comparing two values has four possible outcomes: less, equal, greater, or unordered if one is a
//! NaN. Each edge out of a branch rules some out, for as long as the operands stay unchanged. So
//! where `x > 0` has failed, `x <= 0` holds of an `int`, but is still open for a `float`. Tests of
//! an `int` against constants also narrow its range: `x > 5` implies `x > 3`.

use super::{Code, Edits, Pass, Reason};
use crate::arithmetic::{Numeric, Relation};
use crate::flow::available::{self, Claim, Role};
use crate::flow::graph::Edge;
use crate::ids::IdVec;
use crate::ir::{Op, Operand, Test};

pub(super) const PASS: Pass = Pass { name: "implied tests", run };

/// How many earlier tests of a variable are consulted, so that a long `else if` chain stays linear.
const MAX_EARLIER: usize = 8;

fn run(code: &Code, edits: &mut Edits) {
    let claims: IdVec<_, _> = code.ops().flat_map(|(at, op)| claims_of(at, op)).flatten().collect();
    available::walk(code.effects, code.graph(), &claims, |at, available| {
        let Op::Branch { test, .. } = *code.op(at) else { return };
        let test = variable_first(test);
        let Some(variable) = test.left.variable() else { return };
        let mut knowledge = Knowledge::new(test);
        let earlier = available.claims_of(variable, Role::Input).take(MAX_EARLIER);
        for claim in earlier.filter(|&claim| available.holds(claim)).map(|claim| claims[claim]) {
            if let Op::Branch { test, when, .. } = *code.op(claim.at) {
                knowledge.learn(variable_first(test), when == (claim.edge == Some(Edge::Taken)));
            }
            if let Some(holds) = knowledge.verdict() {
                let earlier = code.function.code[claim.at].span;
                return edits.decide_branch(at, holds, Reason::Implied { holds, earlier });
            }
        }
    });
}

fn claims_of(at: usize, op: &Op) -> Option<[Claim; 2]> {
    let Op::Branch { test, .. } = op else { return None };
    let inputs = [test.left.variable(), test.right.variable()];
    let claim = |edge| Claim { at, edge: Some(edge), holder: None, inputs };
    Some([Edge::FallThrough, Edge::Taken].map(claim))
}

/// Gives `x > 0` for `0 < x`, and one of `a < b` and `b > a` for both.
fn variable_first(test: Test) -> Test {
    let Test { relation, ty, left, right } = test;
    match (left.variable(), right.variable()) {
        (_, None) => test,
        (Some(left), Some(right)) if left <= right => test,
        _ => Test { relation: relation.mirrored(), ty, left: right, right: left },
    }
}

/// A left operand that makes each outcome come about, when the right one is zero.
const OUTCOMES: [f64; 4] = [-1.0, 0.0, 1.0, f64::NAN];

/// What is known about the operands of `test`.
struct Knowledge {
    test: Test,
    /// Which of the [`OUTCOMES`] are left.
    possible: [bool; 4],
    /// The range of the left operand, if it is an `int`.
    least: i64,
    greatest: i64,
}

impl Knowledge {
    fn new(test: Test) -> Self {
        let possible = [true, true, true, test.ty != Numeric::Int];
        Self { test, possible, least: i32::MIN.into(), greatest: i32::MAX.into() }
    }

    fn learn(&mut self, earlier: Test, held: bool) {
        if earlier.left != self.test.left {
            return;
        }
        if earlier.right == self.test.right {
            for (possible, left) in self.possible.iter_mut().zip(OUTCOMES) {
                *possible &= earlier.relation.holds(left, 0.0) == held;
            }
        } else if let (Operand::Int(bound), Operand::Int(right)) = (earlier.right, self.test.right)
        {
            let relation = if held { earlier.relation } else { earlier.relation.negated() };
            self.narrow(relation, bound.into());
            let right = i64::from(right);
            self.possible[0] &= self.least < right;
            self.possible[1] &= self.least <= right && right <= self.greatest;
            self.possible[2] &= right < self.greatest;
        }
    }

    /// The value of the test, if it is the same for all outcomes that are left.
    fn verdict(&self) -> Option<bool> {
        let left = OUTCOMES.into_iter().zip(self.possible).filter(|&(_, possible)| possible);
        let mut verdicts = left.map(|(left, _)| self.test.relation.holds(left, 0.0));
        let first = verdicts.next()?;
        verdicts.all(|verdict| verdict == first).then_some(first)
    }

    fn narrow(&mut self, relation: Relation, bound: i64) {
        let (least, greatest) = match relation {
            Relation::Lt => (i64::MIN, bound - 1),
            Relation::Le => (i64::MIN, bound),
            Relation::Eq => (bound, bound),
            Relation::Ge => (bound, i64::MAX),
            Relation::Gt => (bound + 1, i64::MAX),
            Relation::Ne => return,
        };
        self.least = self.least.max(least);
        self.greatest = self.greatest.min(greatest);
    }
}
