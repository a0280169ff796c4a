//! `scan --trace`: each step of the automaton, each backing up, and why the winner won.
//!
//! The plain engine finds each symbol. Its run is then retold on the minimal automaton, whose
//! states have the numbers that `show --stage min` prints. That automaton knows only winners, so a
//! second one runs beside it, which knows every rule that matches.

use std::cell::Cell;
use std::io::{self, Write};

use lexspec::internal::automata::{Automaton, CharClassId, StateId};
use lexspec::internal::diagnostic::counted;
use lexspec::internal::runtime::alphabet::Alphabet;
use lexspec::internal::runtime::compressed::CompressedTable;
use lexspec::internal::runtime::plain::{Engine, Found, Window};
use lexspec::internal::runtime::tables::{Run, Steps, Tables};
use lexspec::internal::spec::{Action, RuleId, ScannerStateId, Spec};

use super::place::Place;
use super::printer::{Printer, Quoted};

/// Makes an engine skip nothing, and give the number of the rule in place of its class.
pub(super) fn telling_rules(mut tables: Tables) -> Tables {
    for (number, rule) in (0..).zip(tables.rules.to_mut()) {
        (rule.class, rule.skip) = (number, false);
    }
    tables
}

/// Steps that note how far the engine has read.
#[derive(Clone, Copy)]
pub(super) struct Watched<'a> {
    pub(super) steps: &'a CompressedTable,
    pub(super) furthest: &'a Cell<Option<usize>>,
}

impl Steps for Watched<'_> {
    fn advance(self, alphabet: &Alphabet, text: &[u8], limit: usize, run: Run) -> Run {
        let run = self.steps.advance(alphabet, text, limit, run);
        self.furthest.set(self.furthest.get().max(Some(run.position)));
        run
    }
}

pub(super) struct Trace<'a> {
    spec: &'a Spec,
    class_names: &'a [&'a str],
    /// The line of the spec on which each rule stands.
    rule_lines: Vec<usize>,
    minimal: &'a Automaton,
    with_losers: &'a Automaton,
    alphabet: &'a Alphabet,
    furthest: &'a Cell<Option<usize>>,
    place: Place,
}

/// What the retelling of a run has met.
#[derive(Default)]
struct Story<'a> {
    /// The characters read.
    length: usize,
    /// The rules of the latest accepting state, and the characters read up to it.
    longest: Option<(&'a [RuleId], usize)>,
    /// The same for the latest one before it in which another rule won.
    runner_up: Option<(RuleId, usize)>,
    /// Whether the engine stopped because it remembered the rest.
    was_cut_short: bool,
}

impl Printer for Trace<'_> {
    fn print_window(
        &mut self,
        out: &mut impl Write,
        engine: &mut impl Engine,
        window: &Window<'_>,
        mut observe: impl FnMut(Found),
    ) -> io::Result<()> {
        loop {
            let before = ScannerStateId(engine.states().current.state);
            let Some(found) = engine.next(window) else {
                self.place.advance(window, engine.position());
                return Ok(());
            };
            observe(found);
            let place = self.place.advance(window, found.start);
            writeln!(out, "at {place}, in {}", self.state_name(before))?;
            let furthest = self.furthest.take().unwrap_or(window.text.len());
            let story = self.retell(out, window, before, found.start, furthest)?;
            let rule = found.class.checked_sub(1).map(RuleId);
            self.explain(out, &story, rule)?;
            let after = ScannerStateId(engine.states().current.state);
            self.conclude(out, &window.text[found.start..found.end], rule, after)?;
        }
    }
}

impl<'a> Trace<'a> {
    pub(super) fn new(
        source: &[u8],
        spec: &'a Spec,
        class_names: &'a [&'a str],
        [minimal, with_losers]: [&'a Automaton; 2],
        tables: &'a Tables,
        furthest: &'a Cell<Option<usize>>,
    ) -> Self {
        let line_ends: Vec<_> =
            (0..source.len()).filter(|&offset| source[offset] == b'\n').collect();
        let line_of = |offset| 1 + line_ends.partition_point(|&end| end < offset);
        let rule_lines = spec.rules.iter().map(|rule| line_of(rule.pattern.span.start)).collect();
        let (alphabet, place) = (&tables.alphabet, Place::start(&tables.alphabet));
        Self { spec, class_names, rule_lines, minimal, with_losers, alphabet, furthest, place }
    }

