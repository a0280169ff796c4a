//! An NFA under construction, and the record of how it grew.

use std::rc::Rc;

use foldhash::HashMap;

use super::classes::{CharClassId, CharClasses};
use super::dfa::Dfa;
use super::limits::{Budget, Exceeded};
use super::log::Log;
use super::nfa::{Label, Nfa, NfaEdge, NfaStateId};
use super::operations::DetourStage;
use crate::pattern::{PatternId, Patterns, SetId, Visited};
use crate::spec::RuleId;

/// A pattern between two states: a finished fragment, or an edge that is yet to be split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// Where it begins.
    pub from: NfaStateId,
    /// What it matches.
    pub pattern: PatternId,
    /// Where it ends.
    pub to: NfaStateId,
}

/// One step towards an NFA.
#[derive(Clone, Debug)]
pub struct NfaStep {
    /// What happened.
    pub event: NfaEvent,
    /// The edges that the step made, as indices into [`Nfa::edges`]. The steps' ranges are adjacent.
    pub edges: std::ops::Range<usize>,
}

/// What an [`NfaStep`] did.
#[derive(Clone, Debug)]
pub enum NfaEvent {
    /// Thompson: the fragment of a pattern is finished, after those of its parts.
    Fragment(Piece),
    /// Edge splitting: the first edge of a rule, labelled with its whole pattern.
    Whole(Piece),
    /// Edge splitting: an edge labelled with a pattern gives way to simpler ones.
    Split {
        /// The edge that goes.
        piece: Piece,
        /// The new edges that will be split in turn.
        parts: Vec<Piece>,
    },
    /// An intermediate DFA on the way to `~`, `&` or `until`. It is not yet part of the NFA.
    Detour {
        /// The pattern that `stage` speaks of.
        pattern: PatternId,
        /// How far the detour has come.
        stage: DetourStage,
        /// The automaton at this stage.
        dfa: Dfa,
    },
    /// A rule is finished, and joined to the start states where it holds.
    Rule {
        /// The rule.
        rule: RuleId,
        /// Its accepting state.
        accepting: NfaStateId,
    },
}

/// What all the NFAs for one spec share.
pub(super) struct Context<'a> {
    pub(super) patterns: &'a Patterns,
    pub(super) classes: CharClasses,
    pub(super) budget: Budget,
    labels: HashMap<SetId, Rc<[CharClassId]>>,
    /// The DFA of each `~` and `&`, and of what follows the opening of each `until`.
    pub(super) detours: HashMap<PatternId, Rc<Dfa>>,
    /// The patterns that have been searched for detours.
    pub(super) prepared: Visited,
}

impl<'a> Context<'a> {
    pub(super) fn new(patterns: &'a Patterns, classes: CharClasses, budget: Budget) -> Self {
        Self {
            patterns,
            classes,
            budget,
            labels: HashMap::default(),
            detours: HashMap::default(),
            prepared: Visited::default(),
        }
    }
}

pub(super) struct Draft<'a, 'spec> {
    pub(super) context: &'a mut Context<'spec>,
    pub(super) nfa: Nfa,
    log: &'a mut Log<NfaStep>,
    /// How many edges the steps so far account for.
    recorded_edges: usize,
}

impl<'a, 'spec> Draft<'a, 'spec> {
    pub(super) fn new(context: &'a mut Context<'spec>, log: &'a mut Log<NfaStep>) -> Self {
        Self { context, nfa: Nfa::default(), log, recorded_edges: 0 }
    }

    pub(super) fn state(&mut self) -> NfaStateId {
        self.nfa.add_state()
    }

    pub(super) fn edge(
        &mut self,
        from: NfaStateId,
        label: Label,
        to: NfaStateId,
    ) -> Result<(), Exceeded> {
        self.context.budget.add_edge(self.nfa.edges.len())?;
        self.nfa.edges.push(NfaEdge { from, label, to });
        Ok(())
    }

    pub(super) fn is_full(&self) -> bool {
        self.nfa.edges.len() >= self.context.budget.max_nfa_edges()
    }

    /// Adds an ε-edge for each pair of states.
    pub(super) fn epsilons(&mut self, edges: &[(NfaStateId, NfaStateId)]) -> Result<(), Exceeded> {
        edges.iter().try_for_each(|&(from, to)| self.edge(from, Label::Epsilon, to))
    }

    /// Adds an edge that reads one character of `set`.
    pub(super) fn set_edge(
        &mut self,
        from: NfaStateId,
        set: SetId,
        to: NfaStateId,
    ) -> Result<(), Exceeded> {
        let Context { patterns, classes, labels, .. } = &mut *self.context;
        let label = labels.entry(set).or_insert_with(|| classes.within(&patterns[set]).into());
        let label = Label::Classes(Rc::clone(label));
        self.edge(from, label, to)
    }

    /// Copies in the DFA of one language after `from`. Returns the copies of its accepting states.
    pub(super) fn copy(
        &mut self,
        dfa: &Dfa,
        from: NfaStateId,
    ) -> Result<Vec<NfaStateId>, Exceeded> {
        self.context.budget.spend(4 * dfa.state_count() * dfa.class_count())?;
        let copies: Vec<NfaStateId> = dfa.states().map(|_| self.state()).collect();
        self.epsilons(&[(from, copies[dfa.starts()[0].index()])])?;
        for state in dfa.states() {
            for (to, classes) in dfa.edges(state) {
                self.edge(
                    copies[state.index()],
                    Label::Classes(classes.into()),
                    copies[to.index()],
                )?;
            }
        }
        let accepting = dfa.states().filter(|&state| dfa.is_accepting(state));
        Ok(accepting.map(|state| copies[state.index()]).collect())
    }

    /// Adds an ε-edge from each of `states` to `to`.
    pub(super) fn join(&mut self, states: &[NfaStateId], to: NfaStateId) -> Result<(), Exceeded> {
        states.iter().try_for_each(|&from| self.edge(from, Label::Epsilon, to))
    }

    /// Ends a step, which accounts for the edges made since the one before.
    pub(super) fn record(&mut self, size: usize, event: impl FnOnce() -> NfaEvent) {
        let edges = self.recorded_edges..self.nfa.edges.len();
        self.recorded_edges = edges.end;
        // The text of the step's pattern weighs about as much as this many edges.
        self.log.record(size + edges.len() + 20, || NfaStep { event: event(), edges });
    }
}
