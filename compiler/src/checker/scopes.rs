//! What each name means at the current place of the program.
//!
//! Names are small numbers, so the innermost binding of each sits in a vector and a look-up is
//! one index. A declaration pushes the binding that it hides; leaving a block pops them again.

use super::table::{Callee, DeclarationId};
use crate::ids::IdVec;
use crate::parser::ast::{Identifier, Name};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entity {
    Variable(DeclarationId),
    Function(Callee),
    /// A declaration with an error. Its uses are passed over in silence.
    Error,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Binding {
    pub(super) entity: Entity,
    /// The name in the declaration.
    pub(super) span: Span,
    depth: usize,
}

// ANCHOR: scopes
#[derive(Default)]
pub(super) struct Scopes {
    innermost: IdVec<Name, Option<Binding>>,
    /// For each declaration in an open scope: its name, and the binding that it hides.
    hidden: Vec<(Name, Option<Binding>)>,
    /// For each open block: how long `hidden` was at its start.
    blocks: Vec<usize>,
}

impl Scopes {
    pub(super) fn enter(&mut self) {
        self.blocks.push(self.hidden.len());
    }

    pub(super) fn leave(&mut self) {
        let start = self.blocks.pop().unwrap_or_default();
        for (name, binding) in self.hidden.drain(start..).rev() {
            self.innermost[name] = binding;
        }
    }

    pub(super) fn bind(&mut self, Identifier { name, span }: Identifier, entity: Entity) {
        let binding = Binding { entity, span, depth: self.depth() };
        self.hidden.push((name, self.innermost.slot(name).replace(binding)));
    }

    #[inline]
    pub(super) fn look_up(&mut self, name: Name) -> Option<&Binding> {
        self.innermost.slot(name).as_ref()
    }
    // ANCHOR_END: scopes

    /// The binding of `name` in the innermost scope alone.
    pub(super) fn look_up_here(&mut self, name: Name) -> Option<Binding> {
        self.look_up(name).copied().filter(|binding| binding.depth == self.depth())
    }

    /// How many blocks are open. The top level has depth 0.
    pub(super) fn depth(&self) -> usize {
        self.blocks.len()
    }

    /// The visible bindings, the latest first.
    pub(super) fn visible(&self) -> impl Iterator<Item = Binding> {
        self.hidden.iter().rev().filter_map(|&(name, _)| self.innermost[name])
    }
}
