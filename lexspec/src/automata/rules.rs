//! The NFA of a whole spec: the rules' automata, joined to the start states by ε-edges.
//!
//! A rule `r/s` is built as `r s`, so its context counts towards the longest match; the scanner
//! gives the context back afterwards. A rule `^r` hangs only on a second start state, which the
//! scanner uses at the start of a line.

use super::detour;
use super::draft::{Draft, NfaEvent, Piece};
use super::edge_splitting;
use super::limits::Exceeded;
use super::nfa::NfaStateId;
use super::thompson;
use crate::pattern::{PatternId, RulePattern};
use crate::spec::{Rule, RuleId, Spec};

/// The way from a pattern to an NFA. Both lead to the same minimal DFA.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Construction {
    /// Bottom up, from a fragment for each part.
    #[default]
    Thompson,
    /// Top down, from one edge labelled with the whole pattern.
    EdgeSplitting,
}

/// Builds the NFA of `spec` in `draft`, or tells which rule is too large.
pub(super) fn add_rules(
    draft: &mut Draft,
    spec: &Spec,
    construction: Construction,
) -> Result<(), (Exceeded, RuleId)> {
    add_start_states(draft, spec);
    // A lone pattern starts right at state 0, as in the textbooks.
    let is_alone = spec.rules.len() == 1 && draft.nfa.state_count() == 1;
    let mut largest = (0, RuleId(0));
    for (id, rule) in spec.numbered_rules() {
        let edges_before = draft.nfa.edges.len();
        let from = if is_alone { draft.nfa.starts[0] } else { draft.state() };
        draft.nfa.rule_starts.push(from);
        let added = add_pattern(draft, &rule.pattern, from, construction)
            .and_then(|accepting| attach(draft, id, rule, from, accepting));
        largest = largest.max((draft.nfa.edges.len() - edges_before, id));
        match added {
            Ok(()) => {}
            // The rule that fills the NFA need not be the one that took most of it.
            Err(Exceeded::NfaSize) if draft.is_full() => {
                return Err((Exceeded::NfaSize, largest.1));
            }
            Err(exceeded) => return Err((exceeded, id)),
        }
    }
    Ok(())
}

/// Two for each scanner state: within a line, and at its start. Without `^` they are the same.
fn add_start_states(draft: &mut Draft, spec: &Spec) {
    let mut has_anchor = vec![false; spec.states.len()];
    for rule in spec.rules.iter().filter(|rule| rule.pattern.at_line_start) {
        rule.states.iter().for_each(|state| has_anchor[state.index()] = true);
    }
    for has_anchor in has_anchor {
        let within_line = draft.state();
        let at_line_start = if has_anchor { draft.state() } else { within_line };
        draft.nfa.starts.extend([within_line, at_line_start]);
    }
}

fn add_pattern(
    draft: &mut Draft,
    pattern: &RulePattern,
    from: NfaStateId,
    construction: Construction,
) -> Result<NfaStateId, Exceeded> {
    let Some(tail) = pattern.trailing_context else {
        return add_part(draft, pattern.head, from, construction);
    };
    let head_end = if draft.context.patterns.matches_empty(pattern.head) {
        detour::prepare(draft, pattern.head)?;
        let head = detour::non_empty(draft, pattern.head)?;
        thompson::copy(draft, &head, from)?
    } else {
        add_part(draft, pattern.head, from, construction)?
    };
    add_part(draft, tail, head_end, construction)
}

fn add_part(
    draft: &mut Draft,
    pattern: PatternId,
    from: NfaStateId,
    construction: Construction,
) -> Result<NfaStateId, Exceeded> {
    detour::prepare(draft, pattern)?;
    match construction {
        Construction::Thompson => thompson::fragment(draft, pattern, from),
        Construction::EdgeSplitting => {
            let to = draft.state();
            edge_splitting::split_all(draft, Piece { from, pattern, to })?;
            Ok(to)
        }
    }
}

/// Makes the rule's end accept, and leads to its beginning from each start state where it holds.
fn attach(
    draft: &mut Draft,
    id: RuleId,
    rule: &Rule,
    from: NfaStateId,
    accepting: NfaStateId,
) -> Result<(), Exceeded> {
    draft.nfa.accepted[accepting.index()] = Some(id);
    let first_start = usize::from(rule.pattern.at_line_start);
    let mut starts = Vec::new();
    for state in &rule.states {
        starts.extend(&draft.nfa.starts[2 * state.index()..][first_start..2]);
    }
    starts.dedup();
    starts.retain(|&start| start != from);
    draft.join(&starts, from)?;
    draft.record(0, || NfaEvent::Rule { rule: id, accepting });
    Ok(())
}
