//! The DFAs of single patterns, for what an NFA cannot express directly.
//!
//! `~`, `&` and `until` have no fragment of their own. Their DFAs are made first, from the inside
//! out, and the NFA constructions copy them in.

use std::rc::Rc;

use super::dfa::Dfa;
use super::draft::{Context, Draft, NfaEvent};
use super::limits::Exceeded;
use super::log::Log;
use super::minimize::{Minimizer, minimize};
use super::nfa::{Label, Nfa, NfaEdge, NfaStateId};
use super::operations::{self, DetourStage, LANGUAGE};
use super::subset::SubsetConstruction;
use super::thompson;
use crate::pattern::{Pattern, PatternId};

/// Makes the DFA of each `~`, `&` and `until` under `root`, inner ones first.
pub(super) fn prepare(draft: &mut Draft, root: PatternId) -> Result<(), Exceeded> {
    let patterns = draft.context.patterns;
    let mut nodes = patterns.visit(root, &mut draft.context.prepared);
    nodes.sort_unstable();
    for pattern in nodes {
        let dfa = match &patterns[pattern] {
            Pattern::Complement(body) => {
                let operand = operand(draft, *body)?;
                finish(draft, pattern, DetourStage::Complement, operations::complement(operand))?
            }
            Pattern::Intersection(parts) => intersection(draft, pattern, parts)?,
            Pattern::Until(_, closer) => up_to_first(draft, *closer)?,
            _ => continue,
        };
        draft.context.detours.insert(pattern, Rc::new(dfa));
    }
    Ok(())
}

fn operand(draft: &mut Draft, pattern: PatternId) -> Result<Dfa, Exceeded> {
    let dfa = language(draft.context, pattern)?;
    record(draft, pattern, DetourStage::Operand, &dfa);
    Ok(dfa)
}

fn intersection(
    draft: &mut Draft,
    pattern: PatternId,
    parts: &[PatternId],
) -> Result<Dfa, Exceeded> {
    let mut dfa = operand(draft, parts[0])?;
    for &part in &parts[1..] {
        let next = operand(draft, part)?;
        let product = operations::product(&dfa, &next, &mut draft.context.budget)?;
        dfa = smallest(draft.context, product)?;
    }
    record(draft, pattern, DetourStage::Product, &dfa);
    Ok(dfa)
}

/// The words that end with their first `closer`.
fn up_to_first(draft: &mut Draft, closer: PatternId) -> Result<Dfa, Exceeded> {
    let mut nfa = single_nfa(draft.context, closer)?;
    let (start, any) = (nfa.starts[0], draft.context.classes.ids().collect());
    nfa.edges.push(NfaEdge { from: start, label: Label::Classes(any), to: start });
    let ends_in_closer = determinize(draft.context, &nfa)?;
    record(draft, closer, DetourStage::EndsInCloser, &ends_in_closer);
    finish(draft, closer, DetourStage::FirstCloser, operations::first_match(ends_in_closer))
}

/// The DFA of `pattern` without the empty word.
pub(super) fn non_empty(draft: &mut Draft, pattern: PatternId) -> Result<Dfa, Exceeded> {
    let dfa = language(draft.context, pattern)?;
    finish(draft, pattern, DetourStage::NonEmpty, operations::without_empty_word(dfa))
}

/// The minimal DFA of a pattern whose detours are prepared.
pub(super) fn language(context: &mut Context, pattern: PatternId) -> Result<Dfa, Exceeded> {
    let nfa = single_nfa(context, pattern)?;
    determinize(context, &nfa)
}

/// The minimal DFA of the same words read backwards: all edges turn, and start and end swap.
pub(super) fn mirror_language(context: &mut Context, pattern: PatternId) -> Result<Dfa, Exceeded> {
    let mut nfa = single_nfa(context, pattern)?;
    for edge in &mut nfa.edges {
        std::mem::swap(&mut edge.from, &mut edge.to);
    }
    let end = nfa.accepted.iter().position(Option::is_some).expect("a fragment has an end");
    nfa.accepted.swap(end, nfa.starts[0].index());
    nfa.starts = vec![NfaStateId::new(end)];
    determinize(context, &nfa)
}

fn single_nfa(context: &mut Context, pattern: PatternId) -> Result<Nfa, Exceeded> {
    let mut log = Log::off();
    let mut draft = Draft::new(context, &mut log);
    let start = draft.state();
    let end = thompson::fragment(&mut draft, pattern, start)?;
    draft.nfa.starts.push(start);
    draft.nfa.accepted[end.index()] = Some(LANGUAGE);
    Ok(draft.nfa)
}

fn determinize(context: &mut Context, nfa: &Nfa) -> Result<Dfa, Exceeded> {
    let mut construction = SubsetConstruction::new(nfa, context.classes.count());
    construction.run(&mut context.budget, &mut Log::off())?;
    smallest(context, construction.result.dfa)
}

fn smallest(context: &mut Context, dfa: Dfa) -> Result<Dfa, Exceeded> {
    // A spec can have any number of detours, so their passes over the table must be paid for.
    context.budget.spend(dfa.state_count() * (4 * dfa.class_count() + 60))?;
    let reachable = operations::reachable_part(&dfa);
    Ok(minimize(reachable, Minimizer::Hopcroft, &mut context.budget, &mut Log::off())?.dfa)
}

fn finish(
    draft: &mut Draft,
    pattern: PatternId,
    stage: DetourStage,
    dfa: Dfa,
) -> Result<Dfa, Exceeded> {
    let dfa = smallest(draft.context, dfa)?;
    record(draft, pattern, stage, &dfa);
    Ok(dfa)
}

fn record(draft: &mut Draft, pattern: PatternId, stage: DetourStage, dfa: &Dfa) {
    let size = dfa.state_count() * dfa.class_count();
    draft.record(size, || NfaEvent::Detour { pattern, stage, dfa: dfa.clone() });
}
