//! Checks what the layouts promise, on seeded random graphs and on a few known ones.

use super::geometry::Rect;
use super::layout::Layout;
use super::svg::lay_out;
use super::*;

fn graph(kind: Kind, count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let mut graph = Graph::new(kind, "test");
    let shape = match kind {
        Kind::Automaton => Shape::State,
        Kind::FlowGraph => Shape::Block,
        Kind::Tree => Shape::Plain,
    };
    for node in 0..count {
        graph.add_node(Node::new(shape, node.to_string()));
    }
    for (from, to) in edges {
        graph.add_edge(Edge::new(NodeId::new(from), NodeId::new(to)));
    }
    graph
}

fn random_graph(kind: Kind, mut seed: u64) -> Graph {
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    let count = 1 + below(if kind == Kind::Tree { 40 } else { 9 });
    let mut edges: Vec<_> = (1..count).map(|node| (below(node), node)).collect();
    if kind != Kind::Tree {
        let sink = below(count);
        edges.extend((0..below(count + 2)).map(|_| (below(count), below(count))));
        edges.extend((0..count * usize::from(below(4) == 0)).map(|node| (node, sink)));
    }
    let texts = ["", "", "a", "ε", "[0-9A-Z_a-z]", "two\nlines", "CommentText"];
    let mut graph = graph(kind, count, edges);
    for node in &mut graph.nodes {
        node.caption = texts[below(texts.len())].into();
    }
    for edge in &mut graph.edges {
        edge.label = texts[below(texts.len())].into();
    }
    for _ in 0..usize::from(kind == Kind::Automaton) * (1 + below(2)) {
        graph.add_start(NodeId::new(below(count)), texts[below(texts.len())]);
    }
    graph
}

fn assert_nothing_overlaps(graph: &Graph, layout: &Layout) {
    let labels = layout.arrows.iter().flat_map(|arrow| arrow.label);
    let rects: Vec<Rect> =
        layout.nodes.iter().flat_map(|node| node.rects()).chain(labels).collect();
    for (index, rect) in rects.iter().enumerate() {
        assert!(rects[..index].iter().all(|other| rect.gap(*other) > -0.6), "{}", dot(graph));
    }
    let curves = layout.arrows.iter().flat_map(|arrow| &arrow.curves);
    for sample in curves.flat_map(|curve| curve.samples(5.0)) {
        assert!(rects.iter().all(|rect| rect.distance(sample) > -1.1), "{}", dot(graph));
    }
}

#[test]
fn edges_join_their_nodes_and_nothing_overlaps() {
    let seeds = std::env::var("LEXSPEC_SEEDS").map_or(25, |seeds| seeds.parse().unwrap());
    for kind in [Kind::Automaton, Kind::FlowGraph, Kind::Tree] {
        for graph in (0..seeds).map(|seed| random_graph(kind, seed)) {
            let layout = lay_out(&graph).unwrap();
            assert_nothing_overlaps(&graph, &layout);
            for (edge, arrow) in graph.edges.iter().zip(&layout.arrows) {
                let outline = |node: NodeId| layout.nodes[node.index()].outline;
                let target = arrow.label.filter(|_| kind == Kind::Tree).unwrap_or(outline(edge.to));
                assert!(outline(edge.from).distance(arrow.curves[0].0[0]).abs() < 1.0);
                assert!(target.distance(arrow.curves.last().unwrap().0[3]).abs() < 1.0);
            }
        }
    }
}

#[test]
fn thompsons_automaton_looks_like_the_textbooks() {
    let body = [(1, 2), (1, 4), (2, 3), (4, 5), (3, 6), (5, 6), (6, 7), (7, 8), (8, 9), (9, 10)];
    let edges = [(6, 1), (0, 7), (0, 1)].into_iter().chain(body);
    let layout = lay_out(&graph(Kind::Automaton, 11, edges)).unwrap();
    let y = |state: usize| layout.nodes[state].outline.center.y - layout.nodes[0].outline.center.y;
    assert_eq!([1, 6, 7, 8, 9, 10].map(y), [0.0; 6]);
    assert!(y(2) < 0.0 && y(2) == y(3) && y(4) == y(5) && (y(2) + y(4)).abs() <= 1.0);
    assert!(layout.arrows.iter().all(|arrow| arrow.curves.len() == 1));
    let summit = |edge: usize| layout.arrows[edge].curves[0].at(0.5).y;
    assert!(summit(0) < layout.nodes[2].outline.top_left().y, "the way back is above");
    assert!(summit(1) > layout.nodes[4].outline.bottom_right().y, "the way past is below");
}

