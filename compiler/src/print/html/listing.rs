//! What one pane of the page shows: lines of pieces, each with its places in the source.

use lexspec::internal::diagnostic::counted;
use serde_json::{Value, json};

use crate::source::Span;

/// More would make the page slow to open and to point at.
const MAX_PIECES: usize = 20_000;
const MAX_PIECE_BYTES: usize = 4000;

/// How a piece is coloured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    Keyword,
    Constant,
    /// Blanks and comments, which no later phase sees.
    Quiet,
    Heading,
    Mistake,
}

impl Style {
    fn class(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Keyword => "keyword",
            Self::Constant => "constant",
            Self::Quiet => "quiet",
            Self::Heading => "heading",
            Self::Mistake => "mistake",
        }
    }
}

#[derive(Default)]
pub(super) struct Listing {
    lines: Vec<Line>,
    piece_count: usize,
    lines_left_out: usize,
}

struct Line {
    depth: usize,
    pieces: Vec<Value>,
}

impl Listing {
    /// Begins a line that is indented by `depth` levels.
    pub(super) fn line(&mut self, depth: usize) -> &mut Self {
        if self.piece_count.max(self.lines.len()) < MAX_PIECES {
            self.lines.push(Line { depth, pieces: Vec::new() });
        } else {
            self.lines_left_out += 1;
        }
        self
    }

    /// Adds to the last line. A piece with no span can't be pointed at.
    pub(super) fn piece(&mut self, text: &str, style: Style, spans: &[Span]) {
        self.piece_count += 1;
        let has_room = self.piece_count <= MAX_PIECES && self.lines_left_out == 0;
        let Some(line) = self.lines.last_mut().filter(|_| has_room) else {
            return;
        };
        let end = text.floor_char_boundary(MAX_PIECE_BYTES);
        let text = format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" });
        let spans = Value::from_iter(spans.iter().copied().map(extent));
        line.pieces.push(json!([text, style.class(), spans]));
    }

    pub(super) fn json(self) -> Value {
        let lines = self.lines.into_iter().map(|line| json!([line.depth, line.pieces]));
        let mut listing = json!({ "lines": Value::from_iter(lines) });
        if self.piece_count > MAX_PIECES || self.lines_left_out > 0 {
            let rest = match self.lines_left_out {
                0 => String::from("the rest of this line"),
                lines => counted(lines, "more line"),
            };
            listing["note"] = format!("The page has no room for {rest}.").into();
        }
        listing
    }
}

/// A span as the page has it. An empty one goes with the character after it.
pub(super) fn extent(span: Span) -> Value {
    json!([span.start, span.end.max(span.start + 1)])
}

/// The span of an object that a printer has written as JSON.
pub(super) fn span_of(object: &Value) -> Option<Span> {
    let offset = |name: &str| object["span"][name].as_u64().map(|offset| offset as u32);
    Some(Span::new(offset("start")?, offset("end")?))
}

/// The elements of an array that a printer has written.
pub(super) fn elements(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}
