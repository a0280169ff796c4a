//! Sets of characters, kept as sorted ranges.

/// What the characters of a spec are. Either way a character is a `u32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Unicode scalar values, read from UTF-8.
    Unicode,
    /// The bytes 0 to 255.
    Bytes,
}

impl Alphabet {
    /// The set of all characters, Σ.
    pub fn all(self) -> CharSet {
        match self {
            Self::Unicode => CharSet::from_ranges([(0, 0xD7FF), (0xE000, 0x10_FFFF)]),
            Self::Bytes => CharSet::from_ranges([(0, 0xFF)]),
        }
    }
}

/// A set of characters. Equal sets have equal representations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet {
    /// Inclusive, ascending, and neither overlapping nor adjacent.
    ranges: Vec<(u32, u32)>,
}

impl CharSet {
    /// The set of one character.
    pub fn single(character: u32) -> Self {
        Self { ranges: vec![(character, character)] }
    }

    /// The union of inclusive ranges, given in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self { ranges }
    }

    /// The inclusive ranges, ascending.
    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.ranges
    }

    /// Whether the set has no character.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// The number of characters.
    pub fn len(&self) -> usize {
        self.ranges.iter().map(|&(first, last)| (last - first) as usize + 1).sum()
    }

    /// The character of a set that has just one.
    pub(super) fn only_character(&self) -> Option<u32> {
        match *self.ranges {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    /// Whether `character` is in the set.
    pub fn contains(&self, character: u32) -> bool {
        let index = self.ranges.partition_point(|&(_, last)| last < character);
        self.ranges.get(index).is_some_and(|&(first, _)| first <= character)
    }

    /// The characters in either set.
    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges.iter().chain(&other.ranges).copied())
    }

    /// The characters in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        self.difference(&self.difference(other))
    }

    /// The characters in this set but not in `other`.
    pub fn difference(&self, other: &Self) -> Self {
        let mut ranges = Vec::new();
        for &(mut first, last) in &self.ranges {
            let skipped = other.ranges.partition_point(|&(_, hole_last)| hole_last < first);
            for hole in other.ranges[skipped..].iter().take_while(|hole| hole.0 <= last) {
                if first < hole.0 {
                    ranges.push((first, hole.0 - 1));
                }
                first = hole.1 + 1;
            }
            if first <= last {
                ranges.push((first, last));
            }
        }
        Self { ranges }
    }
}
