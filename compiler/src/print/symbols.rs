//! `--emit symbols`: each declared name with its type, in the order of the source, and the strings.

use std::io::{self, Write};

use serde_json::json;

use super::json::JsonWriter;
use super::screened::quoted;
use super::{column_width, span_json};
use crate::checker::table::{Storage, SymbolTable};
use crate::source::{Source, Span};

struct Row<'a> {
    name: &'a str,
    ty: String,
    kind: &'static str,
    /// The function that the name is declared in.
    function: Option<&'a str>,
    span: Span,
}

pub(crate) fn text(table: &SymbolTable, source: &Source, out: &mut dyn Write) -> io::Result<()> {
    let rows = rows(table);
    let indented = |row: &Row| format!("{}{}", row.function.map_or("", |_| "  "), row.name);
    let name_width = column_width(rows.iter().map(indented));
    let type_width = column_width(rows.iter().map(|row| &row.ty));
    for row @ Row { ty, kind, span, .. } in &rows {
        let (name, line) = (indented(row), source.line(span.start));
        writeln!(out, "{name:name_width$}  {ty:type_width$}  {kind}, line {line}")?;
    }
    if table.strings.len() > 0 {
        writeln!(out, "{}string pool:", if rows.is_empty() { "" } else { "\n" })?;
    }
    table.strings.iter().try_for_each(|bytes| writeln!(out, "  {}", quoted(bytes)))
}

pub(crate) fn json(table: &SymbolTable, source: &Source, json: &mut JsonWriter) -> io::Result<()> {
    let symbols = rows(table).into_iter().map(|Row { name, ty, kind, function, span }| {
        let span = span_json(source, span);
        json!({ "name": name, "type": ty, "kind": kind, "function": function, "span": span })
    });
    let strings = table.strings.iter().map(|bytes| String::from_utf8_lossy(bytes));
    json.object(|json| {
        json.key("symbols")?.values(symbols)?;
        json.key("strings")?.values(strings)
    })
}

fn rows(table: &SymbolTable) -> Vec<Row<'_>> {
    let variables = table.variables.iter().map(|variable| Row {
        name: &variable.name,
        ty: variable.ty.to_string(),
        kind: match variable.storage {
            Storage::Global => "global",
            Storage::Parameter => "parameter",
            Storage::Local => "local",
        },
        function: variable.function.map(|id| &*table.functions[id].name),
        span: variable.span,
    });
    let functions = table.functions.iter().map(|function| Row {
        name: &function.name,
        ty: function.to_string(),
        kind: "function",
        function: None,
        span: function.span,
    });
    let mut rows: Vec<_> = variables.chain(functions).collect();
    rows.sort_by_key(|row| row.span);
    rows
}
