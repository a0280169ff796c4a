//! Diagnostics in, plain text out, laid out by codespan-reporting.
//!
//! A spec may hold any bytes and lines of any length. So codespan-reporting never sees the spec
//! itself, only an excerpt of the lines pointed at, cut short and with control characters escaped.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term;

use super::harmless::is_harmful;
use super::{Diagnostic, Label, Severity};

const MAX_DIAGNOSTICS: usize = 50;
/// How many bytes of a line are shown before and after a label.
const CONTEXT: usize = 80;
const MAX_MESSAGE_CHARACTERS: usize = 400;

/// Words the diagnostics about the file `name`, whose content is `source`.
pub fn render(name: &str, source: &[u8], diagnostics: &[Diagnostic]) -> String {
    let mut shown: Vec<&Diagnostic> = diagnostics.iter().collect();
    if shown.len() > MAX_DIAGNOSTICS {
        // No number of warnings may crowd out an error.
        shown.sort_by_key(|diagnostic| diagnostic.severity);
        shown.truncate(MAX_DIAGNOSTICS);
    }
    let mut text: String =
        shown.iter().map(|diagnostic| render_one(name, source, diagnostic)).collect();
    if diagnostics.len() > shown.len() {
        text += &format!("… and {} more\n", diagnostics.len() - shown.len());
    }
    text
}

fn render_one(name: &str, source: &[u8], diagnostic: &Diagnostic) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Note => codespan::Severity::Note,
    };
    let (excerpt, labels) = Excerpt::new(name, source, &diagnostic.labels);
    let report = codespan::Diagnostic::new(severity)
        .with_message(shorten(&diagnostic.message))
        .with_labels(labels)
        .with_notes(diagnostic.notes.iter().map(|note| shorten(note)).collect());
    let config = term::Config { chars: term::Chars::ascii(), ..term::Config::default() };
    term::emit_into_string(&config, &excerpt, &report).expect("the labels lie inside the excerpt")
}

/// The lines that one diagnostic points at, as a file for codespan-reporting.
struct Excerpt {
    name: String,
    text: String,
    lines: Vec<ExcerptLine>,
    /// The column of the first label, counted in the real line.
    column: usize,
}

struct ExcerptLine {
    number: usize,
    /// Where the line is in the excerpt.
    range: Range<usize>,
}

impl Excerpt {
    fn new(name: &str, source: &[u8], labels: &[Label]) -> (Self, Vec<codespan::Label<()>>) {
        let start_of = |label: &Label| label.span.start.min(source.len());
        let fault = start_of(&labels[0]);
        let before_fault = &source[line_around(source, fault).start..fault];
        let mut excerpt = Self {
            name: escape(name.as_bytes()),
            text: String::new(),
            lines: Vec::new(),
            column: String::from_utf8_lossy(before_fault).chars().count() + 1,
        };
        let mut by_line: Vec<(usize, usize)> = (labels.iter().enumerate())
            .map(|(index, label)| (line_number(source, start_of(label)), index))
            .collect();
        by_line.sort_unstable();
        let mut placed = Vec::new();
        for group in by_line.chunk_by(|a, b| a.0 == b.0) {
            let (number, first) = group[0];
            excerpt.mark_gap_before(number);
            let line = line_around(source, start_of(&labels[first]));
            let focus = start_of(&labels[first]).min(line.end);
            let window = window_around(source, &line, focus);
            let base = excerpt.push_line(number, source, &line, &window);
            let place = |offset: usize| {
                let offset = character_start(source, offset).clamp(window.start, window.end);
                base + escape(&source[window.start..offset]).len()
            };
            for &(_, index) in group {
                let Label { span, message } = &labels[index];
                let style = match index {
                    0 => codespan::LabelStyle::Primary,
                    _ => codespan::LabelStyle::Secondary,
                };
                let range = place(span.start)..place(span.end.max(span.start));
                placed.push(codespan::Label::new(style, (), range).with_message(shorten(message)));
            }
        }
        (excerpt, placed)
    }

    /// Adds two lines that are never shown, so that lines far apart get a break between them.
    fn mark_gap_before(&mut self, number: usize) {
        if self.lines.last().is_some_and(|last| last.number + 1 < number) {
            for _ in 0..2 {
                self.push_line(number, b"", &(0..0), &(0..0));
            }
        }
    }

    /// Appends the `window` of `line`, and returns where it begins in the excerpt.
    fn push_line(
        &mut self,
        number: usize,
        source: &[u8],
        line: &Range<usize>,
        window: &Range<usize>,
    ) -> usize {
        let start = self.text.len();
        if window.start > line.start {
            self.text.push('…');
        }
        let base = self.text.len();
        self.text += &escape(&source[window.clone()]);
        if window.end < line.end {
            self.text.push('…');
        }
        self.text.push('\n');
        self.lines.push(ExcerptLine { number, range: start..self.text.len() });
        base
    }

    fn line(&self, index: usize) -> Result<&ExcerptLine, Error> {
        let max = self.lines.len() - 1;
        self.lines.get(index).ok_or(Error::LineTooLarge { given: index, max })
    }
}

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        Ok(self.lines.partition_point(|line| line.range.start <= offset) - 1)
    }

    fn line_number(&'a self, (): (), index: usize) -> Result<usize, Error> {
        Ok(self.line(index)?.number)
    }

    fn column_number(&'a self, (): (), _line: usize, _offset: usize) -> Result<usize, Error> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(index)?.range.clone())
    }
}

fn line_number(source: &[u8], offset: usize) -> usize {
    source[..offset].iter().filter(|&&byte| byte == b'\n').count() + 1
}

/// The line that holds `offset`, without its line end.
fn line_around(source: &[u8], offset: usize) -> Range<usize> {
    let is_newline = |&byte: &u8| byte == b'\n';
    let start = source[..offset].iter().rposition(is_newline).map_or(0, |newline| newline + 1);
    let rest = source[start..].split(is_newline).next().unwrap_or_default();
    start..start + rest.strip_suffix(b"\r").unwrap_or(rest).len()
}

fn window_around(source: &[u8], line: &Range<usize>, focus: usize) -> Range<usize> {
    let start = character_start(source, focus.saturating_sub(CONTEXT)).max(line.start);
    start..character_start(source, start + 2 * CONTEXT).min(line.end)
}

/// Moves `offset` back to the start of the UTF-8 sequence that it lies in.
fn character_start(source: &[u8], offset: usize) -> usize {
    let continues = |offset: usize| source.get(offset).is_some_and(|byte| byte & 0xC0 == 0x80);
    let candidates = offset.saturating_sub(3)..=offset;
    candidates.rev().find(|&start| !continues(start)).unwrap_or(offset)
}

/// A message that is safe for a terminal, and no longer than a few lines.
pub fn shorten(message: &str) -> String {
    match message.char_indices().nth(MAX_MESSAGE_CHARACTERS) {
        Some((cut, _)) => escape(&message.as_bytes()[..cut]) + "…",
        None => escape(message.as_bytes()),
    }
}

/// Spells out what a terminal would act on or could not show.
pub fn escape(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if is_harmful(character) && character != '\t' {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        for byte in chunk.invalid() {
            text += &format!("\\x{byte:02X}");
        }
    }
    text
}
