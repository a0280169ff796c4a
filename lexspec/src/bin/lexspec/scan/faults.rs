//! The errors in the input: characters that no rule matches, and an end in the wrong state.

use std::process::ExitCode;

use lexspec::internal::diagnostic::counted;
use lexspec::internal::pattern::Dialect;
use lexspec::internal::runtime::plain::{Engine, Found, Window};
use lexspec::internal::runtime::tables::{NO_RULE, Tables};
use lexspec::internal::spec::Spec;

use super::place::Place;
use super::printer::Quoted;
use crate::failure::tell;

/// So many unmatched characters get a message each.
const MOST_MESSAGES: usize = 10;

pub(super) struct Faults<'a> {
    input_name: &'a str,
    spec: &'a Spec,
    /// The class of an unmatched character, if that is an error.
    error_class: Option<u32>,
    unmatched: usize,
    /// Those in the window that are to get a message.
    untold: Vec<Found>,
    /// Where the text begins that has not been looked at.
    place: Place,
    /// Where each scanner state on the stack was entered, the current one last.
    entries: Vec<Place>,
}

impl<'a> Faults<'a> {
    pub(super) fn new(input_name: &'a str, spec: &'a Spec, tables: &Tables) -> Self {
        let place = Place::start(&tables.alphabet);
        let error_class =
            (spec.dialect != Dialect::Lex).then_some(tables.rules[NO_RULE as usize].class);
        Self {
            input_name,
            spec,
            error_class,
            unmatched: 0,
            untold: Vec::new(),
            place,
            entries: vec![place],
        }
    }

    #[inline]
    pub(super) fn note(&mut self, found: Found) {
        if Some(found.class) == self.error_class {
            self.note_unmatched(found);
        }
    }

    #[cold]
    fn note_unmatched(&mut self, found: Found) {
        self.unmatched += 1;
        if self.unmatched <= MOST_MESSAGES {
            self.untold.push(found);
        }
    }

    /// Takes from the window's text what the messages need of it.
    pub(super) fn leave_window(&mut self, engine: &impl Engine, window: &Window<'_>) {
        let mut place = self.place;
        for found in self.untold.drain(..) {
            let complaint = complaint(&window.text[found.start..found.end]);
            tell(&format!(
                "{}:{}: error: {complaint}\n",
                self.input_name,
                place.advance(window, found.start)
            ));
        }
        // The offsets on the stack ascend, so those of this window are its top.
        let states = engine.states();
        let visits = || std::iter::once(&states.current).chain(states.below.iter().rev());
        let new: Vec<_> = visits().take_while(|visit| visit.entered >= self.place.offset).collect();
        self.entries.truncate(states.below.len() + 1 - new.len());
        for visit in new.iter().rev() {
            self.entries.push(self.place.advance(window, visit.entered - window.offset));
        }
        self.place.advance(window, engine.position());
    }

    /// Prints the last messages, and gives the exit status.
    pub(super) fn finish(self, engine: &impl Engine, window: &Window<'_>) -> ExitCode {
        let name = self.input_name;
        if self.unmatched > MOST_MESSAGES {
            let more = counted(self.unmatched - MOST_MESSAGES, "more character");
            tell(&format!("{name}: error: no rule matches {more}\n"));
        }
        let unfinished = engine.unfinished(window).zip(self.entries.last());
        if let Some((visit, place)) = unfinished {
            let state = &self.spec.states[visit.state as usize].name;
            tell(&format!(
                "{name}:{place}: error: the input ends in the state `{state}`, which was entered here\n\
                 help: if it may end there, head the state `{state} (final):`\n"
            ));
        }
        if self.unmatched == 0 && unfinished.is_none() {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        }
    }
}

fn complaint(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok("\u{feff}") => {
            "no rule matches the byte-order mark; save the file without it".to_owned()
        }
        Ok(_) => format!("no rule matches {}", Quoted(bytes)),
        Err(_) => format!("{} is not UTF-8; save the file as UTF-8", Quoted(bytes)),
    }
}
