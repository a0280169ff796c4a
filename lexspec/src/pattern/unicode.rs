//! Unicode properties and case folding, from the tables of the regex-syntax crate.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::charset::{Alphabet, CharSet};

/// The characters of `\p{name}`: a general category, a script or a binary property.
pub(super) fn property(name: &str) -> Option<CharSet> {
    let set = match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => from_class(&class),
        // A property of one character, such as `Zl`, comes back as a literal.
        HirKind::Literal(literal) => {
            CharSet::single(str::from_utf8(&literal.0).ok()?.chars().next()?.into())
        }
        _ => CharSet::default(),
    };
    Some(set.intersection(&Alphabet::Unicode.all()))
}

/// `set` with the other cases of its letters. Bytes have case only within ASCII.
pub(super) fn fold_case(set: &CharSet, alphabet: Alphabet) -> CharSet {
    // Folding visits every character, so it is given only those that can have another case.
    static CASED: LazyLock<CharSet> =
        LazyLock::new(|| property("Cased").expect("the table of binary properties is linked in"));
    let ascii = CharSet::from_ranges([(0, 0x7F)]);
    let letters = set.intersection(match alphabet {
        Alphabet::Unicode => &CASED,
        Alphabet::Bytes => &ascii,
    });
    let mut class = ClassUnicode::new(letters.ranges().iter().filter_map(|&(first, last)| {
        Some(ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?))
    }));
    class.case_fold_simple();
    match alphabet {
        Alphabet::Unicode => set.union(&from_class(&class)),
        Alphabet::Bytes => set.union(&from_class(&class).intersection(&ascii)),
    }
}

fn from_class(class: &ClassUnicode) -> CharSet {
    CharSet::from_ranges(class.iter().map(|range| (range.start().into(), range.end().into())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_cased_characters_fold() {
        let mut uncased = match regex_syntax::parse(r"\P{Cased}").unwrap().into_kind() {
            HirKind::Class(Class::Unicode(class)) => class,
            other => panic!("{other:?}"),
        };
        let before = uncased.clone();
        uncased.case_fold_simple();
        assert_eq!(uncased, before);
    }

    #[test]
    fn the_kelvin_sign_folds_only_in_unicode() {
        let k = CharSet::single('k'.into());
        assert!(fold_case(&k, Alphabet::Unicode).contains(0x212A));
        assert_eq!(fold_case(&k, Alphabet::Bytes).ranges(), [(0x4B, 0x4B), (0x6B, 0x6B)]);
    }
}
