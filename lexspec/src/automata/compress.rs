//! Compression.
use super::{Dfa, StateId};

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

/// Overlays the rows of `dfa`, first fit.
pub fn compress(_dfa: &Dfa) -> CompressedTable {
    todo!()
}
