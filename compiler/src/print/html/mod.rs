//! `--emit html`: every phase's result on one page, at both levels of optimization, with a run.
//!
//! The other printers word each piece. `phases` keeps its place in the source beside it, and that
//! is all that the page needs to light up one piece in every phase. `recording` runs the program.

mod listing;
mod phases;
mod recording;

use std::io;

use lexspec::internal::Page;
use serde_json::{Value, json};

use super::assembly::{Assembly, Registers};
use super::json::to_value;
use crate::diagnostics::Severity;
use crate::options::Stage;
use crate::pipeline::Results;
use crate::scanner::Keywords;
use crate::source::Source;

const MAX_SOURCE_BYTES: usize = 256 << 10;

/// The page, open at `-O1` if `optimize`. `compile` gives the results without or with optimization.
pub(crate) fn page(
    source: &Source,
    keywords: Keywords,
    optimize: bool,
    compile: impl Fn(bool) -> Results,
) -> io::Result<String> {
    if source.text().len() > MAX_SOURCE_BYTES {
        let reason = format!(
            "too large for a page: the limit is {} KiB of source; the other stages have no such limit",
            MAX_SOURCE_BYTES >> 10
        );
        return Err(io::Error::new(io::ErrorKind::InvalidInput, reason));
    }
    let levels = [false, true].map(compile);
    let data = json!({
        "file": source.name(),
        "source": phases::source(source),
        "symbols": phases::symbols(source, keywords),
        "screened": phases::screened(source, keywords),
        "tree": phases::tree(source, &levels[0]),
        "first": usize::from(optimize),
        "levels": levels.each_ref().map(|results| level(source, results)),
    });
    let page = Page {
        title: &format!("{} · minic", source.name()),
        body: include_str!("body.html"),
        style: include_str!("explorer.css"),
        script: concat!(
            include_str!("pointing.js"),
            include_str!("machine.js"),
            include_str!("explorer.js")
        ),
        data: &data.to_string(),
    };
    Ok(page.html())
}

/// What may differ between `-O0` and `-O1`.
fn level(source: &Source, results: &Results) -> Value {
    let mut level = json!({
        "errors": results.diagnostics.count(Severity::Error),
        "warnings": results.diagnostics.count(Severity::Warning),
        "messages": phases::messages(source, &results.diagnostics),
    });
    if results.has(Stage::Ir) {
        level["ir"] = phases::ir(&results.program);
    }
    if results.has(Stage::Asm) {
        let (program, layout) = (&results.program, results.layout());
        let assembly = Assembly { program, layout, registers: Registers::Machine, threads: 1 };
        let code = to_value(|json| assembly.json(source, json));
        level["layout"] = phases::layout(source, results);
        level["assembly"] = phases::assembly(&code);
        level["run"] = recording::record(source, assembly, &code);
    }
    level
}
