//! What a paste from slides does to a pattern: it brings characters that only look like ASCII.

use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Span};
use crate::lookalike::lookalike;

/// A warning if the pattern at the cursor has a lookalike where an operator would stand: a pair
/// of quotes, the dash of a range, or a blank. Elsewhere such a character may well be meant.
pub(super) fn pasted_operator(pattern: &Cursor) -> Option<Diagnostic> {
    let span = pattern.clone().eat_while(|byte| !byte.is_ascii_whitespace());
    let text = pattern.text(span).utf8_chunks().next()?.valid();
    text.char_indices().find_map(|(start, character)| {
        let meant = lookalike(character)?;
        let end = start + character.len_utf8();
        let (before, after) = (&text[..start], &text[end..]);
        let is_bound = |bound: char| bound.is_ascii_alphanumeric();
        let is_operator = match meant.ascii {
            "\"" => !text.contains(['"', '[', '|']) && after.find('”').is_some_and(|gap| gap > 0),
            "-" => {
                before.contains('[') && before.ends_with(is_bound) && after.starts_with(is_bound)
            }
            " " => !before.is_empty() && !before.contains(['"', '[', '|']),
            _ => false,
        };
        is_operator.then(|| {
            let message = format!("this {} is not `{}`", meant.name, meant.ascii);
            Diagnostic::warning(Span::new(span.start + start, span.start + end), message)
                .with_note("the pattern matches its bytes")
                .with_help("type it anew, if it came with a paste")
        })
    })
}
