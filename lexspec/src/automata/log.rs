//! The record of an algorithm's steps.

/// How many states, edges and ranges the steps of one log may hold together.
const ROOM: usize = 2_000_000;

/// The steps that an algorithm took. A log that is off costs nothing, so the code that builds
/// real scanners is the code that explains them.
#[derive(Clone, Debug)]
pub struct Log<Step> {
    steps: Vec<Step>,
    room: usize,
    omitted: usize,
}

impl<Step> Log<Step> {
    /// A log that keeps steps if `on`.
    pub fn new(on: bool) -> Self {
        Self { steps: Vec::new(), room: if on { ROOM } else { 0 }, omitted: 0 }
    }

    /// A log that keeps nothing.
    pub fn off() -> Self {
        Self::new(false)
    }

    /// Keeps a step of about `size` items, unless the log is off or full.
    #[inline]
    pub(super) fn record(&mut self, size: usize, step: impl FnOnce() -> Step) {
        self.room = self.room.saturating_sub(size + 1);
        if self.room > 0 {
            self.steps.push(step());
        } else {
            self.omitted += 1;
        }
    }

    /// The steps kept, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// How many further steps found no room.
    pub fn omitted(&self) -> usize {
        self.omitted
    }
}
