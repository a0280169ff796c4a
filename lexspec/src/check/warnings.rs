//! Warnings: rules that never win or match the empty word, states that are never entered, and a
//! `pop` that has nothing to return to.

use super::survey::Survey;
use crate::automata::reachable;
use crate::diagnostic::{Diagnostic, listed};
use crate::pattern::Dialect;
use crate::spec::{Action, Rule, RuleId, Spec};

/// How many of the rules that hide another are pointed at.
const MAX_HIDING_RULES_SHOWN: usize = 5;

pub(super) fn find(survey: &Survey) -> Vec<Diagnostic> {
    let mut warnings = states_never_entered(survey.spec);
    warnings.extend(pop_without_push(survey));
    for (id, rule) in survey.spec.numbered_rules() {
        let record = &survey.records[id.index()];
        let matches_empty = survey.spec.patterns.matches_empty(rule.pattern.head);
        let matches_more = record.wins || !record.losses.is_empty();
        if matches_empty {
            warnings.push(empty_word(survey, id, rule, matches_more));
        } else if !matches_more {
            warnings.push(empty_language(survey, id, rule));
        }
        if matches_more && !record.wins {
            warnings.push(hidden_rule(survey, id, rule));
        }
    }
    warnings
}

fn hidden_rule(survey: &Survey, id: RuleId, rule: &Rule) -> Diagnostic {
    let losses = &survey.records[id.index()].losses;
    let name = survey.name(id);
    let winners: Vec<String> = losses.keys().map(|&winner| survey.rival(winner, id)).collect();
    let verb = if winners.len() == 1 { "hides" } else { "hide" };
    let message = format!("the rule {name} can never win: {} {verb} it", listed(&winners));
    let mut warning = Diagnostic::warning(rule.pattern.span, message);
    for (&winner, &state) in losses.iter().take(MAX_HIDING_RULES_SHOWN) {
        let label = format!(
            "{} comes first and also matches {}",
            survey.name(winner),
            survey.example(state)
        );
        warning = warning.with_label(survey.spec.rule(winner).pattern.span, label);
    }
    warning.with_help(format!(
        "of two matches of one length the earlier rule wins; move {name} above {}, or remove it",
        winners[0]
    ))
}

fn empty_word(survey: &Survey, id: RuleId, rule: &Rule, matches_more: bool) -> Diagnostic {
    let (extent, help) = if matches_more {
        ("", "make it take at least one character, as with `+` in place of `*`")
    } else {
        ("only ", "so the rule can never win; give it something to match, or remove it")
    };
    let message = format!("the rule {} matches {extent}the empty word \"\"", survey.name(id));
    let note = match survey.spec.dialect {
        Dialect::Lex if rule.pattern.trailing_context.is_some() => {
            "before its context, the scanner may match the empty word again and again"
        }
        _ => "a symbol is never empty, so that match is ignored",
    };
    Diagnostic::warning(rule.pattern.span, message).with_note(note).with_help(help)
}

fn empty_language(survey: &Survey, id: RuleId, rule: &Rule) -> Diagnostic {
    let message = format!("the rule {} can never win: it matches no word", survey.name(id));
    Diagnostic::warning(rule.pattern.span, message)
        .with_help("look for an empty class, or for parts that exclude each other")
}

/// In a Lex file, C that no action stands for may do the pushing.
fn pop_without_push(survey: &Survey) -> Option<Diagnostic> {
    let spec = survey.spec;
    let mut actions = spec.rules.iter().flat_map(|rule| &rule.actions);
    if spec.dialect == Dialect::Lex || actions.any(|action| matches!(action, Action::Push(_))) {
        return None;
    }
    let (id, rule) = spec.numbered_rules().find(|(_, rule)| rule.actions.contains(&Action::Pop))?;
    let message = format!("the rule {} pops, but no rule pushes", survey.name(id));
    let help = format!("enter its state by `push`, or leave it by `begin {}`", spec.states[0].name);
    let note = "with nothing on the stack, `pop` goes to the initial state";
    Some(Diagnostic::warning(rule.pattern.span, message).with_note(note).with_help(help))
}

fn states_never_entered(spec: &Spec) -> Vec<Diagnostic> {
    let mut targets = vec![Vec::new(); spec.states.len()];
    for rule in &spec.rules {
        for action in &rule.actions {
            if let Action::Begin(target) | Action::Push(target) = action {
                rule.states.iter().for_each(|state| targets[state.index()].push(target.index()));
            }
        }
    }
    let states = spec.states.iter().enumerate();
    let entries = states.map(|(index, state)| index == 0 || state.entered_by_code).collect();
    let entered = reachable(entries, |state| targets[state].iter().copied());
    let never_entered = spec.states.iter().zip(entered).filter(|&(_, entered)| !entered);
    never_entered
        .map(|(state, _)| {
            let name = &state.name;
            let action = match spec.dialect {
                Dialect::Lexspec => format!("`-> begin {name}` or `-> push {name}`"),
                Dialect::Lex => format!("`BEGIN({name});`"),
            };
            Diagnostic::warning(state.span, format!("the scanner state `{name}` is never entered"))
                .with_help(format!("add {action} to a rule that can be reached"))
        })
        .collect()
}
