//! The text of a program, and places in it.
//!
//! Bytes come in, as an editor saved them; UTF-8 text with `\n` line ends goes out. Every later
//! phase names a place by a [`Span`] of byte offsets. Lines and columns are computed when asked for.

use std::fmt;
use std::sync::OnceLock;

/// A program's text, with the name that messages give it.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<u32>>,
    /// How many characters come before each block of the text.
    block_starts: OnceLock<Vec<u32>>,
}

/// A column is counted from the nearest block, so that one huge line costs no more than many.
const BLOCK: usize = 256;

impl Source {
    /// The most bytes that a source may have.
    pub const MAX_BYTES: usize = 256 << 20;

    /// Decodes a file's contents: UTF-8, UTF-16 or Windows-1252, with any kind of line end.
    ///
    /// # Errors
    ///
    /// If the bytes are no text, or more than [`Source::MAX_BYTES`].
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self, SourceError> {
        let bytes = bytes.into();
        if bytes.len() > Self::MAX_BYTES {
            let limit = Self::MAX_BYTES >> 20;
            return Err(SourceError(format!("the source is larger than the limit of {limit} MiB")));
        }
        let text =
            lexspec::internal::decode(bytes).map_err(|error| SourceError(error.to_string()))?;
        Ok(Self {
            name: name.into(),
            text,
            line_starts: OnceLock::new(),
            block_starts: OnceLock::new(),
        })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// The number of the line that holds the byte at `offset`, from 1.
    pub(crate) fn line(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The column of the byte at `offset`, in characters from 1.
    pub(crate) fn column(&self, offset: u32) -> usize {
        let start = self.line_span(self.line(offset)).start;
        (self.characters_before(offset) - self.characters_before(start)) as usize + 1
    }

    fn characters_before(&self, offset: u32) -> u32 {
        let count = |bytes: &[u8]| bytes.iter().filter(|&byte| byte & 0xC0 != 0x80).count() as u32;
        let (bytes, block) = (self.text.as_bytes(), offset as usize / BLOCK);
        let block_starts = self.block_starts.get_or_init(|| {
            let ends = bytes.chunks(BLOCK).scan(0, |sum, block| {
                *sum += count(block);
                Some(*sum)
            });
            std::iter::once(0).chain(ends).collect()
        });
        block_starts[block] + count(&bytes[block * BLOCK..offset as usize])
    }

    /// Line number `line`, without its line end.
    pub(crate) fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        let end = starts.get(line).map_or(self.text.len() as u32, |next| next - 1);
        Span::new(starts[line - 1], end)
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_newlines).collect()
        })
    }
}

/// Why some bytes can't be a [`Source`].
#[derive(Debug)]
pub struct SourceError(String);

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SourceError {}

/// The bytes `start..end` of a source's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// From the start of `self` to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Self {
        Self::new(self.start, last.end.max(self.start))
    }

    /// The empty span just before `self`.
    pub(crate) fn before(self) -> Self {
        Self::new(self.start, self.start)
    }

    /// The empty span just after `self`.
    pub(crate) fn after(self) -> Self {
        Self::new(self.end, self.end)
    }

    /// The `len` bytes that begin `offset` bytes into `self`.
    pub(crate) fn part(self, offset: usize, len: usize) -> Self {
        let start = self.start + offset as u32;
        Self::new(start, start + len as u32)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    #[inline]
    pub(crate) fn text(self, source_text: &str) -> &str {
        &source_text[self.start as usize..self.end as usize]
    }
}
