//! The part of a trace that is being read: the rows of 64 bytes, and a word with their ends.

use super::block::{Block, GROUP};
use super::folded::Row;

/// A copy of a group of rows, which the number of a bit can index without a check.
#[derive(Clone, Debug)]
pub struct Group {
    /// Its number in the block.
    number: usize,
    /// The position of the first byte.
    pub start: usize,
    /// The row before each byte.
    rows: [Row; GROUP],
}

impl Default for Group {
    #[inline]
    fn default() -> Self {
        Self { number: 0, start: 0, rows: [0; GROUP] }
    }
}

impl Group {
    /// The position of the first of `ends`, and the row in which its symbol ends.
    #[inline(always)]
    pub fn first(&self, ends: u64) -> (usize, Row) {
        let bit = ends.trailing_zeros() as usize;
        (self.start + bit, self.rows[bit])
    }

    /// Moves to the group of `position`, or to the first if that lies before the block. Returns
    /// the ends beyond `position`.
    pub fn seek(&mut self, block: &Block, position: usize) -> u64 {
        let offset = position.saturating_sub(block.start);
        self.load(block, offset / GROUP);
        let ends = block.ends(self.number).unwrap_or(0);
        if position < block.start { ends } else { ends & (!1 << (offset % GROUP)) }
    }

    /// Moves on to the block's next group in which symbols end, and returns those ends.
    #[inline(always)]
    pub fn advance(&mut self, block: &Block) -> Option<u64> {
        let mut number = self.number;
        loop {
            number += 1;
            let ends = block.ends(number)?;
            if ends != 0 {
                self.load(block, number);
                return Some(ends);
            }
        }
    }

    #[inline(always)]
    fn load(&mut self, block: &Block, number: usize) {
        (self.number, self.start) = (number, block.start + number * GROUP);
        self.rows.copy_from_slice(&block.rows_from(self.start)[..GROUP]);
    }
}
