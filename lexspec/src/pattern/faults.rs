//! The wording of what the pattern grammar rejects.

use super::cursor::{Cursor, Dialect};
use crate::diagnostic::{Diagnostic, Span, grouped};

type Fault = Box<Diagnostic>;

const BLANK_IN_LEX: &str = "a blank ends a Lex pattern: remove it, or write `\" \"` to match one";

fn fault(span: Span, message: impl Into<String>, help: impl AsRef<str>) -> Fault {
    Diagnostic::error(span, message).with_help(help).into()
}

/// No operand stands at the cursor, though one must.
pub(super) fn missing_operand(cursor: &Cursor) -> Fault {
    if let Some(fault) = foreign_comment(cursor) {
        return fault;
    }
    let before = cursor.source()[..cursor.position()].trim_ascii_end();
    let operator = ["until", "|", "&", "~", "/", "^", "{-}", "{+}"]
        .into_iter()
        .find(|operator| before.ends_with(operator.as_bytes()));
    let empty_word = match cursor.dialect {
        Dialect::Lexspec => "`ε` or `()`",
        Dialect::Lex => "`\"\"`",
    };
    let help =
        |text| format!("write `\"{text}\"` for the text itself; {empty_word} is the empty word");
    // A `|` that is the whole pattern is meant as the character.
    let is_begun = matches!(before, [.., b'('] | [.., b'!'..=b'~', b'|']);
    if is_begun && cursor.at_blank() && !cursor.at_line_end() {
        return fault(cursor.span_ahead(1), "the pattern ends too early", BLANK_IN_LEX);
    }
    if let Some(operator) = operator {
        let span = Span::new(before.len() - operator.len(), before.len());
        return fault(span, format!("a pattern must follow `{operator}`"), help(operator));
    }
    match ["->", "until", "|", "&", "/", "$", "#", ")"].into_iter().find(|text| cursor.at(text)) {
        Some(text) => {
            let message = format!("a pattern must come before `{text}`");
            fault(cursor.span_ahead(text.len()), message, help(text))
        }
        None => {
            let help = format!("write a pattern here; {empty_word} is the empty word");
            fault(cursor.span_ahead(0), "the pattern is missing", help)
        }
    }
}

/// The cursor is on the second character of `//` or `/*`, whose first was taken for an operator.
fn foreign_comment(cursor: &Cursor) -> Option<Fault> {
    let span = Span::new(cursor.position().checked_sub(1)?, cursor.span_ahead(1).end);
    let opener = ["//", "/*"].into_iter().find(|opener| opener.as_bytes() == cursor.text(span))?;
    let help = format!("a comment begins with `#`; write `\"{opener}\"` for the text itself");
    (cursor.dialect == Dialect::Lexspec && cursor.in_file)
        .then(|| fault(span, format!("`{opener}` begins no comment here"), help))
}

pub(super) fn nothing_to_repeat(cursor: &Cursor) -> Fault {
    if let Some(fault) = foreign_comment(cursor) {
        return fault;
    }
    let operator = char::from(cursor.peek().unwrap_or(b'*'));
    let help = format!("write `\"{operator}\"` for the character itself");
    fault(cursor.span_ahead(1), format!("this `{operator}` has nothing to repeat"), help)
}

/// The group that begins at `opening` does not end at the cursor.
pub(super) fn unclosed_group(cursor: &Cursor, opening: Span) -> Fault {
    if cursor.at("/") {
        return misplaced_context(cursor);
    }
    let help = if cursor.at_blank() && !cursor.at_line_end() {
        BLANK_IN_LEX
    } else if cursor.at("#") {
        "a `#` after a blank begins a comment: write `\"#\"` for the character"
    } else {
        "add `)`, or write `\"(\"` for the parenthesis itself"
    };
    let error = Diagnostic::error(opening, "this `(` is never closed");
    error.with_label(cursor.span_ahead(0), "the pattern ends here").with_help(help).into()
}

/// The pattern should end at the cursor, but does not.
pub(super) fn leftover(cursor: &Cursor) -> Fault {
    match cursor.peek() {
        Some(b')') => {
            let help = "remove it, or write `\")\"` for the parenthesis itself";
            fault(cursor.span_ahead(1), "this `)` closes nothing", help)
        }
        Some(b'/' | b'$' | b'^') => misplaced_context(cursor),
        Some(b'-') => {
            let help = "move the actions to a rule, or write `\"->\"` for the arrow itself";
            fault(cursor.span_ahead(2), "a definition has no actions", help)
        }
        _ => {
            let help = "write `\" \"` to match a blank, and put a comment on a line of its own";
            fault(cursor.span_ahead(usize::MAX), "a blank ends this definition too early", help)
        }
    }
}

fn misplaced_context(cursor: &Cursor) -> Fault {
    let operator = char::from(cursor.peek().unwrap_or(b'/'));
    let meaning = match operator {
        '^' => "`^` means \"at the start of a line\"",
        '$' => "`$` means \"before a line end\"",
        _ => "`/` begins trailing context",
    };
    Diagnostic::error(cursor.span_ahead(1), format!("{meaning}, which is not allowed here"))
        .with_note("a rule can have one `^` and one `/` or `$`, outside groups and definitions")
        .with_help(format!("write `\"{operator}\"` for the character itself"))
        .into()
}

pub(super) fn unclosed_string(opening: Span) -> Fault {
    let help = "end the text with `\"` on the same line, or write `\\\"` for the quote itself";
    fault(opening, "this `\"` is never closed", help)
}

pub(super) fn unclosed_comment(opening: Span, closer: &str) -> Fault {
    fault(opening, "this comment is never closed", format!("end it with `{closer}`"))
}

pub(super) fn unknown_flag(cursor: &Cursor) -> Fault {
    let help = "write `(?i:…)` to ignore case, `(?s:…)` to let `.` take a line end, or `(?x:…)`; \
                `r/s` looks ahead";
    fault(cursor.span_ahead(1), "expected `i`, `s`, `x`, `-` or `:` after `(?`", help)
}

pub(super) fn not_a_class(operator: Span) -> Fault {
    let help = "write classes on both sides, as in `[a-z]{-}[aeiou]`";
    fault(operator, "`{-}` and `{+}` work only on character classes", help)
}

pub(super) fn empty_closer(span: Span) -> Fault {
    let help =
        "the empty word comes first everywhere; make the pattern take at least one character";
    fault(span, "the pattern after `until` matches the empty word", help)
}

pub(super) fn circular_definition(place: Span) -> Fault {
    let help = "a regular expression cannot be recursive: use `*`, or scanner states for nesting";
    fault(place, "this definition depends on itself", help)
}

pub(super) fn too_deep(span: Span, limit: usize) -> Fault {
    let help = "remove needless groups, stacked operators or layers of definitions";
    fault(span, format!("the pattern is nested deeper than the limit of {limit}"), help)
}

pub(super) fn too_many_ranges(span: Span, limit: usize) -> Fault {
    let limit = grouped(limit);
    let message = format!("the patterns exceed the limit of {limit} characters and ranges in all");
    fault(span, message, "a Unicode property is hundreds of ranges; write it once, as a definition")
}
