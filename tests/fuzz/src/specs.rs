//! Checks, shows and runs a spec as the commands of `lexspec` do.

use std::io;

use lexspec::internal::automata::{Automaton, Construction, Minimizer, Options};
use lexspec::internal::diagnostic::{Diagnostic, render};
use lexspec::internal::runtime::fast::Fast;
use lexspec::internal::runtime::plain::{Engine, Plain};
use lexspec::internal::runtime::stream::Stream;
use lexspec::internal::show::{self, Explanation, Request, Stage};
use lexspec::internal::spec::Spec;
use lexspec::internal::{check, draw, engine};

use crate::{assert_printable, choose};

/// Few states, to keep a run short.
pub fn limits() -> Options {
    Options { max_states: 200, ..Options::default() }
}

/// Renders diagnostics.
pub fn report(source: &[u8], diagnostics: &[Diagnostic]) {
    assert_printable(&render("input", source, diagnostics));
}

/// `check --verbose`, and `scan` of `input` if the spec is sound.
pub fn check_and_scan(source: &[u8], spec: &Spec, input: &[u8]) -> Option<Automaton> {
    let checked = check::check(spec, &limits(), true).map_err(|error| report(source, &[error]));
    let check::Report { automaton, findings, .. } = checked.ok()?;
    report(source, &findings);

    let tables = engine::tables(spec, &automaton);
    let steps = engine::compressed_table(&automaton.dfa);
    let folded = engine::fold(&automaton, &tables);
    let plain = symbols(Plain::new(&tables, &steps), input, input.len() + 1);
    for capacity in [3, input.len() + 1] {
        assert_eq!(symbols(Fast::new(&tables, &steps, &folded), input, capacity), plain);
    }
    Some(automaton)
}

/// The class, start and end of each symbol.
fn symbols(mut engine: impl Engine, input: &[u8], capacity: usize) -> Vec<(u32, usize, usize)> {
    let mut stream = Stream::new(input, capacity);
    let next = || {
        let found = stream.next(&mut engine).unwrap()?;
        let offset = stream.window().offset;
        assert!(found.start < found.end, "a symbol is never empty");
        Some((found.class, offset + found.start, offset + found.end))
    };
    std::iter::from_fn(next).collect()
}

/// `show` of one stage in every format.
pub fn show(source: &[u8], spec: &Spec, is_bare: bool) {
    let stage = choose(source, &[Stage::Classes, Stage::Nfa, Stage::Dfa, Stage::Min, Stage::Table]);
    let request = Request {
        stage,
        steps: choose(source, &[false, true]),
        construction: choose(source, &[Construction::Thompson, Construction::EdgeSplitting]),
        minimizer: choose(source, &[Minimizer::Hopcroft, Minimizer::Moore]),
        is_bare,
    };
    let explanation = match Explanation::new(spec, &limits(), request) {
        Ok(explanation) => explanation,
        Err(error) => return report(source, &[error]),
    };
    show::write_text(&mut io::sink(), &explanation, stage).unwrap();
    show::write_json(&mut io::sink(), &explanation, stage).unwrap();
    if let Some(graph) = show::pictures(&explanation, stage).unwrap_or_default().last() {
        draw::dot(graph);
        draw::svg(graph).ok();
    }
}
