//! The minimal automaton in, the fast engine's table out: on bytes, with the restart folded in.
//!
//! The rows are found breadth first from the start states. A character beyond ASCII takes its step
//! on its first byte, provided that all characters with that first byte take the same one; its
//! other bytes stay put. Whatever the table cannot decide, and whatever does not fit in it, leads
//! to a row with the outcome "stuck", which leaves that one symbol to the plain engine.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::winner;
use crate::automata::{Automaton, CharClassId, CharClasses, StateId};
use crate::pattern::Alphabet;
use crate::runtime::folded::{APPLY, FoldedTable, ROW_SPACING, Row, SKIP, STUCK};
use crate::runtime::tables::{NO_RULE, Rule, Switch, Tables};

/// How many rows of long symbols a lane may try as its guess.
const OTHER_GUESSES: usize = 3;

/// A row in which long symbols dwell stays put on at least so many ASCII characters.
const DWELLING_WIDTH: usize = 80;

/// Builds the folded table.
pub fn fold(automaton: &Automaton, tables: &Tables) -> FoldedTable {
    let (columns, column_of_byte) = columns(&automaton.classes);
    let mut folder = Folder::new(automaton, tables, columns);
    let scanner_states = 0..tables.starts.len() as u32;
    let starts: Vec<_> = scanner_states.clone().map(|state| folder.start_rows(state)).collect();
    folder.fill_rows();
    let first_guesses =
        scanner_states.map(|state| starts[folder.home(state) as usize][0]).collect();
    let dwells = |stored: &[u16]| {
        let ascii = column_of_byte[..128].iter().map(|&column| stored[2 + usize::from(column)]);
        ascii.filter(|&next| next == stored[0]).count() >= DWELLING_WIDTH
    };
    let rows = folder.nodes.iter().zip(folder.stored.chunks_exact(2 + folder.columns.len()));
    let dwellings = rows.filter(|((node, _), stored)| node.state.is_some() && dwells(stored));
    let other_guesses = dwellings.map(|(&(_, row), _)| row).take(OTHER_GUESSES).collect();
    FoldedTable {
        columns: column_of_byte,
        rows: folder.stored.into(),
        starts: starts.into(),
        first_guesses,
        other_guesses,
        by_bytes: OnceLock::new(),
    }
}

/// Bytes that behave alike.
#[derive(Clone, PartialEq)]
enum Column {
    /// They begin the characters of these classes.
    First { classes: Vec<CharClassId>, is_newline: bool, is_wide: bool },
    /// They go on with a character, or are never UTF-8 and so never reach the table.
    Continuation,
}

/// The columns, and the number of each byte's column.
fn columns(classes: &CharClasses) -> (Vec<Column>, [u8; 256]) {
    let mut columns = Vec::new();
    let column_of_byte = std::array::from_fn(|byte| {
        let column = column(classes, byte as u32);
        let index = columns.iter().position(|known| *known == column).unwrap_or_else(|| {
            columns.push(column);
            columns.len() - 1
        });
        index as u8
    });
    (columns, column_of_byte)
}

fn column(classes: &CharClasses, byte: u32) -> Column {
    let is_wide = classes.alphabet() == Alphabet::Unicode && byte >= 128;
    let Some(characters) = (if is_wide { begun_by(byte) } else { Some(byte..=byte) }) else {
        return Column::Continuation;
    };
    let runs = classes.runs().iter().filter(|(first, _)| characters.contains(first));
    let mut found: Vec<_> = runs.map(|&(_, class)| class).collect();
    found.push(classes.class_of(*characters.start()));
    found.sort_unstable();
    found.dedup();
    Column::First { classes: found, is_newline: byte == u32::from(b'\n'), is_wide }
}

/// The characters whose UTF-8 has several bytes, of which `byte` is the first.
fn begun_by(byte: u32) -> Option<RangeInclusive<u32>> {
    let (bits, later_bits, least) = match byte {
        0xC2..=0xDF => (byte & 0x1F, 6, 0x80),
        0xE0..=0xEF => (byte & 0x0F, 12, 0x800),
        0xF0..=0xF4 => (byte & 0x07, 18, 0x1_0000),
        _ => return None,
    };
    let last = ((bits + 1) << later_bits) - 1;
    Some((bits << later_bits).max(least)..=last.min(u32::from(char::MAX)))
}

/// All that a row knows of the text before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Node {
    /// `None` where the table had no room even for that.
    scanner_state: Option<u32>,
    /// `None` before a symbol, and in one that is left to the plain engine.
    state: Option<StateId>,
    /// Whether the last byte began a symbol.
    is_flagged: bool,
    /// Whether the last byte ended a line; always false in a spec without `^`.
    is_at_line_start: bool,
}

/// What a state does on the characters of a column.
enum Move {
    To(StateId),
    Nowhere,
    /// They do not all do the same.
    Unsure,
}

struct Folder<'a> {
    automaton: &'a Automaton,
    tables: &'a Tables,
    columns: Vec<Column>,
    has_anchors: bool,
    /// For each state, whether a character of several bytes leads to it.
    follows_wide: Vec<bool>,
    /// For each scanner state, the first other one that pushes it.
    pushers: Vec<Option<u32>>,
    /// For each scanner state, whether a rule leads out of it.
    can_leave: Vec<bool>,
    /// What becomes [`FoldedTable::rows`].
    stored: Vec<u16>,
    /// The rows in order of discovery.
    nodes: Vec<(Node, Row)>,
    rows: HashMap<Node, Row>,
}

