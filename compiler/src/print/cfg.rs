//! `--emit cfg`: the basic blocks of each function and the edges between them.

use std::io::{self, Write};

use lexspec::internal::draw::{self, Graph, Kind, Node, NodeId, Shape};
use serde_json::json;

use super::ir::{functions_json, instruction_json, write_functions};
use super::json::JsonWriter;
use super::notation::Notation;
use crate::flow::graph::{BlockId, Edge, FlowGraph};
use crate::ids::Id;
use crate::ir::{Function, Op, Program};
use crate::source::Source;

pub(crate) fn text(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    write_functions(program, 't', out, |function, notation, out| {
        let graph = FlowGraph::of(function);
        for (id, block) in graph.blocks.enumerate() {
            let remark = if graph.is_reachable(id) { "" } else { " (unreachable)" };
            writeln!(out, "{}{remark}", block_name(id))?;
            for instruction in &function.code[block.range()] {
                writeln!(out, "    {}", notation.instruction(&instruction.op))?;
            }
            let ways = ways_out(function, &graph, id).map(|way| match way.condition {
                Some(condition) => format!("{} if {condition}", way.name()),
                None => way.name(),
            });
            writeln!(out, "    -> {}", ways.collect::<Vec<_>>().join(", "))?;
        }
        Ok(())
    })
}

pub(crate) fn json(program: &Program, source: &Source, json: &mut JsonWriter) -> io::Result<()> {
    functions_json(program, 't', json, |function, notation, json| {
        let graph = FlowGraph::of(function);
        json.key("blocks")?.array(graph.blocks.enumerate(), |json, (id, block)| {
            let code = function.code[block.range()].iter();
            let code = code.map(|instruction| instruction_json(instruction, notation, source));
            let ways = ways_out(function, &graph, id);
            let successors = ways.map(|way| json!({ "to": way.name(), "if": way.condition }));
            json.object(|json| {
                json.field("name", block_name(id))?;
                json.field("reachable", graph.is_reachable(id))?;
                json.key("code")?.values(code)?;
                json.key("successors")?.values(successors)
            })
        })
    })
}

pub(crate) fn graph(program: &Program) -> Graph {
    draw_blocks(program, "control-flow graph", |_, _, _| |_, lines| lines)
}

/// The graphs of all functions, side by side. For each function, `annotator` makes something that
/// may add to the lines of a block.
pub(super) fn draw_blocks<Annotate: FnMut(BlockId, Vec<String>) -> Vec<String>>(
    program: &Program,
    title: &str,
    annotator: impl Fn(&Function, &FlowGraph, &Notation) -> Annotate,
) -> Graph {
    let mut picture = Graph::new(Kind::FlowGraph, title);
    for function in program.functions.iter().filter(|function| !function.code.is_empty()) {
        let (graph, notation) = (FlowGraph::of(function), Notation::new(&program.table, function));
        let mut annotate = annotator(function, &graph, &notation);
        let entry =
            picture.add_node(Node::new(Shape::Leaf, notation.function_name().unwrap_or("entry")));
        let node = |index: usize| NodeId::new(entry.index() + 1 + index);
        picture.add_edge(draw::Edge::new(entry, node(0)));
        for (id, block) in graph.blocks.enumerate() {
            let lines =
                function.code[block.range()].iter().map(|line| notation.instruction(&line.op));
            let lines = annotate(id, lines.collect()).join("\n");
            let from = picture.add_node(Node::new(Shape::Block, lines).caption(block_name(id)));
            for Way { to, condition } in ways_out(function, &graph, id) {
                let edge = draw::Edge::new(from, node(to.map_or(graph.blocks.len(), Id::index)));
                let label = condition.map(|condition| condition.to_string()).unwrap_or_default();
                picture.add_edge(edge.label(label).dashed(!graph.is_reachable(id)));
            }
        }
        if graph.blocks.iter().any(|block| block.exits) {
            picture.add_node(Node::new(Shape::Leaf, "exit"));
        }
    }
    picture
}

pub(super) fn block_name(block: BlockId) -> String {
    format!("B{}", block.index() + 1)
}

/// An edge, or the way out of the function.
struct Way {
    to: Option<BlockId>,
    /// The value of the block's test that sends control this way.
    condition: Option<bool>,
}

impl Way {
    fn name(&self) -> String {
        self.to.map_or(String::from("exit"), block_name)
    }
}

fn ways_out(function: &Function, graph: &FlowGraph, id: BlockId) -> impl Iterator<Item = Way> {
    let block = &graph.blocks[id];
    let edges = graph.successors(id).map(|(edge, to)| (edge, Some(to)));
    edges.chain(block.exits.then_some((Edge::FallThrough, None))).map(|(edge, to)| {
        let condition = match function.code[block.last()].op {
            Op::Branch { when, .. } => Some(when == (edge == Edge::Taken)),
            _ => None,
        };
        Way { to, condition }
    })
}
