//! Files as people save them: the bytes of a file in, its text with LF line ends out.
//!
//! A byte-order mark settles the encoding. Without one, regularly spaced zero bytes mean UTF-16 or
//! UTF-32, valid UTF-8 is UTF-8, and the rest is Windows-1252. As any bytes are valid Windows-1252,
//! binary files and damaged UTF-8 are refused first: a refusal is better than a wrong reading.

use std::fmt;

/// How much of a file is looked at to guess what it is.
const SAMPLE: usize = 4096;

/// Old editors on DOS and Windows end a file with this character.
const CONTROL_Z: char = '\u{1a}';

/// Decodes a file. A clean UTF-8 file keeps its buffer and is only read.
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    let mut text = match WideEncoding::of(&bytes) {
        Some(encoding) => encoding.decode(&bytes)?,
        None => decode_narrow(bytes)?,
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    text.truncate(text.trim_end_matches(CONTROL_Z).len());
    Ok(with_line_feeds(text))
}

/// For a file whose bytes must stay as they are, such as one with C in it. Changes only what no
/// reader of bytes could take: UTF-16 and UTF-32 become UTF-8, and if all lines end in CR, in LF.
pub fn decode_as_bytes(mut bytes: Vec<u8>) -> Result<Vec<u8>, DecodeError> {
    if WideEncoding::of(&bytes).is_some() {
        return decode(bytes).map(String::into_bytes);
    }
    if !bytes.contains(&b'\n') {
        bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    Ok(bytes)
}

/// Why a file is not text that can be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    line: usize,
    cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    Binary { kind: &'static str },
    BrokenUtf8 { byte: u8 },
    BrokenWide { encoding: &'static str },
}

impl DecodeError {
    fn after(good_text: &str, cause: Cause) -> Self {
        let line = 1 + with_line_feeds(good_text.to_owned()).matches('\n').count();
        Self { line, cause }
    }

    /// The line, from 1, on which decoding stopped.
    pub fn line(&self) -> usize {
        self.line
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line;
        match self.cause {
            Cause::Binary { kind } => write!(f, "this is {kind}, not a text file"),
            Cause::BrokenUtf8 { byte } => write!(
                f,
                "line {line}: the file is UTF-8, but the byte 0x{byte:02X} is no part of a character; \
                 type that character again and save the file as UTF-8"
            ),
            Cause::BrokenWide { encoding } => write!(
                f,
                "line {line}: the file is {encoding}, but a character is damaged or cut off; \
                 save the file again as UTF-8"
            ),
        }
    }
}

impl std::error::Error for DecodeError {}

/// An encoding whose units are wider than a byte.
#[derive(Clone, Copy)]
struct WideEncoding {
    unit_size: usize,
    big_endian: bool,
}

impl WideEncoding {
    fn of(bytes: &[u8]) -> Option<Self> {
        // UTF-32 goes first, as its little-endian mark begins with that of UTF-16.
        let all = [(4, false), (4, true), (2, false), (2, true)]
            .map(|(unit_size, big_endian)| Self { unit_size, big_endian });
        let marked = |encoding: &Self| encoding.units(bytes).next() == Some(0xFEFF);
        let evident = |encoding: &Self| encoding.is_evident(sample(bytes));
        let by_mark = all.into_iter().find(marked);
        by_mark.or_else(|| all.into_iter().find(evident))
    }

    /// A program is largely ASCII in any language, and only the right encoding shows it.
    fn is_evident(self, sample: &[u8]) -> bool {
        let bytes = || self.units(sample).flat_map(u8::try_from);
        let plain = bytes().filter(|&byte| !is_odd_control(byte)).count();
        let controls = bytes().filter(|&byte| is_odd_control(byte)).count();
        plain >= 2 && 3 * plain >= sample.len() / self.unit_size && 10 * controls <= plain
    }

    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        bytes.chunks_exact(self.unit_size).map(move |chunk| {
            if self.big_endian {
                chunk.iter().fold(0, append)
            } else {
                chunk.iter().rev().fold(0, append)
            }
        })
    }

    fn decode(self, bytes: &[u8]) -> Result<String, DecodeError> {
        let cut_off = (!bytes.len().is_multiple_of(self.unit_size)).then_some(None);
        if self.unit_size == 2 {
            let characters = char::decode_utf16(self.units(bytes).map(|unit| unit as u16));
            collect_text(characters.map(Result::ok).chain(cut_off), "UTF-16")
        } else {
            let characters = self.units(bytes).map(char::from_u32);
            collect_text(characters.chain(cut_off), "UTF-32")
        }
    }
}

fn collect_text(
    characters: impl Iterator<Item = Option<char>>,
    encoding: &'static str,
) -> Result<String, DecodeError> {
    let mut text = String::new();
    for character in characters {
        let broken = || DecodeError::after(&text, Cause::BrokenWide { encoding });
        text.push(character.ok_or_else(broken)?);
    }
    Ok(text)
}

/// Decodes UTF-8 or Windows-1252.
fn decode_narrow(bytes: Vec<u8>) -> Result<String, DecodeError> {
    if let Some(kind) = binary_kind(sample(&bytes)) {
        return Err(DecodeError::after("", Cause::Binary { kind }));
    }
    String::from_utf8(bytes).or_else(|error| {
        let bytes = error.as_bytes();
        if is_meant_as_utf8(bytes) {
            let (good, bad) = bytes.split_at(error.utf8_error().valid_up_to());
            let cause = Cause::BrokenUtf8 { byte: bad[0] };
            return Err(DecodeError::after(&String::from_utf8_lossy(good), cause));
        }
        let (text, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes);
        Ok(text.into_owned())
    })
}

fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(SAMPLE)]
}

