//! `--emit parse-tree`, `ast` and `typed`: three trees, printed in one way.
//!
//! Each is first flattened into an [`Outline`], its nodes in preorder. Nothing here recurses: the
//! tree of a long sum is as deep as the sum is long.

pub(crate) mod ast;
pub(crate) mod derivation;
pub(crate) mod typed;

use std::io::{self, Write};

use lexspec::internal::draw::{self, Edge, Graph, NodeId, Shape};
use serde_json::json;

use super::span_json;
use crate::source::{Source, Span};

/// Below this depth, text gives the depth as a number instead of indenting further.
const MAX_INDENTED_DEPTH: usize = 40;

/// A tree's nodes in preorder. The first is `program`.
pub(crate) struct Outline {
    title: &'static str,
    pub(crate) rows: Vec<Row>,
}

pub(crate) struct Row {
    pub(crate) node: Node,
    pub(crate) depth: usize,
    is_last_child: bool,
}

pub(crate) struct Node {
    /// What sort of node it is, such as `binary`.
    kind: &'static str,
    /// What stands for it in text and pictures, such as `*`.
    label: String,
    ty: Option<String>,
    pub(crate) span: Span,
}

impl Node {
    fn new(kind: &'static str, label: impl Into<String>, span: Span) -> Self {
        Self { kind, label: label.into(), ty: None, span }
    }

    /// A node whose kind says it all.
    fn plain(kind: &'static str, span: Span) -> Self {
        Self::new(kind, kind, span)
    }

    fn typed(self, ty: impl ToString) -> Self {
        Self { ty: Some(ty.to_string()), ..self }
    }

    /// As in `a : int`.
    pub(crate) fn text(&self) -> String {
        self.ty.as_ref().map_or_else(|| self.label.clone(), |ty| format!("{} : {ty}", self.label))
    }
}

impl Outline {
    /// Walks down from `items`. `expand` describes one part, and lists the parts below it.
    fn of_program<Part>(
        title: &'static str,
        source: &Source,
        items: impl Iterator<Item = Part>,
        mut expand: impl FnMut(Part, &mut Vec<Part>) -> Node,
    ) -> Self {
        let program = Node::plain("program", Span::new(0, source.text().len() as u32));
        let mut rows = vec![Row { node: program, depth: 0, is_last_child: true }];
        let (mut children, mut waiting): (Vec<_>, _) = (items.collect(), Vec::new());
        let mut depth = 0;
        loop {
            let last_first = children.drain(..).rev().enumerate();
            waiting.extend(last_first.map(|(index, part)| (part, depth + 1, index == 0)));
            let Some((part, part_depth, is_last_child)) = waiting.pop() else { break };
            depth = part_depth;
            rows.push(Row { node: expand(part, &mut children), depth, is_last_child });
        }
        Self { title, rows }
    }

    pub(crate) fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        // For each level above the current node, the line that passes it, or blanks.
        let mut guides: Vec<&str> = Vec::new();
        for &Row { ref node, depth, is_last_child } in &self.rows {
            guides.truncate(depth.saturating_sub(1));
            guides
                .iter()
                .take(MAX_INDENTED_DEPTH)
                .try_for_each(|it| out.write_all(it.as_bytes()))?;
            match depth {
                0 => {}
                1..=MAX_INDENTED_DEPTH => {
                    write!(out, "{}", if is_last_child { "└─ " } else { "├─ " })?
                }
                _ => write!(out, "(depth {depth}) ")?,
            }
            writeln!(out, "{}", node.text())?;
            guides.push(if is_last_child { "   " } else { "│  " });
        }
        Ok(())
    }

    pub(crate) fn json(&self, source: &Source, out: &mut dyn Write) -> io::Result<()> {
        for (index, Row { node, depth, .. }) in self.rows.iter().enumerate() {
            write!(out, "{{\"kind\":{},\"label\":{}", json!(node.kind), json!(node.label))?;
            if let Some(ty) = &node.ty {
                write!(out, ",\"type\":{}", json!(ty))?;
            }
            write!(out, ",\"span\":{},\"children\":[", span_json(source, node.span))?;
            let next_depth = self.rows.get(index + 1).map(|next| next.depth);
            let ended = (depth + 1).saturating_sub(next_depth.unwrap_or(0));
            write!(out, "{}", "]}".repeat(ended))?;
            if next_depth.is_some() {
                writeln!(out, "{}", if ended > 0 { "," } else { "" })?;
            }
        }
        Ok(())
    }

    pub(crate) fn graph(&self) -> Graph {
        let mut graph = Graph::new(draw::Kind::Tree, self.title);
        let mut ancestors: Vec<NodeId> = Vec::new();
        for (index, Row { node, depth, .. }) in self.rows.iter().enumerate() {
            let is_leaf = self.rows.get(index + 1).is_none_or(|next| next.depth <= *depth);
            let drawn =
                draw::Node::new(if is_leaf { Shape::Leaf } else { Shape::Plain }, &node.label);
            let id = graph.add_node(drawn.caption(node.ty.as_deref().unwrap_or_default()));
            ancestors.truncate(*depth);
            if let Some(&parent) = ancestors.last() {
                graph.add_edge(Edge::new(parent, id));
            }
            ancestors.push(id);
        }
        graph
    }
}

/// The text of a symbol as it was written, but with nothing in it that a terminal would act on.
fn spelling(source: &Source, span: Span) -> String {
    lexspec::internal::diagnostic::escape(span.text(source.text()).as_bytes())
}
