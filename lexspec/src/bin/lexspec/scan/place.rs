//! Lines and columns in a stream, counted before its text leaves the buffer.

use std::fmt;

use lexspec::internal::runtime::alphabet::{Alphabet, is_continuation};
use lexspec::internal::runtime::plain::Window;

/// A place in the input. It only moves forwards, and must be moved to the engine's position before
/// each refill.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) offset: usize,
    /// From 1.
    pub(super) line: usize,
    /// From 1, in characters; for a Lex file, these are bytes.
    pub(super) column: usize,
    is_unicode: bool,
}

impl Place {
    pub(super) fn start(alphabet: &Alphabet) -> Self {
        Self { offset: 0, line: 1, column: 1, is_unicode: alphabet.is_unicode() }
    }

    /// Moves on to `position` in the window.
    pub(super) fn advance(&mut self, window: &Window<'_>, position: usize) -> Self {
        let mut passed = &window.text[self.offset - window.offset..position];
        self.offset += passed.len();
        let line_ends = count(passed, |byte| byte == b'\n');
        if line_ends > 0 {
            passed = passed.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
            self.line += line_ends;
            self.column = 1;
        }
        self.column += if !self.is_unicode {
            passed.len()
        } else if window.is_well_formed {
            passed.len() - count(passed, is_continuation)
        } else {
            // A broken sequence counts as one character, as it is one symbol.
            String::from_utf8_lossy(passed).chars().count()
        };
        *self
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// Sums that fit in a byte let the compiler compare and add a whole vector of bytes at once.
fn count(text: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    let count = |part: &[u8]| part.iter().map(|&byte| u8::from(is_counted(byte))).sum::<u8>();
    let (parts, rest) = text.as_chunks::<128>();
    parts.iter().map(|part| usize::from(count(part))).sum::<usize>() + usize::from(count(rest))
}
