//! The edge-splitting construction: one edge labelled with a pattern in, a part of an NFA out.
//!
//! Each step replaces an edge by edges with simpler labels, until all read one character or ε.
//! No step adds an edge into the old edge's source or out of its target, so parallel edges may
//! share both.

use std::rc::Rc;

use super::draft::{Draft, NfaEvent, Piece};
use super::limits::Exceeded;
use super::nfa::NfaStateId;
use crate::pattern::{Pattern, PatternId};

/// Splits `whole` and all edges that come of it, from left to right.
pub(super) fn split_all(draft: &mut Draft, whole: Piece) -> Result<(), Exceeded> {
    let mut pending = Vec::new();
    add_edge(draft, whole, &mut pending)?;
    draft.record(0, || NfaEvent::Whole(whole));
    while let Some(piece) = pending.pop() {
        let mut parts = Vec::new();
        split(draft, piece, &mut parts)?;
        draft.record(20 * parts.len(), || NfaEvent::Split { piece, parts: parts.clone() });
        pending.extend(parts.into_iter().rev());
    }
    Ok(())
}

fn split(draft: &mut Draft, piece: Piece, parts: &mut Vec<Piece>) -> Result<(), Exceeded> {
    let Piece { from, pattern, to } = piece;
    let patterns = draft.context.patterns;
    match &patterns[pattern] {
        Pattern::Alternative(alternatives) => (alternatives.iter())
            .try_for_each(|&pattern| add_edge(draft, Piece { from, pattern, to }, parts)),
        Pattern::Concatenation(factors) => chain(draft, factors, piece, parts).map(drop),
        &Pattern::Repetition { body, min, max: None } => {
            let mut entry = from;
            for _ in 1..min {
                let next = draft.state();
                add_edge(draft, Piece { from: entry, pattern: body, to: next }, parts)?;
                entry = next;
            }
            let (start, end) = (draft.state(), draft.state());
            add_edge(draft, Piece { from: start, pattern: body, to: end }, parts)?;
            draft.epsilons(&[(entry, start), (end, to), (end, start)])?;
            // Without this edge past the loop, `r*` would be `r+`.
            if min == 0 { draft.epsilons(&[(from, to)]) } else { Ok(()) }
        }
        Pattern::Repetition { max: Some(0), .. } => draft.epsilons(&[(from, to)]),
        &Pattern::Repetition { body, min, max: Some(max) } => {
            let sources = chain(draft, &vec![body; max as usize], piece, parts)?;
            draft.join(&sources[min as usize..], to)
        }
        &Pattern::Until(opening, _) => {
            let opened = draft.state();
            add_edge(draft, Piece { from, pattern: opening, to: opened }, parts)?;
            detour(draft, Piece { from: opened, pattern, to })
        }
        Pattern::Complement(_) | Pattern::Intersection(_) => detour(draft, piece),
        Pattern::Empty | Pattern::Set(_) => add_edge(draft, piece, parts),
    }
}

/// Adds an edge to the NFA if its label is simple, and otherwise to the `parts` yet to be split.
fn add_edge(draft: &mut Draft, piece: Piece, parts: &mut Vec<Piece>) -> Result<(), Exceeded> {
    match draft.context.patterns[piece.pattern] {
        Pattern::Empty => draft.epsilons(&[(piece.from, piece.to)]),
        Pattern::Set(set) => draft.set_edge(piece.from, set, piece.to),
        _ => {
            parts.push(piece);
            draft.context.budget.add_edge(draft.nfa.edges.len())
        }
    }
}

/// Lays `factors` end to end between the ends of `piece`. Returns the state before each.
fn chain(
    draft: &mut Draft,
    factors: &[PatternId],
    piece: Piece,
    parts: &mut Vec<Piece>,
) -> Result<Vec<NfaStateId>, Exceeded> {
    let mut sources = vec![piece.from];
    sources.extend((1..factors.len()).map(|_| draft.state()));
    for (index, &pattern) in factors.iter().enumerate() {
        let to = sources.get(index + 1).copied().unwrap_or(piece.to);
        add_edge(draft, Piece { from: sources[index], pattern, to }, parts)?;
    }
    Ok(sources)
}

fn detour(draft: &mut Draft, piece: Piece) -> Result<(), Exceeded> {
    let dfa = Rc::clone(&draft.context.detours[&piece.pattern]);
    let accepting = draft.copy(&dfa, piece.from)?;
    draft.join(&accepting, piece.to)
}
