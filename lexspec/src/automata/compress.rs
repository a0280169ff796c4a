//! Table compression by row displacement: a DFA in, `RowPtr`, `Delta` and `Valid` out.
//!
//! Most entries of a row lead to the error state. So the rows are laid over each other in one
//! array, each at the first place where its other entries all fall on free cells.

use foldhash::HashMap;

use super::classes::CharClassId;
use super::dfa::{Dfa, StateId};

/// The rows of a table, laid over each other. `row_ptr[q] + c` is in range for every class c.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CompressedTable {
    /// Where each state's row starts.
    pub row_ptr: Vec<usize>,
    /// The next states. A free entry holds state 0.
    pub delta: Vec<StateId>,
    /// The state that each entry belongs to.
    pub valid: Vec<Option<StateId>>,
}

// ANCHOR: compress
/// Overlays the rows of `dfa`, first fit.
pub fn compress(dfa: &Dfa) -> CompressedTable {
    let mut table = CompressedTable { row_ptr: Vec::new(), delta: Vec::new(), valid: Vec::new() };
    let mut cells = Cells::default();
    let mut columns = Vec::new();
    for state in dfa.states() {
        columns.clear();
        columns.extend(dfa.transitions(state).map(|(class, _)| class));
        let row = cells.take_first_fit(&columns);
        let length = table.delta.len().max(row + dfa.class_count());
        table.delta.resize(length, StateId(0));
        table.valid.resize(length, None);
        table.row_ptr.push(row);
        for (class, next) in dfa.transitions(state) {
            table.delta[row + class.index()] = next;
            table.valid[row + class.index()] = Some(state);
        }
    }
    table
}

impl CompressedTable {
    /// The step from `state` on `class`; `None` is the error state.
    pub fn next(&self, state: StateId, class: CharClassId) -> Option<StateId> {
        let entry = self.row_ptr[state.index()] + class.index();
        (self.valid[entry] == Some(state)).then(|| self.delta[entry])
    }
}
// ANCHOR_END: compress

/// The bytes that a table takes, with each array in the smallest integers that hold its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableSizes {
    /// One entry for each state and class.
    pub full: usize,
    /// `RowPtr`, `Delta` and `Valid` together.
    pub compressed: usize,
}

impl TableSizes {
    /// Measures `dfa` and its compressed `table`.
    pub fn new(dfa: &Dfa, table: &CompressedTable) -> Self {
        let bytes_for = |largest: usize| match largest {
            ..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        // One value beyond the states stands for the error state, or for a free entry.
        let state_bytes = bytes_for(dfa.state_count());
        let pointer_bytes = bytes_for(table.row_ptr.iter().copied().max().unwrap_or(0));
        Self {
            full: dfa.state_count() * dfa.class_count() * state_bytes,
            compressed: table.row_ptr.len() * pointer_bytes + 2 * table.delta.len() * state_bytes,
        }
    }
}

/// Which cells of `Delta` are taken, a bit each, so that 64 places can be tried at once.
#[derive(Default)]
struct Cells {
    taken: Vec<u64>,
    /// Cells never become free again, so a row need not try the places before the one that the
    /// last row with the same columns took.
    last_place: HashMap<Vec<CharClassId>, usize>,
}

impl Cells {
    fn take_first_fit(&mut self, columns: &[CharClassId]) -> usize {
        let mut place = self.last_place.get(columns).copied().unwrap_or(0);
        loop {
            let collisions = self.collisions(place, columns);
            place += collisions.trailing_ones() as usize;
            if collisions != u64::MAX {
                break;
            }
        }
        let last_cell = place + columns.last().map_or(0, |column| column.index());
        self.taken.resize(self.taken.len().max(last_cell / 64 + 1), 0);
        for column in columns {
            let cell = place + column.index();
            self.taken[cell / 64] |= 1 << (cell % 64);
        }
        self.last_place.insert(columns.to_vec(), place);
        place
    }

    /// Bit i tells whether a row with these `columns` would hit a taken cell at `place + i`.
    fn collisions(&self, place: usize, columns: &[CharClassId]) -> u64 {
        let word = |index: usize| u128::from(self.taken.get(index).copied().unwrap_or(0));
        let mut collisions = 0;
        for column in columns {
            let cell = place + column.index();
            collisions |= ((word(cell / 64 + 1) << 64 | word(cell / 64)) >> (cell % 64)) as u64;
            if collisions == u64::MAX {
                break;
            }
        }
        collisions
    }
}
