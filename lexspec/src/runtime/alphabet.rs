//! Bytes in, character classes out: a table for single bytes, a binary search for the rest.

use std::borrow::Cow;

/// An array that is static in a generated scanner, and on the heap in one built at run time.
pub type List<T> = Cow<'static, [T]>;

/// The map from characters to character classes.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// The number of character classes.
    pub class_count: usize,
    /// The class of each byte that is a character by itself: 128 in UTF-8, 256 for a Lex file.
    pub byte_classes: List<u32>,
    /// Beyond ASCII, in ascending order: where each run of characters of one class begins.
    pub run_starts: List<u32>,
    /// The class of each such run.
    pub run_classes: List<u32>,
}

impl Alphabet {
    /// The class and the length of the character at `position`; `None` if the bytes are not UTF-8.
    #[inline(always)]
    pub fn read(&self, text: &[u8], position: usize) -> Option<(usize, usize)> {
        match self.byte_classes.get(usize::from(text[position])) {
            Some(&class) => Some((class as usize, 1)),
            None => {
                let length = text[position].leading_ones() as usize;
                Some((self.wide_class(text.get(position..position + length)?)? as usize, length))
            }
        }
    }

    #[cold]
    fn wide_class(&self, bytes: &[u8]) -> Option<u32> {
        let character = std::str::from_utf8(bytes).ok()?.chars().next()?;
        let runs_begun = self.run_starts.partition_point(|&start| start <= u32::from(character));
        Some(self.run_classes[runs_begun - 1])
    }

    /// Whether the text is UTF-8, and not a mere sequence of bytes.
    pub fn is_unicode(&self) -> bool {
        self.byte_classes.len() < 256
    }

    /// Where the character at `position` ends. A broken UTF-8 sequence counts as one character.
    pub fn after(&self, text: &[u8], position: usize) -> usize {
        if usize::from(text[position]) < self.byte_classes.len() {
            return position + 1;
        }
        let longest = &text[position..text.len().min(position + 4)];
        let length = longest.utf8_chunks().next().map_or(1, |chunk| {
            chunk.valid().chars().next().map_or(chunk.invalid().len(), char::len_utf8)
        });
        position + length
    }

    /// Where the well-formed character that ends at `position` begins.
    pub fn before(&self, text: &[u8], position: usize) -> usize {
        let mut start = position - 1;
        while self.is_unicode() && is_continuation(text[start]) {
            start -= 1;
        }
        start
    }

    /// The length of `text` without a last character of which only the first bytes have arrived.
    pub fn whole_length(&self, text: &[u8]) -> usize {
        let is_cut_off = |&start: &usize| {
            std::str::from_utf8(&text[start..])
                .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
        };
        let mut last_starts = text.len().saturating_sub(3)..text.len();
        last_starts.find(is_cut_off).filter(|_| self.is_unicode()).unwrap_or(text.len())
    }
}

/// Whether `byte` is one that follows the first byte of a character in UTF-8.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
