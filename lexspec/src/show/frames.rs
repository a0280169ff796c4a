//! A stage as graphs to draw: one for each step, with what changed lit up, then the result.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use super::diagram::{Diagram, Labels};
use super::explanation::{Explanation, Stage};
use super::names::dfa_set;
use super::{narration, table};
use crate::automata::{CharClassId, CharClasses, NfaEvent, Piece, RefinementStep, StateId};
use crate::diagnostic::grouped;
use crate::draw::{Edge, Graph, Kind, Node, NodeId, Shape};
use crate::pattern::Pattern;

const MAX_FRAMES: usize = 200;
/// Every frame repeats the automaton, so its size counts many times.
const MAX_EDGES_IN_FRAMES: usize = 500;

/// There are too many steps to draw each.
#[derive(Clone, Copy, Debug)]
pub struct TooManyFrames;

impl fmt::Display for TooManyFrames {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edges = grouped(MAX_EDGES_IN_FRAMES);
        write!(
            formatter,
            "steps are drawn only up to a limit of {MAX_FRAMES} steps and {edges} edges"
        )
    }
}

/// The pictures of `stage`. The title of each says what it shows.
pub fn pictures(explanation: &Explanation, stage: Stage) -> Result<Vec<Graph>, TooManyFrames> {
    let mut graphs =
        if explanation.request.steps { frames(explanation, stage)? } else { Vec::new() };
    let title = explanation.title(stage);
    graphs.push(match Diagram::of_stage(explanation, stage) {
        Some(diagram) => diagram.graph(explanation, title),
        None if stage == Stage::Classes => class_tree(&explanation.classes.result, title),
        None => arrays(explanation, explanation.table().row_ptr.len(), title),
    });
    Ok(graphs)
}

fn frames(explanation: &Explanation, stage: Stage) -> Result<Vec<Graph>, TooManyFrames> {
    let texts = narration::steps(explanation, stage).into_iter().enumerate();
    let titles: Vec<String> = texts.map(|(index, text)| format!("{}. {text}", index + 1)).collect();
    // Minimization is shown on the DFA that it starts from.
    let diagram = Diagram::of_stage(explanation, stage.min(Stage::Dfa));
    if titles.len() > MAX_FRAMES
        || explanation.omitted_steps(stage) > 0
        || diagram.as_ref().is_some_and(|diagram| diagram.edges.len() > MAX_EDGES_IN_FRAMES)
    {
        return Err(TooManyFrames);
    }
    let numbered = titles.iter().enumerate();
    Ok(match (stage, &diagram) {
        (Stage::Nfa, Some(nfa)) => nfa_frames(explanation, nfa, &titles),
        (Stage::Dfa, Some(dfa)) => {
            numbered.map(|(step, title)| subset_frame(explanation, dfa, step, title)).collect()
        }
        (Stage::Min, Some(dfa)) => refinement_frames(explanation, dfa, &titles),
        (Stage::Table, _) => {
            numbered.map(|(row, title)| arrays(explanation, row + 1, title)).collect()
        }
        _ => {
            let steps = explanation.classes.log.steps().iter().zip(&titles);
            steps.map(|(step, title)| class_tree(&step.classes, title)).collect()
        }
    })
}

fn class_tree(classes: &CharClasses, title: &str) -> Graph {
    let mut graph = Graph::new(Kind::Tree, title);
    let root = graph.add_node(Node::new(Shape::Plain, "Σ"));
    for label in narration::class_labels(classes) {
        let leaf = graph.add_node(Node::new(Shape::Leaf, label));
        graph.add_edge(Edge::new(root, leaf));
    }
    graph
}

/// The full table, and below it the compressed one with its first `rows` rows placed.
fn arrays(explanation: &Explanation, rows: usize, title: &str) -> Graph {
    let labels = narration::class_labels(&explanation.classes.result).into_iter().enumerate();
    let legend = labels.map(|(class, label)| format!("c = {class}: {label}"));
    let full = table::full(&explanation.minimal().result.dfa).chain([String::new()]).chain(legend);
    let compressed = table::compressed(explanation.table(), rows);
    let mut graph = Graph::new(Kind::FlowGraph, title);
    let full = Node::new(Shape::Block, full.collect::<Vec<_>>().join("\n")).caption("full table");
    let compressed = Node::new(Shape::Block, compressed.join("\n")).caption("compressed");
    let edge = Edge::new(graph.add_node(full), graph.add_node(compressed));
    graph.add_edge(edge.label("first fit"));
    graph
}

/// An edge of a frame.
struct Stroke {
    from: usize,
    to: usize,
    label: String,
    is_new: bool,
}

