//! The screener's one table of words.
//!
//! It is seeded with the keywords before scanning starts. Keys follow the order of insertion, so
//! a single look-up both numbers a name and tells a keyword: the keywords have the lowest keys.

use foldhash::fast::RandomState;
use lasso::{Key, Rodeo, Spur};

use super::symbol::{Kind, Name};
use crate::ids::Id;
use crate::scanner::Keyword;

pub(crate) struct Names {
    table: Rodeo<Spur, RandomState>,
}

impl Names {
    // ANCHOR: names
    pub(super) fn new() -> Self {
        let mut table = Rodeo::with_hasher(RandomState::default());
        for keyword in Keyword::ALL {
            table.get_or_intern_static(keyword.spelling());
        }
        Self { table }
    }

    /// The keyword that is spelt `word`, or else the name.
    #[inline]
    pub(super) fn screen(&mut self, word: &str) -> Kind {
        // The table holds 2³² words, more than fit into the largest source.
        let key = self.table.get_or_intern(word).into_usize();
        match Keyword::ALL.get(key) {
            Some(&keyword) => Kind::Keyword(keyword),
            None => Kind::Id(Name::new(key - Keyword::ALL.len())),
        }
    }
    // ANCHOR_END: names

    /// The names, in order of first appearance.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        self.table.strings().skip(Keyword::ALL.len())
    }
}
