//! The printers: a phase's result comes in; text, JSON or a picture goes out.
//!
//! Each stage of `--emit` has a file here. Printers read the phases' results, and no phase knows
//! a printer.

pub(crate) mod assembly;
pub(crate) mod cfg;
pub(crate) mod diagnostics;
pub(crate) mod html;
pub(crate) mod ir;
pub(crate) mod json;
pub(crate) mod layout;
pub(crate) mod live_ranges;
pub(crate) mod liveness;
pub(crate) mod names;
mod notation;
pub(crate) mod passes;
pub(crate) mod screened;
pub(crate) mod symbols;
pub(crate) mod tokens;
pub(crate) mod tree;

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::source::{Source, Span};

fn span_json(source: &Source, span: Span) -> Value {
    let (line, column) = (source.line(span.start), source.column(span.start));
    json!({ "start": span.start, "end": span.end, "line": line, "column": column })
}

/// Writes a JSON array with one item a line, and never holds more than one.
fn write_json_array(items: impl Iterator<Item = Value>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.enumerate() {
        write!(out, "{}\n  {item}", if index > 0 { "," } else { "" })?;
    }
    write!(out, "\n]")
}

/// Writes `items` apart by one blank, with a line for each line of the source that has any.
fn write_by_line(
    source: &Source,
    items: impl Iterator<Item = (String, Span)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut line_end = None;
    for (text, span) in items {
        let starts_line = line_end.is_none_or(|end| span.start > end);
        if line_end.is_some() {
            out.write_all(if starts_line { b"\n" } else { b" " })?;
        }
        if starts_line {
            line_end = Some(source.line_span(source.line(span.start)).end);
        }
        out.write_all(text.as_bytes())?;
    }
    line_end.map_or(Ok(()), |_| writeln!(out))
}

/// The width of a column with these cells. A very long one sticks out, and doesn't widen every row.
fn column_width(cells: impl Iterator<Item = impl AsRef<str>>) -> usize {
    const MAX_WIDTH: usize = 24;
    let widths = cells.map(|cell| cell.as_ref().chars().count());
    widths.filter(|&width| width <= MAX_WIDTH).max().unwrap_or(0)
}
