//! Character classes.
use crate::id::define_id;
use crate::pattern::{Alphabet, CharSet};

define_id! {
    /// A character class: one column of an automaton's table.
    CharClassId
}

/// A partition of the alphabet into classes of characters that no pattern tells apart.
#[derive(Clone, Debug)]
pub struct CharClasses {
    alphabet: Alphabet,
    members: Vec<CharSet>,
    runs: Vec<(u32, CharClassId)>,
}

impl CharClasses {
    /// The alphabet that is partitioned.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The number of classes.
    pub fn count(&self) -> usize {
        self.members.len()
    }

    /// All classes, ascending.
    pub fn ids(&self) -> impl Iterator<Item = CharClassId> + use<> {
        (0..self.count()).map(CharClassId::new)
    }

    /// The class of a character of the alphabet.
    pub fn class_of(&self, character: u32) -> CharClassId {
        self.runs[self.runs.partition_point(|&(first, _)| first <= character) - 1].1
    }

    /// The characters of a class.
    pub fn members(&self, class: CharClassId) -> &CharSet {
        &self.members[class.index()]
    }

    /// The class map as runs, ascending from 0: each pair is a first character and the class of
    /// all characters up to the next pair. Surrogates count to the run before them.
    pub fn runs(&self) -> &[(u32, CharClassId)] {
        &self.runs
    }
}
