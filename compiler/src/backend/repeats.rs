//! Removes the loads, stores and moves that put a value where it already is.
//!
//! The register allocator sees one block at a time, so a block may load what the block before has
//! just left in that register. One pass numbers the values in the registers and in the slots for
//! spilled values. What it knows holds on both ways out of a branch, and ends at a call or where
//! ways join.

use super::code::{Action, Code, Line};
use super::layout::Area;
use crate::ir::Operand;
use crate::machine::{Operation, Register, Target};

#[derive(Default)]
pub(super) struct Numbering {
    /// What each place holds: first the registers, then the slots.
    contents: Vec<Content>,
    /// The latest number that has been given out.
    latest: usize,
    /// The numbers up to this one are from before a label or a call, and say nothing.
    forgotten: usize,
    /// Each change since the first fork, as the place and what it held before.
    history: Vec<(usize, Content)>,
    /// The branches that the history leads back to.
    forks: Vec<Fork>,
    /// By label, how many ways lead to it.
    ways: Vec<u32>,
}

struct Fork {
    label: Target,
    history_len: usize,
    forgotten: usize,
}

#[derive(Clone, Copy, Default)]
struct Content {
    number: usize,
    constant: Option<Operand>,
}

const FIRST_SLOT: usize = Register::COUNT + 1;

impl Numbering {
    /// `variables` is the part of the frame before the slots.
    pub(super) fn remove_repeats(&mut self, code: &mut Code, variables: Area) {
        self.forgotten = self.latest;
        self.history.clear();
        self.forks.clear();
        self.count_ways(code);
        code.body.retain(|line| !self.is_repeat(line, variables));
    }

    fn count_ways(&mut self, code: &Code) {
        self.ways.clear();
        self.ways.resize(code.label_count, 0);
        let mut falls_in = true;
        for line in &code.body {
            match (line.action, line.jump_target()) {
                (Action::Label(label), _) => self.ways[label.index()] += u32::from(falls_in),
                (_, Some(label)) => self.ways[label.index()] += 1,
                _ => {}
            }
            falls_in = line.falls_through();
        }
    }

    /// Notes what the line does, and tells whether that changes nothing.
    fn is_repeat(&mut self, line: &Line, variables: Area) -> bool {
        let (result, [first, second, _]) = (line.result.index(), line.inputs.map(Register::index));
        let slot = |address| Some(FIRST_SLOT + variables.slot_number(address)?);
        match line.action {
            Action::Machine(Operation::Move) => return self.copy(result, first),
            Action::Machine(Operation::Load(_, address)) if let Some(slot) = slot(address) => {
                return self.copy(result, slot);
            }
            Action::Machine(Operation::Store(_, address)) if let Some(slot) = slot(address) => {
                return self.copy(slot, first);
            }
            Action::Machine(Operation::LoadImmediate(value)) => {
                if self.content(result).constant == Some(value.into()) {
                    return true;
                }
                self.assign(result, Some(value.into()));
            }
            Action::Machine(Operation::Swap) => {
                let held = self.content(first);
                self.copy(first, second);
                self.set(second, held);
            }
            Action::Machine(Operation::Call(_)) => self.forgotten = self.latest,
            Action::Label(label) => self.arrive(label),
            _ if let Some(label) = line.jump_target().filter(|it| self.ways[it.index()] == 1) => {
                let (history_len, forgotten) = (self.history.len(), self.forgotten);
                self.forks.push(Fork { label, history_len, forgotten });
            }
            _ => self.assign(result, None),
        }
        false
    }

    /// If only the latest branch leads to `label`, goes back to what was known there.
    fn arrive(&mut self, label: Target) {
        self.forgotten = self.latest;
        if let Some(fork) = self.forks.pop_if(|fork| fork.label == label) {
            for (place, content) in self.history.drain(fork.history_len..).rev() {
                self.contents[place] = content;
            }
            self.forgotten = fork.forgotten;
        }
    }

    /// Returns whether `to` has had the value before.
    fn copy(&mut self, to: usize, from: usize) -> bool {
        let (old, new) = (self.content(to), self.content(from));
        self.set(to, new);
        old.number == new.number
    }

    /// What a place holds. If that is unknown, it gets a new number.
    fn content(&mut self, place: usize) -> Content {
        if self.contents.get(place).is_none_or(|content| content.number <= self.forgotten) {
            self.assign(place, None);
        }
        self.contents[place]
    }

    fn assign(&mut self, place: usize, constant: Option<Operand>) {
        self.latest += 1;
        self.set(place, Content { number: self.latest, constant });
    }

    fn set(&mut self, place: usize, content: Content) {
        if place >= self.contents.len() {
            self.contents.resize(place + 1, Content::default());
        }
        let old = std::mem::replace(&mut self.contents[place], content);
        if !self.forks.is_empty() {
            self.history.push((place, old));
        }
    }
}
