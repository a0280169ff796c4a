//! `--emit layout`: what lies at which address, with the padding between.
//!
//! First comes the memory with fixed addresses, then each function's frame. The slots for spilled
//! registers follow a frame's variables; they are not known before register allocation.

use std::io::{self, Write};

use serde_json::json;

use super::json::JsonWriter;
use super::{column_width, span_json};
use crate::backend::layout::{Layout, extent};
use crate::ids::IdVec;
use crate::ir::{FunctionId, SymbolTable};
use crate::machine::{Address, Addressing, Base, text};
use crate::source::{Source, Span};

pub(crate) fn text(table: &SymbolTable, layout: &Layout, out: &mut dyn Write) -> io::Result<()> {
    let (fixed, frames) = areas(table, layout);
    write_rows(&fixed, out)?;
    let frames = frames.enumerate().filter(|(_, rows)| !rows.is_empty());
    for (index, (id, rows)) in frames.enumerate() {
        let gap = if index > 0 || !fixed.is_empty() { "\n" } else { "" };
        let (name, size) = (&table.functions[id].name, layout.area(Some(id)).end());
        writeln!(out, "{gap}frame of {name}, size {size}:")?;
        write_rows(rows, out)?;
    }
    Ok(())
}

pub(crate) fn json(
    table: &SymbolTable,
    layout: &Layout,
    source: &Source,
    json: &mut JsonWriter,
) -> io::Result<()> {
    let (fixed, frames) = areas(table, layout);
    let frames = frames.enumerate().filter(|(_, rows)| !rows.is_empty());
    let addressing = if layout.settings.addressing == Addressing::Byte { "byte" } else { "word" };
    json.object(|json| {
        json.field("addressing", addressing)?;
        rows_json(&fixed, source, json.key("data")?)?;
        json.key("frames")?.array(frames, |json, (id, rows)| {
            json.object(|json| {
                json.field("name", &*table.functions[id].name)?;
                json.field("size", layout.area(Some(id)).end())?;
                rows_json(rows, source, json.key("items")?)
            })
        })
    })
}

#[derive(Clone)]
struct Row {
    kind: Kind,
    name: String,
    ty: String,
    /// `None` for a variable that is left to the register allocator.
    address: Option<Address>,
    size: u64,
    span: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Variable,
    String,
    Padding,
}

/// The rows for the fixed addresses, and for each frame.
fn areas(table: &SymbolTable, layout: &Layout) -> (Vec<Row>, IdVec<FunctionId, Vec<Row>>) {
    let addressing = layout.settings.addressing;
    let mut fixed = Vec::new();
    let mut frames = IdVec::filled(Vec::new(), table.functions.len());
    for (id, variable) in table.variables.enumerate() {
        let (width, length) = extent(variable, addressing);
        variable.function.map_or(&mut fixed, |function| &mut frames[function]).push(Row {
            kind: Kind::Variable,
            name: variable.name.to_string(),
            ty: variable.ty.to_string(),
            address: layout.places[id].map(|place| place.address),
            size: addressing.element(width, 0, length),
            span: Some(variable.span),
        });
    }
    for (bytes, place) in table.strings.iter().zip(layout.strings.iter()) {
        let (name, size) = (text::quoted(bytes), bytes.len() as u64 + 1);
        let ty = format!("char[{size}]");
        fixed.push(Row {
            kind: Kind::String,
            name,
            ty,
            address: Some(place.address),
            size,
            span: None,
        });
    }
    let start = Address { base: Base::Zero, offset: layout.settings.data_base as i32 };
    let frame = |id| {
        let start = Address { base: Base::Frame, offset: 0 };
        with_padding(std::mem::take(&mut frames[id]), start, Some(layout.area(Some(id)).end()))
    };
    (with_padding(fixed, start, None), table.functions.ids().map(frame).collect())
}

/// The rows in the order of their addresses, with a row for each gap from `start` to `end`.
fn with_padding(rows: Vec<Row>, start: Address, end: Option<u32>) -> Vec<Row> {
    let (mut placed, in_registers): (Vec<_>, _) =
        rows.into_iter().partition(|row| row.address.is_some());
    let offset = |row: &Row| row.address.map_or(0, |address| address.offset);
    placed.sort_by_key(offset);
    let padding = |from: i32, to: i32| {
        let (address, size) = (Some(Address { offset: from, ..start }), to.abs_diff(from).into());
        let (name, ty) = (String::from("(padding)"), String::new());
        (from < to).then_some(Row { kind: Kind::Padding, name, ty, address, size, span: None })
    };
    let (mut rows, mut next) = (Vec::new(), start.offset);
    for row in placed {
        rows.extend(padding(next, offset(&row)));
        next = offset(&row) + row.size as i32;
        rows.push(row);
    }
    rows.extend(end.and_then(|end| padding(next, end as i32)));
    rows.extend(in_registers);
    rows
}

fn write_rows(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    lines(rows).try_for_each(|line| writeln!(out, "{line}"))
}

fn rows_json(rows: &[Row], source: &Source, json: &mut JsonWriter) -> io::Result<()> {
    let item = |(row, text): (&Row, String)| {
        json!({
            "text": text,
            "kind": match row.kind {
                Kind::Variable => "variable",
                Kind::String => "string",
                Kind::Padding => "padding",
            },
            "name": (row.kind != Kind::Padding).then_some(&row.name),
            "type": (row.kind != Kind::Padding).then_some(&row.ty),
            "address": row.address.map(|address| address.offset),
            "size": row.size,
            "span": row.span.map(|span| span_json(source, span)),
        })
    };
    json.values(rows.iter().zip(lines(rows)).map(item))
}

/// As in `a  int  at 1`, in columns. A size of 1 goes without saying.
fn lines(rows: &[Row]) -> impl Iterator<Item = String> {
    let name_column = column_width(rows.iter().map(|row| &row.name));
    let type_column = column_width(rows.iter().map(|row| &row.ty));
    rows.iter().map(move |Row { name, ty, address, size, .. }| {
        let place = match (address, size) {
            (None, _) => String::from("left to the register allocator"),
            (Some(address), 1) => format!("at {address}"),
            (Some(address), _) => format!("at {address}, size {size}"),
        };
        format!("{name:name_column$}  {ty:type_column$}  {place}")
    })
}
