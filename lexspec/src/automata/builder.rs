//! The stages from a spec to its automaton, in order and under one budget.

use foldhash::HashMap;

use super::automaton::{Automaton, Split};
use super::classes::{self, CharClasses, PartitionStep};
use super::closure::{self, Run};
use super::detour;
use super::dfa::Dfa;
use super::draft::{Context, Draft, NfaStep};
use super::limits::{Budget, DEFAULT_MAX_STATES, Exceeded};
use super::log::Log;
use super::minimize::{self, Minimal, Minimizer};
use super::nfa::Nfa;
use super::refinement::RefinementStep;
use super::rules::{self, Construction};
use super::subset::{self, SubsetConstruction, SubsetStep, Subsets};
use crate::diagnostic::Diagnostic;
use crate::pattern::{Pattern, RulePattern, Visited};
use crate::spec::{Rule, RuleId, Spec};

// ANCHOR: build
/// Builds the automaton of `spec`, or names the rule that exceeds a limit.
pub fn build(spec: &Spec, options: &Options) -> Result<Automaton, Diagnostic> {
    let mut builder = Builder::new(spec, options, &mut Log::off())?;
    let nfa = builder.nfa(Construction::Thompson, &mut Log::off())?;
    let subsets = builder.subsets(&nfa, &mut Log::off())?;
    let minimal = builder.minimize(subsets.dfa, Minimizer::Hopcroft, &mut Log::off())?;
    builder.finish(minimal.dfa)
}
// ANCHOR_END: build

/// How to build an automaton.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The most states that a DFA may have.
    pub max_states: usize,
    /// Keep every rule that a state accepts. Otherwise a state keeps one rule: the first of the
    /// spec that has the same effect as its winner.
    pub all_rules: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { max_states: DEFAULT_MAX_STATES, all_rules: false }
    }
}

/// Runs the stages one by one, each with a log for its steps.
pub struct Builder<'a> {
    spec: &'a Spec,
    options: Options,
    context: Context<'a>,
}

impl<'a> Builder<'a> {
    /// Partitions the alphabet into character classes.
    pub fn new(
        spec: &'a Spec,
        options: &Options,
        log: &mut Log<PartitionStep>,
    ) -> Result<Self, Diagnostic> {
        let patterns = &spec.patterns;
        let mut visited = Visited::default();
        let mut sets = Vec::new();
        let mut most_sets = (0, RuleId(0));
        for (id, Rule { pattern, .. }) in spec.numbered_rules() {
            let roots = [Some(pattern.head), pattern.trailing_context].into_iter().flatten();
            let nodes = roots.flat_map(|root| patterns.visit(root, &mut visited));
            let known = sets.len();
            sets.extend(nodes.filter_map(|node| match patterns[node] {
                Pattern::Set(set) => Some(set),
                _ => None,
            }));
            most_sets = most_sets.max((sets.len() - known, id));
        }
        sets.sort_unstable();
        sets.dedup();
        let sets: Vec<_> = sets.into_iter().map(|set| &patterns[set]).collect();
        let mut budget = Budget::new(options.max_states);
        let classes = classes::partition(spec.dialect.alphabet(), &sets, &mut budget, log)
            .map_err(|exceeded| budget.refusal(exceeded, spec, most_sets.1))?;
        Ok(Self { spec, options: *options, context: Context::new(patterns, classes, budget) })
    }

    /// The character classes that all automata of this builder run on.
    pub fn classes(&self) -> &CharClasses {
        &self.context.classes
    }

    /// Builds the NFA of all rules.
    pub fn nfa(
        &mut self,
        construction: Construction,
        log: &mut Log<NfaStep>,
    ) -> Result<Nfa, Diagnostic> {
        let mut draft = Draft::new(&mut self.context, log);
        match rules::add_rules(&mut draft, self.spec, construction) {
            Ok(()) => Ok(draft.nfa),
            Err((exceeded, rule)) => Err(self.refusal(exceeded, rule)),
        }
    }

    /// Runs `nfa` on `word`, which needs no DFA however large that would be.
    pub fn run(&mut self, nfa: &Nfa, word: &[u32]) -> Result<Run, Diagnostic> {
        closure::run(nfa, &self.context.classes, word, &mut self.context.budget)
            .map_err(|exceeded| self.refusal(exceeded, RuleId(0)))
    }

    /// Makes `nfa` deterministic.
    pub fn subsets(&mut self, nfa: &Nfa, log: &mut Log<SubsetStep>) -> Result<Subsets, Diagnostic> {
        let mut construction = SubsetConstruction::new(nfa, self.classes().count());
        match construction.run(&mut self.context.budget, log) {
            Ok(()) => Ok(construction.result),
            Err(exceeded) => {
                Err(self.refusal(exceeded, subset::largest_rule(nfa, &construction.result.sets)))
            }
        }
    }

    /// Merges the states of `dfa` that no input tells apart.
    pub fn minimize(
        &mut self,
        mut dfa: Dfa,
        minimizer: Minimizer,
        log: &mut Log<RefinementStep>,
    ) -> Result<Minimal, Diagnostic> {
        // Only Moore's rounds can run out of budget. There is one for each character of the
        // longest chain of states, and the deepest state is the last.
        let deepest = dfa.states().filter_map(|state| dfa.winner(state)).last();
        if !self.options.all_rules {
            keep_only_effects(self.spec, &mut dfa);
        }
        minimize::minimize(dfa, minimizer, &mut self.context.budget, log).map_err(|exceeded| {
            self.refusal(exceeded, deepest.unwrap_or(RuleId(0)))
                .with_help("Hopcroft's algorithm needs far less work than Moore's")
        })
    }

    /// Adds to the minimal `dfa` what the rules with trailing context need.
    pub fn finish(mut self, dfa: Dfa) -> Result<Automaton, Diagnostic> {
        let mut splits = Vec::new();
        for (id, rule) in self.spec.numbered_rules() {
            splits.push(self.split(&rule.pattern).map_err(|exceeded| self.refusal(exceeded, id))?);
        }
        Ok(Automaton { classes: self.context.classes, dfa, splits })
    }

    fn split(&mut self, pattern: &RulePattern) -> Result<Option<Split>, Exceeded> {
        let Some(tail) = pattern.trailing_context else { return Ok(None) };
        let patterns = &self.spec.patterns;
        Ok(Some(match (patterns.fixed_length(pattern.head), patterns.fixed_length(tail)) {
            (Some(length), _) => Split::HeadLength(length as usize),
            (None, Some(length)) => Split::TailLength(length as usize),
            (None, None) => Split::Search {
                head: detour::language(&mut self.context, pattern.head)?,
                reversed_tail: detour::mirror_language(&mut self.context, tail)?,
            },
        }))
    }

    fn refusal(&self, exceeded: Exceeded, rule: RuleId) -> Diagnostic {
        self.context.budget.refusal(exceeded, self.spec, rule)
    }
}

/// Leaves each state one rule, the first with the class and actions of its winner, so that
/// minimization can merge the states of rules that differ only in their patterns.
fn keep_only_effects(spec: &Spec, dfa: &mut Dfa) {
    let mut first_with_effect = HashMap::default();
    let representatives: Vec<RuleId> = (spec.numbered_rules())
        .map(|(id, rule)| match rule.pattern.trailing_context {
            Some(_) => id,
            None => *first_with_effect.entry((rule.class, &rule.actions)).or_insert(id),
        })
        .collect();
    for state in dfa.states() {
        if let Some(winner) = dfa.winner(state) {
            dfa.set_accepted(state, vec![representatives[winner.index()]]);
        }
    }
}
