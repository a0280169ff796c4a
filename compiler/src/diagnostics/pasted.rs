//! Characters that word processors put in the place of ASCII ones, such as `−` for `-`.

use lexspec::internal::lookalike;

use super::{Code, Diagnostic};
use crate::source::Span;

/// The message for the first such character in `text`, which stands at `span`.
pub(crate) fn first_in(text: &str, span: Span) -> Option<Diagnostic> {
    let mut foreign = text.char_indices().filter(|(_, it)| !it.is_ascii() && !it.is_whitespace());
    foreign.find_map(|(at, found)| character(found, span.part(at, found.len_utf8())))
}

/// The message for `character`, if it is one of them.
pub(crate) fn character(character: char, span: Span) -> Option<Diagnostic> {
    let lookalike = lookalike(character)?;
    let found = format!("U+{:04X} ({})", u32::from(character), lookalike.name);
    let (message, help) = match lookalike.ascii {
        "" => (format!("invisible character {found} in the program"), String::from("delete it")),
        ascii => {
            (format!("found {found} where `{ascii}` is meant"), format!("type `{ascii}` instead"))
        }
    };
    let label = "this may have come with a paste from a PDF or a web page";
    Some(Diagnostic::new(Code::PastedCharacter, span, message).label(label).help(help))
}
