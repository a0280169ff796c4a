//! A position in a Lex file, and the small steps that move it.

use super::file::Code;
use crate::diagnostic::Span;

/// Reads a file from left to right. Lines end in LF or CRLF.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub(super) source: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a [u8]) -> Self {
        let mut cursor = Self { source, offset: 0, line: 1 };
        cursor.eat("\u{feff}");
        cursor
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn line(&self) -> usize {
        self.line
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.source[self.offset..]
    }

    pub(super) fn text(&self, span: Span) -> &'a [u8] {
        &self.source[span.start..span.end]
    }

    pub(super) fn at_end(&self) -> bool {
        self.offset == self.source.len()
    }

    pub(super) fn at(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    pub(super) fn at_line_end(&self) -> bool {
        matches!(self.rest(), [] | [b'\r'] | [b'\n', ..] | [b'\r', b'\n', ..])
    }

    /// Whether the rest of the line is blank. A form feed counts as a blank here.
    pub(super) fn at_blank_line(&self) -> bool {
        self.text(self.rest_of_line()).is_empty()
    }

    pub(super) fn at_comment(&self) -> bool {
        self.at("/*") || self.at("//")
    }

    /// Whether a `{name}` begins here.
    pub(super) fn at_reference(&self) -> bool {
        let mut ahead = self.clone();
        ahead.eat("{") && ahead.eat_name().is_some() && ahead.at("}")
    }

    /// The rest of the line, without the blanks at its end.
    pub(super) fn rest_of_line(&self) -> Span {
        let length = self.rest().iter().take_while(|&&byte| byte != b'\n').count();
        self.ahead(self.rest()[..length].trim_ascii_end().len())
    }

    /// The next `length` bytes.
    pub(super) fn ahead(&self, length: usize) -> Span {
        Span::new(self.offset, self.source.len().min(self.offset + length))
    }

    /// Moves forward to `offset`, and returns what lies between.
    pub(super) fn advance_to(&mut self, offset: usize) -> Code {
        let passed = Code { span: Span::new(self.offset, offset), line: self.line };
        self.line += self.text(passed.span).iter().filter(|&&byte| byte == b'\n').count();
        self.offset = offset;
        passed
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.at(text);
        if is_there {
            self.advance_to(self.offset + text.len());
        }
        is_there
    }

    pub(super) fn eat_while(&mut self, belongs: impl Fn(u8) -> bool) -> Span {
        let length = self.rest().iter().take_while(|&&byte| belongs(byte)).count();
        self.advance_to(self.offset + length).span
    }

    /// Skips blanks and tabs, and tells whether there were any.
    pub(super) fn eat_blanks(&mut self) -> bool {
        let blanks = self.eat_while(|byte| byte == b' ' || byte == b'\t');
        blanks.start < blanks.end
    }

    /// The name of a definition or a scanner state, if one begins here.
    pub(super) fn eat_name(&mut self) -> Option<Span> {
        let first = *self.rest().first()?;
        (first.is_ascii_alphabetic() || first == b'_')
            .then(|| self.eat_while(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte)))
    }

    /// Moves to the start of the next line.
    pub(super) fn next_line(&mut self) {
        self.eat_while(|byte| byte != b'\n');
        self.eat("\n");
    }

    /// A cursor at the start of each later line.
    pub(super) fn later_lines(&self) -> impl Iterator<Item = Self> + use<'a> {
        let mut cursor = self.clone();
        std::iter::from_fn(move || {
            cursor.next_line();
            (!cursor.at_end()).then(|| cursor.clone())
        })
    }

    /// The offset of the next occurrence of `text`.
    pub(super) fn find(&self, text: &str) -> Option<usize> {
        let distance =
            self.rest().windows(text.len()).position(|window| window == text.as_bytes())?;
        Some(self.offset + distance)
    }
}

/// Adds a piece to `pieces`. Neighbouring lines become one piece, since a `#line` between them
/// could cut a macro in two.
pub(super) fn append_code(pieces: &mut Vec<Code>, code: Code) {
    match pieces.last_mut() {
        Some(last) if last.span.end == code.span.start => last.span.end = code.span.end,
        _ => pieces.push(code),
    }
}
