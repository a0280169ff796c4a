//! Single characters and backslash escapes, which read the same in and outside quotes and classes.

use super::charset::{Alphabet, CharSet};
use super::cursor::{Cursor, Dialect, Parsed};
use super::{doubts, unicode};
use crate::diagnostic::{Diagnostic, Span};

/// character = any character but `\` | `\` escape
pub(super) fn character(cursor: &mut Cursor, warnings: &mut Vec<Diagnostic>) -> Parsed<u32> {
    let start = cursor.position();
    if at_property(cursor) {
        let error = Diagnostic::error(cursor.span_ahead(2), "a property is not one character");
        return Err(error.with_help("move it out of the quotes or the range").into());
    }
    if !cursor.eat("\\") {
        return Ok(cursor.bump());
    }
    if cursor.at_line_end() {
        let error = Diagnostic::error(cursor.span_from(start), "nothing follows this backslash");
        return Err(error.with_help("write `\\\\` for the backslash itself").into());
    }
    let value = match cursor.rest() {
        [b'0'..=b'7', ..] => digits(cursor, 8, 3),
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => {
            cursor.advance(1);
            digits(cursor, 16, 2)
        }
        [b'u', ..] if cursor.dialect == Dialect::Lexspec => code_point(cursor, start)?,
        _ => {
            let letter = cursor.bump();
            warnings.extend(doubts::class_escape(letter, cursor.span_from(start)));
            control_character(letter).unwrap_or(letter)
        }
    };
    check_in_alphabet(value, cursor.dialect.alphabet(), cursor.span_from(start))
}

pub(super) fn at_property(cursor: &Cursor) -> bool {
    cursor.dialect == Dialect::Lexspec && (cursor.at("\\p") || cursor.at("\\P"))
}

/// property = `\p{` name `}` | `\P{` name `}`
pub(super) fn property(cursor: &mut Cursor, ignore_case: bool) -> Parsed<CharSet> {
    const EXAMPLES: &str = "write a general category, a script or a binary property in braces, \
                            such as `\\p{Lu}`, `\\p{Greek}` or `\\p{XID_Start}`";
    let start = cursor.position();
    let negated = cursor.at("\\P");
    cursor.advance(2);
    let opened = cursor.eat("{");
    let in_name = |byte: u8| opened && (byte.is_ascii_alphanumeric() || b" _-=:".contains(&byte));
    let name = String::from_utf8_lossy(cursor.eat_while(usize::MAX, in_name));
    if !opened || !cursor.eat("}") {
        let error = Diagnostic::error(cursor.span_from(start), "incomplete Unicode property");
        return Err(error.with_help(EXAMPLES).into());
    }
    let Some(set) = unicode::property(&name) else {
        let message = format!("unknown Unicode property `{name}`");
        return Err(Diagnostic::error(cursor.span_from(start), message).with_help(EXAMPLES).into());
    };
    Ok(fold_and_negate(set, Alphabet::Unicode, ignore_case, negated))
}

/// Folding comes first, so that `(?i:[^a])` leaves out both `a` and `A`.
pub(super) fn fold_and_negate(
    set: CharSet,
    alphabet: Alphabet,
    ignore_case: bool,
    negated: bool,
) -> CharSet {
    let set = if ignore_case { unicode::fold_case(&set, alphabet) } else { set };
    if negated { alphabet.all().difference(&set) } else { set }
}

fn digits(cursor: &mut Cursor, radix: u32, limit: usize) -> u32 {
    let digits = cursor.eat_while(limit, |byte| char::from(byte).is_digit(radix));
    let values = digits.iter().filter_map(|&digit| char::from(digit).to_digit(radix));
    values.fold(0, |number, digit| number * radix + digit)
}

/// code_point = `u{` hex digits `}`
fn code_point(cursor: &mut Cursor, start: usize) -> Parsed<u32> {
    cursor.advance(1);
    if cursor.eat("{") && cursor.peek().is_some_and(|byte| byte.is_ascii_hexdigit()) {
        let value = digits(cursor, 16, 8);
        if cursor.eat("}") {
            return Ok(value);
        }
    }
    let error = Diagnostic::error(cursor.span_from(start), "incomplete Unicode escape");
    Err(error.with_help("write the hexadecimal number in braces, as in `\\u{20AC}`").into())
}

fn control_character(letter: u32) -> Option<u32> {
    let index = "abtnvfr".chars().position(|name| u32::from(name) == letter)?;
    Some(0x07 + index as u32)
}

fn check_in_alphabet(value: u32, alphabet: Alphabet, span: Span) -> Parsed<u32> {
    let help = match alphabet {
        Alphabet::Bytes if value > 0xFF => "the largest byte is `\\377`",
        Alphabet::Unicode if char::from_u32(value).is_none() => {
            "characters run from `\\u{0}` to `\\u{10FFFF}`, without the surrogates D800 to DFFF"
        }
        _ => return Ok(value),
    };
    Err(Diagnostic::error(span, "there is no character with this number").with_help(help).into())
}
