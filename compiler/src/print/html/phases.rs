//! Each phase's result as a listing, in the words of that phase's own printer.

use std::collections::BTreeMap;

use lexspec::internal::draw;
use serde_json::Value;

use super::listing::{Listing, Style, elements, span_of};
use crate::checker::typed::ExprKind;
use crate::diagnostics::Diagnostics;
use crate::ir::{Op, Program};
use crate::options::Stage;
use crate::pipeline::Results;
use crate::print::diagnostics::{ErrorFormat, report};
use crate::print::notation::Notation;
use crate::print::{self, tokens};
use crate::scanner::{Class, Keywords, Scanned, Scanner};
use crate::screener::Screener;
use crate::source::{Source, Span};

const MAX_NODES_DRAWN: usize = 600;

pub(super) fn source(source: &Source) -> Value {
    let mut listing = Listing::default();
    let mut at_line_start = true;
    for (scanned, span) in Scanner::new(source.text(), Keywords::Scanner) {
        for part in span.text(source.text()).split_inclusive('\n') {
            if std::mem::replace(&mut at_line_start, part.ends_with('\n')) {
                listing.line(0);
            }
            if part != "\n" {
                listing.piece(part.trim_end_matches('\n'), style(scanned), &[span]);
            }
        }
    }
    listing.json()
}

fn style(scanned: Scanned) -> Style {
    use Class::*;
    match scanned {
        Scanned::Keyword(_) | Scanned::Class(Directive) => Style::Keyword,
        Scanned::Class(Intconst | Floatconst | Charconst | Stringconst) => Style::Constant,
        Scanned::Class(Sep | LineComment | CommentInit | CommentText | CommentEnd) => Style::Quiet,
        Scanned::Class(Error | Badnumber | Openquote | Curlyquoted) => Style::Mistake,
        Scanned::Class(_) => Style::Plain,
    }
}

pub(super) fn symbols(source: &Source, keywords: Keywords) -> Value {
    by_line(source, keywords, tokens::items(source, keywords))
}

pub(super) fn screened(source: &Source, keywords: Keywords) -> Value {
    let mut screener = Screener::new(source.text(), keywords);
    by_line(source, Keywords::Scanner, print::screened::items(&mut screener))
}

/// A line for each line of the source, coloured as a scanner with these `keywords` sees it.
fn by_line(
    source: &Source,
    keywords: Keywords,
    symbols: impl Iterator<Item = (String, Span)>,
) -> Value {
    let scanned = Scanner::new(source.text(), keywords);
    let styles = BTreeMap::from_iter(scanned.map(|(class, span)| (span.start, style(class))));
    let (mut listing, mut line) = (Listing::default(), 0);
    for (text, span) in symbols {
        if std::mem::replace(&mut line, source.line(span.start)) != line {
            listing.line(0);
        }
        listing.piece(&text, styles.get(&span.start).copied().unwrap_or(Style::Plain), &[span]);
    }
    listing.json()
}

/// The typed tree; if the checker has found errors, the parser's. Line i is node i of the drawing.
pub(super) fn tree(source: &Source, results: &Results) -> Option<Value> {
    let stage = [Stage::Typed, Stage::Ast].into_iter().find(|&stage| results.has(stage))?;
    let outline = match stage {
        Stage::Typed => print::tree::typed::outline(&results.typed, &results.program.table, source),
        _ => print::tree::ast::outline(&results.trees, source),
    };
    let mut listing = Listing::default();
    for row in &outline.rows {
        listing.line(row.depth).piece(&row.node.text(), Style::Plain, &[row.node.span]);
    }
    let mut tree = listing.json();
    tree["stage"] = stage.to_string().into();
    if outline.rows.len() <= MAX_NODES_DRAWN {
        tree["svg"] = draw::svg(&outline.graph()).ok().into();
    }
    Some(tree)
}

