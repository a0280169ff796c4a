//! Unused functions: those that no chain of calls from the top-level code reaches are removed.

use crate::flow::calls::CallGraph;
use crate::ir::{FunctionId, Program};

/// Returns the functions that it removed.
pub(super) fn run(program: &mut Program) -> Vec<FunctionId> {
    // A file of nothing but functions is a fragment. Whoever compiles it wants to see them.
    if program.functions.iter().any(|function| function.id.is_none() && function.code.is_empty()) {
        return Vec::new();
    }
    let mut calls = CallGraph::default();
    program.functions.iter().for_each(|function| calls.add(function));
    let unused = calls.unused(program.table.functions.len());
    let removed = program
        .functions
        .extract_if(.., |function| function.id.is_some_and(|id| unused[id].is_some()));
    removed.filter_map(|function| function.id).collect()
}
