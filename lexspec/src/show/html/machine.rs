//! An automaton in the form in which `word.js` runs a word on it.

use std::rc::Rc;

use foldhash::HashMap;
use serde_json::{Value, json};

use super::stage::PictureId;
use crate::show::diagram::{Diagram, Edge};
use crate::show::explanation::Explanation;
use crate::show::narration;

const MAX_EDGES: usize = 50_000;

/// The states and moves of `diagram`, whose edges are numbered as in `pictures`.
pub(super) fn machine(
    explanation: &Explanation,
    diagram: &Diagram,
    pictures: &[PictureId],
) -> Option<Value> {
    if diagram.edges.len() > MAX_EDGES {
        return None;
    }
    let mut sets = Vec::new();
    let mut set_of_label = HashMap::default();
    let mut moves = vec![Vec::new(); diagram.states.len()];
    for (edge, Edge { from, to, label }) in diagram.edges.iter().enumerate() {
        let reads = label.characters.as_ref().map(|characters| {
            *set_of_label.entry(Rc::as_ptr(label)).or_insert_with(|| {
                sets.push(characters.ranges());
                sets.len() - 1
            })
        });
        moves[*from].push(json!({"edge": edge, "to": to, "reads": reads}));
    }
    let states = diagram.states.iter().zip(moves).map(|(state, moves)| {
        let rule = state.is_accepting.then(|| state.rule.map_or(0, |rule| rule.index()));
        let outcome = state.rule.map(|rule| narration::outcome(explanation, rule));
        json!({"name": state.name, "rule": rule, "outcome": outcome, "moves": moves})
    });
    let starts = diagram.starts.iter().map(|start| {
        let name = &explanation.spec.states[start.scanner_state.index()].name;
        let place = if start.at_line_start { ", at a line's start" } else { "" };
        json!({"name": format!("{name}{place}"), "state": start.state})
    });
    Some(json!({
        "pictures": pictures,
        "sets": sets,
        "states": Vec::from_iter(states),
        "starts": Vec::from_iter(starts),
    }))
}
