//! The verifier: checks that code keeps the promises which [`crate::ir`] lists.
//!
//! It runs after every pass in a debug build, so a pass that breaks the code is named at once.

use super::Code;
use crate::arithmetic::{Numeric, Type};
use crate::flow::effects::Region;
use crate::flow::graph::BlockId;
use crate::flow::liveness::{Liveness, Reads};
use crate::flow::solver::Analysis;
use crate::ids::{Id, IdVec};
use crate::ir::{Callee, Op, Operand, Shape, Test, VariableId};

pub(super) fn check(code: &Code) -> Result<(), String> {
    check_labels(code)?;
    if let Some((at, op)) = code.ops().find(|(_, op)| !is_well_typed(code, op)) {
        return Err(format!("instruction {at} has wrong types: {op:?}"));
    }
    let ends = matches!(code.ops().next_back(), Some((_, Op::Jump(_) | Op::Return(_))));
    if code.function.id.is_some() && !ends {
        return Err(String::from("the function doesn't end with a jump or return"));
    }
    check_assignments(code)
}

fn check_labels(code: &Code) -> Result<(), String> {
    let mut stands = IdVec::filled(0, code.function.label_count);
    for (_, op) in code.ops() {
        if let Op::Label(label) = *op {
            stands[label] += 1;
        }
    }
    match code.ops().filter_map(|(_, op)| op.target()).find(|&target| stands[target] != 1) {
        Some(target) => Err(format!("{target:?} stands {} times", stands[target])),
        None => Ok(()),
    }
}

/// A variable that is live at the entry is read on some path before it is assigned.
fn check_assignments(code: &Code) -> Result<(), String> {
    let mut liveness = Liveness::new(code.effects, code.graph(), Reads::All);
    let Some(Some(mut live)) = liveness.solve().iter().next().cloned() else { return Ok(()) };
    liveness.transfer(BlockId::ENTRY, &mut live);
    code.function.parameters.iter().for_each(|parameter| live.remove(parameter.index()));
    let mut live = live.descending(0..code.function.variables.len()).map(VariableId::new);
    let is_private_scalar = |&id: &VariableId| {
        code.effects.region(id) == Region::Private && code.effects.shape(id) == Shape::Scalar
    };
    match live.find(is_private_scalar) {
        Some(variable) => Err(format!("{variable:?} may be read before it is assigned")),
        None => Ok(()),
    }
}

fn is_well_typed(code: &Code, op: &Op) -> bool {
    let is_scalar = |variable| code.effects.shape(variable) == Shape::Scalar;
    // Small integers differ from `int` only in their range, which types alone can't vouch for.
    let has = |operand: Operand, ty: Numeric| match operand {
        Operand::Variable(variable) => {
            is_scalar(variable) && code.type_of(variable).promoted() == ty
        }
        constant => constant.constant().is_some_and(|value| value.numeric() == ty),
    };
    let fits = |operand, ty: Type| has(operand, ty.promoted());
    let is_element = |array, index, element| {
        !is_scalar(array) && has(index, Numeric::Int) && fits(element, code.type_of(array))
    };
    let signature = |id| &code.effects.table.functions[id];
    match *op {
        Op::Copy { to, from } if is_scalar(to) => fits(from, code.type_of(to)),
        Op::Copy { from, .. } => from.variable().is_some_and(|string| !is_scalar(string)),
        Op::Unary { to, ty, operand, .. } => has(operand, ty) && has(to.into(), ty),
        Op::Binary { to, op, ty, left, right } => {
            has(left, ty) && has(right, ty) && has(to.into(), op.result(ty))
        }
        Op::Convert { to, from, into, operand } => has(operand, from) && fits(to.into(), into),
        Op::Load { to, array, index } => is_element(array, index, to.into()),
        Op::Store { array, index, value } => is_element(array, index, value),
        Op::Branch { test: Test { ty, left, right, .. }, .. } => has(left, ty) && has(right, ty),
        Op::Clear(local) => code.effects.region(local) == Region::Private,
        Op::Call { to, callee: Callee::Function(id), ref arguments } => {
            let (parameters, result) = (&signature(id).parameters, signature(id).result);
            let mut pairs = arguments.iter().zip(parameters);
            arguments.len() == parameters.len()
                && pairs
                    .all(|(&argument, ty)| ty.shape != Shape::Scalar || fits(argument, ty.scalar))
                && to.is_none_or(|to| result.is_some_and(|result| fits(to.into(), result)))
        }
        Op::Return(Some(value)) => {
            let result = code.function.id.map_or(Some(Type::Int), |id| signature(id).result);
            result.is_some_and(|result| fits(value, result))
        }
        Op::Call { .. } | Op::Label(_) | Op::Jump(_) | Op::Return(None) => true,
    }
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use super::*;
    use crate::ir::{Function, Instruction, SymbolTable};
    use crate::optimizer::{Edits, Optimizer, Pass, Surroundings};

    /// Runs a pass on `t = 1; goto L; L: return t`.
    fn run_pass(run: fn(&Code, &mut Edits)) {
        let mut function = Function::default();
        let (to, label) = (function.new_temporary(Type::Int), function.new_label());
        let ops = [
            Op::Copy { to, from: Operand::Int(1) },
            Op::Jump(label),
            Op::Label(label),
            Op::Return(Some(to.into())),
        ];
        function.code = ops.map(|op| Instruction { op, span: Default::default() }).into();
        let table = SymbolTable::default();
        let (around, function) = (Surroundings::new(&table, &[]), &mut function);
        let mut optimizer =
            Optimizer { around, function, findings: Default::default(), steps: None };
        optimizer.run(Pass { name: "a bad pass", run });
    }

    #[test]
    #[should_panic(expected = "after a bad pass: VariableId(0) may be read before it is assigned")]
    fn a_lost_assignment_is_found() {
        run_pass(|_, edits| edits.remove(0));
    }

    #[test]
    #[should_panic(expected = "after a bad pass: Label(0) stands 0 times")]
    fn a_lost_label_is_found() {
        run_pass(|_, edits| edits.remove(2));
    }

    #[test]
    #[should_panic(expected = "after a bad pass: instruction 3 has wrong types")]
    fn a_wrong_type_is_found() {
        run_pass(|_, edits| edits.replace(3, Op::Return(Some(Operand::Float([0; 4])))));
    }
}
