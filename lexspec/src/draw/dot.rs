//! A [`Graph`] in, Graphviz's DOT language out. Graphviz does the layout.

use super::graph::{Edge, Graph, Kind, Node, Shape};
use super::text::visible;

const HIGHLIGHT: &str = "color=\"#c2570c\", penwidth=2";

/// Writes `graph` as DOT, whatever its size.
pub fn dot(graph: &Graph) -> String {
    let mut out = format!("digraph \"{}\" {{\n", escape(&graph.title, " "));
    out += match graph.kind {
        Kind::Automaton => "  rankdir=LR;\n",
        Kind::FlowGraph => "  node [fontname=monospace];\n",
        Kind::Tree => "  ordering=out;\n  edge [arrowhead=none];\n",
    };
    for (index, node) in graph.nodes.iter().enumerate() {
        out += &statement(&format!("n{index}"), &node_attributes(node));
    }
    for (index, start) in graph.starts.iter().enumerate() {
        let label = escape(&start.label, "\\n");
        out += &format!("  start{index} [shape=none, width=0, label=\"{label}\"];\n");
        out += &format!("  start{index} -> n{};\n", start.node.index());
    }
    for edge in &graph.edges {
        let ends = format!("n{} -> n{}", edge.from.index(), edge.to.index());
        out += &statement(&ends, &edge_attributes(edge));
    }
    out + "}\n"
}

fn statement(subject: &str, attributes: &[String]) -> String {
    if attributes.is_empty() {
        format!("  {subject};\n")
    } else {
        format!("  {subject} [{}];\n", attributes.join(", "))
    }
}

fn node_attributes(node: &Node) -> Vec<String> {
    let shape = match node.shape {
        Shape::State => "circle",
        Shape::Accepting => "doublecircle",
        Shape::Plain => "plaintext",
        Shape::Leaf => "box, style=rounded",
        Shape::Block => "box",
    };
    let mut attributes = vec![format!("shape={shape}")];
    let (label, caption) = (&node.label, &node.caption);
    let label = match node.shape {
        Shape::Block => escape(&join_lines(caption, label), "\\l") + "\\l",
        Shape::Plain | Shape::Leaf => escape(&join_lines(label, caption), "\\n"),
        Shape::State | Shape::Accepting => escape(label, "\\n"),
    };
    attributes.push(format!("label=\"{label}\""));
    if matches!(node.shape, Shape::State | Shape::Accepting) && !caption.is_empty() {
        attributes.push(format!("xlabel=\"{}\"", escape(caption, "\\n")));
    }
    attributes.extend(node.highlighted.then(|| HIGHLIGHT.to_owned()));
    attributes
}

fn edge_attributes(edge: &Edge) -> Vec<String> {
    let label = || format!("label=\"{}\"", escape(&edge.label, "\\n"));
    let attributes = [
        (!edge.label.is_empty()).then(label),
        edge.dashed.then(|| "style=dashed".to_owned()),
        edge.highlighted.then(|| HIGHLIGHT.to_owned()),
    ];
    attributes.into_iter().flatten().collect()
}

fn join_lines(upper: &str, lower: &str) -> String {
    let lines: Vec<&str> = upper.lines().chain(lower.lines()).collect();
    lines.join("\n")
}

/// Makes `text` fit between quotes. Graphviz reads both backslash escapes and HTML entities there.
fn escape(text: &str, line_break: &str) -> String {
    let escape_line = |line| {
        let line = visible(line).replace('\\', "\\\\");
        line.replace('"', "\\\"").replace('&', "&amp;")
    };
    let lines: Vec<String> = text.lines().map(escape_line).collect();
    lines.join(line_break)
}
