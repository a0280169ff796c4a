//! The table of named patterns.
//!
//! A definition is kept as text, because its meaning depends on the flags in force where it is
//! used: `(?i:{name})` folds the case of the whole definition. It is parsed once for each set of flags.

use foldhash::HashMap;

use super::cursor::{Cursor, Dialect, Parsed};
use super::tree::PatternId;
use crate::diagnostic::{Diagnostic, Span, closest};

/// What `(?i:…)`, `(?s:…)` and `(?x:…)` switch.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    pub(super) ignore_case: bool,
    pub(super) dot_takes_newline: bool,
    pub(super) extended: bool,
}

/// A parsed pattern, and how deep groups, definitions and stacked operators nest in it.
#[derive(Clone, Copy)]
pub(super) struct Nested {
    pub(super) id: PatternId,
    pub(super) depth: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Progress {
    /// Being parsed: whoever meets it now has found a cycle.
    Open,
    Done(Nested),
    /// Its error has been reported.
    Faulty,
}

#[derive(Default)]
pub(super) struct Definitions<'a> {
    /// The span of the name, and that of the body.
    places: HashMap<&'a [u8], (Span, Span)>,
    pub(super) progress: HashMap<(Span, Flags), Progress>,
}

impl<'a> Definitions<'a> {
    pub(super) fn add(
        &mut self,
        name: &'a [u8],
        place: Span,
        body: Span,
    ) -> Result<(), Diagnostic> {
        if let Some(&(first, _)) = self.places.get(name) {
            let message = format!("`{}` is defined twice", String::from_utf8_lossy(name));
            return Err(Diagnostic::error(place, message)
                .with_label(first, "first defined here")
                .with_help("rename one of them, or join the two patterns with `|`"));
        }
        self.places.insert(name, (place, body));
        Ok(())
    }

    pub(super) fn find(&self, name: &[u8]) -> Option<Span> {
        self.places.get(name).map(|&(_, body)| body)
    }

    /// The text that `{name}` stands for at `place`.
    pub(super) fn body(&self, name: &[u8], place: Span, cursor: &Cursor) -> Parsed<Span> {
        if let Some(body) = self.find(name) {
            return Ok(body);
        }
        let name = String::from_utf8_lossy(name);
        let known = self.places.keys().map(|name| str::from_utf8(name).unwrap_or_default());
        let help = match (closest(&name, known), cursor.dialect) {
            _ if !cursor.in_file => {
                "only a spec has definitions; group with `(…)`, and write `\"{\"` for a brace"
                    .into()
            }
            (Some(similar), _) => format!("did you mean `{{{similar}}}`?"),
            (None, Dialect::Lex) => format!("add a line `{name} pattern` before the first `%%`"),
            (None, Dialect::Lexspec) => {
                format!("add a line `{name} = pattern` above this one, before the first state")
            }
        };
        Err(Diagnostic::error(place, format!("`{{{name}}}` is not defined")).with_help(help).into())
    }
}
