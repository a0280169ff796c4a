//! Character classes: the sets of a spec in, a partition of the alphabet out.
//!
//! The alphabet starts as one class, and each set in turn cuts every class that it overlaps into
//! the part inside it and the part outside. Afterwards each set is a union of classes, so an
//! automaton needs one column for each class instead of one for each character.

use std::ops::Range;

use foldhash::HashMap;

use super::limits::{Budget, Exceeded};
use super::log::Log;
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
    has_rest: bool,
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

    /// The class of the characters that are in no set, if there are any. It is the last one.
    pub fn rest(&self) -> Option<CharClassId> {
        self.has_rest.then(|| CharClassId::new(self.count() - 1))
    }

    /// The characters of several classes together.
    pub fn union(&self, classes: &[CharClassId]) -> CharSet {
        CharSet::from_ranges(
            classes.iter().flat_map(|&class| self.members(class).ranges()).copied(),
        )
    }

    /// The classes, ascending, that make up one of the partitioned sets.
    pub(super) fn within(&self, set: &CharSet) -> Vec<CharClassId> {
        let mut classes = Vec::new();
        for &(first, last) in set.ranges() {
            let start = self.runs.partition_point(|run| run.0 <= first) - 1;
            let runs = self.runs[start..].iter().take_while(|run| run.0 <= last);
            classes.extend(runs.map(|run| run.1));
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }
}

/// The partition after one more set has been applied.
#[derive(Clone, Debug)]
pub struct PartitionStep {
    /// The set.
    pub set: CharSet,
    /// The classes so far.
    pub classes: CharClasses,
}

/// Finds the coarsest partition in which each of `sets` is a union of classes.
pub(super) fn partition(
    alphabet: Alphabet,
    sets: &[&CharSet],
    budget: &mut Budget,
    log: &mut Log<PartitionStep>,
) -> Result<CharClasses, Exceeded> {
    let mut intervals = Intervals::new(alphabet, sets);
    for set in sets {
        let inside: Vec<usize> =
            set.ranges().iter().flat_map(|&range| intervals.of(range)).collect();
        budget.spend(inside.len())?;
        intervals.cut(&inside);
        log.record(intervals.firsts.len(), || PartitionStep {
            set: (*set).clone(),
            classes: intervals.classes(alphabet),
        });
    }
    Ok(intervals.classes(alphabet))
}

/// The alphabet, cut wherever a range begins or ends, with a provisional class for each piece.
struct Intervals {
    /// The first character of each interval, and at the end one past the last character.
    firsts: Vec<u32>,
    class_of: Vec<usize>,
    /// For each class, the class that its intervals inside a set last moved to.
    moved_to: Vec<usize>,
}

/// The provisional class of the intervals that no set has touched.
const REST: usize = 0;

impl Intervals {
    fn new(alphabet: Alphabet, sets: &[&CharSet]) -> Self {
        let all = alphabet.all();
        let ranges = sets.iter().flat_map(|set| set.ranges()).chain(all.ranges());
        let mut firsts: Vec<u32> = ranges.flat_map(|&(first, last)| [first, last + 1]).collect();
        firsts.sort_unstable();
        firsts.dedup();
        Self { class_of: vec![REST; firsts.len() - 1], firsts, moved_to: vec![REST] }
    }

    fn of(&self, (first, last): (u32, u32)) -> Range<usize> {
        let index = |character| self.firsts.partition_point(|&start| start < character);
        index(first)..index(last + 1)
    }

    // ANCHOR: partition
    /// Moves the intervals `inside` a set to new classes: one for each class that they leave.
    /// A class that loses all its intervals has only changed its number.
    fn cut(&mut self, inside: &[usize]) {
        let first_new_class = self.moved_to.len();
        for &interval in inside {
            let old = self.class_of[interval];
            if self.moved_to[old] < first_new_class {
                self.moved_to[old] = self.moved_to.len();
                self.moved_to.push(REST);
            }
            self.class_of[interval] = self.moved_to[old];
        }
    }
    // ANCHOR_END: partition

    /// Numbers the classes in the order of their first characters, with the rest last.
    fn classes(&self, alphabet: Alphabet) -> CharClasses {
        let all = alphabet.all();
        let mut ranges: HashMap<usize, Vec<(u32, u32)>> = HashMap::default();
        for (bounds, &class) in self.firsts.windows(2).zip(&self.class_of) {
            if all.contains(bounds[0]) {
                ranges.entry(class).or_default().push((bounds[0], bounds[1] - 1));
            }
        }
        let rest = ranges.remove(&REST);
        let has_rest = rest.is_some();
        let mut ranges: Vec<_> = ranges.into_values().collect();
        ranges.sort_unstable();
        let members: Vec<CharSet> =
            ranges.into_iter().chain(rest).map(CharSet::from_ranges).collect();
        let mut runs = Vec::new();
        for (class, set) in members.iter().enumerate() {
            runs.extend(set.ranges().iter().map(|&(first, _)| (first, CharClassId::new(class))));
        }
        runs.sort_unstable();
        runs.dedup_by_key(|run| run.1);
        CharClasses { alphabet, members, runs, has_rest }
    }
}
