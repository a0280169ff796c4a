//! Steps the automaton on its compressed table: the rows lie over each other in one array.

use super::alphabet::{Alphabet, List};
use super::tables::{DEAD, Run, Steps};

/// The transition table in the textbook's three arrays, and the accepting states.
#[derive(Clone, Debug)]
pub struct CompressedTable {
    /// Where each state's row starts.
    pub row_ptr: List<u32>,
    /// The next states.
    pub delta: List<u32>,
    /// The state to which each entry of `delta` belongs.
    pub valid: List<u32>,
    /// The rule that wins in each state, or `NO_RULE`.
    pub winner: List<u32>,
}

impl Steps for &CompressedTable {
    // ANCHOR: table_steps
    #[inline(always)]
    fn advance(self, alphabet: &Alphabet, text: &[u8], limit: usize, mut run: Run) -> Run {
        while run.position < limit {
            let Some((class, length)) = alphabet.read(text, run.position) else {
                return Run { state: DEAD, ..run };
            };
            let entry = self.row_ptr[run.state as usize] as usize + class;
            if self.valid[entry] != run.state {
                return Run { state: DEAD, ..run };
            }
            run.state = self.delta[entry];
            run.pass(length, self.winner[run.state as usize]);
        }
        run
    }
    // ANCHOR_END: table_steps
}
