//! Questions about the languages of bare patterns: membership, and equivalence.
//!
//! The specs are those of `BarePatterns::read_languages`, whose rules have no context.

use crate::automata::{Builder, Construction, Log, Nfa, Options, Run, ShortestWords};
use crate::diagnostic::Diagnostic;
use crate::spec::{RuleId, Spec};

/// Runs the one pattern of `spec` on the whole of `word`.
pub fn run_word(spec: &Spec, options: &Options, word: &[u32]) -> Result<Run, Diagnostic> {
    let (mut builder, nfa) = nfa_of(spec, options)?;
    builder.run(&nfa, word)
}

// ANCHOR: equivalence
/// A shortest word that just one of the two patterns of `spec` matches, and which one does.
///
/// The subset construction runs both patterns side by side, so they differ just if some state
/// accepts one without the other.
pub fn difference(
    spec: &Spec,
    options: &Options,
) -> Result<Option<(Vec<u32>, RuleId)>, Diagnostic> {
    let (mut builder, nfa) = nfa_of(spec, options)?;
    let dfa = builder.subsets(&nfa, &mut Log::off())?.dfa;
    if let &[only] = dfa.accepted(dfa.starts()[0]) {
        return Ok(Some((Vec::new(), only)));
    }
    let words = ShortestWords::new(&dfa, builder.classes());
    Ok(words.states().iter().find_map(|&state| match dfa.accepted(state) {
        &[only] => Some((words.word(state, usize::MAX), only)),
        _ => None,
    }))
}
// ANCHOR_END: equivalence

fn nfa_of<'a>(spec: &'a Spec, options: &Options) -> Result<(Builder<'a>, Nfa), Diagnostic> {
    let mut builder = Builder::new(spec, options, &mut Log::off())?;
    let nfa = builder.nfa(Construction::Thompson, &mut Log::off())?;
    Ok((builder, nfa))
}
