//! What to tell someone who has given an instruction a wrong operand.

use super::catalogue::form;
use super::instruction::Operation;
use super::operands::is_register;
use super::text::mnemonic;
use crate::arithmetic::{Numeric, Value};

/// The form of the instruction `name`, and what the operand `found` suggests was meant.
pub(super) fn advice(name: &str, operation: Operation, found: &str) -> String {
    let hint = hint(operation, found).map(|hint| format!("; {hint}"));
    format!("the form is `{name}{}`{}", form(operation), hint.unwrap_or_default())
}

fn hint(operation: Operation, found: &str) -> Option<String> {
    use Operation::*;
    let zero = |ty: Numeric| Value::zero(ty.into());
    let is_number = found.parse::<f64>().is_ok();
    let (case, other) = match operation {
        _ if found.starts_with('R') && is_register(&found.to_lowercase()) => {
            return Some("registers are in lower case".into());
        }
        Load(..) | Store(..) if found.starts_with("fp") || found.starts_with("sp") => {
            return Some("an address in a frame has an offset and no blanks, as in `fp+0`".into());
        }
        Store(..) if is_number => return Some("put a constant in a register first".into()),
        Move if is_number => ("a constant", LoadImmediate(Value::Int(0))),
        Binary(op, ty) if is_number => ("a constant", BinaryImmediate(op, zero(ty))),
        Branch(condition, ty, target) if is_number => {
            ("a constant", BranchImmediate(condition, zero(ty), target))
        }
        Load(..) | LoadImmediate(_) if is_register(found) => ("a register", Move),
        BinaryImmediate(op, value) if is_register(found) => {
            ("a register", Binary(op, value.numeric()))
        }
        BranchImmediate(condition, value, target) if is_register(found) => {
            ("a register", Branch(condition, value.numeric(), target))
        }
        LoadImmediate(Value::Int(_)) if is_number && found.contains('.') => {
            ("a `double`", LoadImmediate(zero(Numeric::Double)))
        }
        _ => return None,
    };
    Some(format!("for {case}, write `{}`", mnemonic(other).to_text()))
}
