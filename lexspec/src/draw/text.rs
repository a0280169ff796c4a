//! The user's text in a picture.

/// Spells out the characters that would be unseen, or that XML forbids.
pub(super) fn visible(line: &str) -> String {
    let mut out = String::with_capacity(line.len());
    for character in line.chars() {
        if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
            out.extend(character.escape_default());
        } else {
            out.push(character);
        }
    }
    out
}
