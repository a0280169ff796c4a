//! Warnings about patterns that are legal, but seldom mean what their author had in mind.
//!
//! Each function looks at the text without moving the cursor. Nearly all are silent in flex's
//! dialect, where working programs are to be read without a word.

use super::braces::{is_name_byte, reference};
use super::cursor::{Cursor, Dialect};
use super::definitions::Definitions;
use crate::diagnostic::{Diagnostic, Span};
use crate::lookalike::lookalike;

/// How far a doubt looks ahead, so that a long pattern does not take quadratic time.
const MAX_WORD: usize = 64;

/// A character outside quotes and classes stands at the cursor.
pub(super) fn bare_character(cursor: &Cursor, definitions: &Definitions) -> Option<Diagnostic> {
    if cursor.dialect != Dialect::Lexspec {
        // A name such as `L` is often a letter too, as in `L?"wide"`, but then it is not repeated.
        let mut ahead = cursor.clone();
        let is_name = !matches!(ahead.eat_while(MAX_WORD, is_word_byte), [b'a'..=b'z']);
        let is_slip = is_name && matches!(ahead.peek(), Some(b'+' | b'*' | b'('));
        return is_slip.then(|| name_without_braces(cursor, definitions))?;
    }
    (name_without_braces(cursor, definitions))
        .or_else(|| action_without_arrow(cursor))
        .or_else(|| single_quotes(cursor))
        .or_else(|| pasted_character(cursor, |_| true))
        .or_else(|| perl_escape(cursor))
}

fn is_word_byte(byte: u8) -> bool {
    byte != b'-' && is_name_byte(byte)
}

fn name_without_braces(cursor: &Cursor, definitions: &Definitions) -> Option<Diagnostic> {
    if cursor.source()[..cursor.position()].last().is_some_and(|&byte| is_word_byte(byte)) {
        return None;
    }
    let word = cursor.clone().eat_while(usize::MAX, is_word_byte);
    // In its own definition, as in `mon mon(day)?`, a name can only be text.
    definitions.find(word).filter(|body| !(body.start..body.end).contains(&cursor.position()))?;
    let (span, name) = (cursor.span_ahead(word.len()), String::from_utf8_lossy(word));
    let message = format!("without braces, this is the text \"{name}\" and not the definition");
    let help = format!("write `{{{name}}}` for the definition, or `\"{name}\"` for the text");
    Some(Diagnostic::warning(span, message).with_help(help))
}

/// `skip` or the like ends a rule, where no operator asks for a further operand.
fn action_without_arrow(cursor: &Cursor) -> Option<Diagnostic> {
    if !(cursor.in_file && cursor.after_blank()) {
        return None;
    }
    let line = cursor.clone().eat_while(MAX_WORD, |byte| !b"\n#,".contains(&byte));
    let words: Vec<&str> = str::from_utf8(line).ok()?.split_whitespace().collect();
    let ([action @ ("skip" | "pop")] | [action @ ("begin" | "push"), _]) = words[..] else {
        return None;
    };
    let before = cursor.source()[..cursor.position()].trim_ascii_end();
    let operators = ["=", "|", "&", "~", "/", "(", " until"];
    // After these, the warning has been given already.
    let mut excuses = operators.iter().chain(&["→", ","]);
    (!excuses.any(|excuse| before.ends_with(excuse.as_bytes()))).then(|| {
        let message = format!("without `->`, this is the text \"{action}\" and not an action");
        Diagnostic::warning(cursor.span_ahead(action.len()), message).with_help(format!(
            "write `-> {action}` for the action, or `\"{action}\"` for the text"
        ))
    })
}

/// `'if'` or `'+'`, as grammars quote text. A command line gets a hint instead.
fn single_quotes(cursor: &Cursor) -> Option<Diagnostic> {
    let mut ahead = cursor.clone();
    if !(cursor.in_file && cursor.after_blank() && ahead.eat("'")) {
        return None;
    }
    let is_plain = |byte: u8| byte.is_ascii_graphic() && !b"'\"\\.[{(".contains(&byte);
    let text = String::from_utf8_lossy(ahead.eat_while(MAX_WORD, is_plain));
    (!text.is_empty() && ahead.eat("'")).then(|| {
        let message = "single quotes do not quote: they match themselves";
        Diagnostic::warning(ahead.span_from(cursor.position()), message)
            .with_help(format!("write `\"{text}\"` for the text, or `\\'` if the quote is meant"))
    })
}

/// A class or a quoted text runs from `start` to the cursor, and in it `{name}` is no reference.
pub(super) fn enclosed_name(
    cursor: &Cursor,
    start: usize,
    definitions: &Definitions,
) -> Option<Diagnostic> {
    let text = cursor.text(cursor.span_from(start));
    // Lex programs do quote such text. And after spliced text the cursor is lines further on.
    if cursor.dialect == Dialect::Lex && (!text.starts_with(b"[") || text.contains(&b'\n')) {
        return None;
    }
    // An escape such as `\p{L}` has braces of its own.
    let is_escaped =
        |at: usize| matches!(text[..at], [.., b'\\'] | [.., b'\\', b'p' | b'P' | b'u']);
    let mut braces = (0..text.len()).filter(|&at| text[at] == b'{' && !is_escaped(at));
    let (name, span) = braces.find_map(|at| {
        let found = reference(&mut cursor.on(Span::new(start + at, start + text.len()))).ok()?;
        definitions.find(found.0).and(Some(found))
    })?;
    let name = String::from_utf8_lossy(name);
    let message = format!("in brackets or quotes, `{{{name}}}` is only these characters");
    let help =
        format!("move it outside, as in `({{{name}}}|_)`, or write `\\{{` if they are meant");
    Some(Diagnostic::warning(span, message).with_help(help))
}

