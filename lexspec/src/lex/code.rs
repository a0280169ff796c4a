//! Just enough of C's symbols to find where a piece of C ends and which names it uses.
//!
//! Braces and names inside strings, character constants and comments do not count.

use super::cursor::Cursor;
use super::file::Code;
use crate::diagnostic::{Diagnostic, Span};

/// A symbol of C. Blanks and closed comments are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol<'a> {
    /// A name, a keyword or a number.
    Word(&'a str),
    /// A string or a character constant.
    Literal,
    /// One that lacks its closing quote, and so ends with its line.
    OpenLiteral,
    /// Any other byte.
    Mark(u8),
    /// The end of a line that no backslash continues.
    Newline,
    /// A `/*` with no end.
    OpenComment,
}

/// The symbols in `span`, each with its offset.
pub(super) fn symbols(source: &[u8], span: Span) -> impl Iterator<Item = (usize, Symbol<'_>)> {
    let mut offset = span.start;
    std::iter::from_fn(move || {
        while offset < span.end {
            let start = offset;
            let (length, symbol) = first_symbol(&source[start..span.end]);
            offset += length;
            if let Some(symbol) = symbol {
                return Some((start, symbol));
            }
        }
        None
    })
}

/// The symbols in `span`, as if they stood on one line.
pub(super) fn joined_symbols(source: &[u8], span: Span) -> impl Iterator<Item = Symbol<'_>> {
    symbols(source, span).map(|(_, symbol)| symbol).filter(|&symbol| symbol != Symbol::Newline)
}

/// The length of what `text` begins with, and its symbol if it is one.
fn first_symbol(text: &[u8]) -> (usize, Option<Symbol<'_>>) {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    match text {
        [b'\n', ..] => (1, Some(Symbol::Newline)),
        [b'\\', b'\n', ..] => (2, None),
        [b'\\', b'\r', b'\n', ..] => (3, None),
        [b'/', b'/', ..] => (text.iter().take_while(|&&byte| byte != b'\n').count(), None),
        [b'/', b'*', rest @ ..] => match rest.windows(2).position(|pair| pair == b"*/") {
            Some(length) => (length + 4, None),
            None => (text.len(), Some(Symbol::OpenComment)),
        },
        [b'"' | b'\'', ..] => literal(text),
        [first, ..] if is_in_word(first) => {
            let length = text.iter().take_while(|byte| is_in_word(byte)).count();
            (length, str::from_utf8(&text[..length]).ok().map(Symbol::Word))
        }
        [first, ..] if !first.is_ascii_whitespace() => (1, Some(Symbol::Mark(*first))),
        _ => (1, None),
    }
}

fn literal(text: &[u8]) -> (usize, Option<Symbol<'_>>) {
    let mut length = 1;
    loop {
        match &text[length..] {
            [] | [b'\n', ..] => return (length, Some(Symbol::OpenLiteral)),
            [b'\\', b'\r', b'\n', ..] => length += 3,
            [b'\\', _, ..] => length += 2,
            [byte, ..] if *byte == text[0] => return (length + 1, Some(Symbol::Literal)),
            _ => length += 1,
        }
    }
}

fn symbols_ahead<'a>(cursor: &Cursor<'a>) -> impl Iterator<Item = (usize, Symbol<'a>)> + use<'a> {
    symbols(cursor.source, Span::new(cursor.offset(), cursor.source.len()))
}

/// Takes C up to and including the end of the line, or of the line on which a comment ends.
pub(super) fn take_line(cursor: &mut Cursor) -> Result<Code, Diagnostic> {
    for (offset, symbol) in symbols_ahead(cursor) {
        match symbol {
            Symbol::Newline => return Ok(cursor.advance_to(offset + 1)),
            Symbol::OpenComment => return Err(open_comment(offset)),
            _ => {}
        }
    }
    Ok(cursor.advance_to(cursor.source.len()))
}

/// Takes C up to the first end of a line at which no brace is open. `owner` is for messages.
pub(super) fn take_balanced(cursor: &mut Cursor, owner: &str) -> Result<Code, Diagnostic> {
    let mut open_braces = Vec::new();
    let mut open_quote = None;
    let mut end = cursor.source.len();
    for (offset, symbol) in symbols_ahead(cursor) {
        match symbol {
            Symbol::Mark(b'{') => open_braces.push(offset),
            Symbol::Mark(b'}') if open_braces.pop().is_none() => {
                let message = format!("this `}}` closes no brace of {owner}");
                return Err(Diagnostic::error(Span::new(offset, offset + 1), message)
                    .with_help("remove it, or add the `{` that it belongs to"));
            }
            Symbol::Newline
                if open_braces.is_empty() || cursor.source[offset..].starts_with(b"\n%%") =>
            {
                end = offset;
                break;
            }
            Symbol::OpenLiteral => open_quote = open_quote.or(Some(offset)),
            Symbol::OpenComment => return Err(open_comment(offset)),
            _ => {}
        }
    }
    let Some(&brace) = open_braces.first() else { return Ok(cursor.advance_to(end)) };
    let error =
        Diagnostic::error(Span::new(brace, brace + 1), format!("{owner} has no closing brace"));
    Err(match open_quote {
        Some(quote) => error
            .with_label(Span::new(quote, quote + 1), "this quote takes the rest of its line")
            .with_help("close the quote, and then see that each `{` has its `}`"),
        None => error
            .with_help("add the missing `}`; without it, the lines that follow are taken for C"),
    })
}

fn open_comment(offset: usize) -> Diagnostic {
    Diagnostic::error(Span::new(offset, offset + 2), "this comment is never closed")
        .with_help("end it with `*/`")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn action(text: &str) -> &str {
        let code = take_balanced(&mut Cursor::new(text.as_bytes()), "the action").unwrap();
        &text[..code.span.end]
    }

    #[test]
    fn hidden_braces_do_not_count() {
        for text in [
            r#"{ puts("}\"}"); }"#,
            "{ c = '}';\n}",
            "{ /* }\n */ }",
            "{ // can't }\n}",
            r"f('\'', '{');",
        ] {
            assert_eq!(action(&format!("{text}\nnext }}")), text);
        }
    }

    #[test]
    fn an_action_goes_on_after_its_brace() {
        assert_eq!(action("if (a) {\nb;\n} else c;\nnext"), "if (a) {\nb;\n} else c;");
    }
}
