//! From the text of a constant to its value.
//!
//! The scanner has vouched for the shape, so only the value can still be wrong.

use crate::arithmetic::Value;
use crate::diagnostics::{Code, Diagnostic, pasted};
use crate::source::Span;

type Converted<T> = Result<T, Box<Diagnostic>>;

// ANCHOR: integer
/// A decimal, octal or hex integer. After a minus sign, 2147483648 passes as `i32::MIN`, and the
/// parser makes sure that the minus is a sign.
#[inline]
pub(super) fn integer(text: &str, span: Span, after_minus: bool) -> Converted<i32> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', _, ..] => (text, 8),
        _ => (text, 10),
    };
    match u32::from_str_radix(digits, radix).map(u32::cast_signed) {
        Ok(value) if value >= 0 || (value == i32::MIN && after_minus && radix == 10) => Ok(value),
        Ok(bits) if radix != 10 => Err(unsigned(text, span, bits).into()),
        _ if radix == 8 && text.contains(['8', '9']) => Err(bad_octal(text, span).into()),
        _ => Err(integer_too_large(text, span).into()),
    }
}
// ANCHOR_END: integer

pub(crate) fn integer_too_large(text: &str, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::ConstantTooLarge,
        span,
        format!("the constant `{text}` is too large for `int`"),
    )
    .label(format!("the largest `int` is {}", i32::MAX))
    .help("a `double`, written with a point, holds larger numbers")
}

fn unsigned(text: &str, span: Span, bits: i32) -> Diagnostic {
    integer_too_large(text, span)
        .help(format!("C makes it `unsigned`; the `int` with the same bits is `{bits}`"))
}

fn bad_octal(text: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::MalformedNumber, span, format!("`{text}` is not a valid octal number"))
        .label("a leading 0 makes it octal, with the digits 0 to 7")
        .help(format!("for a decimal number, write `{}`", text.trim_start_matches('0')))
}

pub(super) fn floating(text: &str, span: Span) -> Converted<Value> {
    let (value, ty, largest) = match text.strip_suffix(['f', 'F']) {
        Some(digits) => (digits.parse().map(Value::Float), "float", Value::Float(f32::MAX)),
        None => (text.parse().map(Value::Double), "double", Value::Double(f64::MAX)),
    };
    value.ok().filter(|value| value.to_double().is_finite()).ok_or_else(|| {
        Diagnostic::new(
            Code::ConstantTooLarge,
            span,
            format!("the constant `{text}` is too large for `{ty}`"),
        )
        .label(format!("the largest `{ty}` is {largest}"))
        .help("write a smaller exponent")
        .into()
    })
}

pub(super) fn character(text: &str, span: Span) -> Converted<i8> {
    let inside = &text[1..text.len() - 1];
    let (message, help) = match string(text, span)?[..] {
        [byte] => return Ok(byte.cast_signed()),
        [] => (
            "this character constant is empty",
            String::from("write `' '` for a blank, or `'\\0'` for zero"),
        ),
        _ if inside.chars().count() == 1 => {
            if let Some(pasted) = pasted::first_in(text, span) {
                return Err(pasted.into());
            }
            ("this character doesn't fit into a `char`", format!("write the string `\"{inside}\"`"))
        }
        _ => (
            "this character constant has several characters",
            format!("a string takes double quotes: `\"{inside}\"`"),
        ),
    };
    let diagnostic = Diagnostic::new(Code::BadCharacterConstant, span, message);
    Err(diagnostic.label("a `char` is exactly one byte").help(help).into())
}

/// The bytes between the quotes, in UTF-8, with the escapes replaced.
pub(super) fn string(text: &str, span: Span) -> Converted<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len());
    let mut rest = &text[1..text.len() - 1];
    while let Some((plain, escaped)) = rest.split_once('\\') {
        bytes.extend_from_slice(plain.as_bytes());
        let (len, outcome) = escape(escaped, &mut bytes);
        if let Err(help) = outcome {
            let place = span.part(text.len() - escaped.len() - 2, len + 1);
            let message = format!("`\\{}` is not a valid escape", &escaped[..len]);
            return Err(Diagnostic::new(Code::BadEscape, place, message)
                .label("in this escape")
                .help(help)
                .into());
        }
        rest = &escaped[len..];
    }
    bytes.extend_from_slice(rest.as_bytes());
    Ok(bytes)
}

/// Appends what the escape at the start of `text` stands for. Returns the escape's length without
/// its backslash and, if it is wrong, some advice.
fn escape(text: &str, bytes: &mut Vec<u8>) -> (usize, Result<(), &'static str>) {
    let number = |skip: usize, radix: u32, most: usize| {
        let len = text[skip..].chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        (skip + len, u32::from_str_radix(&text[skip..skip + len], radix).ok())
    };
    let first = text.chars().next().unwrap_or_default();
    let (len, value) = match first {
        '\n' => return (1, Ok(())),
        'u' | 'U' => {
            let digits = if first == 'u' { 4 } else { 8 };
            let (len, value) = number(1, 16, digits);
            let character = value.and_then(char::from_u32).filter(|_| len == digits + 1);
            bytes.extend(character.map(String::from).unwrap_or_default().bytes());
            return (
                len,
                character
                    .map(drop)
                    .ok_or("`\\u` takes the 4 hex digits of a character, and `\\U` takes 8"),
            );
        }
        '0'..='7' => number(0, 8, 3),
        'x' => number(1, 16, usize::MAX),
        'a' => (1, Some(0x07)),
        'b' => (1, Some(0x08)),
        't' => (1, Some(0x09)),
        'n' => (1, Some(0x0a)),
        'v' => (1, Some(0x0b)),
        'f' => (1, Some(0x0c)),
        'r' => (1, Some(0x0d)),
        '\\' | '\'' | '"' | '?' => (1, Some(first.into())),
        _ => return (first.len_utf8(), Err("for a backslash itself, write `\\\\`")),
    };
    let byte = value.and_then(|value| u8::try_from(value).ok());
    bytes.extend(byte);
    (
        len,
        byte.map(drop)
            .ok_or("a numeric escape is one byte: `\\x00` to `\\xff`, or `\\0` to `\\377`"),
    )
}
