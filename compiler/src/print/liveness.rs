//! `--emit liveness`: the variables that are live into each block and after each instruction.

use std::io::{self, Write};

use lexspec::internal::draw::Graph;

use super::cfg::{block_name, draw_blocks};
use super::ir::{functions_json, instruction_json, write_functions};
use super::json::JsonWriter;
use super::notation::Notation;
use crate::flow::effects::Effects;
use crate::flow::graph::{Block, BlockId, FlowGraph};
use crate::flow::liveness::{Liveness, Reads};
use crate::flow::set::{SetMerger, SharedSet};
use crate::ids::{Id, IdVec};
use crate::ir::{Function, Program, SymbolTable, Variable, VariableId};
use crate::source::Source;

/// How many variables of one set are named. All of them would make the output quadratic.
const MAX_NAMED: usize = 64;

/// Where the sets begin, unless a line is longer.
const MAX_COLUMN: usize = 40;

pub(crate) fn text(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    write_functions(program, 't', out, |function, notation, out| {
        let graph = FlowGraph::of(function);
        let points = live_points(&program.table, function, &graph);
        let lines: Vec<_> =
            function.code.iter().map(|line| notation.instruction(&line.op)).collect();
        let width =
            lines.iter().map(|line| line.chars().count()).max().unwrap_or(0).min(MAX_COLUMN);
        for (id, block) in graph.blocks.enumerate() {
            let mut sets = points[id].iter().map(|live| Named::new(live, function, notation));
            let into = sets.next().map(|set| set.to_string()).unwrap_or_default();
            writeln!(out, "{:1$}  live: {into}", block_name(id), width + 4)?;
            for (line, set) in lines[block.range()].iter().zip(sets) {
                writeln!(out, "    {line:width$}  live: {set}")?;
            }
        }
        Ok(())
    })
}

pub(crate) fn json(program: &Program, source: &Source, json: &mut JsonWriter) -> io::Result<()> {
    functions_json(program, 't', json, |function, notation, json| {
        let graph = FlowGraph::of(function);
        let points = live_points(&program.table, function, &graph);
        let named = |live| Named::new(live, function, notation);
        json.key("blocks")?.array(graph.blocks.enumerate(), |json, (id, block)| {
            let sets = &points[id];
            let code =
                function.code[block.range()].iter().zip(&sets[1..]).map(|(instruction, after)| {
                    let mut item = instruction_json(instruction, notation, source);
                    item["live_after"] = named(after).names.into();
                    item
                });
            json.object(|json| {
                json.field("name", block_name(id))?;
                json.field("live_in", named(&sets[0]).names)?;
                json.field("live_out", named(&sets[sets.len() - 1]).names)?;
                json.field("complete", sets.iter().all(|set| named(set).is_complete))?;
                json.key("code")?.values(code)
            })
        })
    })
}

/// The control-flow graph, with what is live into and out of each block.
pub(crate) fn graph(program: &Program) -> Graph {
    draw_blocks(program, "liveness", |function, graph, notation| {
        let points = live_points(&program.table, function, graph);
        let describe = |sets: &Vec<SharedSet>| {
            [("in", 0), ("out", sets.len() - 1)].map(|(end, index)| {
                format!("live {end}: {}", Named::new(&sets[index], function, notation))
            })
        };
        let ends: IdVec<BlockId, _> = points.iter().map(describe).collect();
        move |block, lines| [&ends[block][..1], &lines, &ends[block][1..]].concat()
    })
}

/// For each block, what is live at its top, and then after each of its instructions.
pub(super) fn live_points(
    table: &SymbolTable,
    function: &Function,
    graph: &FlowGraph,
) -> IdVec<BlockId, Vec<SharedSet>> {
    // A string is there for the whole run, which is not worth saying on every line.
    let variables = function.variables.enumerate();
    let shown = variables
        .filter(|(_, variable)| !matches!(variable, Variable::String(_) | Variable::StringChoice));
    let shown = SharedSet::with(function.variables.len(), shown.map(|(id, _)| id.index()));
    let mut intersection = SetMerger::intersection();

    let mut liveness = Liveness::new(Effects { table, function }, graph, Reads::All);
    let live_out = liveness.solve();
    let points_of = |(id, block): (BlockId, &Block)| {
        let mut points: Vec<_> = live_out[id].iter().cloned().collect();
        for instruction in function.code[block.range()].iter().rev() {
            let mut live = points[points.len() - 1].clone();
            liveness.step_back(&instruction.op, &mut live);
            points.push(live);
        }
        points.reverse();
        for live in &mut points {
            intersection.merge(live, &shown);
        }
        points
    };
    graph.blocks.enumerate().map(points_of).collect()
}

/// The names of a set's variables, in the order in which the function first mentions them.
struct Named<'a> {
    names: Vec<&'a str>,
    is_complete: bool,
}

impl<'a> Named<'a> {
    fn new(set: &SharedSet, function: &Function, notation: &'a Notation) -> Self {
        let mut members = set.descending(0..function.variables.len()).map(VariableId::new);
        let mut names: Vec<_> =
            members.by_ref().take(MAX_NAMED).map(|id| notation.variable(id)).collect();
        names.reverse();
        Self { names, is_complete: members.next().is_none() }
    }
}

impl std::fmt::Display for Named<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{{{}{}}}", if self.is_complete { "" } else { "..., " }, self.names.join(", "))
    }
}
