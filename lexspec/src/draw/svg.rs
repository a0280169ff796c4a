//! A [`Graph`] in, a self-contained SVG picture out.
//!
//! The picture brings its own ground, light or dark as the reader prefers, so it reads on any page.
//! Each node, edge and start arrow is a group with its number in `data-node`, `data-edge` or
//! `data-start`. There are no ids, so any number of pictures can stand in one page.

use super::geometry::{Curve, Point, Rect, point};
use super::graph::{Graph, Kind, Node, Shape};
use super::layout::{ARROWHEAD_LENGTH, Arrow, BLOCK_PADDING, Figure, Layout, TooLarge};
use super::text::{Role, Text, escape_markup};
use super::{layered, tree};

const MARGIN: f64 = 14.0;
const FRAME_GAP: f64 = 32.0;
const STYLE: &str = include_str!("picture.css");

/// Lays `graph` out and writes it as SVG.
pub fn svg(graph: &Graph) -> Result<String, TooLarge> {
    let layout = lay_out(graph)?;
    Ok(document(&graph.title, layout.bounds(), &draw_graph(graph, &layout)))
}

/// Writes `graphs` as one SVG: each under its title, and below the one before.
pub fn svg_sheet(graphs: &[Graph]) -> Result<String, TooLarge> {
    let (mut body, mut size) = (String::new(), Point::default());
    for (index, graph) in graphs.iter().enumerate() {
        size.y += if index > 0 { FRAME_GAP } else { 0.0 };
        let heading = Text::new(&graph.title, Role::Heading);
        let title = draw_text(&heading, point(0.0, size.y + heading.size().y / 2.0));
        size.y += heading.size().y + MARGIN;
        let layout = lay_out(graph)?;
        let bounds = layout.bounds();
        body += &format!(
            "<g class=\"heading\">{title}</g>\n<g transform=\"translate({})\">\n{}</g>\n",
            pair(point(MARGIN, size.y) - bounds.top_left()),
            draw_graph(graph, &layout)
        );
        size =
            point(size.x.max(heading.size().x).max(MARGIN + bounds.size.x), size.y + bounds.size.y);
    }
    let title = graphs.last().map_or("", |result| &result.title);
    Ok(document(title, Rect::new(size * 0.5, size), &body))
}

fn draw_graph(graph: &Graph, layout: &Layout) -> String {
    let mut out = String::new();
    let has_heads = graph.kind != Kind::Tree;
    let mut arrows = layout.arrows.iter();
    for (index, (edge, arrow)) in graph.edges.iter().zip(&mut arrows).enumerate() {
        let classes = [("dashed", edge.dashed), ("lit", edge.highlighted)];
        let label = edge.label_text(graph.kind);
        let body = tooltip(&label, &edge.label) + &draw_arrow(arrow, &label, has_heads);
        out += &group("edge", index, &classes, &body);
    }
    for (index, (start, arrow)) in graph.starts.iter().zip(arrows).enumerate() {
        out += &group("start", index, &[], &draw_arrow(arrow, &start.label_text(), true));
    }
    for (index, (node, figure)) in graph.nodes.iter().zip(&layout.nodes).enumerate() {
        let shape = if node.is_sign() { "sign" } else { class_of(node.shape) };
        let classes = [(shape, true), ("lit", node.highlighted)];
        out += &group("node", index, &classes, &draw_node(node, figure));
    }
    out
}

pub(super) fn lay_out(graph: &Graph) -> Result<Layout, TooLarge> {
    if graph.kind == Kind::Tree
        && let Some(layout) = tree::lay_out(graph)?
    {
        return Ok(layout);
    }
    layered::lay_out(graph)
}

fn document(title: &str, contents: Rect, body: &str) -> String {
    let bounds = contents.grown(MARGIN);
    let (corner, size) = (bounds.top_left(), bounds.size);
    let [x, y, width, height] =
        [corner.x, corner.y, size.x, size.y].map(|value| number(value.round()));
    let title = escape_markup(title);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"picture\" role=\"img\" \
         aria-label=\"{title}\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"{x} {y} {width} {height}\" fill=\"none\" stroke=\"#26303b\" \
         font-family=\"monospace\" text-anchor=\"middle\">\n<style>\n{STYLE}</style>\n\
         <rect class=\"ground\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"8\"/>\n\
         {body}</svg>\n"
    )
}

fn group(part: &str, index: usize, classes: &[(&str, bool)], body: &str) -> String {
    let chosen = classes.iter().filter(|(_, chosen)| *chosen).map(|(class, _)| *class);
    let classes = [part].into_iter().chain(chosen).collect::<Vec<_>>().join(" ");
    format!("<g class=\"{classes}\" data-{part}=\"{index}\">{body}</g>\n")
}

fn class_of(shape: Shape) -> &'static str {
    match shape {
        Shape::State => "state",
        Shape::Accepting => "accepting",
        Shape::Plain => "plain",
        Shape::Leaf => "leaf",
        Shape::Block => "block",
    }
}