/// What kind of file this is, if it plainly isn't text.
fn binary_kind(sample: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 4] = [
        (b"\x7fELF", "a compiled program"),
        (b"%PDF-", "a PDF document"),
        (b"PK\x03\x04", "a ZIP archive or an office document"),
        (b"\x89PNG", "a picture"),
    ];
    if let Some((_, kind)) = SIGNATURES.iter().find(|(mark, _)| sample.starts_with(mark)) {
        return Some(kind);
    }
    // A tenth of all random bytes are such controls. A few strays are for the scanner to point at.
    let controls = sample.iter().filter(|&&byte| is_odd_control(byte)).count();
    (controls >= 16 && 20 * controls > sample.len()).then_some("binary data")
}

/// Whether this is a control character that text has no use for.
fn is_odd_control(byte: u8) -> bool {
    byte < b' ' && !matches!(byte, b'\t'..=b'\r' | 0x1a | 0x1b)
}

/// Whether bytes that are not valid UTF-8 were nevertheless written as such.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    // Windows-1252 makes a valid sequence by chance (`É”`), but not these (`Ã©`, `â€™`).
    let is_telltale = |c| matches!(c, '\u{80}'..='\u{ff}' | '\u{2000}'..='\u{22ff}' | '\u{feff}');
    let (mut valid, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        if chunk.valid().contains(is_telltale) {
            return true;
        }
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    valid >= broken
}

/// Turns CR LF, and a CR on its own, into LF.
fn with_line_feeds(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let mut pieces = text.split('\r');
    let mut result = String::with_capacity(text.len());
    result.extend(pieces.next());
    for piece in pieces {
        result.push('\n');
        result.push_str(piece.strip_prefix('\n').unwrap_or(piece));
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "int größe;\u{c}\n// 5\u{a0}€ – “net”\ngröße = 1;";

    fn refusal(bytes: &[u8]) -> String {
        decode(bytes.to_vec()).unwrap_err().to_string()
    }

    fn unicode_forms(text: &str) -> [Vec<u8>; 5] {
        let code_points = || text.chars().map(u32::from);
        [
            text.as_bytes().to_vec(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            code_points().flat_map(u32::to_le_bytes).collect(),
            code_points().flat_map(u32::to_be_bytes).collect(),
        ]
    }

    #[test]
    fn every_unicode_form_gives_the_clean_text() {
        for clean in [TEXT, "x;", "int 変数; // 😀\n", "целое = 1;\nшаг = 2;\n"] {
            for line_end in ["\n", "\r\n", "\r"] {
                for (mark, end) in [("", ""), ("\u{feff}", ""), ("\u{feff}", "\u{1a}")] {
                    let saved = format!("{mark}{}{end}", clean.replace('\n', line_end));
                    for bytes in unicode_forms(&saved) {
                        assert_eq!(decode(bytes.clone()).as_deref(), Ok(clean), "{bytes:?}");
                    }
                }
            }
        }
    }

    #[test]
    fn other_bytes_are_windows_1252() {
        for text in [TEXT, "// “CAFÉ” à côté"] {
            let (bytes, _, _) = encoding_rs::WINDOWS_1252.encode(text);
            assert_eq!(decode(bytes.into_owned()).as_deref(), Ok(text));
        }
    }

    #[test]
    fn a_clean_file_keeps_its_buffer() {
        let bytes = TEXT.as_bytes().to_vec();
        let address = bytes.as_ptr();
        let text = decode(bytes).unwrap();
        assert_eq!(text.as_ptr(), address);
    }

    #[test]
    fn stray_controls_are_still_text() {
        for text in ["", "\0", "a\0", "a\0;\n", "int a;\0\0\0\n", "\u{1b}[1m\u{7}\u{1a}x"] {
            assert_eq!(decode(text.into()).as_deref(), Ok(text));
        }
    }

    #[test]
    fn damage_is_refused_with_its_line() {
        let mixed = refusal(b"// \xc3\xa4\r\n\r// \xe4 \xf6 \xfc\n");
        assert!(mixed.starts_with("line 3: the file is UTF-8, but the byte 0xE4"));
        assert!(refusal(b"\xef\xbb\xbf\xe4 \xe4").starts_with("line 1: the file is UTF-8"));
        assert!(refusal(b"\xff\xfea\0\n\0b").starts_with("line 2: the file is UTF-16"));
        assert!(refusal(b"\xff\xfe\0\xd8a\0").starts_with("line 1: the file is UTF-16"));
        assert!(refusal(b"\xff\xfe\0\0\0\0\0\x7f").starts_with("line 1: the file is UTF-32"));
    }

    #[test]
    fn binary_files_are_refused() {
        let every_byte: Vec<u8> = (0..=255).cycle().take(1000).collect();
        assert_eq!(refusal(&every_byte), "this is binary data, not a text file");
        assert_eq!(refusal(&[0; 64]), "this is binary data, not a text file");
        assert!(refusal(b"%PDF-1.7\n").contains("a PDF document"));
    }
}
