//! Remembers how runs of the automaton ended, so that no run repeats another (Reps, 1998).
//!
//! Longest match is quadratic if run after run reads far ahead and backs up. But two runs that
//! are in the same state at the same position end the same way, so the later one can stop there.
//! Each pair of a state and a position is then passed only once, and the time is linear.
//!
//! Reps keeps a bit for every pair. Here only the pairs at checkpoints are kept, one position in
//! every `stride`, which costs a run at most that many steps more. If the pairs grow many for the
//! look-ahead that they cover, the stride doubles. So memory is linear in the look-ahead whatever
//! the automaton, and the stride stays below a small multiple of the number of states.

use std::collections::HashMap;

use super::tables::Match;

const FIRST_STRIDE: usize = 16;

/// So few pairs are never thinned out.
const FEW_PAIRS: usize = 1024;

/// The look-ahead that it takes to justify one pair.
const BYTES_PER_PAIR: usize = 8;

/// The pairs of a state and a checkpoint that earlier runs have passed.
#[derive(Clone, Debug)]
pub struct Memo {
    /// For each pair, the longest match of the run that passed it. `None` saves a scanner that
    /// never looks far ahead the cost of setting up a map.
    outcomes: Option<HashMap<(u32, usize), Match>>,
    horizon: usize,
    stride: usize,
    thin_out_at: usize,
}

impl Default for Memo {
    fn default() -> Self {
        Self { outcomes: None, horizon: 0, stride: FIRST_STRIDE, thin_out_at: FEW_PAIRS }
    }
}

impl Memo {
    /// The furthest position of which anything is known.
    #[inline]
    pub fn horizon(&self) -> usize {
        self.horizon
    }

    /// Whether reading `length` bytes again would cost more than a look-up is allowed to.
    #[inline]
    pub fn is_worth_recording(&self, length: usize) -> bool {
        length > self.stride
    }

    /// The next checkpoint. If it lies inside a character, the end of that character stands for it.
    pub fn checkpoint_after(&self, position: usize) -> usize {
        (position | (self.stride - 1)) + 1
    }

    /// The longest match of an earlier run that was in `state` at `position`.
    pub fn recall(&self, state: u32, position: usize) -> Option<Match> {
        self.outcomes.as_ref()?.get(&(state, position)).copied()
    }

    /// Notes that a run from `start` was in `state` at the checkpoint `position`.
    pub fn record(&mut self, start: usize, state: u32, position: usize, outcome: Match) {
        if start >= self.horizon {
            *self = Self::default();
        }
        self.horizon = self.horizon.max(position);
        let outcomes = self.outcomes.get_or_insert_with(HashMap::new);
        outcomes.insert((state, position), outcome);
        if outcomes.len() < self.thin_out_at {
            return;
        }
        outcomes.retain(|&(_, position), _| position > start);
        if outcomes.len() > FEW_PAIRS.max((self.horizon - start) / BYTES_PER_PAIR) {
            let stride = 2 * self.stride;
            outcomes.retain(|&(_, position), _| position % stride < FIRST_STRIDE);
            self.stride = stride;
        }
        self.thin_out_at = FEW_PAIRS.max(2 * outcomes.len());
        outcomes.shrink_to(self.thin_out_at);
    }
}
