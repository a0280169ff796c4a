//! The automaton as arrays of C, in the layout that `driver/automaton.c` describes.
//!
//! The table is full, one column for each class of bytes, so a step is one addition and one load.

use std::fmt::Write;

use super::automaton::{Context, DriverAutomaton};
use super::output::Output;
use crate::automata::StateId;
use crate::spec::RuleId;

/// The sentinel's column, the winner, and the list of all accepted rules.
const EXTRA_COLUMNS: usize = 3;
const NUMBERS_PER_LINE: usize = 16;

pub(super) fn write(automaton: &DriverAutomaton, output: &mut Output) {
    let (classes, dfa) = (&automaton.classes, &automaton.dfa);
    let mut accepted_rules = vec![0];
    let mut steps = vec![0; row_width(automaton)];
    steps.reserve(dfa.state_count() * row_width(automaton));
    for state in dfa.states() {
        let targets = classes.ids().map(|class| dfa.next(state, class));
        steps.extend(targets.map(|target| target.map_or(0, |target| row_of(automaton, target))));
        let is_listed = automaton.lists_all_rules && dfa.is_accepting(state);
        let list = if is_listed { accepted_rules.len() } else { 0 };
        steps.extend([0, dfa.winner(state).map_or(0, rule_number), list]);
        if is_listed {
            accepted_rules.extend(dfa.accepted(state).iter().copied().map(rule_number).chain([0]));
        }
    }
    let largest = steps.len().max(accepted_rules.len()).max(automaton.rules.len());
    let bits = if u16::try_from(largest).is_ok() { 16 } else { 32 };
    output.line(&format!("typedef uint{bits}_t yy_cell;"));

    let mut columns: Vec<_> = (0..=0xFF).map(|byte| classes.class_of(byte).index()).collect();
    output.line(&format!("#define YY_NUL_COLUMN {}", columns[0]));
    columns[0] = classes.count();
    let column_type = if u8::try_from(columns[0]).is_ok() { "uint8_t" } else { "uint16_t" };
    array(output, &format!("{column_type} yy_column_of"), &columns, NUMBERS_PER_LINE);

    let starts = dfa.starts()[..2 * automaton.condition_count].iter();
    let starts: Vec<_> = starts.map(|&state| row_of(automaton, state)).collect();
    output.line("/* For each start condition: within a line, and at its start. */");
    array(output, "yy_cell yy_start_states", &starts, 2);
    array(output, "yy_cell yy_steps", &steps, row_width(automaton));
    array(output, "yy_cell yy_accepted_rules", &accepted_rules, NUMBERS_PER_LINE);
    rule_facts(automaton, output);
}

fn row_width(automaton: &DriverAutomaton) -> usize {
    automaton.classes.count() + EXTRA_COLUMNS
}

/// What the driver calls a state. Row 0 is the error state.
fn row_of(automaton: &DriverAutomaton, state: StateId) -> usize {
    (state.index() + 1) * row_width(automaton)
}

fn rule_number(rule: RuleId) -> usize {
    rule.index() + 1
}

fn array(output: &mut Output, declaration: &str, numbers: &[usize], per_line: usize) {
    output.line(&format!("static const {declaration}[] = {{"));
    let mut line = String::new();
    for row in numbers.chunks(per_line) {
        line.replace_range(.., "    ");
        // Most entries repeat the one before, and to format each would be most of the writer's time.
        for run in row.chunk_by(usize::eq) {
            let start = line.len();
            write!(line, "{},", run[0]).expect("a string takes any text");
            let end = line.len();
            (1..run.len()).for_each(|_| line.extend_from_within(start..end));
        }
        output.line(&line);
    }
    output.line("};");
}

fn rule_facts(automaton: &DriverAutomaton, output: &mut Output) {
    output.line("static const struct yy_rule_facts yy_rule_facts_of[] = {");
    output.line("    {0, 0, YY_NO_CONTEXT, 0, 0, 0},");
    let start = |state| row_of(automaton, automaton.start(state));
    for (rule, spans_lines) in automaton.rules.iter().zip(automaton.spans_lines()) {
        let context = match rule.context {
            Context::None => "YY_NO_CONTEXT, 0, 0, 0".to_owned(),
            Context::FixedTail(length) => format!("YY_FIXED_TAIL, {length}, 0, 0"),
            Context::FixedHead(length) => format!("YY_FIXED_HEAD, {length}, 0, 0"),
            Context::Searched { head, tail } => {
                format!("YY_SEARCHED, 0, {}, {}", start(head), start(tail))
            }
            Context::Part => "YY_PART, 0, 0, 0".to_owned(),
        };
        output.line(&format!("    {{{}, {}, {context}}},", rule.line, u8::from(spans_lines)));
    }
    output.line("};");
}
