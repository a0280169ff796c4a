//! A spec's construction up to some stage, with the steps that led there.

use crate::automata::{
    Builder, CharClassId, CharClasses, CompressedTable, Construction, Log, Minimal, Minimizer, Nfa,
    NfaStep, Options, PartitionStep, RefinementStep, SubsetStep, Subsets, compress,
};
use crate::diagnostic::Diagnostic;
use crate::pattern::{PatternId, pattern_text, set_label};
use crate::spec::Spec;

/// A stage of the construction. Each needs the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Stage {
    /// The classes of characters that no pattern tells apart
    Classes,
    /// The nondeterministic automaton
    Nfa,
    /// The deterministic automaton of the subset construction
    Dfa,
    /// The minimal deterministic automaton
    Min,
    /// Its table, full and compressed
    Table,
}

impl Stage {
    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Classes => "classes",
            Self::Nfa => "nfa",
            Self::Dfa => "dfa",
            Self::Min => "min",
            Self::Table => "table",
        }
    }
}

/// What to explain, and by which algorithms.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    /// The last stage to run.
    pub stage: Stage,
    /// Whether to record the steps.
    pub steps: bool,
    /// The way to the NFA.
    pub construction: Construction,
    /// The way to the minimal DFA.
    pub minimizer: Minimizer,
    /// Whether the spec is one bare pattern, whose rule has no name worth showing.
    pub is_bare: bool,
}

/// The result of a stage, and the steps that made it.
pub(super) struct Recorded<Outcome, Step> {
    pub(super) result: Outcome,
    pub(super) log: Log<Step>,
}

impl<Outcome, Step> Recorded<Outcome, Step> {
    fn run(
        request: &Request,
        stage: impl FnOnce(&mut Log<Step>) -> Result<Outcome, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let mut log = Log::new(request.steps);
        Ok(Self { result: stage(&mut log)?, log })
    }
}

/// The stages up to the requested one. Asking for a later one is a bug, and panics.
pub struct Explanation<'a> {
    pub(super) spec: &'a Spec,
    pub(super) request: Request,
    pub(super) classes: Recorded<CharClasses, PartitionStep>,
    nfa: Option<Recorded<Nfa, NfaStep>>,
    subsets: Option<Recorded<Subsets, SubsetStep>>,
    minimal: Option<Recorded<Minimal, RefinementStep>>,
    table: Option<CompressedTable>,
}

const NOT_RUN: &str = "only stages up to the requested one are shown";

impl<'a> Explanation<'a> {
    /// Runs only the stages needed, so an NFA can be shown even if its DFA would be too large.
    pub fn new(spec: &'a Spec, options: &Options, request: Request) -> Result<Self, Diagnostic> {
        let Recorded { result: mut builder, log } =
            Recorded::run(&request, |log| Builder::new(spec, options, log))?;
        let classes = Recorded { result: builder.classes().clone(), log };
        let mut this =
            Self { spec, request, classes, nfa: None, subsets: None, minimal: None, table: None };
        if request.stage >= Stage::Nfa {
            this.nfa = Some(Recorded::run(&request, |log| builder.nfa(request.construction, log))?);
        }
        if request.stage >= Stage::Dfa {
            let nfa = &this.nfa().result;
            this.subsets = Some(Recorded::run(&request, |log| builder.subsets(nfa, log))?);
        }
        if request.stage >= Stage::Min {
            let dfa = this.subsets().result.dfa.clone();
            let minimize = |log: &mut _| builder.minimize(dfa, request.minimizer, log);
            this.minimal = Some(Recorded::run(&request, minimize)?);
        }
        if request.stage >= Stage::Table {
            this.table = Some(compress(&this.minimal().result.dfa));
        }
        Ok(this)
    }

    pub(super) fn nfa(&self) -> &Recorded<Nfa, NfaStep> {
        self.nfa.as_ref().expect(NOT_RUN)
    }

    pub(super) fn subsets(&self) -> &Recorded<Subsets, SubsetStep> {
        self.subsets.as_ref().expect(NOT_RUN)
    }

    pub(super) fn minimal(&self) -> &Recorded<Minimal, RefinementStep> {
        self.minimal.as_ref().expect(NOT_RUN)
    }

    pub(super) fn table(&self) -> &CompressedTable {
        self.table.as_ref().expect(NOT_RUN)
    }

    /// How many steps of `stage` found no room in its log.
    pub(super) fn omitted_steps(&self, stage: Stage) -> usize {
        match stage {
            Stage::Classes => self.classes.log.omitted(),
            Stage::Nfa => self.nfa().log.omitted(),
            Stage::Dfa => self.subsets().log.omitted(),
            Stage::Min => self.minimal().log.omitted(),
            Stage::Table => 0,
        }
    }

    /// What `stage` is, and which algorithm made it.
    pub(super) fn title(&self, stage: Stage) -> &'static str {
        match (stage, self.request.construction, self.request.minimizer) {
            (Stage::Classes, ..) => "Character classes",
            (Stage::Nfa, Construction::Thompson, _) => "NFA by Thompson's construction",
            (Stage::Nfa, Construction::EdgeSplitting, _) => "NFA by splitting edges",
            (Stage::Dfa, ..) => "DFA by the subset construction",
            (Stage::Min, _, Minimizer::Hopcroft) => "Minimal DFA by Hopcroft's algorithm",
            (Stage::Min, _, Minimizer::Moore) => "Minimal DFA by Moore's algorithm",
            (Stage::Table, ..) => "Table of the minimal DFA",
        }
    }

    pub(super) fn class_label(&self, class: CharClassId) -> String {
        set_label(self.classes.result.members(class), self.spec.dialect.alphabet())
    }

    pub(super) fn pattern_text(&self, pattern: PatternId) -> String {
        pattern_text(&self.spec.patterns, pattern, self.spec.dialect.alphabet())
    }
}
