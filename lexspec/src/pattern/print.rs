//! Patterns, character sets and words as text for people.

use super::charset::{Alphabet, CharSet};
use super::tree::{Pattern, PatternId, Patterns};

/// A tree can be exponentially large, so its text is cut off after this many bytes.
const MAX_PATTERN_TEXT: usize = 200;
/// `\p{L}` has hundreds of ranges, more than any label can hold.
const MAX_LABEL_RANGES: usize = 12;
/// The characters that stand for themselves only in quotes.
const QUOTED: &str = "\\\"[](){}|&~*+?./^$# ε∅";
const SPECIAL_IN_CLASS: &str = "\\[]^-";

/// The pattern in our dialect, with its definitions written out.
pub fn pattern_text(patterns: &Patterns, pattern: PatternId, alphabet: Alphabet) -> String {
    let mut printer = Printer { patterns, alphabet, text: String::new() };
    printer.print(pattern, Binding::Alternative);
    if printer.text.len() > MAX_PATTERN_TEXT {
        printer.text.truncate(printer.text.floor_char_boundary(MAX_PATTERN_TEXT));
        printer.text.push('…');
    }
    printer.text
}

/// The label of an edge: one character bare, several as a class, `Σ` for all.
pub fn set_label(set: &CharSet, alphabet: Alphabet) -> String {
    let others = alphabet.all().difference(set);
    match set.only_character() {
        _ if set.is_empty() => "∅".to_owned(),
        _ if others.is_empty() => "Σ".to_owned(),
        // Bare, these would be invisible or pass for the signs around them.
        Some(only) if " εΣ∅→".chars().any(|sign| only == u32::from(sign)) => {
            format!("'{}'", character_text(only, alphabet, ""))
        }
        Some(only) => character_text(only, alphabet, ""),
        _ if others.len() < set.len() => format!("[^{}]", ranges_text(&others, alphabet)),
        _ => format!("[{}]", ranges_text(set, alphabet)),
    }
}

/// A word in double quotes, with escapes for what would be invisible.
pub fn quoted_word(word: &[u32], alphabet: Alphabet) -> String {
    let characters = word.iter().map(|&character| character_text(character, alphabet, "\\\""));
    format!("\"{}\"", characters.collect::<String>())
}

fn ranges_text(set: &CharSet, alphabet: Alphabet) -> String {
    let show = |character| character_text(character, alphabet, SPECIAL_IN_CLASS);
    let mut text = String::new();
    for &(first, last) in set.ranges().iter().take(MAX_LABEL_RANGES) {
        text += &match last - first {
            0 => show(first),
            // Two letters read well side by side; two digits would read as a number.
            1 if !(0x30..=0x39).contains(&first) => show(first) + &show(last),
            _ => format!("{}-{}", show(first), show(last)),
        };
    }
    if set.ranges().len() > MAX_LABEL_RANGES {
        text.push('…');
    }
    text
}

/// One character, with a backslash before it if it is among the `special` ones.
fn character_text(code: u32, alphabet: Alphabet, special: &str) -> String {
    let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
    match character {
        _ if special.contains(character) => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        '\t' | '\n' | '\r' => character.escape_default().to_string(),
        _ if alphabet == Alphabet::Bytes || character.is_ascii() => format!("\\x{code:02X}"),
        // The standard library knows which characters are unassigned, invisible or combining.
        _ if character.escape_debug().len() > 1 => format!("\\u{{{code:X}}}"),
        _ => character.to_string(),
    }
}

/// How tightly an operator binds, from loose to tight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Alternative,
    Intersection,
    Until,
    Concatenation,
    Complement,
    Repetition,
}

impl Binding {
    fn of(pattern: &Pattern) -> Self {
        match pattern {
            Pattern::Alternative(_) => Self::Alternative,
            Pattern::Intersection(_) => Self::Intersection,
            Pattern::Until(..) => Self::Until,
            Pattern::Concatenation(_) => Self::Concatenation,
            Pattern::Complement(_) => Self::Complement,
            Pattern::Repetition { .. } | Pattern::Set(_) | Pattern::Empty => Self::Repetition,
        }
    }
}

struct Printer<'a> {
    patterns: &'a Patterns,
    alphabet: Alphabet,
    text: String,
}

impl Printer<'_> {
    /// Prints `pattern`, in parentheses if it binds more loosely than its `place` asks.
    fn print(&mut self, pattern: PatternId, place: Binding) {
        if self.text.len() > MAX_PATTERN_TEXT {
            return;
        }
        let pattern = &self.patterns[pattern];
        let needs_group = Binding::of(pattern) < place;
        self.text.extend(needs_group.then_some('('));
        match pattern {
            Pattern::Empty => self.text.push('ε'),
            Pattern::Set(set) => self.set(&self.patterns[*set]),
            Pattern::Concatenation(parts) => self.concatenation(parts),
            Pattern::Alternative(parts) => {
                // Blanks around `&` and `until` alone would make them look looser than `|`.
                let has_blanks = |&part: &PatternId| {
                    matches!(self.patterns[part], Pattern::Intersection(_) | Pattern::Until(..))
                };
                let bar =
                    if parts.iter().take(MAX_PATTERN_TEXT).any(has_blanks) { " | " } else { "|" };
                self.list(parts, bar, Binding::Alternative);
            }
            Pattern::Intersection(parts) => self.list(parts, " & ", Binding::Intersection),
            Pattern::Until(opening, closer) => {
                self.list(&[*opening, *closer], " until ", Binding::Concatenation);
            }
            Pattern::Complement(body) => {
                self.text.push('~');
                self.print(*body, Binding::Complement);
            }
            Pattern::Repetition { body, min, max } => {
                self.print(*body, Binding::Repetition);
                self.text += &repeater_text(*min, *max);
            }
        }
        self.text.extend(needs_group.then_some(')'));
    }

    fn list(&mut self, parts: &[PatternId], separator: &str, place: Binding) {
        for (index, &part) in parts.iter().take(MAX_PATTERN_TEXT + 1).enumerate() {
            if index > 0 {
                self.text += separator;
            }
            self.print(part, place);
        }
    }

    /// Characters that follow each other are printed as one word.
    fn concatenation(&mut self, parts: &[PatternId]) {
        let patterns = self.patterns;
        let character = |&part: &PatternId| match patterns[part] {
            Pattern::Set(set) => patterns[set].only_character(),
            _ => None,
        };
        let parts = &parts[..parts.len().min(MAX_PATTERN_TEXT + 1)];
        for run in parts.chunk_by(|a, b| character(a).is_some() && character(b).is_some()) {
            match run.iter().map(character).collect::<Option<Vec<u32>>>() {
                Some(word) => self.text += &self.word(&word),
                None => self.print(run[0], Binding::Concatenation),
            }
        }
    }

    fn word(&self, word: &[u32]) -> String {
        if QUOTED.chars().any(|sign| word.contains(&sign.into())) {
            return quoted_word(word, self.alphabet);
        }
        word.iter().map(|&character| character_text(character, self.alphabet, "")).collect()
    }

    fn set(&mut self, set: &CharSet) {
        self.text += &match set.only_character() {
            Some(only) => self.word(&[only]),
            _ if *set == self.alphabet.all() => "(?s:.)".to_owned(),
            _ => set_label(set, self.alphabet),
        };
    }
}

fn repeater_text(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if min == max => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}
