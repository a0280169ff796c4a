//! `--emit screened`: the symbols that the parser gets, and apart from them the pragmas.

use std::io::{self, Write};
use std::iter;

use serde_json::{Value as Json, json};

use super::{span_json, write_by_line, write_json_array};
use crate::arithmetic::{BinaryOp, Value};
use crate::ids::Id;
use crate::scanner::Keywords;
use crate::screener::{Kind, Pragma, Screener};
use crate::source::{Source, Span};

/// Each symbol, as in `Id(1)`.
pub(crate) fn items(screener: &mut Screener<'_>) -> impl Iterator<Item = (String, Span)> {
    iter::from_fn(move || {
        let symbol = screener.next()?;
        let (class, value) = describe(symbol.kind, screener);
        let value = match (symbol.kind, value) {
            (_, Json::Null) => String::new(),
            (Kind::Floatconst(id), _) => match screener.floats[id] {
                value @ Value::Float(_) => format!("{value}f"),
                value => value.to_string(),
            },
            (Kind::Stringconst(id), _) => quoted(&screener.literals[id]),
            (_, Json::String(operator)) => operator,
            (_, number) => number.to_string(),
        };
        Some((format!("{class}({value})"), symbol.span))
    })
}

pub(crate) fn text(source: &Source, keywords: Keywords, out: &mut dyn Write) -> io::Result<()> {
    let mut screener = Screener::new(source.text(), keywords);
    write_by_line(source, items(&mut screener), out)?;
    for (index, &(pragma, span)) in screener.pragmas().iter().enumerate() {
        let ((name, value), line) = (setting(pragma), source.line(span.start));
        writeln!(
            out,
            "{}pragma {name}({value}) on line {line}",
            if index == 0 { "\n" } else { "" }
        )?;
    }
    Ok(())
}

pub(crate) fn json(source: &Source, keywords: Keywords, out: &mut dyn Write) -> io::Result<()> {
    let mut screener = Screener::new(source.text(), keywords);
    let symbols = iter::from_fn(|| {
        let symbol = screener.next()?;
        let (class, value) = describe(symbol.kind, &screener);
        let (text, span) = (symbol.span.text(source.text()), span_json(source, symbol.span));
        Some(json!({ "class": class, "value": value, "text": text, "span": span }))
    });
    write!(out, "{{\"symbols\": ")?;
    write_json_array(symbols, out)?;
    let pragmas = screener.pragmas().iter().map(|&(pragma, span)| {
        let (name, value) = setting(pragma);
        json!({ "name": name, "value": value, "span": span_json(source, span) })
    });
    write!(out, ", \"pragmas\": {}}}", pragmas.collect::<Json>())
}

/// A string between quotes. It stays readable if it is UTF-8, and shows its bytes if not.
pub(super) fn quoted(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("\"{}\"", bytes.escape_ascii()),
    }
}

/// The class of a symbol, and what tells it from the other members of that class.
fn describe(kind: Kind, screener: &Screener<'_>) -> (String, Json) {
    let (class, value) = match kind {
        Kind::Keyword(keyword) => return (format!("{keyword:?}"), Json::Null),
        Kind::Id(name) => ("Id", json!(name.index() + 1)),
        Kind::Intconst(value) => ("Intconst", json!(value.cast_unsigned())),
        Kind::Floatconst(id) => ("Floatconst", json!(screener.floats[id].to_double())),
        Kind::Charconst(value) => ("Charconst", json!(value)),
        Kind::Stringconst(id) => {
            ("Stringconst", json!(String::from_utf8_lossy(&screener.literals[id])))
        }
        Kind::Operator(op) => (operator_class(op), operator_name(op)),
        Kind::Opbec(op) => ("Opbec", operator_name(op)),
        Kind::Incop(op) => ("Incop", operator_name(op)),
        Kind::Logop(op) => ("Logop", json!(format!("{op:?}"))),
        _ => return (format!("{kind:?}"), Json::Null),
    };
    (class.to_owned(), value)
}

fn operator_class(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add | BinaryOp::Sub => "Aop",
        BinaryOp::Mul | BinaryOp::Div | BinaryOp::Mod => "Mop",
        BinaryOp::And | BinaryOp::Or | BinaryOp::Xor | BinaryOp::Shl | BinaryOp::Shr => "Bitop",
        BinaryOp::Compare(_) => "Relop",
    }
}

fn operator_name(op: BinaryOp) -> Json {
    match op {
        BinaryOp::Compare(relation) => json!(format!("{relation:?}")),
        _ => json!(format!("{op:?}")),
    }
}

fn setting(pragma: Pragma) -> (&'static str, u32) {
    match pragma {
        Pragma::Optimize(level) => ("optimize", level.into()),
        Pragma::Registers(count) => ("registers", count),
    }
}
