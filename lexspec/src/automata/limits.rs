//! The limits that turn an exponential construction into a quick refusal.
//!
//! A limit on states alone is not enough: a few thousand states that each stand for a huge set,
//! or have a huge row, take as long. So all stages also draw on one budget of work.

use crate::diagnostic::{Diagnostic, grouped};
use crate::spec::{RuleId, Spec};

/// The default limit on the states of an automaton.
pub const DEFAULT_MAX_STATES: usize = 100_000;
/// Keeps every count within the 32 bits of an id, whatever limit is asked for.
const MOST_STATES: usize = 100_000_000;
const NFA_SIZE_PER_STATE: usize = 10;
/// A unit of work visits or stores one state or table entry.
const WORK_PER_STATE: usize = 600;

/// Which limit was hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exceeded {
    States,
    NfaSize,
    Work,
}

pub(super) struct Budget {
    max_states: usize,
    /// The limit that the others derive from. A low limit on states does not lower them.
    scale: usize,
    work_left: usize,
}

impl Budget {
    pub(super) fn new(max_states: usize) -> Self {
        let max_states = max_states.min(MOST_STATES);
        let scale = max_states.max(DEFAULT_MAX_STATES);
        Self { max_states, scale, work_left: scale.saturating_mul(WORK_PER_STATE) }
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), Exceeded> {
        if work > self.work_left {
            return Err(Exceeded::Work);
        }
        self.work_left -= work;
        Ok(())
    }

    /// Pays for one more state of a DFA that has `states` already.
    pub(super) fn add_state(&mut self, states: usize, row_length: usize) -> Result<(), Exceeded> {
        // Hashing and allocating cost as much as this many table entries.
        const OVERHEAD: usize = 60;
        if states >= self.max_states {
            return Err(Exceeded::States);
        }
        self.spend(row_length + OVERHEAD)
    }

    pub(super) fn max_nfa_edges(&self) -> usize {
        self.scale * NFA_SIZE_PER_STATE
    }

    /// Pays for one more edge of an NFA that has `edges` already.
    pub(super) fn add_edge(&mut self, edges: usize) -> Result<(), Exceeded> {
        const COST: usize = 8;
        if edges >= self.max_nfa_edges() {
            return Err(Exceeded::NfaSize);
        }
        self.spend(COST)
    }

    /// The refusal, which names the limit and the rule that is most to blame.
    pub(super) fn refusal(&self, exceeded: Exceeded, spec: &Spec, rule: RuleId) -> Diagnostic {
        let (states, scale) = (grouped(self.max_states), grouped(self.scale));
        let (limit, cause) = match exceeded {
            Exceeded::States => (
                format!("the limit of {states} states"),
                "a common cause is a count after a loop, as in `[01]* 1 [01]{24}`: each step doubles the states"
                    .to_owned(),
            ),
            Exceeded::NfaSize => (
                format!("the size that the limit of {scale} states allows"),
                format!(
                    "with its counts and definitions written out, the NFA has more than {} edges",
                    grouped(self.max_nfa_edges())
                ),
            ),
            Exceeded::Work => (
                format!("the work that the limit of {scale} states allows"),
                "its states stand for very large sets, or have very many character classes"
                    .to_owned(),
            ),
        };
        let name = spec.rule_name(rule);
        let name = match name.char_indices().nth(60) {
            Some((cut, _)) => format!("{}…", &name[..cut]),
            None => name.to_owned(),
        };
        let message = format!("the rule `{name}` takes the automaton past {limit}");
        Diagnostic::error(spec.rule(rule).pattern.span, message).with_note(cause).with_help(
            "match more loosely and check the symbol afterwards, or raise the limit with `--max-states`",
        )
    }
}
