//! Hints at the notations of textbooks, which are legal patterns here but mean something else.
//!
//! A pattern is rewritten as its author may have meant it. There is a hint if the pattern looks
//! the part, or if the rewriting turns a "no" into a "yes".

/// A way of writing that is foreign to our dialect.
struct Notation {
    lesson: &'static str,
    /// Looks at a place in a pattern, given the text before it and the text from it on.
    find: fn(&str, &str) -> Option<Use>,
}

/// One use of a [`Notation`].
struct Use {
    length: usize,
    replacement: String,
    /// Whether the look of the pattern alone gives it away.
    is_likely: bool,
}

const NOTATIONS: [Notation; 8] = [
    Notation { lesson: "Repetition is `*`, `+` or `{3}`, and is never raised.", find: exponent },
    Notation { lesson: "The empty word is `ε` or `()`.", find: empty_word },
    Notation { lesson: "The empty language is `∅`.", find: empty_language },
    Notation { lesson: "`Σ` is just a letter; `.` is any character of a line.", find: alphabet },
    Notation { lesson: "`+` means \"one or more\", and \"or\" is `|`.", find: plus },
    Notation { lesson: "`.` is any character, and concatenation needs no sign.", find: dot },
    Notation { lesson: "Text stands in double quotes.", find: single_quotes },
    Notation { lesson: "A blank in a pattern means nothing, unless it is quoted.", find: blank },
];

/// A hint for `patterns`, if one is due. `turns_to_yes` answers the user's question about other
/// patterns; if it was no question, or the answer was yes already, it says false.
pub fn notation_hint(patterns: &[&str], turns_to_yes: impl Fn(&[&str]) -> bool) -> Option<String> {
    let mends = |texts: &[String]| turns_to_yes(&Vec::from_iter(texts.iter().map(String::as_str)));
    let mut texts: Vec<String> = patterns.iter().map(|&pattern| pattern.to_owned()).collect();
    let mut lessons = Vec::new();
    let mut is_mended = false;
    for notation in &NOTATIONS {
        let (rewritten, likely): (Vec<String>, Vec<bool>) =
            texts.iter().map(|text| notation.rewrite(text)).unzip();
        if rewritten != texts && !is_mended {
            is_mended = mends(&rewritten);
            if is_mended || likely.contains(&true) {
                lessons.push(notation.lesson);
                texts = rewritten;
            }
        }
    }
    let changed = texts.iter().zip(patterns).filter(|(text, pattern)| text != pattern);
    let suggestions: Vec<String> = changed.map(|(text, _)| format!("`{text}`")).collect();
    let outcome = if is_mended { " Then the answer is yes." } else { "" };
    (!suggestions.is_empty()).then(|| {
        format!("{} Did you mean {}?{outcome}", lessons.join(" "), suggestions.join(" and "))
    })
}

impl Notation {
    /// `pattern` with each use replaced, and whether any of them is likely.
    fn rewrite(&self, pattern: &str) -> (String, bool) {
        let (mut text, mut is_likely) = (String::new(), false);
        let mut position = 0;
        while position < pattern.len() {
            let (before, rest) = pattern.split_at(position);
            let found = (self.find)(before, rest).unwrap_or_else(|| unchanged(rest));
            text += &found.replacement;
            is_likely |= found.is_likely;
            position += found.length;
        }
        (text, is_likely)
    }
}

/// The next character, or the escape, quoted text or class that it begins.
fn unchanged(rest: &str) -> Use {
    let closer = match rest.as_bytes()[0] {
        b'"' => Some('"'),
        b'[' => Some(']'),
        _ => None,
    };
    let mut escaped = false;
    let last = rest.char_indices().find(|&(index, character)| {
        let was_escaped = escaped;
        escaped = !escaped && character == '\\';
        closer.map_or(!escaped, |closer| index > 0 && !was_escaped && character == closer)
    });
    let length = last.map_or(rest.len(), |(index, character)| index + character.len_utf8());
    Use { length, replacement: rest[..length].to_owned(), is_likely: false }
}

