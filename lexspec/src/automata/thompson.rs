//! Thompson's construction: a pattern in, a fragment of an NFA out.
//!
//! A fragment has one start, which no edge of its own enters, and one end, which none leaves.
//! That lets a concatenation use the end of one part as the start of the next. States are numbered
//! as they are met from left to right, as in the textbooks.

use std::rc::Rc;

use super::dfa::Dfa;
use super::draft::{Draft, NfaEvent, Piece};
use super::limits::Exceeded;
use super::nfa::NfaStateId;
use crate::pattern::{Pattern, PatternId, SetId};

/// The textbook's `|` has two sides, so `a|b|c` is `(a|b)|c`. In a long list that puts a chain of
/// ε-edges into every closure, so more alternatives than this share one fork and one join.
const MAX_NESTED_ALTERNATIVES: usize = 16;

/// The end of the new fragment.
type End = Result<NfaStateId, Exceeded>;

// ANCHOR: thompson
/// Builds the fragment of `pattern` from the state `from`.
pub(super) fn fragment(draft: &mut Draft, pattern: PatternId, from: NfaStateId) -> End {
    let patterns = draft.context.patterns;
    let to = match &patterns[pattern] {
        Pattern::Empty => empty_word(draft, from),
        Pattern::Set(set) => character(draft, *set, from),
        Pattern::Concatenation(parts) => concatenation(draft, parts, from),
        Pattern::Alternative(parts) => alternative(draft, parts, from),
        Pattern::Repetition { body, min, max } => repetition(draft, *body, *min, *max, from),
        Pattern::Complement(_) | Pattern::Intersection(_) => detour(draft, pattern, from),
        Pattern::Until(opening, _) => {
            fragment(draft, *opening, from).and_then(|opened| detour(draft, pattern, opened))
        }
    }?;
    draft.record(0, || NfaEvent::Fragment(Piece { from, pattern, to }));
    Ok(to)
}

/// `r+`, or with an edge past the loop `r*`.
fn cycle(draft: &mut Draft, body: PatternId, may_skip: bool, from: NfaStateId) -> End {
    let body_start = draft.state();
    let body_end = fragment(draft, body, body_start)?;
    let to = draft.state();
    draft.epsilons(&[(from, body_start), (body_end, body_start), (body_end, to)])?;
    if may_skip {
        draft.epsilons(&[(from, to)])?;
    }
    Ok(to)
}
// ANCHOR_END: thompson

fn empty_word(draft: &mut Draft, from: NfaStateId) -> End {
    let to = draft.state();
    draft.epsilons(&[(from, to)])?;
    Ok(to)
}

fn character(draft: &mut Draft, set: SetId, from: NfaStateId) -> End {
    let to = draft.state();
    draft.set_edge(from, set, to)?;
    Ok(to)
}

fn concatenation(draft: &mut Draft, parts: &[PatternId], from: NfaStateId) -> End {
    let mut end = from;
    for &part in parts {
        end = fragment(draft, part, end)?;
    }
    Ok(end)
}

fn alternative(draft: &mut Draft, parts: &[PatternId], from: NfaStateId) -> End {
    // Each fork but the outermost, `from`, is the left side of the fork before it.
    let inner_forks = if parts.len() <= MAX_NESTED_ALTERNATIVES { parts.len() - 2 } else { 0 };
    let mut forks = vec![from];
    for _ in 0..inner_forks {
        forks.push(draft.state());
    }
    let mut epsilons = Vec::new();
    let mut branches = Vec::new();
    for (index, &part) in parts.iter().enumerate() {
        let start = draft.state();
        branches.push((start, fragment(draft, part, start)?));
        if index + forks.len() == parts.len() || (inner_forks > 0 && index > 0) {
            let (fork, join) = (forks.pop().unwrap_or(from), draft.state());
            epsilons.extend(branches.iter().flat_map(|&(start, end)| [(fork, start), (end, join)]));
            branches = vec![(fork, join)];
        }
    }
    draft.epsilons(&epsilons)?;
    Ok(branches[0].1)
}

/// `r{2,}` is `r r+`, and `r{2,4}` is `r r (r r?)?`.
fn repetition(
    draft: &mut Draft,
    body: PatternId,
    min: u32,
    max: Option<u32>,
    from: NfaStateId,
) -> End {
    let required = if max.is_some() { min } else { min.saturating_sub(1) };
    let mut end = from;
    for _ in 0..required {
        end = fragment(draft, body, end)?;
    }
    match max {
        None => cycle(draft, body, min == 0, end),
        Some(max) if max > 0 && max == min => Ok(end),
        Some(max) => optional_copies(draft, body, max - min, end),
    }
}

/// Up to `count` copies. Each exit goes straight to the end, which keeps the closures small.
fn optional_copies(draft: &mut Draft, body: PatternId, count: u32, from: NfaStateId) -> End {
    let mut exits = vec![from];
    let mut entries = Vec::new();
    for copy in 0..count as usize {
        let start = draft.state();
        entries.push((exits[copy], start));
        exits.push(fragment(draft, body, start)?);
    }
    let to = draft.state();
    draft.epsilons(&entries)?;
    draft.join(&exits, to)?;
    Ok(to)
}

fn detour(draft: &mut Draft, pattern: PatternId, from: NfaStateId) -> End {
    let dfa = Rc::clone(&draft.context.detours[&pattern]);
    copy(draft, &dfa, from)
}

/// The fragment for a language that is given as a DFA.
pub(super) fn copy(draft: &mut Draft, dfa: &Dfa, from: NfaStateId) -> End {
    let accepting = draft.copy(dfa, from)?;
    let to = draft.state();
    draft.join(&accepting, to)?;
    Ok(to)
}
