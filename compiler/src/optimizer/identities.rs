//! Algebraic identities: `x + 0` is `x`, and the like.
//!
//! Few of them hold for floating values. `x + 0.0` is not `x` if `x` is `-0.0`; and `x * 0.0`,
//! `x - x` and `x == x` all go wrong for a NaN. Nor is `0 / x` zero, since it may fail.

use std::cell::LazyCell;

use super::{Code, Edits, Pass, Reason};
use crate::arithmetic::{BinaryOp, Numeric, Relation, Type, UnaryOp};
use crate::ids::IdVec;
use crate::ir::{Op, Operand, Test, VariableId};

pub(super) const PASS: Pass = Pass { name: "algebraic identities", run };

fn run(code: &Code, edits: &mut Edits) {
    let is_truth_value = LazyCell::new(|| truth_values(code));
    for (at, op) in code.ops() {
        match *op {
            Op::Binary { to, op, ty, left, right } => {
                let (op, left, right, is_turned) = constant_last(op, ty, left, right);
                let simpler = match ty {
                    Numeric::Int => on_ints(op, left, right),
                    Numeric::Float | Numeric::Double => on_floats(op, left, right),
                };
                let (law, after) = match simpler {
                    Some((law, Simpler::Just(from))) => (law, Op::Copy { to, from }),
                    Some((law, Simpler::Negated(operand))) => {
                        (law, Op::Unary { to, op: UnaryOp::Neg, ty, operand })
                    }
                    None if is_turned => (TURNED, Op::Binary { to, op, ty, left, right }),
                    None => continue,
                };
                edits.change(at, Reason::Identity(law), Some(after));
            }
            Op::Branch { test: Test { relation, ty: Numeric::Int, left, right }, .. }
                if left == right =>
            {
                edits.decide_branch(at, holds_of_equals(relation), Reason::Identity(SELF_EQUAL));
            }
            Op::Convert {
                to, into: Type::Bool, operand: from @ Operand::Variable(value), ..
            } if is_truth_value[value] => {
                edits.change(at, Reason::Identity(ALREADY_BOOL), Some(Op::Copy { to, from }));
            }
            _ => {}
        }
    }
}

/// For each variable, whether it is a temporary that only ever gets the integers 0 and 1.
fn truth_values(code: &Code) -> IdVec<VariableId, bool> {
    let mut result: IdVec<_, _> =
        code.function.variables.ids().map(|it| code.is_temporary(it)).collect();
    for (_, op) in code.ops() {
        if let Some(to) = op.assigned() {
            result[to] &= matches!(
                op,
                Op::Binary { op: BinaryOp::Compare(_), .. }
                    | Op::Copy { from: Operand::Int(0 | 1), .. }
            );
        }
    }
    result
}

const TURNED: &str = "the operands can change places, and a constant goes last";
const ALREADY_BOOL: &str = "the result of a test is 0 or 1 already";
const SELF_EQUAL: &str = "an integer equals itself";

enum Simpler {
    Just(Operand),
    Negated(Operand),
}

/// Turns `2 * x` into `x * 2`, so that each law and each expression has one form. Says if it did.
fn constant_last(
    op: BinaryOp,
    ty: Numeric,
    left: Operand,
    right: Operand,
) -> (BinaryOp, Operand, Operand, bool) {
    use BinaryOp::{Add, And, Compare, Mul, Or, Xor};
    // Of two NaNs the result is the first, sign and all.
    let is_number =
        left.constant().is_some_and(|value| ty == Numeric::Int || !value.to_double().is_nan());
    match op {
        _ if !is_number || right.variable().is_none() => (op, left, right, false),
        Add | Mul | And | Or | Xor => (op, right, left, true),
        Compare(relation) => (Compare(relation.mirrored()), right, left, true),
        _ => (op, left, right, false),
    }
}

fn on_ints(op: BinaryOp, x: Operand, right: Operand) -> Option<(&'static str, Simpler)> {
    use BinaryOp::{Add, And, Compare, Div, Mod, Mul, Or, Shl, Shr, Sub, Xor};
    use Operand::Int;
    use Simpler::{Just, Negated};
    Some(match (op, right) {
        (Add | Sub | Or | Xor | Shl | Shr, Int(0)) => {
            ("this operand of 0 changes nothing", Just(x))
        }
        (Mul | Div, Int(1)) => ("a factor or divisor of 1 changes nothing", Just(x)),
        (Mul | Div, Int(-1)) => ("a factor or divisor of -1 negates", Negated(x)),
        (Mul | And, Int(0)) => ("this operand of 0 makes the result 0", Just(Int(0))),
        (Mod, Int(1 | -1)) => ("this division leaves no remainder", Just(Int(0))),
        (And, Int(-1)) => ("x & -1 is x", Just(x)),
        (Or, Int(-1)) => ("x | -1 is -1", Just(Int(-1))),
        (Sub | Xor, _) if x == right => ("equal operands cancel out", Just(Int(0))),
        (And | Or, _) if x == right => ("x & x and x | x are x", Just(x)),
        (Compare(relation), _) if x == right => {
            (SELF_EQUAL, Just(Int(holds_of_equals(relation).into())))
        }
        (Sub, _) if x == Int(0) => ("0 - x is -x", Negated(right)),
        _ => return None,
    })
}

fn on_floats(op: BinaryOp, x: Operand, right: Operand) -> Option<(&'static str, Simpler)> {
    let constant = right.constant()?.to_double();
    let law = match op {
        BinaryOp::Mul | BinaryOp::Div if constant == 1.0 => {
            "a factor or divisor of 1 changes nothing"
        }
        BinaryOp::Sub if constant == 0.0 && constant.is_sign_positive() => "x - 0.0 is x",
        BinaryOp::Add if constant == 0.0 && constant.is_sign_negative() => "x + -0.0 is x",
        _ => return None,
    };
    Some((law, Simpler::Just(x)))
}

fn holds_of_equals(relation: Relation) -> bool {
    relation.holds(0, 0)
}
