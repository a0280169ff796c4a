//! The engines' tables in, Rust statics that hold the same values out.

use super::text::{Item, Text};
use crate::runtime::compressed::CompressedTable;
use crate::runtime::folded::FoldedTable;
use crate::runtime::full::FullTable;
use crate::runtime::tables::{Recognizer, Rule, Split, Tables};

/// Writes the static `TABLES`.
pub(super) fn write_tables(text: &mut Text, tables: &Tables, class_names: &[&str]) {
    text.nest("static TABLES: Tables = Tables {", "};\n\n", |text| {
        let alphabet = &tables.alphabet;
        text.nest("alphabet: Alphabet {", "},", |text| {
            text.lines(&format!("class_count: {},", alphabet.class_count));
            write_list(text, "byte_classes", &alphabet.byte_classes);
            write_list(text, "run_starts", &alphabet.run_starts);
            write_list(text, "run_classes", &alphabet.run_classes);
        });
        write_list(text, "starts", &tables.starts);
        write_list(text, "is_final", &tables.is_final);
        write_list(text, "dead_ends", &tables.dead_ends);
        text.lines("rules: List::Borrowed(&RULES),\nsplits: List::Borrowed(&SPLITS),");
    });
    text.nest(&format!("static RULES: [Rule; {}] = [", tables.rules.len()), "];\n\n", |text| {
        tables.rules.iter().for_each(|rule| write_rule(text, rule, class_names));
    });
    text.nest(&format!("static SPLITS: [Split; {}] = [", tables.splits.len()), "];", |text| {
        tables.splits.iter().for_each(|split| write_split(text, split));
    });
}

const TABLE_TYPE: &str = "\
/// The automaton on `STEPS`. Unlike a reference, this tells the compiler where the arrays lie.
#[derive(Clone, Copy)]
struct Table;

impl Steps for Table {
    #[inline(always)]
    fn advance(self, _: &Alphabet, text: &[u8], limit: usize, run: Run) -> Run {
        STEPS.advance(&TABLES.alphabet, text, limit, run)
    }
}

";

/// Writes the static `STEPS`, and the type `Table`, which implements `Steps` on it.
pub(super) fn write_compressed(text: &mut Text, table: &CompressedTable) {
    text.lines(TABLE_TYPE);
    text.nest(
        "static STEPS: compressed::CompressedTable = compressed::CompressedTable {",
        "};",
        |text| {
            write_list(text, "row_ptr", &table.row_ptr);
            write_list(text, "delta", &table.delta);
            write_list(text, "valid", &table.valid);
            write_list(text, "winner", &table.winner);
        },
    );
}

/// The same with the full table.
pub(super) fn write_full(text: &mut Text, table: &FullTable) {
    text.lines(TABLE_TYPE);
    text.nest("static STEPS: full::FullTable = full::FullTable {", "};", |text| {
        write_list(text, "steps", &table.steps);
        write_list(text, "winner", &table.winner);
    });
}

/// Writes the static `FOLDED`.
pub(super) fn write_folded(text: &mut Text, table: &FoldedTable) {
    text.nest("static FOLDED: folded::FoldedTable = folded::FoldedTable {", "};", |text| {
        text.nest("columns: [", "],", |text| text.items(&table.columns.map(u16::from)));
        write_list(text, "rows", &table.rows);
        write_list(text, "starts", &table.starts);
        write_list(text, "first_guesses", &table.first_guesses);
        write_list(text, "other_guesses", &table.other_guesses);
        text.lines("by_bytes: std::sync::OnceLock::new(),");
    });
}

fn write_rule(text: &mut Text, rule: &Rule, class_names: &[&str]) {
    let Rule { class, skip, switches, split } = rule;
    let switches: Vec<_> = switches.iter().map(|switch| format!("Switch::{switch:?}")).collect();
    let switches = format!("List::Borrowed(&[{}])", switches.join(", "));
    let name = class_names[*class as usize];
    text.lines(&format!(
        "Rule {{ class: {class}, skip: {skip}, switches: {switches}, split: {split:?} }}, // {name}"
    ));
}

fn write_split(text: &mut Text, split: &Split) {
    match split {
        Split::HeadLength(length) => text.lines(&format!("Split::HeadLength({length}),")),
        Split::TailLength(length) => text.lines(&format!("Split::TailLength({length}),")),
        Split::Search { head, reversed_tail } => text.nest("Split::Search {", "},", |text| {
            write_recognizer(text, "head", head);
            write_recognizer(text, "reversed_tail", reversed_tail);
        }),
    }
}

fn write_recognizer(text: &mut Text, field: &str, recognizer: &Recognizer) {
    text.nest(&format!("{field}: Recognizer {{"), "},", |text| {
        text.lines(&format!("start: {},", recognizer.start));
        write_list(text, "steps", &recognizer.steps);
        write_list(text, "accepts", &recognizer.accepts);
    });
}

fn write_list<T: Item>(text: &mut Text, field: &str, items: &[T]) {
    text.nest(&format!("{field}: List::Borrowed(&["), "]),", |text| text.items(items));
}
