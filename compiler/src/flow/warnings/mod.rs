//! The warnings that need the flow of control: unoptimized code in, diagnostics out.
//!
//! Functions are checked one at a time, so a caller need not keep their code.

mod unassigned;
mod unreachable;

use super::calls::{CallGraph, Unused};
use super::effects::Effects;
use super::graph::FlowGraph;
use crate::diagnostics::spelling::closest;
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::ir::{Function, Op, SymbolTable};
use crate::source::Span;
use unassigned::AssignedGlobals;

/// What the warnings remember from one function to the next.
#[derive(Debug, Default)]
pub(crate) struct Warnings {
    calls: CallGraph,
    assigned_globals: AssignedGlobals,
}

impl Warnings {
    /// Checks one function. The top-level code must come last.
    pub(crate) fn function(
        &mut self,
        table: &SymbolTable,
        function: &Function,
        diagnostics: &mut Diagnostics,
    ) {
        let effects = Effects { table, function };
        let graph = FlowGraph::of(function);
        self.calls.add(function);
        unassigned::check(effects, &graph, &mut self.assigned_globals, diagnostics);
        unreachable::check(function, &graph, diagnostics);
        check_returns(effects, &graph, diagnostics);
    }

    /// Reports the functions that are never called, but not those that only these call.
    pub(crate) fn finish(self, table: &SymbolTable, diagnostics: &mut Diagnostics) {
        let unused = self.calls.unused(table.functions.len());
        let has_main = table.functions.iter().any(|signature| &*signature.name == "main");
        for (id, signature) in table.functions.enumerate() {
            if unused[id] == Some(Unused::Root) {
                let help = match !has_main && closest(&signature.name, ["main"]).is_some() {
                    true => "did you mean `main`? Only a function of that name runs without a call",
                    false => "call it from `main` or from a top-level statement, or remove it",
                };
                let message = format!("the function `{}` is never called", signature.name);
                let warning = Diagnostic::new(Code::UnusedFunction, signature.span, message)
                    .label("no run reaches this function")
                    .help(help);
                diagnostics.push(warning);
            }
        }
    }
}

/// Warns if a path reaches the closing brace of a function that owes a result. As in C, `main` may.
fn check_returns(effects: Effects, graph: &FlowGraph, diagnostics: &mut Diagnostics) {
    let Effects { table, function } = effects;
    if let Some(signature) = function.id.map(|id| &table.functions[id])
        && let Some(result) = signature.result
        && &*signature.name != "main"
        && let Some(last) = function.code.last()
        && matches!(last.op, Op::Return(_))
        && last.span.is_empty()
        && graph.blocks.ids().next_back().is_some_and(|block| graph.is_reachable(block))
    {
        let brace = Span::new(last.span.start, last.span.start + 1);
        let message = format!("`{}` can end without returning a value", signature.name);
        let warning = Diagnostic::new(Code::MissingReturn, brace, message)
            .label("a path gets here with no `return`")
            .related(signature.span, format!("declared to return `{result}`"))
            .note("the result is then zero; in C it would be undefined")
            .help("end every path with a `return`");
        diagnostics.push(warning);
    }
}
