//! The reader of Lex files: bytes in; a [`Spec`] and the file's pieces of C out.
//!
//! A Lex file is read line by line, as its three sections demand. Patterns go to the one pattern
//! parser. The C is never parsed: it is kept as spans of the file, so every byte of it survives,
//! and is only searched for the few words that steer a scanner.

mod code;
mod cursor;
mod definitions;
mod effects;
mod file;
mod options;
mod paste;
mod rules;
mod slips;

pub use file::{Code, Entry, LexFile, Trigger};
pub use options::Options;

use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::pattern::{Dialect, PatternParser};
use crate::spec::{Rule, RuleId, Spec, SymbolClassId};
use cursor::Cursor;
use definitions::Definitions;
use effects::Analysis;
use rules::Rules;

/// Reads a Lex file. Its `%option` lines change `options`, which are those of the command line.
pub fn read(source: &[u8], options: Options) -> Result<LexFile, Vec<Diagnostic>> {
    let mut cursor = Cursor::new(source);
    let mut parser = PatternParser::new(source, Dialect::Lex);
    let mut findings = Vec::new();
    let sections = definitions::read(&mut cursor, &mut parser, options, &mut findings).and_then(
        |definitions| {
            parser.ignore_case(definitions.options.ignores_case);
            parser.posix_repetition(definitions.options.repeats_as_posix);
            let rules = rules::read(&mut cursor, &mut parser, &definitions, &mut findings)?;
            Ok((definitions, rules))
        },
    );
    let sections = sections.map_err(|fatal| findings.push(fatal));
    let (patterns, pattern_warnings) = parser.finish();
    findings.extend(pattern_warnings);
    findings.sort_by_key(Diagnostic::span);
    // A faulty definition is met again at each use.
    findings.dedup();
    match sections {
        Ok((definitions, rules))
            if findings.iter().all(|finding| finding.severity != Severity::Error) =>
        {
            let spec = Spec {
                dialect: Dialect::Lex,
                patterns,
                states: Vec::new(),
                classes: Vec::new(),
                rules: Vec::new(),
                warnings: findings,
            };
            Ok(assemble(source, spec, definitions, rules))
        }
        _ => Err(findings),
    }
}

/// Fills `spec` with the states and rules, and with what the C says about them.
fn assemble(source: &[u8], mut spec: Spec, definitions: Definitions, rules: Rules) -> LexFile {
    let outside_actions = (definitions.top.iter().chain(&definitions.code))
        .chain(&rules.prologue)
        .chain(&rules.user_code);
    let outside_actions = outside_actions.map(|code| code.span);
    let empty_yywrap = outside_actions.clone().find_map(|code| slips::empty_yywrap(source, code));
    let mut analysis = Analysis::new(source, &definitions.state_ids, outside_actions);
    let mut steering_rules = Vec::new();
    let mut unfollowed = analysis.state_changes_outside_rules(&rules.prologue);
    let rule_lines = rules.patterns.iter().map(|rule| rule.line).collect();
    let mut patterns = rules.patterns.into_iter();
    for entry in &rules.entries {
        let effects = analysis.effects_of(entry.action.map_or(Span::default(), |code| code.span));
        let count =
            entry.triggers.iter().filter(|trigger| matches!(trigger, Trigger::Rule(_))).count();
        if count == 0 {
            analysis.mark_entered(&effects.actions);
        }
        for rule in patterns.by_ref().take(count) {
            if !effects.unfollowed.is_empty() {
                unfollowed.push(format!("line {} ({})", rule.line, effects.unfollowed.join(", ")));
            }
            if !effects.unfollowed.is_empty() || !effects.actions.is_empty() {
                steering_rules.push(RuleId::new(spec.rules.len()));
            }
            spec.rules.push(Rule {
                class: SymbolClassId::new(spec.classes.len()),
                pattern: rule.pattern,
                states: rule.states,
                actions: effects.actions.clone(),
                may_reject: effects.may_reject,
            });
            spec.classes.push(format!("Line{}", rule.line));
        }
    }
    spec.states = definitions.states.clone();
    for state in &mut spec.states {
        state.entered_by_code = analysis.mentions(&state.name);
    }
    let mut options = definitions.options;
    options.uses_reject |= analysis.mentions("REJECT");
    options.uses_more |= analysis.mentions("yymore");
    options.asks_line_start = analysis.mentions("YY_AT_BOL");
    options.has_empty_yywrap = empty_yywrap.is_some();
    spec.warnings.extend(empty_yywrap);
    LexFile {
        spec,
        options,
        top: definitions.top,
        definitions: definitions.code,
        prologue: rules.prologue,
        entries: rules.entries,
        user_code: rules.user_code,
        rule_lines,
        steering_rules,
        unfollowed,
    }
}
