//! A spec and its minimal automaton in, the tables that the engines of [`crate::runtime`] run on out.

mod fold;

pub use fold::fold;

use crate::automata::{self, Automaton, CharClasses, Dfa, StateId};
use crate::pattern;
use crate::runtime::alphabet::{Alphabet, List};
use crate::runtime::compressed::CompressedTable;
use crate::runtime::full::FullTable;
use crate::runtime::tables::{DEAD, NO_RULE, Recognizer, Rule, Split, Switch, Tables};
use crate::spec::{self, Action, ScannerStateId, Spec};

/// The names of the symbol classes as the engines number them: those of the spec, then `Error`.
pub fn class_names(spec: &Spec) -> Vec<&str> {
    spec.classes.iter().map(String::as_str).chain(["Error"]).collect()
}

/// The data that every engine needs.
pub fn tables(spec: &Spec, automaton: &Automaton) -> Tables {
    let dfa = &automaton.dfa;
    let starts = (0..spec.states.len()).map(|state| {
        [false, true]
            .map(|at_line_start| automaton.start(ScannerStateId::new(state), at_line_start).0)
    });
    let is_dead_end = |&state: &StateId| dfa.transitions(state).next().is_none();
    let error = Rule {
        class: spec.classes.len() as u32,
        skip: false,
        switches: Vec::new().into(),
        split: None,
    };
    let mut rules = vec![error];
    let mut splits = Vec::new();
    for (source, source_split) in spec.rules.iter().zip(&automaton.splits) {
        rules.push(rule(source, source_split.is_some().then_some(splits.len() as u32)));
        splits.extend(source_split.iter().map(split));
    }
    Tables {
        alphabet: alphabet(&automaton.classes),
        starts: starts.collect(),
        is_final: spec.states.iter().map(|state| state.is_final).collect(),
        dead_ends: dfa.states().filter(is_dead_end).map(|state| state.0).collect(),
        rules: rules.into(),
        splits: splits.into(),
    }
}

/// The steps for the plain engine, compressed.
pub fn compressed_table(dfa: &Dfa) -> CompressedTable {
    let table = automata::compress(dfa);
    CompressedTable {
        row_ptr: table.row_ptr.iter().map(|&start| start as u32).collect(),
        delta: table.delta.into_iter().map(|state| state.0).collect(),
        valid: table.valid.into_iter().map(state_number).collect(),
        winner: winners(dfa),
    }
}

/// The same in full.
pub fn full_table(dfa: &Dfa) -> FullTable {
    FullTable { steps: all_steps(dfa), winner: winners(dfa) }
}

fn all_steps(dfa: &Dfa) -> List<u32> {
    let mut steps = Vec::with_capacity(dfa.state_count() * dfa.class_count());
    for state in dfa.states() {
        let classes = (0..dfa.class_count()).map(automata::CharClassId::new);
        steps.extend(classes.map(|class| state_number(dfa.next(state, class))));
    }
    steps.into()
}

fn winners(dfa: &Dfa) -> List<u32> {
    dfa.states().map(|state| winner(dfa, state)).collect()
}

/// The rule that wins in `state`, as the engines number it.
pub(crate) fn winner(dfa: &Dfa, state: StateId) -> u32 {
    dfa.winner(state).map_or(NO_RULE, |rule| rule.0 + 1)
}

fn state_number(state: Option<StateId>) -> u32 {
    state.map_or(DEAD, |state| state.0)
}

fn alphabet(classes: &CharClasses) -> Alphabet {
    let (single_bytes, mut runs) = match classes.alphabet() {
        pattern::Alphabet::Bytes => (256, Vec::new()),
        pattern::Alphabet::Unicode => (128, vec![(128, classes.class_of(128))]),
    };
    if !runs.is_empty() {
        runs.extend(classes.runs().iter().filter(|&&(start, _)| start > 128));
    }
    Alphabet {
        class_count: classes.count(),
        byte_classes: (0..single_bytes).map(|byte| classes.class_of(byte).0).collect(),
        run_starts: runs.iter().map(|&(start, _)| start).collect(),
        run_classes: runs.iter().map(|&(_, class)| class.0).collect(),
    }
}

fn rule(source: &spec::Rule, split: Option<u32>) -> Rule {
    let switches = source.actions.iter().filter_map(|action| match action {
        Action::Skip => None,
        Action::Begin(state) => Some(Switch::Begin(state.0)),
        Action::Push(state) => Some(Switch::Push(state.0)),
        Action::Pop => Some(Switch::Pop),
    });
    Rule {
        class: source.class.0,
        skip: source.actions.contains(&Action::Skip),
        switches: switches.collect(),
        split,
    }
}

fn split(source: &automata::Split) -> Split {
    match source {
        automata::Split::HeadLength(length) => Split::HeadLength(*length),
        automata::Split::TailLength(length) => Split::TailLength(*length),
        automata::Split::Search { head, reversed_tail } => {
            Split::Search { head: recognizer(head), reversed_tail: recognizer(reversed_tail) }
        }
    }
}

fn recognizer(dfa: &Dfa) -> Recognizer {
    Recognizer {
        start: dfa.starts()[0].0,
        steps: all_steps(dfa),
        accepts: dfa.states().map(|state| dfa.is_accepting(state)).collect(),
    }
}
