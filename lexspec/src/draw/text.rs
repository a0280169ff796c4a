//! The user's text in a picture: made harmless, broken into lines and measured.
//!
//! No font is at hand, so widths are estimates. They hold for every common monospaced font.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::geometry::{Point, point};

/// What a text is for, which decides its font and how much of it is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Inside a state or a tree node.
    Name,
    /// Inside a basic block.
    Code,
    /// Beside an edge.
    Label,
    /// Beside a node or a start arrow.
    Caption,
    /// Above one of several graphs on a sheet.
    Heading,
}

impl Role {
    pub(super) fn font_size(self) -> f64 {
        match self {
            Self::Name | Self::Label => 14.0,
            Self::Code | Self::Heading => 13.0,
            Self::Caption => 12.0,
        }
    }

    pub(super) fn line_height(self) -> f64 {
        self.font_size() + if self == Self::Code { 5.0 } else { 2.0 }
    }

    /// The most columns and lines that are shown.
    fn room(self) -> (usize, usize) {
        match self {
            Self::Code => (72, 200),
            Self::Name | Self::Caption => (32, 4),
            Self::Label => (24, 4),
            Self::Heading => (96, 4),
        }
    }
}

/// Lines that are ready to be drawn.
#[derive(Clone, Debug)]
pub(super) struct Text {
    pub(super) role: Role,
    pub(super) lines: Vec<String>,
    /// Whether the end was left out for want of room.
    pub(super) is_cut: bool,
}

impl Text {
    pub(super) fn new(text: &str, role: Role) -> Self {
        let (columns, most_lines) = role.room();
        let mut lines = Vec::new();
        for line in text.lines().map(visible) {
            let mut rest = line.as_str();
            while !rest.is_empty() && lines.len() <= most_lines {
                let (head, tail) = rest.split_at(line_break(rest, columns));
                lines.push(head.to_owned());
                rest = tail;
            }
        }
        let is_cut = lines.len() > most_lines;
        if is_cut {
            lines.truncate(most_lines - 1);
            lines.push("…".to_owned());
        }
        Self { role, lines, is_cut }
    }

    pub(super) fn size(&self) -> Point {
        let columns = self.lines.iter().map(|line| line.width()).max().unwrap_or(0);
        let width = columns as f64 * 0.61 * self.role.font_size();
        point(width, self.lines.len() as f64 * self.role.line_height())
    }
}

/// Where to end the first line: after a blank or a comma, or before an escape, if one is near the
/// margin.
fn line_break(text: &str, columns: usize) -> usize {
    let (mut width, mut after_word) = (0, None);
    for (offset, character) in text.char_indices() {
        width += character.width().unwrap_or(1);
        if width > columns {
            return after_word.unwrap_or(offset);
        }
        match character {
            _ if width <= columns / 2 => {}
            ' ' | ',' => after_word = Some(offset + 1),
            '\\' if !text[..offset].ends_with('\\') => after_word = Some(offset),
            _ => {}
        }
    }
    text.len()
}

/// Spells out the characters that would be unseen, or that XML forbids.
pub(super) fn visible(line: &str) -> String {
    let mut out = String::with_capacity(line.len());
    for character in line.chars() {
        if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
            out.extend(character.escape_default());
        } else {
            out.push(character);
        }
    }
    out
}

/// Makes a line stay text in SVG or HTML, between tags or in a double-quoted attribute.
pub fn escape_markup(line: &str) -> String {
    let line = visible(line).replace('&', "&amp;").replace('"', "&quot;");
    line.replace('<', "&lt;").replace('>', "&gt;")
}
