//! Source text under construction: lines in, indented text out.

use crate::runtime::tables::DEAD;

/// The column at which a list of numbers goes on in a new line.
const WIDTH: usize = 100;

const INDENT: &str = "    ";

/// Rust source, with the depth at which the next line stands.
pub(super) struct Text {
    written: String,
    depth: usize,
}

impl Text {
    /// An empty text that need not be moved until it has so many bytes.
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self { written: String::with_capacity(capacity), depth: 0 }
    }

    /// Appends each line of `lines` at the current depth.
    pub(super) fn lines(&mut self, lines: &str) {
        for line in lines.lines() {
            if !line.is_empty() {
                self.indent();
                self.written.push_str(line);
            }
            self.blank_line();
        }
    }

    pub(super) fn blank_line(&mut self) {
        self.written.push('\n');
    }

    /// Appends `opening`, then what `inside` appends one level deeper, then `closing`.
    pub(super) fn nest(&mut self, opening: &str, closing: &str, inside: impl FnOnce(&mut Self)) {
        self.lines(opening);
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        self.lines(closing);
    }

    /// Appends the items with a comma after each, as many to a line as fit.
    pub(super) fn items<T: Item>(&mut self, items: &[T]) {
        let (mut spelled, mut line_limit) = (String::new(), 0);
        // A table may hold a quarter of a million numbers, but most repeat the one before.
        for run in items.chunk_by(T::eq) {
            spelled.clear();
            run[0].write(&mut spelled);
            spelled.push_str(", ");
            for _ in run {
                if self.written.len() + spelled.len() > line_limit {
                    self.end_list_line();
                    line_limit = self.written.len() + WIDTH;
                    self.indent();
                }
                self.written.push_str(&spelled);
            }
        }
        self.end_list_line();
    }

    /// Makes the last character, a blank or already a line end, a line end.
    fn end_list_line(&mut self) {
        self.written.pop();
        self.blank_line();
    }

    pub(super) fn finish(self) -> String {
        self.written
    }

    fn indent(&mut self) {
        self.written.extend(std::iter::repeat_n(INDENT, self.depth));
    }
}

/// A value that stands in a table.
pub(super) trait Item: PartialEq {
    fn write(&self, out: &mut String);
}

impl Item for u32 {
    /// By hand, as `write!` would be most of the writer's time.
    fn write(&self, out: &mut String) {
        if *self == DEAD {
            return out.push_str("DEAD");
        }
        if *self >= 10 {
            (self / 10).write(out);
        }
        out.push(char::from(b'0' + (self % 10) as u8));
    }
}

impl Item for u16 {
    fn write(&self, out: &mut String) {
        u32::from(*self).write(out);
    }
}

impl Item for bool {
    fn write(&self, out: &mut String) {
        out.push_str(if *self { "true" } else { "false" });
    }
}

impl<T: Item> Item for [T; 2] {
    fn write(&self, out: &mut String) {
        out.push('[');
        self[0].write(out);
        out.push_str(", ");
        self[1].write(out);
        out.push(']');
    }
}
