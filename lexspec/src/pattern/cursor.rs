//! A position in the text of a pattern, apart from the grammar that moves it.

use super::charset::Alphabet;
use crate::diagnostic::{Diagnostic, Span};

/// The syntax that a pattern is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Our own, on Unicode.
    Lexspec,
    /// That of flex, on bytes.
    Lex,
}

impl Dialect {
    /// What a character is in this dialect.
    pub fn alphabet(self) -> Alphabet {
        match self {
            Self::Lexspec => Alphabet::Unicode,
            Self::Lex => Alphabet::Bytes,
        }
    }
}

/// The error is boxed to keep the frames of the recursive descent small.
pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    source: &'a [u8],
    pub(super) dialect: Dialect,
    /// Whether the pattern stands in a file, where a line end, a comment or actions may follow it.
    pub(super) in_file: bool,
    /// What is left to read.
    unread: Span,
    /// Where to go on after spliced text, the innermost last.
    suspended: Vec<Span>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a [u8], dialect: Dialect) -> Self {
        let unread = Span::new(0, source.len());
        Self { source, dialect, in_file: true, unread, suspended: Vec::new() }
    }

    /// A cursor on another part of the same source.
    pub(super) fn on(&self, text: Span) -> Self {
        Self { unread: text, suspended: Vec::new(), ..*self }
    }

    /// Reads `text` next, and then goes on here.
    pub(super) fn splice(&mut self, text: Span) {
        self.suspended.push(std::mem::replace(&mut self.unread, text));
    }

    pub(super) fn in_spliced_text(&self) -> bool {
        !self.suspended.is_empty()
    }

    pub(super) fn source(&self) -> &'a [u8] {
        self.source
    }

    pub(super) fn text(&self, span: Span) -> &'a [u8] {
        &self.source[span.start..span.end]
    }

    pub(super) fn position(&self) -> usize {
        self.unread.start
    }

    pub(super) fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.position().max(start))
    }

    /// The span of the next `length` bytes.
    pub(super) fn span_ahead(&self, length: usize) -> Span {
        Span::new(self.position(), self.position() + length.min(self.rest().len()))
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        self.text(self.unread)
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    pub(super) fn at(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    pub(super) fn at_blank(&self) -> bool {
        self.begins_with_blank(self.rest())
    }

    /// Whether a blank or the end comes after the next `length` bytes.
    pub(super) fn blank_follows(&self, length: usize) -> bool {
        self.rest().len() == length || self.begins_with_blank(&self.rest()[length..])
    }

    pub(super) fn after_blank(&self) -> bool {
        let before = &self.source[..self.position()];
        let last = before.iter().rposition(|byte| byte & 0xC0 != 0x80);
        last.is_some_and(|start| self.begins_with_blank(&before[start..]))
    }

    /// In our dialect a no-break space and its kin are blanks too, as pasted text is full of them.
    fn begins_with_blank(&self, text: &[u8]) -> bool {
        match (text.first(), self.dialect) {
            (Some(0x80..), Dialect::Lexspec) => {
                first_character(text).is_some_and(char::is_whitespace)
            }
            (first, _) => first.is_some_and(u8::is_ascii_whitespace),
        }
    }

    pub(super) fn at_line_end(&self) -> bool {
        match self.rest() {
            [] => true,
            [b'\n', ..] | [b'\r', b'\n', ..] | [b'\r'] => self.in_file,
            _ => false,
        }
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance(text.len());
        }
        found
    }

    /// Takes up to `limit` bytes that pass `test`.
    pub(super) fn eat_while(&mut self, limit: usize, test: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().take(limit).take_while(|&&byte| test(byte)).count();
        self.advance(length);
        &rest[..length]
    }

    /// Takes one character of the dialect's alphabet. Not to be called at the end.
    pub(super) fn bump(&mut self) -> u32 {
        let rest = self.rest();
        let decoded = match self.dialect {
            Dialect::Lexspec if !rest[0].is_ascii() => first_character(rest),
            _ => None,
        };
        self.advance(decoded.map_or(1, char::len_utf8));
        decoded.map_or(rest[0].into(), u32::from)
    }

    pub(super) fn advance(&mut self, length: usize) {
        self.unread.start += length;
        while self.unread.start == self.unread.end
            && let Some(outer) = self.suspended.pop()
        {
            self.unread = outer;
        }
    }

    /// Moves past the next `closer`, if there is one within the reach of the pattern.
    pub(super) fn skip_past(&mut self, closer: &str) -> bool {
        // Only flex's patterns can run over several lines.
        while !self.eat(closer) {
            if self.peek().is_none() || (self.dialect == Dialect::Lexspec && self.at_line_end()) {
                return false;
            }
            self.advance(1);
        }
        true
    }
}

fn first_character(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}
