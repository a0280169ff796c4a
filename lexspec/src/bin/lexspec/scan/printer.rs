//! Symbols as text, as JSON, or only counted.

use std::fmt;
use std::io::{self, Write};

use lexspec::internal::diagnostic::HarmlessJson;
use lexspec::internal::pattern::{self, quoted_word};
use lexspec::internal::runtime::alphabet::Alphabet;
use lexspec::internal::runtime::plain::{Engine, Found, Window};
use lexspec::internal::runtime::tables::Tables;

use super::place::Place;

/// A form of `scan`'s output.
pub(super) trait Printer {
    /// Takes all the symbols that the window holds, and shows each to `observe` too.
    fn print_window(
        &mut self,
        out: &mut impl Write,
        engine: &mut impl Engine,
        window: &Window<'_>,
        observe: impl FnMut(Found),
    ) -> io::Result<()>;

    /// Called at the end of the input.
    fn finish(&self, _out: &mut impl Write) -> io::Result<()> {
        Ok(())
    }
}

/// `Class("text")`, one a line.
pub(super) struct Text<'a> {
    names: &'a [&'a str],
}

impl<'a> Text<'a> {
    pub(super) fn new(names: &'a [&'a str]) -> Self {
        Self { names }
    }
}

impl Printer for Text<'_> {
    fn print_window(
        &mut self,
        out: &mut impl Write,
        engine: &mut impl Engine,
        window: &Window<'_>,
        mut observe: impl FnMut(Found),
    ) -> io::Result<()> {
        while let Some(found) = engine.next(window) {
            observe(found);
            let text = Quoted(&window.text[found.start..found.end]);
            writeln!(out, "{}({text})", self.names[found.class as usize])?;
        }
        Ok(())
    }
}

/// One JSON object a line.
pub(super) struct Json {
    quoted_names: Vec<String>,
    place: Place,
}

impl Json {
    pub(super) fn new(names: &[&str], alphabet: &Alphabet) -> Self {
        let quoted_names = names.iter().map(|&name| serde_json::Value::from(name).to_string());
        Self { quoted_names: quoted_names.collect(), place: Place::start(alphabet) }
    }
}

impl Printer for Json {
    fn print_window(
        &mut self,
        out: &mut impl Write,
        engine: &mut impl Engine,
        window: &Window<'_>,
        mut observe: impl FnMut(Found),
    ) -> io::Result<()> {
        while let Some(found) = engine.next(window) {
            observe(found);
            let Place { offset: start, line, column, .. } = self.place.advance(window, found.start);
            let end = window.offset + found.end;
            write!(out, r#"{{"class":{},"text":"#, self.quoted_names[found.class as usize])?;
            serde_json::to_writer(
                HarmlessJson(&mut *out),
                &String::from_utf8_lossy(&window.text[found.start..found.end]),
            )?;
            writeln!(out, r#","start":{start},"end":{end},"line":{line},"column":{column}}}"#)?;
        }
        self.place.advance(window, engine.position());
        Ok(())
    }
}

/// `Class N` for each class that occurs, in the order of the spec.
pub(super) struct Counts<'a> {
    names: &'a [&'a str],
    counts: Vec<u64>,
}

impl<'a> Counts<'a> {
    /// Gives the skipped symbols of `tables` a class that is not printed. To count them takes less
    /// time than to tell them from the others.
    pub(super) fn new(names: &'a [&'a str], tables: &mut Tables) -> Self {
        for rule in tables.rules.to_mut().iter_mut().filter(|rule| rule.skip) {
            (rule.class, rule.skip) = (names.len() as u32, false);
        }
        Self { names, counts: vec![0; names.len() + 1] }
    }
}

impl Printer for Counts<'_> {
    fn print_window(
        &mut self,
        _out: &mut impl Write,
        engine: &mut impl Engine,
        window: &Window<'_>,
        mut observe: impl FnMut(Found),
    ) -> io::Result<()> {
        let counts = self.counts.as_mut_slice();
        engine.fold(window, (), |(), found| {
            observe(found);
            counts[found.class as usize] += 1;
        });
        Ok(())
    }

    fn finish(&self, out: &mut impl Write) -> io::Result<()> {
        let mut occurring = self.names.iter().zip(&self.counts).filter(|&(_, &count)| count > 0);
        occurring.try_for_each(|(name, count)| writeln!(out, "{name} {count}"))
    }
}

/// Prints bytes in double quotes, with escapes for what would be invisible or is not UTF-8.
pub(super) struct Quoted<'a>(pub(super) &'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escape = |formatter: &mut fmt::Formatter<'_>, character: u32, alphabet| {
            let quoted = quoted_word(&[character], alphabet);
            formatter.write_str(&quoted[1..quoted.len() - 1])
        };
        let is_doubtful = |character| matches!(character, ..' ' | '"' | '\\' | '\x7f'..);
        formatter.write_str("\"")?;
        for chunk in self.0.utf8_chunks() {
            for piece in chunk.valid().split_inclusive(is_doubtful) {
                let plain = piece.trim_end_matches(is_doubtful);
                formatter.write_str(plain)?;
                if let Some(character) = piece[plain.len()..].chars().next() {
                    escape(formatter, character.into(), pattern::Alphabet::Unicode)?;
                }
            }
            for &byte in chunk.invalid() {
                escape(formatter, byte.into(), pattern::Alphabet::Bytes)?;
            }
        }
        formatter.write_str("\"")
    }
}
