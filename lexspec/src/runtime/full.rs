//! Steps the automaton on its full table: larger than the compressed one as a rule, but quicker to
//! build and to run.

use super::alphabet::{Alphabet, List};
use super::tables::{DEAD, Run, Steps};

/// The transition table with all its entries, and the accepting states.
#[derive(Clone, Debug)]
pub struct FullTable {
    /// A row for each state, with the next state or [`DEAD`] for each character class.
    pub steps: List<u32>,
    /// The rule that wins in each state, or `NO_RULE`.
    pub winner: List<u32>,
}

impl Steps for &FullTable {
    #[inline(always)]
    fn advance(self, alphabet: &Alphabet, text: &[u8], limit: usize, mut run: Run) -> Run {
        while run.position < limit {
            let Some((class, length)) = alphabet.read(text, run.position) else {
                return Run { state: DEAD, ..run };
            };
            run.state = self.steps[run.state as usize * alphabet.class_count + class];
            if run.state == DEAD {
                break;
            }
            run.pass(length, self.winner[run.state as usize]);
        }
        run
    }
}