    /// Prints the steps from `position` to `furthest`, and why there are no more.
    fn retell(
        &self,
        out: &mut impl Write,
        window: &Window<'_>,
        scanner_state: ScannerStateId,
        mut position: usize,
        furthest: usize,
    ) -> io::Result<Story<'a>> {
        let mut story = Story::default();
        let automata = [self.minimal, self.with_losers];
        let mut states =
            automata.map(|automaton| automaton.start(scanner_state, self.place.column == 1));
        while position < window.text.len() {
            let end = self.alphabet.after(window.text, position);
            let (from, character) = (states[0].0, Quoted(&window.text[position..end]));
            let Some(next) = self.step(states, &window.text[position..end]) else {
                return writeln!(out, "  {from} has no step on {character}").map(|()| story);
            };
            if position >= furthest {
                story.was_cut_short = true;
                let line = format!(
                    "an earlier run was in {from} at this place, and this one would end as it did"
                );
                return writeln!(out, "  {line}").map(|()| story);
            }
            (states, position) = (next, end);
            let accepted = self.with_losers.dfa.accepted(states[1]);
            story.step(accepted);
            let names: Vec<_> = accepted.iter().map(|&rule| self.spec.rule_name(rule)).collect();
            let remark = if names.is_empty() { "" } else { "  accepts " };
            writeln!(out, "  {from} --{character}--> {}{remark}{}", states[0].0, names.join(", "))?;
        }
        if window.is_last && self.minimal.dfa.transitions(states[0]).next().is_some() {
            writeln!(out, "  the input ends")?;
        }
        Ok(story)
    }

    fn step(&self, states: [StateId; 2], character: &[u8]) -> Option<[StateId; 2]> {
        // Both automata are built from the same patterns, and so have the same character classes.
        let class = CharClassId::new(self.alphabet.read(character, 0)?.0);
        Some([
            self.minimal.dfa.next(states[0], class)?,
            self.with_losers.dfa.next(states[1], class)?,
        ])
    }

    /// Prints the backing up, and why the winner won.
    fn explain(
        &self,
        out: &mut impl Write,
        story: &Story<'_>,
        rule: Option<RuleId>,
    ) -> io::Result<()> {
        if let Some(rule) = rule.filter(|&rule| story.was_cut_short && self.has_context(rule)) {
            return writeln!(out, "  {} wins: the longest match", self.rule_name(rule));
        }
        let length = story.longest.map_or(1, |(_, length)| length);
        if story.length > length {
            writeln!(out, "  back up {}", counted(story.length - length, "character"))?;
        }
        let Some((&[winner, ref losers @ ..], _)) = story.longest else {
            return writeln!(out, "  no rule matches: one character is taken as it is");
        };
        write!(
            out,
            "  {} wins: the longest match, {}",
            self.rule_name(winner),
            counted(length, "character")
        )?;
        if let Some((rule, length)) = story.runner_up.filter(|(rule, _)| !losers.contains(rule)) {
            write!(out, "; {} matches only {length}", self.rule_name(rule))?;
        }
        if !losers.is_empty() {
            let names: Vec<_> = losers.iter().map(|&rule| self.rule_name(rule)).collect();
            write!(out, "; as long as {}, but the earlier rule", names.join(" and "))?;
        }
        writeln!(out)
    }

    /// Prints what the winner does, and its symbol.
    fn conclude(
        &self,
        out: &mut impl Write,
        text: &[u8],
        rule: Option<RuleId>,
        after: ScannerStateId,
    ) -> io::Result<()> {
        if rule.is_some_and(|rule| self.has_context(rule)) {
            writeln!(out, "  its trailing context goes back to the input")?;
        }
        let rule = rule.map(|rule| self.spec.rule(rule));
        let actions = rule.map_or(&[][..], |rule| &rule.actions);
        if actions.iter().any(|&action| action != Action::Skip) {
            writeln!(out, "  scanning goes on in {}", self.state_name(after))?;
        }
        let class =
            self.class_names[rule.map_or(self.spec.classes.len(), |rule| rule.class.index())];
        let prefix = if actions.contains(&Action::Skip) { "  skipped: " } else { "" };
        writeln!(out, "{prefix}{class}({})", Quoted(text))
    }

    fn has_context(&self, rule: RuleId) -> bool {
        self.minimal.splits[rule.index()].is_some()
    }

    fn rule_name(&self, rule: RuleId) -> String {
        format!("{} (line {})", self.spec.rule_name(rule), self.rule_lines[rule.index()])
    }

    fn state_name(&self, state: ScannerStateId) -> &str {
        &self.spec.states[state.index()].name
    }
}

impl<'a> Story<'a> {
    fn step(&mut self, accepted: &'a [RuleId]) {
        self.length += 1;
        let Some(&winner) = accepted.first() else {
            return;
        };
        if let Some((earlier, length)) = self.longest.filter(|(earlier, _)| earlier[0] != winner) {
            self.runner_up = Some((earlier[0], length));
        }
        self.longest = Some((accepted, self.length));
    }
}
