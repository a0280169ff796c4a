//! `--emit names`: the screener's table, without the keywords that it was seeded with.

use std::io::{self, Write};

use serde_json::json;

use super::write_json_array;
use crate::scanner::Keywords;
use crate::screener::{Names, Screener};
use crate::source::Source;

pub(crate) fn text(source: &Source, keywords: Keywords, out: &mut dyn Write) -> io::Result<()> {
    let names = table(source, keywords);
    let width = names.iter().count().to_string().len();
    names.iter().zip(1..).try_for_each(|(name, number)| writeln!(out, "{number:>width$}  {name}"))
}

pub(crate) fn json(source: &Source, keywords: Keywords, out: &mut dyn Write) -> io::Result<()> {
    let names = table(source, keywords);
    let items =
        names.iter().zip(1..).map(|(name, number)| json!({ "number": number, "name": name }));
    write!(out, "{{\"names\": ")?;
    write_json_array(items, out)?;
    write!(out, "}}")
}

fn table(source: &Source, keywords: Keywords) -> Names {
    let mut screener = Screener::new(source.text(), keywords);
    screener.by_ref().for_each(drop);
    screener.names
}
