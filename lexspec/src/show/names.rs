//! What states and sets of states are called.
//!
//! NFA states and minimal states have numbers. The states of the subset construction between them
//! have letters, so that a set always shows which automaton its members belong to.

use crate::automata::{NfaStateId, StateId};

/// A, B, …, Z, AA, AB, …
pub(super) fn letters(state: StateId) -> String {
    let last = char::from(b'A' + (state.0 % 26) as u8);
    match state.0 / 26 {
        0 => last.to_string(),
        rest => format!("{}{last}", letters(StateId(rest - 1))),
    }
}

/// `{0,1,2}`
pub(super) fn nfa_set(states: &[NfaStateId]) -> String {
    braced(states.iter().map(|state| state.0.to_string()))
}

/// `{A,C}`
pub(super) fn dfa_set(states: &[StateId]) -> String {
    braced(states.iter().copied().map(letters))
}

fn braced(names: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", names.collect::<Vec<_>>().join(","))
}
