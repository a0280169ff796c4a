//! The minimal automaton in, its states as Rust code out: one arm of a `match` for each.

use std::collections::BTreeMap;

use super::text::Text;
use crate::automata::{Automaton, StateId};
use crate::engine::winner;
use crate::runtime::tables::NO_RULE;

const SIGNATURE: &str = "#[inline]
fn advance(self, alphabet: &Alphabet, text: &[u8], limit: usize, run: Run) -> Run {";

/// Writes the type `Code`, which implements `Steps`.
pub(super) fn write_code(text: &mut Text, automaton: &Automaton) {
    text.lines(
        "use self::direct::{Cursor, Letter};\n\n\
         /// The automaton, with its states as code.\n#[derive(Clone, Copy)]\nstruct Code;\n\n",
    );
    text.nest("impl Steps for Code {", "}", |text| {
        text.nest(SIGNATURE, "}", |text| {
            text.lines("let mut cursor = Cursor::new(alphabet, text, limit, run);");
            text.lines("let mut state = run.state;");
            text.nest("loop {", "}", |text| {
                text.nest("match state {", "}", |text| {
                    automaton.dfa.states().for_each(|state| write_state(text, automaton, state));
                    text.lines("_ => return run,");
                });
            });
        });
    });
}

fn write_state(text: &mut Text, automaton: &Automaton, state: StateId) {
    let read = match winner(&automaton.dfa, state) {
        NO_RULE => "cursor.read()".to_owned(),
        rule => format!("cursor.accept_and_read({rule})"),
    };
    let edges = edges(automaton, state);
    let loops = edges.contains_key(&state);
    let write_arms = |text: &mut Text| {
        for (&target, letters) in &edges {
            let step = match (target == state, loops) {
                (true, _) => "{}".to_owned(),
                (false, true) => format!("{{ state = {}; break; }}", target.0),
                (false, false) => format!("state = {},", target.0),
            };
            text.lines(&format!("{} => {step}", letters.pattern()));
        }
        text.lines(&format!("_ => return cursor.stop({}),", state.0));
    };
    if loops {
        text.nest(&format!("{} => loop {{", state.0), "},", |text| {
            text.nest(&format!("match {read} {{"), "}", write_arms);
        });
    } else {
        text.nest(&format!("{} => match {read} {{", state.0), "},", write_arms);
    }
}

/// The letters on which a state steps to each of its successors.
fn edges(automaton: &Automaton, state: StateId) -> BTreeMap<StateId, Letters> {
    let mut edges: BTreeMap<StateId, Letters> = BTreeMap::new();
    for (class, target) in automaton.dfa.transitions(state) {
        let letters = edges.entry(target).or_default();
        for &(first, last) in automaton.classes.members(class).ranges() {
            letters.ascii.extend(first..=last.min(127));
            if last > 127 {
                letters.wide_classes.push(class.0);
                break;
            }
        }
    }
    edges
}

#[derive(Default)]
struct Letters {
    ascii: Vec<u32>,
    wide_classes: Vec<u32>,
}

impl Letters {
    /// A pattern such as `Letter::Ascii(b'0'..=b'9' | b'_') | Letter::Wide(7)`.
    fn pattern(&self) -> String {
        let ascii = ranges(&self.ascii, |byte| {
            format!("b'{}'", (byte as u8).escape_ascii()).replace("\\\"", "\"")
        });
        let wide = ranges(&self.wide_classes, |class| class.to_string());
        let parts =
            [("Ascii", ascii), ("Wide", wide)].into_iter().filter(|(_, part)| !part.is_empty());
        parts.map(|(kind, part)| format!("Letter::{kind}({part})")).collect::<Vec<_>>().join(" | ")
    }
}

fn ranges(values: &[u32], spell: impl Fn(u32) -> String) -> String {
    let mut values = values.to_vec();
    values.sort_unstable();
    let range = |run: &[u32]| match *run {
        [first, .., last] => format!("{}..={}", spell(first), spell(last)),
        _ => spell(run[0]),
    };
    values.chunk_by(|left, right| left + 1 == *right).map(range).collect::<Vec<_>>().join(" | ")
}
