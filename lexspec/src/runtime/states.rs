//! The scanner state, the stack of `push` and `pop`, and where each state was entered.

use super::tables::Switch;

/// A stay in a scanner state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Visit {
    /// The scanner state; 0 is the initial one.
    pub state: u32,
    /// The offset in the whole input of the symbol that entered it.
    pub entered: usize,
}

/// The current scanner state above those that `push` has remembered.
#[derive(Clone, Debug, Default)]
pub struct StateStack {
    /// The state whose rules hold.
    pub current: Visit,
    /// The remembered states, the oldest first.
    pub below: Vec<Visit>,
}

impl StateStack {
    /// Changes the state on behalf of the symbol at offset `entered`.
    pub fn switch(&mut self, switch: Switch, entered: usize) {
        self.current = match switch {
            Switch::Begin(state) if state == self.current.state => self.current,
            Switch::Begin(state) => Visit { state, entered },
            Switch::Push(state) => {
                self.below.push(self.current);
                Visit { state, entered }
            }
            Switch::Pop => self.below.pop().unwrap_or_default(),
        };
    }
}
