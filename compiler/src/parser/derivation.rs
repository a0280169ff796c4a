//! The parse tree: the concrete derivation, with every symbol and every nonterminal.
//!
//! No later phase needs it, so it is recorded only on request. It grows bottom-up: each symbol
//! becomes a leaf, and a finished nonterminal adopts the nodes made since it began.

use crate::ids::{IdVec, define_id};
use crate::source::Span;

define_id!(NodeId);

#[derive(Debug, Default)]
pub(crate) struct Derivation {
    pub(crate) nodes: IdVec<NodeId, Node>,
    /// The nodes that have no parent yet. In the end, the children of `program`.
    pub(crate) roots: Vec<NodeId>,
}

#[derive(Debug)]
pub(crate) struct Node {
    /// `None` for a symbol.
    pub(crate) nonterminal: Option<&'static str>,
    pub(crate) span: Span,
    pub(crate) children: Vec<NodeId>,
}

impl Derivation {
    #[cold]
    pub(super) fn leaf(&mut self, span: Span) {
        self.roots.push(self.nodes.push(Node { nonterminal: None, span, children: Vec::new() }));
    }

    /// Makes the parent of all parentless nodes within `span`.
    #[cold]
    pub(super) fn adopt(&mut self, nonterminal: &'static str, span: Span) {
        let first = self.roots.partition_point(|&root| self.nodes[root].span.start < span.start);
        let children = self.roots.split_off(first);
        self.roots.push(self.nodes.push(Node { nonterminal: Some(nonterminal), span, children }));
    }
}
