//! The changes that a pass asks for.
//!
//! They are collected, and made all at once when the pass is over. So positions stay valid while it
//! runs, and a thousand insertions cost one copy of the code.

use super::Reason;
use crate::arithmetic::Type;
use crate::ids::Id;
use crate::ir::{Function, Instruction, Label, Op, Operand, VariableId};
use crate::source::Span;

/// A change to one instruction, as the user is told of it.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub(crate) span: Span,
    pub(crate) reason: Reason,
    pub(crate) before: Op,
    /// `None` if the instruction is gone.
    pub(crate) after: Option<Op>,
}

pub(super) struct Edits<'a> {
    function: &'a Function,
    patch: Patch,
    is_explaining: bool,
}

#[derive(Default)]
pub(super) struct Patch {
    replacements: Vec<(usize, Op)>,
    removals: Vec<usize>,
    insertions: Vec<(usize, Instruction)>,
    temporaries: Vec<Type>,
    label_count: usize,
    changes: Vec<(usize, Change)>,
}

impl<'a> Edits<'a> {
    pub(super) fn new(function: &'a Function, is_explaining: bool) -> Self {
        let patch = Patch { label_count: function.label_count, ..Patch::default() };
        Self { function, patch, is_explaining }
    }

    /// The new instruction keeps the old one's place in the source.
    pub(super) fn replace(&mut self, at: usize, op: Op) {
        self.patch.replacements.push((at, op));
    }

    pub(super) fn remove(&mut self, at: usize) {
        self.patch.removals.push(at);
    }

    /// Inserts `op` before position `at`, after what has been inserted there so far. It stands for
    /// the same source as the instruction at `origin`.
    pub(super) fn insert(&mut self, at: usize, op: Op, origin: usize) {
        self.patch.insertions.push((at, Instruction { op, span: self.function.code[origin].span }));
    }

    /// Inserts a label or jump that stands for no source.
    pub(super) fn insert_unwritten(&mut self, at: usize, op: Op) {
        let start = self.function.code[at.min(self.function.code.len() - 1)].span.start;
        self.patch.insertions.push((at, Instruction { op, span: Span::new(start, start) }));
    }

    /// Tells the user what becomes of the instruction at `at`, and why.
    pub(super) fn explain(&mut self, at: usize, reason: Reason, after: Option<&Op>) {
        if self.is_explaining {
            let Instruction { op: before, span } = self.function.code[at].clone();
            self.patch.changes.push((at, Change { span, reason, before, after: after.cloned() }));
        }
    }

    /// Replaces or removes an instruction, and explains it.
    pub(super) fn change(&mut self, at: usize, reason: Reason, after: Option<Op>) {
        self.explain(at, reason, after.as_ref());
        match after {
            Some(op) => self.replace(at, op),
            None => self.remove(at),
        }
    }

    /// Replaces each variable among the operands at `at` for which `better` has an operand.
    pub(super) fn substitute(
        &mut self,
        at: usize,
        better: impl Fn(VariableId) -> Option<(Operand, Reason)>,
    ) {
        let mut reasons = Vec::new();
        let op = self.function.code[at].op.with_operands(|variable| {
            let (operand, reason) = better(variable)?;
            reasons.push(reason);
            Some(operand)
        });
        reasons.dedup();
        if let Some(last) = reasons.pop() {
            // A call may have any number of arguments, and each explanation shows them all.
            reasons.into_iter().take(2).for_each(|reason| self.explain(at, reason, Some(&op)));
            self.change(at, last, Some(op));
        }
    }

    /// Turns the branch at `at`, whose test always gives `holds`, into a jump or nothing.
    pub(super) fn decide_branch(&mut self, at: usize, holds: bool, reason: Reason) {
        if let Op::Branch { when, target, .. } = self.function.code[at].op {
            self.change(at, reason, (holds == when).then_some(Op::Jump(target)));
        }
    }

    pub(super) fn new_temporary(&mut self, ty: Type) -> VariableId {
        self.patch.temporaries.push(ty);
        VariableId::new(self.function.variables.len() + self.patch.temporaries.len() - 1)
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.patch.label_count += 1;
        Label::new(self.patch.label_count - 1)
    }

    /// `None` if nothing is to change.
    pub(super) fn finish(self) -> Option<Patch> {
        let Patch { replacements, removals, insertions, .. } = &self.patch;
        (replacements.len() + removals.len() + insertions.len() > 0).then_some(self.patch)
    }
}

impl Patch {
    /// Makes the changes, and returns their explanations in the order of the code.
    pub(super) fn apply(mut self, function: &mut Function) -> Vec<Change> {
        function.label_count = self.label_count;
        for ty in self.temporaries {
            function.new_temporary(ty);
        }
        for (at, op) in self.replacements {
            function.code[at].op = op;
        }
        if !self.removals.is_empty() || !self.insertions.is_empty() {
            splice(&mut function.code, &self.removals, self.insertions);
        }
        self.changes.sort_by_key(|&(at, _)| at);
        self.changes.into_iter().map(|(_, change)| change).collect()
    }
}

fn splice(
    code: &mut Vec<Instruction>,
    removals: &[usize],
    mut insertions: Vec<(usize, Instruction)>,
) {
    let mut is_removed = vec![false; code.len()];
    removals.iter().for_each(|&at| is_removed[at] = true);
    let old = std::mem::replace(code, Vec::with_capacity(code.len() + insertions.len()));
    insertions.sort_by_key(|&(at, _)| at);
    let mut insertions = insertions.into_iter().peekable();
    for (at, instruction) in old.into_iter().enumerate() {
        while let Some((_, inserted)) = insertions.next_if(|&(place, _)| place == at) {
            code.push(inserted);
        }
        if !is_removed[at] {
            code.push(instruction);
        }
    }
    code.extend(insertions.map(|(_, inserted)| inserted));
}