/// Draws `strokes`, and of the states only those that they or a start arrow touch.
fn partial_graph(
    diagram: &Diagram,
    strokes: &[Stroke],
    title: &str,
    node: impl Fn(usize) -> Node,
) -> Graph {
    let mut states: Vec<usize> =
        strokes.iter().flat_map(|stroke| [stroke.from, stroke.to]).collect();
    states.extend(diagram.starts.iter().map(|start| start.state));
    states.sort_unstable();
    states.dedup();
    let id = |state: usize| NodeId::new(states.partition_point(|&other| other < state));
    let mut graph = Graph::new(Kind::Automaton, title);
    for &state in &states {
        graph.add_node(node(state));
    }
    for Stroke { from, to, label, is_new } in strokes {
        graph.add_edge(Edge::new(id(*from), id(*to)).label(label).highlighted(*is_new));
    }
    for start in &diagram.starts {
        graph.add_start(id(start.state), &start.label);
    }
    graph
}

/// The edges of `diagram` up to the end of `new`, with those in it lit.
fn strokes(diagram: &Diagram, new: Range<usize>) -> Vec<Stroke> {
    let edges = diagram.edges[..new.end].iter().enumerate();
    edges
        .map(|(index, edge)| Stroke {
            from: edge.from,
            to: edge.to,
            label: edge.label.text.clone(),
            is_new: new.contains(&index),
        })
        .collect()
}

fn nfa_frames(explanation: &Explanation, nfa: &Diagram, titles: &[String]) -> Vec<Graph> {
    let mut unsplit: Vec<Piece> = Vec::new();
    let mut frames = Vec::new();
    for (step, title) in explanation.nfa().log.steps().iter().zip(titles) {
        let (new_pieces, lit_states) = match &step.event {
            NfaEvent::Detour { dfa, .. } => {
                frames.push(Diagram::of_detour(explanation, dfa).graph(explanation, title));
                continue;
            }
            NfaEvent::Fragment(piece) => (Vec::new(), vec![piece.from, piece.to]),
            NfaEvent::Rule { accepting, .. } => (Vec::new(), vec![*accepting]),
            NfaEvent::Whole(piece) => match explanation.spec.patterns[piece.pattern] {
                Pattern::Empty | Pattern::Set(_) => (Vec::new(), Vec::new()),
                _ => (vec![*piece], Vec::new()),
            },
            NfaEvent::Split { piece, parts } => {
                unsplit.retain(|other| other != piece);
                (parts.clone(), Vec::new())
            }
        };
        unsplit.extend(&new_pieces);
        let mut strokes = strokes(nfa, step.edges.clone());
        strokes.extend(unsplit.iter().map(|piece| Stroke {
            from: piece.from.index(),
            to: piece.to.index(),
            label: explanation.pattern_text(piece.pattern),
            is_new: new_pieces.contains(piece),
        }));
        let is_lit = |state| lit_states.iter().any(|lit| lit.index() == state);
        frames.push(partial_graph(nfa, &strokes, title, |state| {
            nfa.states[state].node().highlighted(is_lit(state))
        }));
    }
    frames
}

fn subset_frame(explanation: &Explanation, dfa: &Diagram, index: usize, title: &str) -> Graph {
    let steps = explanation.subsets().log.steps();
    let mut edges: BTreeMap<(StateId, StateId), Vec<CharClassId>> = BTreeMap::new();
    for step in &steps[..=index] {
        edges.entry((step.from, step.to)).or_default().push(step.class);
    }
    let (current, mut labels) = (&steps[index], Labels::new(&explanation.classes.result));
    let strokes: Vec<Stroke> = (edges.into_iter())
        .map(|((from, to), classes)| Stroke {
            from: from.index(),
            to: to.index(),
            label: labels.of(&classes).text.clone(),
            is_new: (from, to) == (current.from, current.to),
        })
        .collect();
    let captions = dfa.captions(explanation);
    partial_graph(dfa, &strokes, title, |state| {
        let is_new = current.is_new && state == current.to.index();
        dfa.states[state].node().caption(&captions[state]).highlighted(is_new)
    })
}

/// The whole DFA each time, with each state's block below it, and the new blocks lit.
fn refinement_frames(explanation: &Explanation, dfa: &Diagram, titles: &[String]) -> Vec<Graph> {
    let strokes = strokes(dfa, dfa.edges.len()..dfa.edges.len());
    let mut captions = vec![String::new(); dfa.states.len()];
    let mut frames = Vec::new();
    for (step, title) in explanation.minimal().log.steps().iter().zip(titles) {
        let blocks = step.new_blocks();
        let lit = match step {
            RefinementStep::Dead(states) => states.clone(),
            RefinementStep::Start(_) => Vec::new(),
            RefinementStep::Split { .. } => blocks.concat(),
        };
        for block in blocks {
            block.iter().for_each(|state| captions[state.index()] = dfa_set(block));
        }
        frames.push(partial_graph(dfa, &strokes, title, |state| {
            let node = dfa.states[state].node().caption(&captions[state]);
            node.highlighted(lit.contains(&StateId::new(state)))
        }));
    }
    frames
}
