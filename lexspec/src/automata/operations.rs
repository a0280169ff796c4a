//! The operations that are easy on DFAs and hard on NFAs: complement, intersection, first match.
//!
//! Each takes and gives the automaton of one language, which has one start state.

use foldhash::HashMap;

use super::classes::CharClassId;
use super::dfa::{Dfa, StateId};
use super::limits::{Budget, Exceeded};
use crate::spec::RuleId;

/// The automaton of one language has no rules to tell apart, so it calls its language rule 0.
pub(super) const LANGUAGE: RuleId = RuleId(0);

/// What an intermediate DFA accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DetourStage {
    /// An operand of `~` or `&`.
    Operand,
    /// `~r`: the error state made explicit, then accepting and other states swapped.
    Complement,
    /// `r & s`: pairs of states, one of each operand.
    Product,
    /// For `until s`, Σ* s: the words that end in an s.
    EndsInCloser,
    /// For `until s`: the same without edges out of accepting states, so the first s ends it.
    FirstCloser,
    /// For `r/s`: r without the empty word, as a symbol is never empty.
    NonEmpty,
}

fn outcome(accepts: bool) -> Vec<RuleId> {
    Vec::from_iter(accepts.then_some(LANGUAGE))
}

/// The words that `dfa` rejects.
pub(super) fn complement(mut dfa: Dfa) -> Dfa {
    let former_error = dfa.add_state(Vec::new());
    for state in dfa.states() {
        for class in (0..dfa.class_count()).map(CharClassId::new) {
            dfa.set_next(state, class, dfa.next(state, class).unwrap_or(former_error));
        }
        dfa.set_accepted(state, outcome(!dfa.is_accepting(state)));
    }
    dfa
}

/// The words that both accept: the two run side by side.
pub(super) fn product(left: &Dfa, right: &Dfa, budget: &mut Budget) -> Result<Dfa, Exceeded> {
    let mut dfa = Dfa::new(left.class_count());
    let mut pairs = vec![(left.starts()[0], right.starts()[0])];
    let mut ids = HashMap::from_iter([(pairs[0], StateId(0))]);
    while let Some(&(left_state, right_state)) = pairs.get(dfa.state_count()) {
        budget.add_state(dfa.state_count(), 3 * dfa.class_count())?;
        let both_accept = left.is_accepting(left_state) && right.is_accepting(right_state);
        let from = dfa.add_state(outcome(both_accept));
        for (class, left_next) in left.transitions(left_state) {
            if let Some(right_next) = right.next(right_state, class) {
                let to = *ids.entry((left_next, right_next)).or_insert_with_key(|&pair| {
                    pairs.push(pair);
                    StateId::new(pairs.len() - 1)
                });
                dfa.set_next(from, class, to);
            }
        }
    }
    dfa.starts.push(StateId(0));
    Ok(dfa)
}

// ANCHOR: first_match
/// The words that `dfa` accepts without having accepted a shorter prefix.
///
/// On Σ* s this gives "up to and including the first s". The textbook's formula
/// ~(Σ* s Σ*) s does not: it lets the text before the last s end in a part of an earlier one.
pub(super) fn first_match(mut dfa: Dfa) -> Dfa {
    let accepts: Vec<bool> = dfa.states().map(|state| dfa.is_accepting(state)).collect();
    dfa.retain_transitions(|from, _| !accepts[from.index()]);
    dfa
}
// ANCHOR_END: first_match

/// The words of `dfa` but the empty one: it starts in a copy of its start that does not accept.
pub(super) fn without_empty_word(mut dfa: Dfa) -> Dfa {
    let steps: Vec<_> = dfa.transitions(dfa.starts()[0]).collect();
    let start = dfa.add_state(Vec::new());
    for (class, to) in steps {
        dfa.set_next(start, class, to);
    }
    dfa.starts = vec![start];
    dfa
}

/// `dfa` without the states that no word leads to, numbered breadth first from its start.
pub(super) fn reachable_part(dfa: &Dfa) -> Dfa {
    let mut part = Dfa::new(dfa.class_count());
    let mut order = vec![dfa.starts()[0]];
    let mut ids = vec![None; dfa.state_count()];
    ids[order[0].index()] = Some(StateId(0));
    while let Some(&state) = order.get(part.state_count()) {
        let from = part.add_state(dfa.accepted(state).to_vec());
        for (class, next) in dfa.transitions(state) {
            let to = *ids[next.index()].get_or_insert_with(|| {
                order.push(next);
                StateId::new(order.len() - 1)
            });
            part.set_next(from, class, to);
        }
    }
    part.starts.push(StateId(0));
    part
}
