//! Sets of small numbers whose copies share their memory: a bit for each, in a [`SharedVec`].

use std::ops::Range;

use super::shared::{Lone, Merger, SharedVec};

const WORD: usize = u64::BITS as usize;

#[derive(Clone, Debug)]
pub(crate) struct SharedSet {
    words: SharedVec<u64>,
}

impl SharedSet {
    /// An empty set for the numbers below `limit`. Sets that meet must have the same limit.
    pub(crate) fn new(limit: usize) -> Self {
        Self { words: SharedVec::new(limit.div_ceil(WORD)) }
    }

    pub(crate) fn with(limit: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::new(limit);
        members.into_iter().for_each(|member| set.insert(member));
        set
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.words.is_all_default()
    }

    #[inline]
    pub(crate) fn contains(&self, number: usize) -> bool {
        self.words.get(number / WORD) & bit(number) != 0
    }

    #[inline]
    pub(crate) fn insert(&mut self, number: usize) {
        self.words.set(number / WORD, self.words.get(number / WORD) | bit(number));
    }

    #[inline]
    pub(crate) fn remove(&mut self, number: usize) {
        self.remove_bits(number / WORD, bit(number));
    }

    pub(crate) fn remove_range(&mut self, range: Range<usize>) {
        if range.is_empty() {
            return;
        }
        let (first, last) = (range.start / WORD, (range.end - 1) / WORD);
        self.remove_bits(first, bits_within(first, &range));
        if first < last {
            self.words.clear(first + 1..last);
            self.remove_bits(last, bits_within(last, &range));
        }
    }

    #[inline]
    fn remove_bits(&mut self, word: usize, bits: u64) {
        let old = self.words.get(word);
        if old & bits != 0 {
            self.words.set(word, old & !bits);
        }
    }

    /// The members within `range`, from the greatest down.
    pub(crate) fn descending(&self, mut range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            while !range.is_empty() {
                let word = self.words.last_in(range.start / WORD..range.end.div_ceil(WORD))?;
                let highest = (self.words.get(word) & bits_within(word, &range)).checked_ilog2();
                range.end = word * WORD + highest.unwrap_or(0) as usize;
                if highest.is_some() {
                    return Some(range.end);
                }
            }
            None
        })
    }
}

#[inline]
fn bit(number: usize) -> u64 {
    1 << (number % WORD)
}

/// The bits of word number `word` that stand for numbers in `range`.
fn bits_within(word: usize, range: &Range<usize>) -> u64 {
    let from = |limit: usize| u64::MAX.unbounded_shl(limit.saturating_sub(word * WORD) as u32);
    from(range.start) & !from(range.end)
}

/// Unites or intersects sets. Keep one for a whole analysis: it remembers what it has done.
pub(crate) struct SetMerger(Merger<u64>);

impl SetMerger {
    pub(crate) fn union() -> Self {
        Self(Merger::new(|left, right| left | right, Lone::Stays))
    }

    pub(crate) fn intersection() -> Self {
        Self(Merger::new(|left, right| left & right, Lone::Goes))
    }

    /// Merges `other` into `set`, and says whether that changed it.
    pub(crate) fn merge(&mut self, set: &mut SharedSet, other: &SharedSet) -> bool {
        self.0.merge(&mut set.words, &other.words)
    }

    pub(crate) fn steps(&self) -> usize {
        self.0.steps()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Changes, copies and merges a few sets at random, each beside a plain set.
    #[test]
    fn shared_sets_behave_like_plain_ones() {
        let mut state = 1_u64;
        let mut below = |limit: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 33) as usize % limit
        };
        for limit in [1, 64, 65, 512, 513, 5_000, 300_000] {
            let mut sets = vec![(SharedSet::new(limit), BTreeSet::new()); 4];
            let (mut union, mut intersection) = (SetMerger::union(), SetMerger::intersection());
            for _ in 0..1_500 {
                let (other, other_plain) = sets[below(4)].clone();
                let (set, plain) = &mut sets[below(4)];
                let (number, size) = (below(limit), plain.len());
                let range = number..number + below(limit - number + 1);
                match below(16) {
                    0 => (*set, *plain) = (other.clone(), other_plain.clone()),
                    1 => {
                        set.remove_range(range.clone());
                        plain.retain(|member| !range.contains(member));
                    }
                    2 => set.remove(plain.pop_first().unwrap_or(number)),
                    3 | 4 => {
                        plain.extend(&other_plain);
                        assert_eq!(union.merge(set, &other), plain.len() != size);
                    }
                    5 => {
                        plain.retain(|member| other_plain.contains(member));
                        assert_eq!(intersection.merge(set, &other), plain.len() != size);
                    }
                    _ => {
                        assert_eq!(set.contains(number), !plain.insert(number));
                        set.insert(number);
                    }
                }
                assert_eq!(set.is_empty(), plain.is_empty());
                assert!(set.descending(range.clone()).eq(plain.range(range).rev().copied()));
            }
        }
    }
}