#[test]
fn every_edge_of_the_textbooks_dfa_is_a_line_or_one_arc() {
    let (on_a, on_b) = ([1, 1, 1, 1, 1], [2, 3, 2, 4, 2]);
    let edges = (0..5).flat_map(|state| [(state, on_a[state]), (state, on_b[state])]);
    let mut graph = graph(Kind::Automaton, 5, edges);
    graph.edges.iter_mut().for_each(|edge| edge.label = "a".into());
    graph.add_start(NodeId::new(0), "");
    for caption in ["", "{2,3,5,6}", "{1,2,3,4,6,7,8}"] {
        graph.nodes.iter_mut().for_each(|node| node.caption = caption.into());
        for (edge, arrow) in graph.edges.iter().zip(lay_out(&graph).unwrap().arrows) {
            assert!(edge.from == edge.to || arrow.curves.len() == 1, "{caption} {edge:?}");
        }
    }
}

#[test]
fn the_edges_there_and_back_are_two_arcs_even_between_wide_captions() {
    let edges = [(1, 2), (2, 1), (0, 1), (0, 2), (1, 1), (2, 2)];
    let mut graph = graph(Kind::Automaton, 3, edges);
    graph.edges.iter_mut().for_each(|edge| edge.label = "a".into());
    graph.add_start(NodeId::new(0), "");
    for caption in ["{1,2,4,5,6,7}", "{1,2,3,4,6,7,8,9,10}"] {
        graph.nodes.iter_mut().for_each(|node| node.caption = caption.into());
        let arrows = lay_out(&graph).unwrap().arrows;
        let ([there], [back]) = (&arrows[0].curves[..], &arrows[1].curves[..]) else {
            panic!("kinks beside {caption}")
        };
        assert!((there.at(0.5) - back.at(0.5)).length() > 8.0, "{caption}");
    }
}

#[test]
fn a_parent_is_centred_over_its_children_in_their_order() {
    let layout = lay_out(&graph(Kind::Tree, 6, [(0, 3), (0, 1), (0, 2), (1, 4), (1, 5)])).unwrap();
    let x = |node: usize| layout.nodes[node].outline.center.x;
    assert!(x(3) < x(1) && x(1) < x(2));
    assert!((x(3) + x(2) - 2.0 * x(0)).abs() < 0.01 && (x(4) + x(5) - 2.0 * x(1)).abs() < 0.01);
}

#[test]
fn deep_empty_and_misnamed_graphs_are_drawn() {
    let comb = (1..20_000).map(|node| ((node - 1) / 2 * 2, node));
    assert_eq!(lay_out(&graph(Kind::Tree, 20_000, comb)).unwrap().nodes.len(), 20_000);
    for kind in [Kind::Automaton, Kind::FlowGraph, Kind::Tree] {
        assert!(svg(&graph(kind, 0, [])).unwrap().ends_with("</svg>\n"));
    }
    let no_tree = graph(Kind::Tree, 3, [(0, 1), (0, 2), (1, 2), (2, 0)]);
    assert_nothing_overlaps(&no_tree, &lay_out(&no_tree).unwrap());
}

#[test]
fn a_refusal_names_the_limit() {
    let refusal = svg(&graph(Kind::Automaton, 1001, [])).unwrap_err().to_string();
    assert!(refusal.contains("1001 states, and the limit of a picture is 1000"), "{refusal}");
}

#[test]
fn the_users_text_stays_text() {
    let text = "</text>&lt;\"\\N\u{1b}";
    let mut graph = Graph::new(Kind::Automaton, text);
    let node = graph.add_node(Node::new(Shape::Accepting, text).caption(text));
    graph.add_edge(Edge::new(node, node).label(text));
    graph.add_start(node, text);
    assert_eq!(svg(&graph).unwrap().matches(r"&lt;/text&gt;&amp;lt;&quot;\N\u{1b}").count(), 5);
    assert_eq!(dot(&graph).matches(r#""</text>&amp;lt;\"\\N\\u{1b}""#).count(), 5);
}

#[test]
fn a_sheet_sets_its_graphs_one_below_the_other() {
    let graphs = [graph(Kind::Automaton, 2, [(0, 1)]), graph(Kind::Tree, 2, [(0, 1)])];
    let sheet = svg_sheet(&graphs).unwrap();
    assert_eq!(sheet.matches(">test</text>").count(), 2);
    let shifts = sheet.split("translate(").skip(1).map(|rest| rest.split([',', ')']).nth(1));
    let extents = shifts.zip(&graphs).map(|(shift, graph)| {
        let shift: f64 = shift.unwrap().parse().unwrap();
        let bounds = lay_out(graph).unwrap().bounds();
        [bounds.top_left().y + shift, bounds.bottom_right().y + shift]
    });
    let heights: Vec<f64> = extents.flatten().collect();
    assert!(heights.len() == 4 && heights.is_sorted(), "{heights:?}");
}

#[test]
fn a_long_label_is_not_broken_inside_an_escape() {
    let label = text::Text::new(r"[\t\x0B\x0C \u{A0}\u{1680}\u{2000}-\u{200A}]", text::Role::Label);
    assert_eq!(label.lines, [r"[\t\x0B\x0C \u{A0}", r"\u{1680}\u{2000}-", r"\u{200A}]"]);
}
