//! The outline of the parse tree: a node for each nonterminal, and a leaf for each symbol.

use super::{Node, Outline, spelling};
use crate::parser::derivation::Derivation;
use crate::source::Source;

pub(crate) fn outline(derivation: &Derivation, source: &Source) -> Outline {
    Outline::of_program("parse tree", source, derivation.roots.iter(), |&id, children| {
        let node = &derivation.nodes[id];
        children.extend(&node.children);
        match node.nonterminal {
            Some(nonterminal) => Node::new("nonterminal", nonterminal, node.span),
            None => Node::new("symbol", spelling(source, node.span), node.span),
        }
    })
}
