//! The characters that must not reach a terminal raw, and a writer that keeps them out of JSON.

use std::io::{self, Write};

/// Whether a terminal would obey `character`, or move text for it.
pub(super) fn is_harmful(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Passes JSON on, with `\u` escapes for the harmful characters that JSON itself allows raw.
/// A write must not end inside a character.
pub struct HarmlessJson<W>(pub W);

impl<W: Write> Write for HarmlessJson<W> {
    fn write(&mut self, json: &[u8]) -> io::Result<usize> {
        const DELETE: char = '\x7F';
        if json.iter().all(|&byte| char::from(byte) < DELETE) {
            return self.0.write(json);
        }
        let text = std::str::from_utf8(json).map_err(io::Error::other)?;
        let mut written = 0;
        for (at, character) in text.char_indices().filter(|&(_, it)| it >= DELETE && is_harmful(it))
        {
            write!(self.0, "{}\\u{:04x}", &text[written..at], u32::from(character))?;
            written = at + character.len_utf8();
        }
        self.0.write_all(&json[written..])?;
        Ok(json.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
