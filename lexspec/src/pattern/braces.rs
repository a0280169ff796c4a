//! What stands in braces: repetition counts, and the names of definitions.

use super::cursor::{Cursor, Dialect, Parsed};
use crate::diagnostic::{Diagnostic, Span, grouped};

const MAX_COUNT: u32 = 10_000;

/// How often at least, and how often at most.
pub(super) type Bounds = (u32, Option<u32>);

/// repeater = `*` | `+` | `?` | counts
pub(super) fn repeater(cursor: &mut Cursor) -> Parsed<Option<Bounds>> {
    let bounds = match cursor.rest() {
        [b'*', ..] => (0, None),
        [b'+', ..] => (1, None),
        [b'?', ..] => (0, Some(1)),
        _ if at_counts(cursor) => return counts(cursor).map(Some),
        _ => return Ok(None),
    };
    cursor.advance(1);
    Ok(Some(bounds))
}

pub(super) fn at_counts(cursor: &Cursor) -> bool {
    let inside = match (cursor.rest(), cursor.dialect) {
        ([b'{', inside @ ..], Dialect::Lex) => inside,
        ([b'{', inside @ ..], Dialect::Lexspec) => {
            &inside[inside.iter().take_while(|&&byte| byte == b' ').count()..]
        }
        _ => return false,
    };
    matches!(inside, [b'0'..=b'9' | b',', ..] | [b'-', b'0'..=b'9', ..])
}

/// counts = `{` n `}` | `{` n `,` m? `}`; our dialect also has `{,m}`, and `-` for `,`
pub(super) fn counts(cursor: &mut Cursor) -> Parsed<Bounds> {
    let start = cursor.position();
    let is_lexspec = cursor.dialect == Dialect::Lexspec;
    cursor.advance(1);
    let min = count(cursor)?;
    let is_range = cursor.eat(",") || (is_lexspec && cursor.eat("-"));
    let max = if is_range { count(cursor)? } else { min };
    let has_count = min.is_some() || (is_lexspec && max.is_some());
    if !(cursor.eat("}") && has_count) {
        let error = Diagnostic::error(cursor.span_from(start), "malformed repetition count");
        return Err(error.with_help("write `{3}`, `{3,}`, `{0,5}` or `{3,5}`").into());
    }
    match (min.unwrap_or(0), max) {
        (min, Some(max)) if min > max => {
            let message = format!("at least {min} and at most {max} repetitions are impossible");
            let error = Diagnostic::error(cursor.span_from(start), message);
            Err(error.with_help(format!("put the smaller count first: `{{{max},{min}}}`")).into())
        }
        bounds => Ok(bounds),
    }
}

fn count(cursor: &mut Cursor) -> Parsed<Option<u32>> {
    skip_padding(cursor);
    let start = cursor.position();
    let digits = cursor.eat_while(usize::MAX, |byte| byte.is_ascii_digit());
    let span = cursor.span_from(start);
    skip_padding(cursor);
    match String::from_utf8_lossy(digits).parse() {
        _ if digits.is_empty() => Ok(None),
        Ok(count) if count <= MAX_COUNT => Ok(Some(count)),
        _ => {
            let limit = grouped(MAX_COUNT as usize);
            let message = format!("this repetition count is above the limit of {limit}");
            let help = "repeat with `*` or `+`, and check the symbol's length after scanning";
            Err(Diagnostic::error(span, message).with_help(help).into())
        }
    }
}

/// reference = `{` name `}`. Returns the name, and the span with the braces.
pub(super) fn reference<'a>(cursor: &mut Cursor<'a>) -> Parsed<(&'a [u8], Span)> {
    let start = cursor.position();
    cursor.advance(1);
    skip_padding(cursor);
    let name = cursor.eat_while(usize::MAX, is_name_byte);
    skip_padding(cursor);
    let span = Span::new(start, cursor.position() + 1);
    if name.is_empty() || !cursor.eat("}") {
        let message = "this `{` begins neither a `{name}` nor a count such as `{2,5}`";
        let error = Diagnostic::error(Span::new(start, start + 1), message);
        let line = cursor.clone().eat_while(usize::MAX, |byte| byte != b'\n');
        let is_action = line.contains(&b';') || line.trim_ascii().is_empty() && name.is_empty();
        let is_first = cursor.source()[..start].last().is_none_or(u8::is_ascii_whitespace);
        let help = if cursor.dialect == Dialect::Lex && is_action && !is_first {
            "put a blank between the pattern and its action, or write `\"{\"` for the brace itself"
        } else {
            "write `\"{\"` for the brace itself; a choice of words is `(a|b)`"
        };
        return Err(error.with_help(help).into());
    }
    Ok((name, span))
}

/// Our dialect allows blanks inside braces.
fn skip_padding(cursor: &mut Cursor) {
    if cursor.dialect == Dialect::Lexspec {
        cursor.eat_while(usize::MAX, |byte| byte == b' ');
    }
}

/// Whether `byte` may be part of the name of a definition.
pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | 0x80..)
}
