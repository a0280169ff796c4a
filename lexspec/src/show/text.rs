//! A stage and its steps as plain text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::diagram::{Diagram, Members, State};
use super::explanation::{Explanation, Stage};
use super::narration;
use super::table;
use crate::automata::{NfaEvent, StateId, TableSizes};
use crate::diagnostic::counted;
use crate::pattern::set_label;

/// One long entry must not push a whole column off the screen.
const MAX_PADDING: usize = 40;

/// Writes `stage`, after its steps if they were recorded.
pub fn write_text(out: &mut dyn Write, explanation: &Explanation, stage: Stage) -> io::Result<()> {
    let diagram = Diagram::of_stage(explanation, stage);
    let size = match stage {
        Stage::Classes => counted(explanation.classes.result.count(), "class"),
        Stage::Table => counted(explanation.table().row_ptr.len(), "row"),
        _ => counted(diagram.as_ref().map_or(0, |diagram| diagram.states.len()), "state"),
    };
    writeln!(out, "{}: {size}", explanation.title(stage))?;
    if explanation.request.steps {
        write_steps(out, explanation, stage)?;
    }
    writeln!(out)?;
    match diagram {
        Some(diagram) => {
            write_automaton(out, explanation, &diagram, "")?;
            let context = explanation.spec.rules[0].pattern.trailing_context;
            match context.filter(|_| explanation.request.is_bare) {
                Some(tail) => {
                    let tail = explanation.pattern_text(tail);
                    writeln!(out, "\nafter a match, the scanner gives back the context {tail}")
                }
                None => Ok(()),
            }
        }
        None if stage == Stage::Classes => write_classes(out, explanation),
        None => write_table(out, explanation),
    }
}

fn write_steps(out: &mut dyn Write, explanation: &Explanation, stage: Stage) -> io::Result<()> {
    let steps = narration::steps(explanation, stage);
    let width = steps.len().to_string().len();
    let indent = " ".repeat(width + 2);
    if stage != Stage::Classes || !steps.is_empty() {
        writeln!(out)?;
    }
    if stage == Stage::Dfa {
        let starts = narration::start_closures(explanation);
        starts.iter().try_for_each(|line| writeln!(out, "{indent}{line}"))?;
    }
    let partitions =
        if stage == Stage::Min { narration::partitions(explanation) } else { Vec::new() };
    for (index, text) in steps.iter().enumerate() {
        writeln!(out, "{:>width$}. {text}", index + 1)?;
        if let Some(Some(partition)) = partitions.get(index) {
            writeln!(out, "{indent}{partition}")?;
        }
        if stage == Stage::Nfa
            && let NfaEvent::Detour { dfa, .. } = &explanation.nfa().log.steps()[index].event
        {
            let diagram = Diagram::of_detour(explanation, dfa);
            write_automaton(out, explanation, &diagram, &format!("{indent}  "))?;
        }
    }
    match explanation.omitted_steps(stage) {
        0 if stage == Stage::Min => writeln!(out, "{indent}no character splits a block any more"),
        0 => Ok(()),
        omitted => {
            writeln!(out, "{indent}… and {}, too many to keep", counted(omitted, "more step"))
        }
    }
}

fn write_classes(out: &mut dyn Write, explanation: &Explanation) -> io::Result<()> {
    let classes = &explanation.classes.result;
    let width = (classes.count() - 1).to_string().len();
    for (class, label) in classes.ids().zip(narration::class_labels(classes)) {
        let members = classes.members(class);
        write!(out, "{:>width$}  {label}", class.0)?;
        let full_label = set_label(members, classes.alphabet());
        if label != full_label {
            write!(out, ": {full_label}")?;
        }
        if full_label.ends_with("…]") {
            write!(out, ", {}", counted(members.len(), "character"))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// A line for each state: what it stands for, its edges, and whether it starts or accepts.
fn write_automaton(
    out: &mut dyn Write,
    explanation: &Explanation,
    diagram: &Diagram,
    indent: &str,
) -> io::Result<()> {
    let mut roles: Vec<Vec<String>> = vec![Vec::new(); diagram.states.len()];
    for start in &diagram.starts {
        roles[start.state].push(format!("start {}", start.label).trim_end().to_owned());
    }
    let name_width = diagram.states.last().map_or(0, |state| state.name.len());
    let heads: Vec<String> = diagram.states.iter().map(|state| head(state, name_width)).collect();
    let edges: Vec<String> = (diagram.outgoing().into_iter())
        .map(|edges| {
            let texts = edges
                .iter()
                .map(|edge| format!("{} → {}", edge.label.text, diagram.states[edge.to].name));
            texts.collect::<Vec<_>>().join("   ")
        })
        .collect();
    let (head_width, edges_width) = (column_width(&heads), column_width(&edges));
    for (index, state) in diagram.states.iter().enumerate() {
        if state.is_accepting {
            let outcome = state.rule.map(|rule| narration::outcome(explanation, rule));
            roles[index].push(format!("accepts {}", outcome.unwrap_or_default()));
            if let Members::OfNfa(_) = state.members {
                roles[index].extend(narration::losers(explanation, StateId::new(index)));
            }
        }
        let (head, edges) = (padded(&heads[index], head_width), padded(&edges[index], edges_width));
        let line = format!("{indent}{head}   {edges}   {}", roles[index].join(", "));
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn head(state: &State, name_width: usize) -> String {
    let members = state.members.text().map_or(String::new(), |members| format!(" = {members}"));
    format!("{:>name_width$}{members}", state.name)
}

fn column_width(cells: &[String]) -> usize {
    cells.iter().map(|cell| cell.width()).filter(|&width| width <= MAX_PADDING).max().unwrap_or(0)
}

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn write_table(out: &mut dyn Write, explanation: &Explanation) -> io::Result<()> {
    let (dfa, compressed) = (&explanation.minimal().result.dfa, explanation.table());
    writeln!(out, "the columns c are the character classes")?;
    write_classes(out, explanation)?;
    writeln!(out)?;
    table::full(dfa).try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out)?;
    let arrays = table::compressed(compressed, dfa.state_count());
    arrays.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    let TableSizes { full, compressed } = TableSizes::new(dfa, compressed);
    let outcome = match full.checked_sub(compressed) {
        Some(saved) => format!("{} saved ({}%)", counted(saved, "byte"), 100 * saved / full),
        None => format!("nothing saved, {} more", counted(compressed - full, "byte")),
    };
    writeln!(
        out,
        "\nfull table {}, compressed {}: {outcome}",
        counted(full, "byte"),
        counted(compressed, "byte")
    )
}