fn replace(rest: &str, spellings: &[&str], replacement: &str, is_likely: bool) -> Option<Use> {
    let spelling = spellings.iter().find(|&&spelling| rest.starts_with(spelling))?;
    Some(Use { length: spelling.len(), replacement: replacement.to_owned(), is_likely })
}

/// `a^*`, `a⁺`, `a^3`, `a^{12}`, `a²`
fn exponent(before: &str, rest: &str) -> Option<Use> {
    const RAISED: [&str; 8] = ["²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];
    const PLAIN: [&str; 8] = ["^2", "^3", "^4", "^5", "^6", "^7", "^8", "^9"];
    if before.trim().is_empty() || (!rest.starts_with('^') && rest.as_bytes()[0].is_ascii()) {
        return None;
    }
    let mut counts = (2..).zip(RAISED.into_iter().zip(PLAIN));
    (replace(rest, &["^*"], "*", true))
        .or_else(|| replace(rest, &["^+", "⁺"], "+", true))
        .or_else(|| replace(rest, &["^{"], "{", true))
        .or_else(|| {
            counts.find_map(|(count, (raised, plain))| {
                replace(rest, &[raised, plain], &format!("{{{count}}}"), false)
            })
        })
}

fn empty_word(_: &str, rest: &str) -> Option<Use> {
    replace(rest, &["λ", "Λ", "\\epsilon", "\\varepsilon", "epsilon"], "ε", true)
        .or_else(|| replace(rest, &["eps", "lambda"], "ε", false))
}

fn empty_language(_: &str, rest: &str) -> Option<Use> {
    replace(rest, &["Ø", "⌀", "\\emptyset"], "∅", true)
        .or_else(|| replace(rest, &["ø", "φ", "ϕ", "Φ"], "∅", false))
}

fn alphabet(_: &str, rest: &str) -> Option<Use> {
    replace(rest, &["Σ", "∑"], ".", true)
}

fn plus(before: &str, rest: &str) -> Option<Use> {
    let after = rest.strip_prefix('+').filter(|after| begins_operand(after.trim_start()))?;
    let between_blanks = before.ends_with(' ') && after.starts_with(' ');
    let beside_epsilon = before.ends_with('ε') || after.starts_with('ε');
    let after_star = before.ends_with('*') && !before.ends_with("\\*");
    let is_word = |character: char| character.is_alphanumeric() || character == '+';
    let in_plain_group = before.trim_end_matches(is_word).ends_with('(')
        && after.trim_start_matches(is_word).starts_with(')');
    // Whoever uses `|` knows what it is for.
    let is_likely = (between_blanks || beside_epsilon || after_star || in_plain_group)
        && !before.contains('|')
        && !after.contains('|');
    replace(rest, &["+"], "|", is_likely)
}

fn dot(before: &str, rest: &str) -> Option<Use> {
    let after = rest.strip_prefix('.')?;
    let is_between = ends_operand(before.trim_end()) && begins_operand(after.trim_start());
    replace(rest, &["."], "", false).filter(|_| is_between)
}

fn single_quotes(_: &str, rest: &str) -> Option<Use> {
    let (text, _) = rest.strip_prefix('\'')?.split_once('\'')?;
    Some(Use { length: text.len() + 2, replacement: format!("\"{text}\""), is_likely: false })
}

fn blank(before: &str, rest: &str) -> Option<Use> {
    let after = rest.strip_prefix(' ')?;
    let is_between = ends_operand(before) && !before.ends_with(" until") && begins_operand(after);
    replace(rest, &[" "], "\" \"", false).filter(|_| is_between)
}

fn ends_operand(text: &str) -> bool {
    !text.is_empty() && !text.ends_with(['|', '&', '(', '~'])
}

fn begins_operand(text: &str) -> bool {
    !text.is_empty()
        && !text.starts_with(['|', '&', ')', '}', '*', '+', '?'])
        && !text.starts_with("until ")
}
