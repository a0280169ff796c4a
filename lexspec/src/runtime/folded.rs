//! The fast engine's table: an automaton on bytes with the restart folded in.
//!
//! Where the spec's automaton has no step, this one takes the step of the start state, into a row
//! that is flagged "a symbol ended before this byte". It never stops, so its loop has no branch
//! that depends on the text. The row before a flagged one tells what the symbol was.

use std::convert::TryFrom;
use std::sync::OnceLock;

use super::alphabet::List;

/// A state of the folded automaton: where its row starts in a [`ByteTable`], in units of four
/// entries. Flagged rows are the odd ones.
pub type Row = u16;

/// Eight bytes: the largest factor that a processor applies to an index for free.
const UNIT: usize = 4;

/// The units from one row to the next: room for 256 steps, the outcome, and the flag.
pub const ROW_SPACING: usize = 66;

/// An outcome below this is the class of a symbol that needs no action. From here on it is this
/// plus the number of the rule to apply.
pub const APPLY: u16 = 0x8000;

/// The outcome that leaves a symbol to the plain engine: it needs backing up, is an error, has
/// trailing context, or holds a character of which the first byte does not tell enough.
pub const STUCK: u16 = APPLY;

/// The outcome for a symbol whose only action is `skip`.
pub const SKIP: u16 = 0xFFFF;

/// The folded automaton as it is stored, with one column for all bytes that behave alike.
#[derive(Clone, Debug)]
pub struct FoldedTable {
    /// The column of each byte.
    pub columns: [u8; 256],
    /// For each row: its [`Row`], the outcome for a symbol that ends there, and the next [`Row`]
    /// for each column.
    pub rows: List<u16>,
    /// For each scanner state, the row before a symbol inside a line and at the start of a line.
    pub starts: List<[Row; 2]>,
    /// For each scanner state, the likeliest row some way further on in the text.
    pub first_guesses: List<Row>,
    /// The rows in which long symbols dwell, such as strings: the next likeliest.
    pub other_guesses: List<Row>,
    /// The entries of the [`ByteTable`], which the first scanner fills in.
    pub by_bytes: OnceLock<Box<[u16; REACH]>>,
}

impl FoldedTable {
    /// The table to run on.
    #[inline]
    pub fn by_bytes(&self) -> ByteTable<'_> {
        ByteTable(self.by_bytes.get_or_init(|| {
            let column_count = usize::from(self.columns.iter().copied().fold(0, u8::max)) + 1;
            let mut entries = vec![0; REACH].into_boxed_slice();
            for stored in self.rows.chunks_exact(2 + column_count) {
                let row = &mut entries[usize::from(stored[0]) * UNIT..][..=OUTCOME];
                for (entry, &column) in row.iter_mut().zip(&self.columns) {
                    *entry = stored[2 + usize::from(column)];
                }
                row[OUTCOME] = stored[1];
            }
            TryFrom::try_from(entries).expect("the length is REACH")
        }))
    }
}

/// Where in a row its outcome stands.
const OUTCOME: usize = 256;

/// So many entries are within reach of a [`Row`].
const REACH: usize = Row::MAX as usize * UNIT + OUTCOME + 1;

/// The folded automaton with a column for each byte, which saves each step a look-up.
///
/// The array is so long that no index can be out of bounds, which saves each step a check. The
/// part beyond the last row is never touched, and the system gives it no real memory.
#[derive(Clone, Copy, Debug)]
pub struct ByteTable<'t>(&'t [u16; REACH]);

impl ByteTable<'_> {
    /// The row after `row` on `byte`.
    #[inline(always)]
    pub fn step(self, row: Row, byte: u8) -> Row {
        self.0[usize::from(row) * UNIT + usize::from(byte)]
    }

    /// What becomes of a symbol that ends in `row`.
    #[inline(always)]
    pub fn outcome(self, row: Row) -> u16 {
        self.0[usize::from(row) * UNIT + OUTCOME]
    }
}

/// Whether a symbol ended before the byte that led to `row`.
#[inline(always)]
pub fn is_flagged(row: Row) -> bool {
    row & 1 == 1
}