/// A character that was probably pasted in place of an operator that `is_plausible` here.
fn pasted_character(cursor: &Cursor, is_plausible: impl Fn(&str) -> bool) -> Option<Diagnostic> {
    let mut ahead = cursor.clone();
    let code = ahead.bump();
    let (name, meant) = match char::from_u32(code)? {
        'ϵ' | 'ɛ' | '𝜀' | '𝜖' => ("variant of epsilon", "ε"),
        '∪' => ("union sign", "|"),
        '∩' => ("intersection sign", "&"),
        '·' | '⋅' => ("dot", ""),
        other => lookalike(other).map(|found| (found.name, found.ascii))?,
    };
    let message = format!("this {name} (U+{code:04X}) matches only itself");
    let mend = match meant {
        _ if !is_plausible(meant) => return None,
        "" => "delete it".to_owned(),
        " " => "type a plain blank".to_owned(),
        _ => format!("type `{meant}`"),
    };
    let warning = Diagnostic::warning(ahead.span_from(cursor.position()), message);
    Some(warning.with_help(format!("{mend}, or write `\\u{{{code:X}}}` if it is meant")))
}

/// A character in quotes stands at the cursor. Only one that cannot be seen is doubtful there.
pub(super) fn quoted_character(cursor: &Cursor) -> Option<Diagnostic> {
    let is_visible = cursor.at("·") || cursor.at("⋅") || cursor.at("␣");
    if cursor.dialect != Dialect::Lexspec || is_visible {
        return None;
    }
    pasted_character(cursor, |meant| meant.trim().is_empty())
}

/// `\b`, `\1` and `\x{41}`, which mean something else in Perl and its heirs.
fn perl_escape(cursor: &Cursor) -> Option<Diagnostic> {
    let (message, help) = match *cursor.rest() {
        [b'\\', b'b', ..] => (
            "`\\b` is the backspace character, not a word boundary".to_owned(),
            "leave it out, as the longest match takes whole words; or write `[\\b]` if it is meant",
        ),
        [b'\\', b'x', b'{', ..] => (
            "`\\x` with no digit is just the letter `x`".to_owned(),
            "write `\\u{41}` or `\\x41` for the character with that number",
        ),
        [b'\\', b'1'..=b'7', b'0'..=b'7', ..] => return None,
        [b'\\', digit @ b'1'..=b'7', ..] => (
            format!("`\\{0}` is the character number {0}, not an earlier group", char::from(digit)),
            "no finite automaton can remember a group; put it in quotes if the character is meant",
        ),
        _ => return None,
    };
    Some(Diagnostic::warning(cursor.span_ahead(2), message).with_help(help))
}

/// `*?` or `+?` at the cursor.
pub(super) fn lazy_repeater(cursor: &Cursor) -> Option<Diagnostic> {
    let (Dialect::Lexspec, &[repeater @ (b'*' | b'+'), b'?', ..]) = (cursor.dialect, cursor.rest())
    else {
        return None;
    };
    let message = format!("`{}?` is not lazy: it means the same as `*`", char::from(repeater));
    let help = "to stop at the first closer, use `until`, as in `\"/*\" until \"*/\"`";
    Some(Diagnostic::warning(cursor.span_ahead(2), message).with_help(help))
}

/// A member of a class in brackets stands at the cursor.
pub(super) fn class_member(cursor: &Cursor) -> Option<Diagnostic> {
    if cursor.dialect != Dialect::Lexspec {
        return None;
    }
    let before = cursor.source()[..cursor.position()].last()?;
    let (length, message, help) = match *cursor.rest() {
        [b'A'..=b'Z', b'-', b'a'..=b'z', ..] => (
            3,
            "this range also holds the characters [ \\ ] ^ _ ` between `Z` and `a`".to_owned(),
            "write `[A-Za-z]` for the letters".to_owned(),
        ),
        [b'+', b'-', last @ (b'/' | b':'..=b'@' | b'^' | b'_' | b'|'), ..] => (
            3,
            format!("this is the range of all characters from `+` to `{}`", char::from(last)),
            "put the minus sign first or last in the class, or write `\\-`".to_owned(),
        ),
        [separator @ (b'|' | b','), after, ..]
            if before.is_ascii_alphanumeric() && after.is_ascii_alphanumeric() =>
        {
            let separator = char::from(separator);
            (
                1,
                format!("in a class, `{separator}` separates nothing: it is one more member"),
                format!("leave it out, or write `\\{separator}` if it is meant"),
            )
        }
        [0x80..=0xFF, ..] => {
            let is_operator = |meant: &str| match meant {
                "-" => before.is_ascii_alphanumeric(),
                "^" => *before == b'[',
                _ => false,
            };
            return pasted_character(cursor, is_operator).or_else(|| quoted_character(cursor));
        }
        _ => return None,
    };
    Some(Diagnostic::warning(cursor.span_ahead(length), message).with_help(help))
}

/// An escape that means a class in Perl and its heirs, but only a letter here.
pub(super) fn class_escape(letter: u32, span: Span) -> Option<Diagnostic> {
    let letter = char::from_u32(letter)?;
    let class = match letter {
        'd' => "[0-9]",
        'D' => "[^0-9]",
        's' => "[[:space:]]",
        'S' => "[^[:space:]]",
        'w' => "[A-Za-z0-9_]",
        'W' => "[^A-Za-z0-9_]",
        _ => return None,
    };
    let warning = Diagnostic::warning(span, format!("`\\{letter}` is just the letter `{letter}`"));
    Some(warning.with_help(format!("write `{class}` for the class")))
}
