//! The few lines that a diagnostic points at, made fit for a terminal.
//!
//! A source may have a line of a megabyte, or control characters. The excerpt has neither: it is
//! cut to a window around each place, and every character in it is visible.

use std::ops::Range;

use lexspec::internal::diagnostic::escape;

use crate::source::{Source, Span};

/// How many bytes of a long line are shown, and how many of those stand before the place.
const WINDOW: u32 = 160;
const LEAD: u32 = 40;

#[derive(Default)]
pub(super) struct Excerpt {
    pub(super) text: String,
    /// For each row of `text`, its line in the source. An empty row with 0 stands for a gap.
    pub(super) lines: Vec<usize>,
    /// The part of the source in the last row, and where it starts in `text`.
    window: Span,
    window_start: usize,
}

impl Excerpt {
    /// Adds the line where `span` starts, and returns the span's bytes in the excerpt. Spans must
    /// come in the order of the source.
    pub(super) fn add(&mut self, span: Span, source: &Source) -> Range<usize> {
        let number = source.line(span.start);
        let line = source.line_span(number);
        let is_shown = span.start < self.window.end || self.window.end == line.end;
        if self.lines.last() != Some(&number) || !is_shown {
            self.add_row(number, window(line, span.start, source.text()), source);
        }
        let place = |offset: u32| {
            let before = Span::new(self.window.start, offset.min(self.window.end));
            self.window_start + visible(before.text(source.text())).len()
        };
        // An empty span marks the character after it; at the end of a row, that is an added blank.
        let (start, end) = (place(span.start), place(span.end));
        start..end.max(self.text.ceil_char_boundary(start + 1))
    }

    fn add_row(&mut self, number: usize, window: Span, source: &Source) {
        if self.lines.last().is_some_and(|&last| last + 1 < number) {
            self.lines.push(0);
            self.text.push('\n');
        }
        let line = source.line_span(number);
        self.lines.push(number);
        self.text += if window.start > line.start { "…" } else { "" };
        (self.window, self.window_start) = (window, self.text.len());
        self.text += &visible(window.text(source.text()));
        self.text += if window.end < line.end { "…\n" } else { " \n" };
    }
}

fn window(line: Span, place: u32, text: &str) -> Span {
    if line.end - line.start <= WINDOW {
        return line;
    }
    let boundary = |offset: u32| text.floor_char_boundary(offset as usize) as u32;
    let start = boundary(place.saturating_sub(LEAD)).max(line.start);
    Span::new(start, boundary(start + WINDOW).min(line.end))
}

fn visible(text: &str) -> String {
    // A form feed is a blank, and a character of no width couldn't be pointed at.
    let text = text.replace(['\x0b', '\x0c'], " ");
    let has_no_width = |character| {
        matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
    };
    let spell = |character: char| match has_no_width(character) {
        true => character.escape_unicode().to_string(),
        false => character.to_string(),
    };
    escape(text.as_bytes()).chars().map(spell).collect()
}
