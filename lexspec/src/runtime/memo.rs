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

use super::tables::Match;

const FIRST_STRIDE: usize = 16;

/// So few pairs are never thinned out.
const FEW_PAIRS: usize = 128;

/// The look-ahead that it takes to justify one pair.
const BYTES_PER_PAIR: usize = 8;

/// A state at a checkpoint, and the longest match of the run that passed it.
#[derive(Clone, Copy, Debug)]
struct Pair {
    state: u32,
    position: usize,
    outcome: Match,
    /// The index of the pair before it at this checkpoint, or else one that is out of bounds.
    earlier: usize,
}

/// The pairs that earlier runs have passed, in one chain for each checkpoint. Unlike a hash table,
/// this is read in the order of the text, and stays fast when it outgrows the cache.
#[derive(Clone, Debug)]
pub struct Memo {
    pairs: Vec<Pair>,
    /// For each checkpoint from that at or before `origin`, the index of its latest pair.
    latest: Vec<usize>,
    origin: usize,
    horizon: usize,
    stride: usize,
}

impl Default for Memo {
    #[inline]
    fn default() -> Self {
        Self { pairs: Vec::new(), latest: Vec::new(), origin: 0, horizon: 0, stride: FIRST_STRIDE }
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
        let mut pair = self.pairs.get(*self.latest.get(self.chain(position))?)?;
        while (pair.state, pair.position) != (state, position) {
            pair = self.pairs.get(pair.earlier)?;
        }
        Some(pair.outcome)
    }

    /// Notes that a run from `start` was in `state` at the checkpoint `position`.
    pub fn record(&mut self, start: usize, state: u32, position: usize, outcome: Match) {
        if start >= self.horizon {
            *self = Self { origin: start, ..Self::default() };
        }
        self.horizon = self.horizon.max(position);
        self.link(Pair { state, position, outcome, earlier: usize::MAX });
        if self.pairs.len() > 2 * self.justified_pairs(start) {
            self.thin_out(start);
        }
    }

    fn justified_pairs(&self, start: usize) -> usize {
        FEW_PAIRS.max((self.horizon - start) / BYTES_PER_PAIR)
    }

    fn chain(&self, position: usize) -> usize {
        let shift = self.stride.trailing_zeros();
        (position >> shift).wrapping_sub(self.origin >> shift)
    }

    fn link(&mut self, pair: Pair) {
        let chain = self.chain(pair.position);
        self.latest.resize(self.latest.len().max(chain + 1), usize::MAX);
        let earlier = std::mem::replace(&mut self.latest[chain], self.pairs.len());
        self.pairs.push(Pair { earlier, ..pair });
    }

    /// Drops the pairs up to `start`, and every other checkpoint if the rest are still many.
    fn thin_out(&mut self, start: usize) {
        let mut pairs = std::mem::take(&mut self.pairs);
        pairs.retain(|pair| pair.position > start);
        if pairs.len() > self.justified_pairs(start) {
            let stride = 2 * self.stride;
            pairs.retain(|pair| pair.position % stride < FIRST_STRIDE);
            self.stride = stride;
        }
        self.origin = start;
        self.latest.clear();
        pairs.into_iter().for_each(|pair| self.link(pair));
    }
}