fn draw_node(node: &Node, figure: &Figure) -> String {
    let (label, caption, outline) = (node.label_text(), node.caption_text(), figure.outline);
    let mut out = tooltip(&label, &node.label) + &draw_outline(outline);
    match node.shape {
        Shape::State | Shape::Accepting => {
            if node.shape == Shape::Accepting {
                out += &draw_outline(outline.grown(-3.5));
            }
            out += &draw_text(&label, outline.center);
            out.extend(figure.caption.map(|room| draw_text(&caption, room.center)));
        }
        Shape::Plain | Shape::Leaf => {
            out += &draw_text(&label, outline.center - point(0.0, caption.size().y / 2.0));
            out += &draw_text(&caption, outline.center + point(0.0, label.size().y / 2.0));
        }
        Shape::Block => out += &draw_block_text(&caption, &label, outline),
    }
    out
}

fn draw_block_text(heading: &Text, code: &Text, outline: Rect) -> String {
    let (corner, far) = (outline.top_left(), outline.bottom_right());
    let heading_middle = corner.y + BLOCK_PADDING.y + heading.size().y / 2.0;
    let code_middle = far.y - BLOCK_PADDING.y - code.size().y / 2.0;
    let mut out = draw_text(heading, point(corner.x + BLOCK_PADDING.x, heading_middle));
    if !heading.lines.is_empty() && !code.lines.is_empty() {
        let rule = point(corner.x, corner.y + heading.size().y + 2.0 * BLOCK_PADDING.y);
        out += &format!("<path class=\"rule\" d=\"M{}H{}\"/>", pair(rule), number(far.x));
    }
    out + &draw_text(code, point(corner.x + BLOCK_PADDING.x, code_middle))
}

fn draw_outline(outline: Rect) -> String {
    let Rect { center, size, radius } = outline;
    if size == point(radius, radius) * 2.0 {
        let [x, y, radius] = [center.x, center.y, radius].map(number);
        return format!("<circle class=\"outline\" cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>");
    }
    let corner = outline.top_left();
    let [x, y, width, height, radius] = [corner.x, corner.y, size.x, size.y, radius].map(number);
    format!(
        "<rect class=\"outline\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
         rx=\"{radius}\"/>"
    )
}

fn draw_arrow(arrow: &Arrow, label: &Text, has_head: bool) -> String {
    let mut curves = arrow.curves.clone();
    let head = curves.last_mut().filter(|_| has_head).map(make_room_for_head);
    let mut out = String::from("<path class=\"line\" d=\"");
    out.extend(curves.first().map(|first| format!("M{}", pair(first.0[0]))));
    for Curve([_, first, second, end]) in curves {
        out += &format!("C{} {} {}", pair(first), pair(second), pair(end));
    }
    out += "\"/>";
    out.extend(head);
    out.extend(arrow.label.map(|room| draw_text(label, room.center)));
    out
}

/// Shortens the last curve, whose stroke would blunt the tip, and gives the arrowhead.
fn make_room_for_head(last: &mut Curve) -> String {
    let tip = last.0[3];
    let behind = last.at(1.0 - (ARROWHEAD_LENGTH / last.length().max(1.0)).min(1.0) * 0.7);
    let forward = (tip - behind).unit();
    let base = tip - forward * ARROWHEAD_LENGTH;
    let notch = base + forward * 2.0;
    last.0[2] = last.0[2] + (notch - tip) * 0.5;
    last.0[3] = notch + forward;
    let corners = [tip, base + forward.left() * 3.6, notch, base - forward.left() * 3.6];
    format!("<path class=\"head\" d=\"M{}Z\"/>", corners.map(pair).join(" "))
}

/// Writes the lines of `text` with their middle at the height of `anchor`.
fn draw_text(text: &Text, anchor: Point) -> String {
    let (size, height) = (text.role.font_size(), text.role.line_height());
    // Not every renderer knows `dominant-baseline`, so the baseline is worked out here.
    let first_baseline = anchor.y - text.size().y / 2.0 + height / 2.0 + 0.35 * size;
    let class = if text.role == Role::Caption { " class=\"caption\"" } else { "" };
    let draw_line = |(index, line): (usize, &String)| {
        let [x, y] = [anchor.x, first_baseline + index as f64 * height].map(number);
        let line = escape_markup(line);
        format!("<text{class} x=\"{x}\" y=\"{y}\" font-size=\"{size}\">{line}</text>")
    };
    text.lines.iter().enumerate().map(draw_line).collect()
}

/// Shows more of a text that was cut when the reader points at it.
fn tooltip(shown: &Text, whole: &str) -> String {
    if !shown.is_cut {
        return String::new();
    }
    let end = whole.floor_char_boundary(2000);
    let more = if end < whole.len() { "…" } else { "" };
    format!("<title>{}{more}</title>", escape_markup(&whole[..end]))
}

fn pair(place: Point) -> String {
    format!("{},{}", number(place.x), number(place.y))
}

fn number(value: f64) -> String {
    // Adding zero turns -0 into 0.
    ((value * 10.0).round() / 10.0 + 0.0).to_string()
}
