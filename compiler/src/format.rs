//! The format of `printf`, cut into pieces.
//!
//! The checker holds the pieces against a call's arguments, and the machine prints them. Both read
//! the format here, so they can't disagree about it.

use std::ops::Range;

/// The pieces of `format`. As in C, a zero byte ends it.
pub(crate) fn parse(format: &[u8]) -> impl Iterator<Item = Result<Piece<'_>, FormatError>> {
    let end = format.iter().position(|&byte| byte == 0).unwrap_or(format.len());
    Parser { format: &format[..end], at: 0 }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Piece<'a> {
    /// Bytes that stand for themselves. `%%` is the text `%`.
    Text(&'a [u8]),
    Conversion(Conversion),
}

/// `%`, flags, width, precision and a letter.
///
/// It takes an `int` for a `*` as its width, then one for a `*` as its precision, then its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conversion {
    /// Its bytes in the format.
    pub(crate) range: Range<usize>,
    pub(crate) flags: Flags,
    pub(crate) width: Option<Count>,
    pub(crate) precision: Option<Count>,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flags {
    /// `-`
    pub(crate) left: bool,
    /// `+`
    pub(crate) plus: bool,
    /// A blank
    pub(crate) blank: bool,
    /// `#`
    pub(crate) alternate: bool,
    /// `0`
    pub(crate) zeros: bool,
}

/// A width or precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    Given(i32),
    /// `*`
    FromArgument,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `%d` and `%i`, of an `int`
    Decimal,
    /// `%x`, of an `int`
    Hex,
    /// `%c`, of an `int`
    Character,
    /// `%s`, of an array of `char`
    String,
    /// `%f`, of a `double`
    Fixed,
    /// `%e`, of a `double`
    Scientific,
    /// `%g`, of a `double`
    General,
}

/// A conversion that can't be printed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FormatError {
    /// Its bytes in the format, from the `%` through the whole character that is wrong.
    pub(crate) range: Range<usize>,
    pub(crate) problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    /// The format ends before the conversion's letter.
    Unfinished,
    /// The letter is none of ours, as in `%u`, `%ld` and `%y`.
    Unknown,
    /// The width or precision is no `int`.
    TooLarge,
}

struct Parser<'a> {
    format: &'a [u8],
    at: usize,
}

impl<'a> Iterator for Parser<'a> {
    type Item = Result<Piece<'a>, FormatError>;

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.at;
        if !self.eat(b'%') {
            let text = self.take_while(|byte| byte != b'%');
            return (!text.is_empty()).then_some(Ok(Piece::Text(text)));
        }
        if self.eat(b'%') {
            return Some(Ok(Piece::Text(b"%")));
        }
        let piece = self.conversion(start).map(Piece::Conversion);
        Some(piece.map_err(|problem| FormatError { range: start..self.at, problem }))
    }
}

impl<'a> Parser<'a> {
    /// conversion = "%" flag* count? ("." count?)? letter
    fn conversion(&mut self, start: usize) -> Result<Conversion, Problem> {
        let flags = self.flags();
        let width = self.count()?;
        let precision = if self.eat(b'.') { self.count()?.or(Some(Count::Given(0))) } else { None };
        let kind = self.letter()?;
        Ok(Conversion { range: start..self.at, flags, width, precision, kind })
    }

    fn flags(&mut self) -> Flags {
        let given = self.take_while(|byte| b"-+ #0".contains(&byte));
        Flags {
            left: given.contains(&b'-'),
            plus: given.contains(&b'+'),
            blank: given.contains(&b' '),
            alternate: given.contains(&b'#'),
            zeros: given.contains(&b'0'),
        }
    }

    /// count = "*" | digit+
    fn count(&mut self) -> Result<Option<Count>, Problem> {
        if self.eat(b'*') {
            return Ok(Some(Count::FromArgument));
        }
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        let append =
            |count: i32, digit: &u8| count.checked_mul(10)?.checked_add((digit - b'0').into());
        let count = digits.iter().try_fold(0, append).ok_or(Problem::TooLarge)?;
        Ok((!digits.is_empty()).then_some(Count::Given(count)))
    }

    fn letter(&mut self) -> Result<Kind, Problem> {
        let size = self.take_while(|byte| b"hlLjzt".contains(&byte));
        let letter = *self.format.get(self.at).ok_or(Problem::Unfinished)?;
        self.at += 1;
        match (size, letter) {
            (b"", b'd' | b'i') => Ok(Kind::Decimal),
            (b"", b'x') => Ok(Kind::Hex),
            (b"", b'c') => Ok(Kind::Character),
            (b"", b's') => Ok(Kind::String),
            (b"" | b"l", b'f') => Ok(Kind::Fixed),
            (b"" | b"l", b'e') => Ok(Kind::Scientific),
            (b"" | b"l", b'g') => Ok(Kind::General),
            _ => {
                let continues_character = |byte| byte & 0xC0 == 0x80;
                self.take_while(continues_character);
                Err(Problem::Unknown)
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.format.get(self.at) == Some(&byte);
        self.at += usize::from(found);
        found
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.format[self.at..];
        let len = rest.iter().take_while(|&&byte| wanted(byte)).count();
        self.at += len;
        &rest[..len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_is_text_and_conversions() {
        let pieces: Vec<_> = parse(b"a%%%-08.*lf\0%d").map(Result::unwrap).collect();
        let conversion = Conversion {
            range: 3..11,
            flags: Flags { left: true, zeros: true, ..Flags::default() },
            width: Some(Count::Given(8)),
            precision: Some(Count::FromArgument),
            kind: Kind::Fixed,
        };
        assert_eq!(pieces, [Piece::Text(b"a"), Piece::Text(b"%"), Piece::Conversion(conversion)]);
    }

    #[test]
    fn an_error_has_its_place() {
        for (format, range, problem) in [
            ("ab%5", 2..4, Problem::Unfinished),
            ("%ld!", 0..3, Problem::Unknown),
            ("%é!", 0..3, Problem::Unknown),
            ("%2147483648d", 0..11, Problem::TooLarge),
        ] {
            let error = parse(format.as_bytes()).find_map(Result::err);
            assert_eq!(error, Some(FormatError { range, problem }), "{format}");
        }
    }
}
