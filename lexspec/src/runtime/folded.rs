//! The fast engine's table: an automaton on bytes with the restart folded in.
//!
//! Where the spec's automaton has no step, this one takes the step of the start state, into a row
//! that is flagged "a symbol ended before this byte". It never stops, so its loop has no branch
//! that depends on the text. The row before a flagged one tells what the symbol was.

use super::alphabet::List;

/// A state of the folded automaton: where its row starts, in units of [`ROW_UNIT`] entries.
/// Flagged rows are the odd ones.
pub type Row = u16;

/// With this unit, sixteen bits reach a table of some thousand rows.
pub const ROW_UNIT: usize = 4;

/// An outcome below this is the class of a symbol that needs no action. From here on it is this
/// plus the number of the rule to apply.
pub const APPLY: u16 = 0x8000;

/// The outcome that leaves a symbol to the plain engine: it needs backing up, is an error, has
/// trailing context, or holds a character of which the first byte does not tell enough.
pub const STUCK: u16 = APPLY;

/// The outcome for a symbol whose only action is `skip`.
pub const SKIP: u16 = 0xFFFF;

/// The folded automaton.
#[derive(Clone, Debug)]
pub struct FoldedTable {
    /// The column of each byte, from 1.
    pub columns: [u16; 256],
    /// The rows. Column 0 holds the outcome for a symbol that ends there, the others a [`Row`].
    pub entries: List<u16>,
    /// For each scanner state, the row before a symbol inside a line and at the start of a line.
    pub starts: List<[Row; 2]>,
    /// For each scanner state, the likeliest row some way further on in the text.
    pub first_guesses: List<Row>,
    /// The rows in which long symbols dwell, such as strings: the next likeliest.
    pub other_guesses: List<Row>,
}

impl FoldedTable {
    /// The row after `row` on `byte`.
    #[inline(always)]
    pub fn step(&self, row: Row, byte: u8) -> Row {
        self.entries[usize::from(row) * ROW_UNIT + usize::from(self.columns[usize::from(byte)])]
    }

    /// What becomes of a symbol that ends in `row`.
    #[inline(always)]
    pub fn outcome(&self, row: Row) -> u16 {
        self.entries[usize::from(row) * ROW_UNIT]
    }
}

/// Whether a symbol ended before the byte that led to `row`.
#[inline(always)]
pub fn is_flagged(row: Row) -> bool {
    row & 1 == 1
}
