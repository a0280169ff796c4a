//! A stage and its steps as one JSON object.
//!
//! The long arrays are written an element a line, so that a large automaton is never in memory as
//! JSON all at once.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::diagram::{Diagram, Edge, Members};
use super::explanation::{Explanation, Stage};
use super::narration;
use crate::automata::{
    CharClassId, CharClasses, NfaEvent, NfaStateId, NfaStep, Part, Piece, RefinementStep, StateId,
    TableSizes, Target,
};
use crate::pattern::{Alphabet, CharSet, set_label};

/// Writes `stage`, with its steps if they were recorded.
pub fn write_json(out: &mut dyn Write, explanation: &Explanation, stage: Stage) -> io::Result<()> {
    let classes = &explanation.classes.result;
    let alphabet = match classes.alphabet() {
        Alphabet::Unicode => "unicode",
        Alphabet::Bytes => "bytes",
    };
    write!(out, "{{\n  \"stage\": \"{}\",\n  \"alphabet\": \"{alphabet}\"", stage.name())?;
    if matches!(stage, Stage::Classes | Stage::Table) {
        write_array(out, "classes", class_objects(classes))?;
    }
    // The table's rows are the states of the minimal DFA.
    if let Some(diagram) = Diagram::of_stage(explanation, stage.min(Stage::Min)) {
        write_array(out, "starts", start_objects(explanation, &diagram))?;
        write_array(out, "states", state_objects(explanation, &diagram))?;
    }
    if stage == Stage::Table {
        write_table(out, explanation)?;
    }
    if explanation.request.steps {
        let texts = narration::steps(explanation, stage).into_iter().enumerate();
        let nfa = (stage == Stage::Nfa).then(|| Diagram::of_nfa(explanation));
        let steps = texts.map(|(index, text)| {
            let mut step = match &nfa {
                Some(nfa) => nfa_step(explanation, nfa, &explanation.nfa().log.steps()[index]),
                None => other_step(explanation, stage, index),
            };
            step["text"] = text.into();
            step
        });
        write_array(out, "steps", steps)?;
        write_field(out, "omitted_steps", explanation.omitted_steps(stage))?;
    }
    writeln!(out, "\n}}")
}

fn write_field(out: &mut dyn Write, name: &str, value: impl Into<Value>) -> io::Result<()> {
    write!(out, ",\n  \"{name}\": {}", value.into())
}

