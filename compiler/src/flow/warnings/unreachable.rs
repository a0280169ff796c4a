//! The warning about code that no path reaches: one for each stretch of unreachable blocks.

use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::flow::graph::FlowGraph;
use crate::ir::{Function, Instruction, Op, Variable};
use crate::source::Span;

pub(super) fn check(function: &Function, graph: &FlowGraph, diagnostics: &mut Diagnostics) {
    // The last reachable instruction, until the stretch after it has had its warning.
    let mut barrier: Option<&Instruction> = None;
    for (id, block) in graph.blocks.enumerate() {
        let code = &function.code[block.range()];
        if graph.is_reachable(id) {
            barrier = code.last();
        } else if let Some(before) = barrier
            && let Some(span) = first_statement(function, code, before.span)
        {
            diagnostics.push(warning(span, before));
            barrier = None;
        }
    }
}

/// The first statement in `code` that the programmer wrote, and wrote after `barrier`. That leaves
/// out the step of a `for` whose body always leaves the loop.
fn first_statement(function: &Function, code: &[Instruction], barrier: Span) -> Option<Span> {
    let written = code.iter().filter(|instruction| does_work(function, &instruction.op));
    let spans = written.map(|instruction| instruction.span);
    let spans = spans.filter(|span| !span.is_empty() && span.start >= barrier.start);
    // The parts of a statement come before the instruction that stands for the whole.
    spans.reduce(
        |part, next| if next.start <= part.start && part.end <= next.end { next } else { part },
    )
}

/// A `break` after a `return`, a declaration, or the unused `y` of `1 ? x : y` is not worth a warning.
fn does_work(function: &Function, op: &Op) -> bool {
    match *op {
        Op::Label(_) | Op::Jump(_) | Op::Clear(_) => false,
        Op::Copy { to, .. } => !matches!(function.variables[to], Variable::Temporary(_)),
        _ => true,
    }
}

fn warning(span: Span, barrier: &Instruction) -> Diagnostic {
    let warning = Diagnostic::new(Code::Unreachable, span, "this code can never be reached")
        .label("no path leads here")
        .help("remove it, or check the jumps and conditions before it");
    match barrier.op {
        _ if barrier.span.is_empty() => warning,
        Op::Return(_) => warning.related(barrier.span, "the function returns here"),
        _ => warning.related(barrier.span, "control always goes elsewhere from here"),
    }
}
