//! The transition table laid out in lines, full and compressed. A dot is an empty entry.

use crate::automata::{CharClassId, CompressedTable, Dfa, StateId};

/// The arrays are cut into lines of at most this many columns, beside their names.
const COLUMNS: usize = 66;

/// A heading of class numbers, then a row for each state.
pub(super) fn full(dfa: &Dfa) -> impl Iterator<Item = String> {
    let width = dfa.state_count().max(dfa.class_count()).to_string().len();
    let classes = 0..dfa.class_count();
    let heading = line("q \\ c", width, classes.clone().map(Some));
    let rows = dfa.states().map(move |state| {
        let next = |class| dfa.next(state, CharClassId::new(class)).map(StateId::index);
        line(&state.0.to_string(), width, classes.clone().map(next))
    });
    std::iter::once(heading).chain(rows)
}

/// The three arrays, as they are when the first `rows` rows have been placed.
pub(super) fn compressed(table: &CompressedTable, rows: usize) -> Vec<String> {
    let width = table.delta.len().max(table.row_ptr.len()).to_string().len();
    let owner = |entry: usize| table.valid[entry].map(StateId::index).filter(|&row| row < rows);
    let mut lines = Vec::new();
    for states in in_lines(rows, width) {
        lines.push(line("q", width, states.clone().map(Some)));
        lines.push(line("RowPtr", width, states.map(|state| Some(table.row_ptr[state]))));
        lines.push(String::new());
    }
    for entries in in_lines(table.delta.len(), width) {
        let next = |entry| owner(entry).map(|_| table.delta[entry].index());
        lines.push(line("i", width, entries.clone().map(Some)));
        lines.push(line("Delta", width, entries.clone().map(next)));
        lines.push(line("Valid", width, entries.map(owner)));
        lines.push(String::new());
    }
    lines.pop();
    lines
}

fn in_lines(count: usize, width: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let per_line = COLUMNS / (width + 2);
    (0..count).step_by(per_line).map(move |first| first..count.min(first + per_line))
}

fn line(name: &str, width: usize, entries: impl Iterator<Item = Option<usize>>) -> String {
    let cells = entries.map(|entry| match entry {
        Some(number) => format!("  {number:>width$}"),
        None => format!("  {:>width$}", "."),
    });
    format!("{name:>6}{}", cells.collect::<String>())
}