fn write_array(
    out: &mut dyn Write,
    name: &str,
    values: impl Iterator<Item = Value>,
) -> io::Result<()> {
    write!(out, ",\n  \"{name}\": [")?;
    for (index, value) in values.enumerate() {
        write!(out, "{}\n    {value}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "\n  ]")
}

fn write_table(out: &mut dyn Write, explanation: &Explanation) -> io::Result<()> {
    let table = explanation.table();
    let sizes = TableSizes::new(&explanation.minimal().result.dfa, table);
    let delta = table.valid.iter().zip(&table.delta).map(|(owner, next)| owner.and(Some(next.0)));
    let valid = table.valid.iter().map(|owner| owner.map(|state| state.0));
    write_field(out, "row_ptr", table.row_ptr.clone())?;
    write_field(out, "delta", Value::from_iter(delta))?;
    write_field(out, "valid", Value::from_iter(valid))?;
    write_field(out, "full_bytes", sizes.full)?;
    write_field(out, "compressed_bytes", sizes.compressed)
}

fn characters(set: &CharSet, alphabet: Alphabet) -> Value {
    json!({"label": set_label(set, alphabet), "ranges": set.ranges()})
}

fn class_objects(classes: &CharClasses) -> impl Iterator<Item = Value> {
    classes.ids().map(|class| characters(classes.members(class), classes.alphabet()))
}

fn start_objects(explanation: &Explanation, diagram: &Diagram) -> impl Iterator<Item = Value> {
    diagram.starts.iter().map(|start| {
        let name = &explanation.spec.states[start.scanner_state.index()].name;
        json!({"state": start.state, "scanner_state": name, "at_line_start": start.at_line_start})
    })
}

fn state_objects(explanation: &Explanation, diagram: &Diagram) -> impl Iterator<Item = Value> {
    diagram.states.iter().zip(diagram.outgoing()).enumerate().map(|(id, (state, edges))| {
        let mut object = json!({
            "id": id,
            "name": state.name,
            "accepting": state.is_accepting,
            "class": state.rule.map(|rule| explanation.spec.rule_name(rule)),
        });
        match &state.members {
            Members::None => {}
            Members::OfNfa(states) => object["members"] = nfa_ids(states),
            Members::OfDfa(states) => object["members"] = dfa_ids(states),
        }
        object["edges"] = edges.into_iter().map(edge_object).collect();
        object
    })
}

fn edge_object(Edge { from, to, label }: &Edge) -> Value {
    let ranges = label.characters.as_ref().map(CharSet::ranges);
    json!({"from": from, "to": to, "label": label.text, "ranges": ranges})
}

fn nfa_ids(states: &[NfaStateId]) -> Value {
    states.iter().map(|state| state.0).collect()
}

fn dfa_ids(states: &[StateId]) -> Value {
    states.iter().map(|state| state.0).collect()
}

fn nfa_step(explanation: &Explanation, nfa: &Diagram, step: &NfaStep) -> Value {
    let piece_object = |&Piece { from, pattern, to }: &Piece| {
        let pattern = explanation.pattern_text(pattern);
        json!({"from": from.0, "to": to.0, "pattern": pattern})
    };
    let mut object = match &step.event {
        NfaEvent::Fragment(piece) => json!({"kind": "fragment", "piece": piece_object(piece)}),
        NfaEvent::Whole(piece) => json!({"kind": "whole", "piece": piece_object(piece)}),
        NfaEvent::Split { piece, parts } => {
            let parts = Value::from_iter(parts.iter().map(piece_object));
            json!({"kind": "split", "piece": piece_object(piece), "parts": parts})
        }
        NfaEvent::Detour { pattern, dfa, .. } => {
            let states =
                Value::from_iter(state_objects(explanation, &Diagram::of_detour(explanation, dfa)));
            json!({"kind": "detour", "pattern": explanation.pattern_text(*pattern), "states": states})
        }
        NfaEvent::Rule { accepting, .. } => json!({"kind": "rule", "state": accepting.0}),
    };
    object["edges"] = nfa.edges[step.edges.clone()].iter().map(edge_object).collect();
    object
}

/// Step number `index` of a stage other than the NFA.
fn other_step(explanation: &Explanation, stage: Stage, index: usize) -> Value {
    let classes = &explanation.classes.result;
    let on = |class: CharClassId| characters(classes.members(class), classes.alphabet());
    match stage {
        Stage::Classes => {
            let step = &explanation.classes.log.steps()[index];
            let so_far = Value::from_iter(class_objects(&step.classes));
            json!({"kind": "cut", "set": characters(&step.set, classes.alphabet()), "classes": so_far})
        }
        Stage::Dfa => {
            let step = &explanation.subsets().log.steps()[index];
            json!({
                "kind": "move",
                "from": step.from.0,
                "on": on(step.class),
                "move": nfa_ids(&step.moved),
                "closure": nfa_ids(&explanation.subsets().result.sets[step.to.index()]),
                "to": step.to.0,
                "new": step.is_new,
            })
        }
        Stage::Min => match &explanation.minimal().log.steps()[index] {
            RefinementStep::Dead(states) => json!({"kind": "dead", "states": dfa_ids(states)}),
            RefinementStep::Start(blocks) => {
                let blocks = Value::from_iter(blocks.iter().map(|block| dfa_ids(block)));
                json!({"kind": "start", "blocks": blocks})
            }
            RefinementStep::Split { round, class, parts } => {
                let parts = Value::from_iter(parts.iter().map(part_object));
                json!({"kind": "split", "round": round, "on": on(*class), "parts": parts})
            }
        },
        Stage::Nfa | Stage::Table => {
            json!({"kind": "row", "state": index, "row_ptr": explanation.table().row_ptr[index]})
        }
    }
}

fn part_object(Part { states, target }: &Part) -> Value {
    let target = match target {
        Target::Block(block) => dfa_ids(block),
        Target::Error => "error".into(),
        Target::Elsewhere => "elsewhere".into(),
    };
    json!({"states": dfa_ids(states), "target": target})
}
