//! `--emit tokens`: the scanner's symbols, blanks and comments among them.

use std::io::{self, Write};

use serde_json::json;

use super::{span_json, write_by_line, write_json_array};
use crate::scanner::{Keywords, Scanner};
use crate::source::{Source, Span};

/// Each symbol, as in `Id("a")`.
pub(crate) fn items(source: &Source, keywords: Keywords) -> impl Iterator<Item = (String, Span)> {
    Scanner::new(source.text(), keywords).map(|(scanned, span)| {
        (format!("{}({:?})", scanned.name(), span.text(source.text())), span)
    })
}

pub(crate) fn text(source: &Source, keywords: Keywords, out: &mut dyn Write) -> io::Result<()> {
    write_by_line(source, items(source, keywords), out)
}

pub(crate) fn json(source: &Source, keywords: Keywords, out: &mut dyn Write) -> io::Result<()> {
    let symbols = Scanner::new(source.text(), keywords).map(|(scanned, span)| {
        let text = span.text(source.text());
        json!({ "class": scanned.name(), "text": text, "span": span_json(source, span) })
    });
    write!(out, "{{\"symbols\": ")?;
    write_json_array(symbols, out)?;
    write!(out, "}}")
}
