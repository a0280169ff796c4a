//! The `short` form, by codespan-reporting: one line, as editors and build logs like it.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config, DisplayStyle};
use lexspec::internal::diagnostic::shorten;

use crate::diagnostics::{Diagnostic, Severity};
use crate::source::Source;

pub(super) fn render(diagnostic: &Diagnostic, source: &Source, color: bool) -> String {
    let severity = match diagnostic.code.severity() {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    let start = diagnostic.span.start as usize;
    let report = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.as_str())
        .with_message(shorten(&diagnostic.message))
        .with_label(codespan::Label::primary((), start..start));
    let config = Config { display_style: DisplayStyle::Short, ..Config::default() };
    let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
    term::emit_to_write_style(&mut buffer, &config, &OneFile(source), &report)
        .expect("a diagnostic's place is in its source");
    String::from_utf8_lossy(buffer.as_slice()).into_owned()
}

/// Lets the source itself count lines and columns, so that all forms agree on them.
struct OneFile<'a>(&'a Source);

impl<'a> Files<'a> for OneFile<'a> {
    type FileId = ();
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<String, Error> {
        Ok(shorten(self.0.name()))
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.0.text())
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        Ok(self.0.line(offset as u32) - 1)
    }

    fn column_number(&'a self, (): (), _line: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0.column(offset as u32))
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, Error> {
        let line = self.0.line_span(index + 1);
        Ok(line.start as usize..line.end as usize)
    }
}
