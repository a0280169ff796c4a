//! The two stages whose results are tables: the character classes and the compressed rows.

use serde_json::{Value, json};

use super::machine::machine;
use super::stage::{Content, Parts, PictureId, View};
use crate::automata::{CharClasses, Dfa, StateId, TableSizes};
use crate::diagnostic::{counted, grouped};
use crate::pattern::CharSet;
use crate::show::diagram::{Diagram, Edge, Labels};
use crate::show::explanation::{Explanation, Stage};
use crate::show::narration;

const MAX_CELLS: usize = 20_000;

pub(super) fn classes(explanation: &Explanation) -> Content {
    let (result, steps) = (&explanation.classes.result, explanation.classes.log.steps());
    let size = counted(result.count(), "class");
    let mut content = Content::new(size.clone());
    let last = add_classes(&mut content, "Classes", result);
    let shows_each = steps.len() * result.count() <= MAX_CELLS;
    for (text, step) in content.narrate(explanation, Stage::Classes).iter().zip(steps) {
        let (classes, picture) = match shows_each {
            true => (&step.classes, add_classes(&mut content, "Classes so far", &step.classes)),
            false => (result, last),
        };
        let lit = Parts::nodes(classes_within(classes, &step.set));
        content.add_step(text, [View { lit, ..View::of(picture) }]);
    }
    content.add_last_step(
        &format!("{size}; no pattern tells the characters of one class apart"),
        [View::of(last)],
    );
    let sets = result.ids().map(|class| result.members(class).ranges());
    let labels = narration::class_labels(result);
    content.machine =
        Some(json!({"pictures": [last], "sets": Vec::from_iter(sets), "labels": labels}));
    content
}

fn add_classes(content: &mut Content, title: &str, classes: &CharClasses) -> PictureId {
    let labels = narration::class_labels(classes).into_iter().enumerate();
    let columns = labels.map(|(class, label)| json!({"cells": [class, label], "node": class}));
    content.add_picture(title, "strips", json!([strip(&["class", "characters"], columns)]))
}

fn classes_within(classes: &CharClasses, set: &CharSet) -> impl Iterator<Item = usize> {
    let is_within = |&(first, _): &(u32, u32)| set.contains(first);
    (classes.ids())
        .filter(move |&class| classes.members(class).ranges().first().is_some_and(is_within))
        .map(|class| class.index())
}

/// A row of narrow columns that may wrap, with a name for each line of them.
fn strip(names: &[&str], columns: impl Iterator<Item = Value>) -> Value {
    json!({"names": names, "columns": Vec::from_iter(columns)})
}

/// In both pictures, node q is row q, and edge i is the i-th entry that is not empty.
pub(super) fn compression(explanation: &Explanation) -> Content {
    let dfa = &explanation.minimal().result.dfa;
    let sizes = TableSizes::new(dfa, explanation.table());
    let mut content = Content::new(counted(dfa.state_count(), "row"));
    let cells = dfa.state_count() * dfa.class_count();
    let pictures = if cells <= MAX_CELLS {
        let full = content.add_picture("Full table", "grid", grid(explanation));
        let arrays = content.add_picture("Compressed table", "strips", arrays(explanation));
        content.machine = machine(explanation, &entry_by_entry(explanation), &[full, arrays]);
        vec![full, arrays]
    } else {
        let (cells, limit) = (grouped(cells), grouped(MAX_CELLS));
        let refusal = format!(
            "It is too large to show: {cells} entries, and the limit of a page is {limit}; \
             `--format text` has no limit."
        );
        vec![content.add_picture("Full table", "refusal", refusal.into())]
    };
    let firsts = first_entries(dfa);
    for (row, text) in content.narrate(explanation, Stage::Table).iter().enumerate() {
        let parts = Parts::nodes([row]).and_edges(firsts[row]..firsts[row + 1]);
        let mut views: Vec<View> =
            pictures.iter().map(|&id| View { lit: parts.clone(), ..View::of(id) }).collect();
        if let Some(arrays) = views.get_mut(1) {
            arrays.made = parts;
        }
        content.add_step(text, views);
    }
    let (full, compressed) = (counted(sizes.full, "byte"), counted(sizes.compressed, "byte"));
    let text = format!("the full table takes {full}, the compressed one {compressed}");
    content.add_last_step(&text, pictures.into_iter().map(View::of));
    content
}

/// The number of each row's first entry, and then the number of all entries.
fn first_entries(dfa: &Dfa) -> Vec<usize> {
    let mut firsts = vec![0];
    for state in dfa.states() {
        firsts.push(firsts[state.index()] + dfa.transitions(state).count());
    }
    firsts
}

/// The minimal DFA with an edge for each entry of its table.
fn entry_by_entry(explanation: &Explanation) -> Diagram {
    let dfa = &explanation.minimal().result.dfa;
    let mut labels = Labels::new(&explanation.classes.result);
    let mut edges = Vec::new();
    for from in dfa.states() {
        edges.extend(dfa.transitions(from).map(|(class, to)| Edge {
            from: from.index(),
            to: to.index(),
            label: labels.of(&[class]),
        }));
    }
    Diagram { edges, ..Diagram::of_minimal(explanation) }
}

fn grid(explanation: &Explanation) -> Value {
    let (dfa, classes) = (&explanation.minimal().result.dfa, &explanation.classes.result);
    let mut edges = 0..;
    let mut row = |state: StateId| {
        let entries = classes.ids().map(|class| {
            dfa.next(state, class).map(|next| json!({"text": next.0, "edge": edges.next()}))
        });
        let class = dfa.winner(state).map(|rule| match explanation.request.is_bare {
            true => "yes",
            false => explanation.spec.rule_name(rule),
        });
        json!({"entries": Vec::from_iter(entries), "accepts": class})
    };
    let rows = Vec::from_iter(dfa.states().map(&mut row));
    json!({"columns": narration::class_labels(classes), "rows": rows})
}

fn arrays(explanation: &Explanation) -> Value {
    let (dfa, table) = (&explanation.minimal().result.dfa, explanation.table());
    let pointers = table.row_ptr.iter().enumerate();
    let pointers = pointers.map(|(row, place)| json!({"cells": [row, place], "node": row}));
    let mut entries: Vec<Value> =
        (0..table.delta.len()).map(|index| json!({"cells": [index, "", ""]})).collect();
    let transitions = dfa.states().flat_map(|from| dfa.transitions(from).map(move |to| (from, to)));
    for (edge, (from, (class, to))) in transitions.enumerate() {
        let index = table.row_ptr[from.index()] + class.index();
        entries[index] = json!({"cells": [index, to.0, from.0], "edge": edge});
    }
    json!([strip(&["q", "RowPtr"], pointers), strip(&["i", "Delta", "Valid"], entries.into_iter())])
}