impl<'a> Folder<'a> {
    fn new(automaton: &'a Automaton, tables: &'a Tables, columns: Vec<Column>) -> Self {
        let mut folder = Self {
            automaton,
            tables,
            has_anchors: tables.starts.iter().any(|[inside, at_start]| inside != at_start),
            follows_wide: follows_wide(automaton, &columns),
            columns,
            pushers: vec![None; tables.starts.len()],
            can_leave: vec![false; tables.starts.len()],
            stored: Vec::new(),
            nodes: Vec::new(),
            rows: HashMap::default(),
        };
        for is_flagged in [false, true] {
            folder.row(Node { is_flagged, ..Node::default() });
        }
        folder
    }

    /// The rows before a symbol. They and their flagged twins are the first to get room.
    fn start_rows(&mut self, scanner_state: u32) -> [Row; 2] {
        [false, self.has_anchors].map(|is_at_line_start| {
            let node =
                Node { scanner_state: Some(scanner_state), is_at_line_start, ..Node::default() };
            self.row(Node { is_flagged: true, ..node });
            self.row(node)
        })
    }

    /// The row of `node`. If the table is full, that of a node that knows less.
    fn row(&mut self, node: Node) -> Row {
        if let Some(&row) = self.rows.get(&node) {
            return row;
        }
        let start = self.nodes.len() * ROW_SPACING + usize::from(node.is_flagged);
        let Ok(row) = Row::try_from(start) else {
            let stuck = self.rows.get(&Node { state: None, ..node });
            return *stuck
                .unwrap_or(&self.rows[&Node { is_flagged: node.is_flagged, ..Node::default() }]);
        };
        self.nodes.push((node, row));
        self.rows.insert(node, row);
        row
    }

    fn fill_rows(&mut self) {
        let mut done = 0;
        while let Some(&(node, row)) = self.nodes.get(done) {
            let rule = node.state.map_or(NO_RULE, |state| winner(&self.automaton.dfa, state));
            self.stored.extend([row, outcome(rule, &self.tables.rules[rule as usize])]);
            let restart_in = node.scanner_state.map(|state| self.scanner_state_after(state, rule));
            // Neighbouring columns mostly lead to the same node, which then need not be hashed.
            let mut latest = (node, row);
            for index in 0..self.columns.len() {
                let next = self.next(node, restart_in, &self.columns[index]);
                if next != latest.0 {
                    latest = (next, self.row(next));
                }
                self.stored.push(latest.1);
            }
            done += 1;
        }
    }

    fn next(&self, node: Node, restart_in: Option<u32>, column: &Column) -> Node {
        let &Column::First { ref classes, is_newline, .. } = column else {
            let state = node.state.filter(|state| self.follows_wide[state.index()]);
            return Node { state, is_flagged: false, is_at_line_start: false, ..node };
        };
        let next =
            Node { is_flagged: false, is_at_line_start: is_newline && self.has_anchors, ..node };
        match node.state.map_or(Move::Nowhere, |state| self.step(state, classes)) {
            Move::To(state) => Node { state: Some(state), ..next },
            Move::Unsure => Node { state: None, ..next },
            Move::Nowhere => {
                let state = restart_in.and_then(|scanner_state| {
                    let starts = self.tables.starts[scanner_state as usize];
                    match self.step(StateId(starts[usize::from(node.is_at_line_start)]), classes) {
                        Move::To(state) => Some(state),
                        Move::Nowhere | Move::Unsure => None,
                    }
                });
                Node { scanner_state: restart_in, state, is_flagged: true, ..next }
            }
        }
    }

    fn step(&self, state: StateId, classes: &[CharClassId]) -> Move {
        let next = self.automaton.dfa.next(state, classes[0]);
        if classes[1..].iter().any(|&class| self.automaton.dfa.next(state, class) != next) {
            return Move::Unsure;
        }
        next.map_or(Move::Nowhere, Move::To)
    }

    /// The scanner state after a symbol of `rule`. What `pop` returns to can only be guessed.
    fn scanner_state_after(&mut self, before: u32, rule: u32) -> u32 {
        let mut state = before;
        for &switch in self.tables.rules[rule as usize].switches.iter() {
            // Breadth first, the row that pushes a state is met before most that pop it.
            if let Switch::Push(pushed) = switch
                && pushed != state
            {
                self.pushers[pushed as usize].get_or_insert(state);
            }
            state = match switch {
                Switch::Begin(next) | Switch::Push(next) => next,
                Switch::Pop => self.pushers[state as usize].unwrap_or(0),
            };
        }
        self.can_leave[before as usize] |= state != before;
        state
    }

    /// The likeliest scanner state some way further on: a state that can be left is mostly a short
    /// excursion, such as a comment.
    fn home(&self, scanner_state: u32) -> u32 {
        if self.can_leave[scanner_state as usize] { 0 } else { scanner_state }
    }
}

fn follows_wide(automaton: &Automaton, columns: &[Column]) -> Vec<bool> {
    let dfa = &automaton.dfa;
    let mut follows = vec![false; dfa.state_count()];
    for column in columns {
        if let Column::First { classes, is_wide: true, .. } = column {
            for next in dfa.states().filter_map(|state| dfa.next(state, classes[0])) {
                follows[next.index()] = true;
            }
        }
    }
    follows
}

fn outcome(number: u32, rule: &Rule) -> u16 {
    let fitting = |number: u32| u16::try_from(number).ok().filter(|&number| number < SKIP - APPLY);
    if number == NO_RULE || rule.split.is_some() {
        STUCK
    } else if !rule.switches.is_empty() {
        fitting(number).map_or(STUCK, |number| APPLY + number)
    } else if rule.skip {
        SKIP
    } else {
        fitting(rule.class).unwrap_or(STUCK)
    }
}
