//! The names of a spec in, the enums `Class` and `State` out.

use std::collections::HashSet;

use super::text::Text;

/// Rust's keywords in any edition. As variants they are written `r#…`.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// Names that no variant can have, or that the enums use themselves. They get an underscore.
const RESERVED: [&str; 7] = ["Self", "self", "super", "crate", "_", "ALL", "name"];

/// Writes `enum Class`.
pub(super) fn write_classes(text: &mut Text, names: &[&str]) {
    let variants = variants(names.iter().map(|&name| name.to_owned()));
    text.lines(
        "/// The symbol classes of the spec, and `Error` for a character that no rule matches.",
    );
    write_enum(text, "Class", names, &variants);
}

/// Writes `enum State`.
pub(super) fn write_states(text: &mut Text, names: &[&str]) {
    text.lines("/// The scanner states of the spec, the initial one first.");
    write_enum(text, "State", names, &variants(names.iter().map(|name| camel_case(name))));
}

fn write_enum(text: &mut Text, type_name: &str, names: &[&str], variants: &[String]) {
    text.lines("#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]");
    text.nest(&format!("pub enum {type_name} {{"), "}", |text| {
        for (name, variant) in names.iter().zip(variants) {
            text.lines(&format!("/// `{name}`\n{variant},"));
        }
    });
    text.blank_line();
    text.nest(&format!("impl {type_name} {{"), "}", |text| {
        text.lines("/// All values in order, so that `value as usize` is an index.");
        text.nest(&format!("pub const ALL: [Self; {}] = [", names.len()), "];", |text| {
            variants.iter().for_each(|variant| text.lines(&format!("Self::{variant},")));
        });
        text.lines("\n/// The name as the spec spells it.\n#[must_use]");
        text.nest("pub const fn name(self) -> &'static str {", "}", |text| {
            text.nest("match self {", "}", |text| {
                for (name, variant) in names.iter().zip(variants) {
                    text.lines(&format!("Self::{variant} => {name:?},"));
                }
            });
        });
    });
}

/// Distinct identifiers that are as close to `names` as Rust allows.
fn variants(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken: HashSet<String> = RESERVED.map(String::from).into();
    let keywords: HashSet<_> = KEYWORDS.split(' ').collect();
    let variant = |name: String| {
        let mut name = name.replace(|letter: char| !letter.is_alphanumeric(), "_");
        if !name.starts_with(|letter: char| letter.is_alphabetic() || letter == '_') {
            name.insert(0, '_');
        }
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        if keywords.contains(&*name) { format!("r#{name}") } else { name }
    };
    names.map(variant).collect()
}

/// `in_string` becomes `InString`.
fn camel_case(name: &str) -> String {
    let words = name.split(['_', '-']).flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    words.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_names_become_distinct_identifiers() {
        let names = ["Id", "if", "Self", "ALL", "ALL_", "1st", "", "a-b"].map(String::from);
        let expected = ["Id", "r#if", "Self_", "ALL_", "ALL__", "_1st", "__", "a_b"];
        assert_eq!(variants(names.into_iter()), expected);
    }

    #[test]
    fn states_are_camel_case() {
        assert_eq!(
            ["normal", "in_string", "rawText"].map(camel_case),
            ["Normal", "InString", "RawText"]
        );
    }
}
