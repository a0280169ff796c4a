//! Which rules win and which lose in the states of a spec's DFA.

use std::collections::BTreeMap;

use crate::automata::{CharClasses, Dfa, ShortestWords, StateId};
use crate::pattern::quoted_word;
use crate::spec::{RuleId, Spec};

const MAX_EXAMPLE_LENGTH: usize = 60;

pub(super) struct Survey<'a> {
    pub(super) spec: &'a Spec,
    pub(super) classes: &'a CharClasses,
    pub(super) dfa: &'a Dfa,
    pub(super) words: ShortestWords,
    /// The record of each rule.
    pub(super) records: Vec<Record>,
}

/// How a rule fares on the words, other than the empty one, that it matches.
#[derive(Clone, Default)]
pub(super) struct Record {
    pub(super) wins: bool,
    /// The rules that beat it, each with the state of the shortest word on which it does.
    pub(super) losses: BTreeMap<RuleId, StateId>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(spec: &'a Spec, classes: &'a CharClasses, dfa: &'a Dfa) -> Self {
        let words = ShortestWords::new(dfa, classes);
        let mut records = vec![Record::default(); spec.rules.len()];
        for &state in words.states() {
            let mut winner = None;
            for &rule in dfa.accepted(state) {
                let record = &mut records[rule.index()];
                match winner {
                    Some(winner) => _ = record.losses.entry(winner).or_insert(state),
                    None => {
                        record.wins = true;
                        // A rule that may reject leaves the next one its chance.
                        winner = (!spec.rule(rule).may_reject).then_some(rule);
                    }
                }
            }
        }
        Self { spec, classes, dfa, words, records }
    }

    /// A shortest word that leads to `state`, in quotes.
    pub(super) fn example(&self, state: StateId) -> String {
        let word = self.words.word(state, MAX_EXAMPLE_LENGTH + 1);
        match word.len() {
            ..=MAX_EXAMPLE_LENGTH => quoted_word(&word, self.classes.alphabet()),
            _ => format!("…{}", quoted_word(&word[1..], self.classes.alphabet())),
        }
    }

    /// What to call the rule `winner` beside `loser`, whose class it may share.
    pub(super) fn rival(&self, winner: RuleId, loser: RuleId) -> String {
        let is_namesake = self.spec.rule(winner).class == self.spec.rule(loser).class;
        format!("{}{}", if is_namesake { "the earlier " } else { "" }, self.name(winner))
    }

    /// The name of a rule, in backquotes.
    pub(super) fn name(&self, rule: RuleId) -> String {
        format!("`{}`", self.spec.rule_name(rule))
    }
}
