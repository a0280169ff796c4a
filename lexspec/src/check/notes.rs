//! Notes on a sound spec: overlapping rules, input that no rule covers, and backing up.

use std::collections::BTreeMap;

use super::survey::Survey;
use crate::automata::{StateId, sample_character};
use crate::diagnostic::{Diagnostic, Severity, listed};
use crate::pattern::{Dialect, quoted_word, set_label};
use crate::spec::RuleId;

pub(super) fn find(survey: &Survey) -> Vec<Diagnostic> {
    // Overlaps are the most numerous and the least alarming, so they come last.
    [uncovered_input(survey), backing_up(survey), overlaps(survey)].concat()
}

/// One note for each rule that wins on some words and loses on others.
fn overlaps(survey: &Survey) -> Vec<Diagnostic> {
    let mut notes = Vec::new();
    for (id, rule) in survey.spec.numbered_rules() {
        let record = &survey.records[id.index()];
        if record.wins && !record.losses.is_empty() {
            let winners: Vec<String> =
                record.losses.keys().map(|&rule| survey.rival(rule, id)).collect();
            let message =
                format!("the rule {} overlaps with {}", survey.name(id), listed(&winners));
            let mut note = Diagnostic::new(Severity::Note, rule.pattern.span, message);
            for (&winner, &state) in record.losses.iter().take(MAX_OVERLAPS_SHOWN) {
                let (word, winner) = (survey.example(state), survey.rival(winner, id));
                note = note.with_note(format!("on {word}, {winner} wins because it comes first"));
            }
            notes.push(note);
        }
    }
    notes
}

const MAX_OVERLAPS_SHOWN: usize = 8;

/// All input is covered just if each character alone is a symbol, as it may be the last one.
fn uncovered_input(survey: &Survey) -> Vec<Diagnostic> {
    let Survey { spec, classes, dfa, .. } = survey;
    let fate = match spec.dialect {
        Dialect::Lexspec => "such a character becomes an `Error` symbol",
        Dialect::Lex => "such a character falls to the default rule",
    };
    let mut notes = Vec::new();
    for (state, starts) in spec.states.iter().zip(dfa.starts().chunks(2)) {
        let is_symbol = |class| dfa.next(starts[0], class).is_some_and(|to| dfa.is_accepting(to));
        let uncovered: Vec<_> = classes.ids().filter(|&class| !is_symbol(class)).collect();
        if !uncovered.is_empty() {
            let set = classes.union(&uncovered);
            let example = quoted_word(&[sample_character(&set)], classes.alphabet());
            let message =
                format!("in the state `{}`, no rule covers the input {example}", state.name);
            let characters = match uncovered.len() == classes.count() {
                true => "any character".to_owned(),
                false => set_label(&set, classes.alphabet()),
            };
            let mut note = Diagnostic::new(Severity::Note, state.span, message)
                .with_note(format!("no rule matches {characters} alone"))
                .with_note(format!("unless a longer match begins with it, {fate}"));
            if let Some(word) = false_start(survey, starts[0]) {
                let word = quoted_word(&word, classes.alphabet());
                note = note.with_note(format!(
                    "the scanner may have to back up to such a character, as after {word}"
                ));
            }
            notes.push(note);
        }
    }
    notes
}

/// Two characters that the scanner reads from `start` without passing an accepting state.
fn false_start(survey: &Survey, start: StateId) -> Option<[u32; 2]> {
    open_steps(survey, start)
        .find_map(|(first, state)| Some([first, open_steps(survey, state).next()?.0]))
}

/// The steps from `state` into states that do not accept, each with a character that takes it.
fn open_steps(survey: &Survey, state: StateId) -> impl Iterator<Item = (u32, StateId)> {
    let Survey { classes, dfa, .. } = survey;
    let steps = dfa.transitions(state).filter(|&(_, to)| !dfa.is_accepting(to));
    steps.map(|(class, to)| (sample_character(classes.members(class)), to))
}

/// The scanner backs up if it fails in a state that does not accept, after one that did.
/// One note for each rule that it may go back to.
fn backing_up(survey: &Survey) -> Vec<Diagnostic> {
    let Survey { spec, classes, dfa, .. } = survey;
    let mut first_cases: BTreeMap<RuleId, (StateId, u32)> = BTreeMap::new();
    for &state in survey.words.states() {
        if let Some(rule) = dfa.winner(state)
            && !first_cases.contains_key(&rule)
            && let Some((character, _)) = open_steps(survey, state).next()
        {
            first_cases.insert(rule, (state, character));
        }
    }
    let notes = first_cases.into_iter().map(|(rule, (state, character))| {
        let message = format!("the scanner may have to back up to the rule {}", survey.name(rule));
        let (word, next) = (survey.example(state), quoted_word(&[character], classes.alphabet()));
        Diagnostic::new(Severity::Note, spec.rule(rule).pattern.span, message).with_note(format!(
            "after {word} it reads {next} in the hope of a longer match, and gives it back if none comes"
        ))
    });
    notes.collect()
}