pub(super) fn ir(program: &Program) -> Value {
    let mut listing = Listing::default();
    for function in program.functions.iter().filter(|function| !function.code.is_empty()) {
        let notation = Notation::new(&program.table, function);
        if let Some((id, heading)) = function.id.zip(notation.heading()) {
            let span = program.table.functions[id].span;
            listing.line(0).piece(&format!("{heading}:"), Style::Heading, &[span]);
        }
        for instruction in &function.code {
            let text = notation.instruction(&instruction.op);
            match instruction.op {
                Op::Label(_) => listing.line(0).piece(&text, Style::Keyword, &[]),
                _ => listing.line(1).piece(&text, Style::Plain, &[instruction.span]),
            }
        }
    }
    listing.json()
}

/// A row goes with the declaration and every use of what it holds.
pub(super) fn layout(source: &Source, results: &Results) -> Value {
    let (table, layout) = (&results.program.table, results.layout());
    let (mut of_variables, mut of_strings) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
    of_variables
        .extend(table.variables.iter().map(|variable| (variable.span, vec![variable.span])));
    for expr in results.typed.iter().flat_map(|tree| tree.exprs.iter()) {
        let uses = match expr.kind {
            ExprKind::Variable(id) => of_variables.entry(table.variables[id].span).or_default(),
            ExprKind::String(id) => {
                of_strings.entry(Some(layout.strings[id].address.offset.into())).or_default()
            }
            _ => continue,
        };
        uses.push(expr.span);
    }
    let add_rows = |listing: &mut Listing, rows: &Value| {
        for row in elements(rows) {
            let (style, spans) = match span_of(row) {
                Some(span) => (Style::Plain, of_variables.get(&span)),
                None if row["kind"] == "string" => {
                    (Style::Constant, of_strings.get(&row["address"].as_i64()))
                }
                None => (Style::Quiet, None),
            };
            listing.line(0).piece(text_of(&row["text"]), style, spans.map_or(&[], Vec::as_slice));
        }
    };
    let areas = print::json::to_value(|json| print::layout::json(table, layout, source, json));
    let mut listing = Listing::default();
    add_rows(&mut listing, &areas["data"]);
    for frame in elements(&areas["frames"]) {
        let heading = format!("frame of {}, size {}:", text_of(&frame["name"]), frame["size"]);
        listing.line(0).piece(&heading, Style::Heading, &[]);
        add_rows(&mut listing, &frame["items"]);
    }
    listing.json()
}

/// `code` is the assembly as JSON. Only instructions have spans, so piece i is instruction i.
pub(super) fn assembly(code: &Value) -> Value {
    let mut listing = Listing::default();
    for directive in elements(&code["directives"]) {
        listing.line(0).piece(text_of(directive), Style::Quiet, &[]);
    }
    for function in elements(&code["functions"]) {
        if let Some(name) = function["name"].as_str() {
            listing.line(0).piece(&format!("{name}:"), Style::Heading, &[]);
        }
        for line in elements(&function["code"]) {
            let text = text_of(&line["text"]);
            match span_of(line).filter(|_| !line["index"].is_null()) {
                Some(span) => listing.line(1).piece(text, Style::Plain, &[span]),
                None => listing.line(0).piece(text, Style::Keyword, &[]),
            }
        }
    }
    listing.json()
}

pub(super) fn messages(source: &Source, diagnostics: &Diagnostics) -> Value {
    let mut listing = Listing::default();
    for diagnostic in diagnostics.shown() {
        let text = report(&diagnostic.clone().into(), source, ErrorFormat::Human, false);
        // A report ends with a pointer to `--explain`, which once for each would be a nuisance.
        let message = text.rsplit_once("\n\n").map_or(text.as_str(), |(message, _)| message);
        listing.line(0).piece(message, Style::Plain, &[diagnostic.span]);
    }
    listing.json()
}

fn text_of(string: &Value) -> &str {
    string.as_str().unwrap_or_default()
}
