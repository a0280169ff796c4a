//! What is doubtful in a spec, each finding with an example word.
//!
//! The findings are read off the DFA of the subset construction, where each state still knows all
//! the rules that it accepts.

mod language;
mod notation;
mod notes;
mod survey;
mod warnings;

use crate::automata::{Automaton, Builder, Construction, Log, Minimizer, Options};
use crate::diagnostic::Diagnostic;
use crate::spec::Spec;
use survey::Survey;

pub use language::{difference, run_word};
pub use notation::notation_hint;

/// Builds the automaton of `spec`, and gathers all warnings in the order of the source.
pub fn build_checked(
    spec: &Spec,
    options: &Options,
) -> Result<(Automaton, Vec<Diagnostic>), Diagnostic> {
    check(spec, options, false).map(|report| (report.automaton, report.findings))
}

/// The result of [`check`].
pub struct Report {
    /// The automaton.
    pub automaton: Automaton,
    /// The warnings, then the notes.
    pub findings: Vec<Diagnostic>,
    /// The number of states of the NFA.
    pub nfa_states: usize,
    /// The number of states of the DFA before minimization.
    pub dfa_states: usize,
}

/// Checks `spec`. If `verbose`, also notes overlaps, input that no rule covers, and backing up.
pub fn check(spec: &Spec, options: &Options, verbose: bool) -> Result<Report, Diagnostic> {
    let mut builder = Builder::new(spec, options, &mut Log::off())?;
    let nfa = builder.nfa(Construction::Thompson, &mut Log::off())?;
    let dfa = builder.subsets(&nfa, &mut Log::off())?.dfa;
    let survey = Survey::new(spec, builder.classes(), &dfa);
    let mut findings = spec.warnings.clone();
    findings.extend(warnings::find(&survey));
    findings.sort_by_key(Diagnostic::span);
    if verbose {
        findings.extend(notes::find(&survey));
    }
    let (nfa_states, dfa_states) = (nfa.state_count(), dfa.state_count());
    let minimal = builder.minimize(dfa, Minimizer::Hopcroft, &mut Log::off())?;
    Ok(Report { automaton: builder.finish(minimal.dfa)?, findings, nfa_states, dfa_states })
}
