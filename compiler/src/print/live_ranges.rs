//! `--emit liveness --format svg`: a chart of the live ranges.
//!
//! Each instruction has a row and each variable a column. A bar runs through the rows where the
//! variable is live, with a dot where it is assigned and a ring where it is read. Bars side by side
//! need different registers.

use std::fmt;

use lexspec::internal::draw::escape_markup;

use super::cfg::block_name;
use super::liveness::live_points;
use super::notation::Notation;
use crate::flow::graph::FlowGraph;
use crate::flow::set::SharedSet;
use crate::ids::{Id, IdVec};
use crate::ir::{Function, Program, SymbolTable, VariableId};

const MAX_INSTRUCTIONS: usize = 2000;
const ROW: usize = 22;
const MARGIN: usize = 14;
/// The width of a character, in any common monospaced font of this size.
const CHARACTER: usize = 8;
const CODE_LEFT: usize = MARGIN + 6 * CHARACTER;
const MAX_LINE: usize = 48;
const MAX_NAME: usize = 12;

const STYLE: &str = "\
.ranges text { fill: #26303b; white-space: pre; }
.ranges .ground, .ranges .read { fill: #fff; }
.ranges .band { fill: #f1f5fa; }
.ranges .caption, .ranges .assigned { fill: #1f62a8; }
.ranges .name { text-anchor: middle; }
.ranges .bar { stroke: #8fb8e3; stroke-width: 8; }
.ranges .read { stroke: #1f62a8; stroke-width: 1.5; }
@media (prefers-color-scheme: dark) {
  .ranges text { fill: #d9e0e8; }
  .ranges .ground, .ranges .read { fill: #171b22; }
  .ranges .band { fill: #232a35; }
  .ranges .caption, .ranges .assigned { fill: #86bdf5; }
  .ranges .bar { stroke: #3d6b9e; }
  .ranges .read { stroke: #86bdf5; }
}
";

/// A program with more instructions than a chart can show.
#[derive(Debug)]
pub(crate) struct TooLong(usize);

impl fmt::Display for TooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "too large to draw: {} instructions, and the limit of a chart is {MAX_INSTRUCTIONS}; \
             `--format text` has no limit",
            self.0
        )
    }
}

pub(crate) fn svg(program: &Program) -> Result<String, TooLong> {
    let instructions = program.functions.iter().map(|function| function.code.len()).sum();
    if instructions > MAX_INSTRUCTIONS {
        return Err(TooLong(instructions));
    }
    let mut chart = Chart { body: String::new(), right: 40 * CHARACTER, top: MARGIN };
    for function in program.functions.iter().filter(|function| !function.code.is_empty()) {
        chart.draw_function(&program.table, function);
    }
    chart.draw_legend();
    let (width, height, body) = (chart.right + MARGIN, chart.top + MARGIN, chart.body);
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"ranges\" role=\"img\" \
         aria-label=\"live ranges\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-size=\"13\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n<style>\n{STYLE}</style>\n\
         <rect class=\"ground\" width=\"{width}\" height=\"{height}\" rx=\"8\"/>\n{body}</svg>\n"
    ))
}

struct Chart {
    body: String,
    right: usize,
    /// Where the next row begins.
    top: usize,
}

/// The middle of each variable's column. One that is never live has none.
type Columns = IdVec<VariableId, Option<usize>>;

impl Chart {
    fn draw_function(&mut self, table: &SymbolTable, function: &Function) {
        let (graph, notation) = (FlowGraph::of(function), Notation::new(table, function));
        let points = live_points(table, function, &graph);
        let lines =
            function.code.iter().map(|line| shortened(&notation.instruction(&line.op), MAX_LINE));
        let lines: Vec<_> = lines.collect();
        let heading = shortened(&notation.heading().unwrap_or(String::from("top level")), MAX_LINE);
        self.draw_text("caption", MARGIN, &heading);

        let longest = lines.iter().chain([&heading]).map(|line| line.chars().count()).max();
        let left = CODE_LEFT + (longest.unwrap_or(0) + 2) * CHARACTER;
        let (columns, right) = self.draw_names(function, &notation, points.iter().flatten(), left);
        self.right = self.right.max(right);
        self.top += ROW;

        for (id, block) in graph.blocks.enumerate() {
            if id.index() % 2 == 0 {
                self.draw_band(right, block.range().len());
            }
            self.draw_text("caption", MARGIN, &block_name(id));
            self.draw_bars(&columns, &points[id]);
            for at in block.range() {
                self.draw_text("code", CODE_LEFT, &lines[at]);
                let op = &function.code[at].op;
                op.for_each_read(|read| self.draw_mark("read", columns[read]));
                self.draw_mark("assigned", op.assigned().and_then(|assigned| columns[assigned]));
                self.top += ROW;
            }
        }
        self.top += ROW;
    }

    /// Gives a column, from `left` on, to each variable in one of `sets`. Says where they end.
    fn draw_names<'a>(
        &mut self,
        function: &Function,
        notation: &Notation,
        sets: impl Iterator<Item = &'a SharedSet> + Clone,
        mut left: usize,
    ) -> (Columns, usize) {
        let mut columns = IdVec::filled(None, function.variables.len());
        let mut live: Vec<_> = columns.ids().collect();
        live.retain(|id: &VariableId| sets.clone().any(|set| set.contains(id.index())));
        live.sort_by_key(|&id| function.variables[id].declaration().is_none());
        for id in live {
            let name = shortened(notation.variable(id), MAX_NAME);
            let width = (name.chars().count().max(2) + 1) * CHARACTER;
            self.draw_text("name", left + width / 2, &name);
            columns[id] = Some(left + width / 2);
            left += width;
        }
        (columns, left)
    }

    fn draw_band(&mut self, right: usize, rows: usize) {
        let (x, y, width, height) = (MARGIN / 2, self.top, right, rows * ROW);
        self.body += &format!(
            "<rect class=\"band\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/>\n"
        );
    }

    /// Point `n` of a block lies between its rows `n - 1` and `n`, and reaches to their middles.
    fn draw_bars(&mut self, columns: &Columns, points: &[SharedSet]) {
        let bottom = (points.len() - 1) * ROW;
        let y = |point: usize| self.top + (point * ROW).saturating_sub(ROW / 2).min(bottom);
        let mut path = String::new();
        for (id, x) in columns.enumerate().filter_map(|(id, x)| Some((id, (*x)?))) {
            let is_live = |set: &SharedSet| set.contains(id.index());
            let mut start = 0;
            for run in points.chunk_by(|first, second| is_live(first) == is_live(second)) {
                if is_live(&run[0]) {
                    path += &format!("M{x},{}V{}", y(start), y(start + run.len()));
                }
                start += run.len();
            }
        }
        self.body += &format!("<path class=\"bar\" d=\"{path}\"/>\n");
    }

    fn draw_mark(&mut self, class: &str, column: Option<usize>) {
        let Some(x) = column else { return };
        // The dot fits inside the ring, for an instruction that both reads and assigns.
        let (y, radius) = (self.top + ROW / 2, if class == "read" { 6 } else { 4 });
        self.body += &format!("<circle class=\"{class}\" cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>\n");
    }

    fn draw_text(&mut self, class: &str, x: usize, text: &str) {
        let (y, text) = (self.top + ROW - 6, escape_markup(text));
        self.body += &format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{text}</text>\n");
    }

    fn draw_legend(&mut self) {
        let x = |column: usize| MARGIN + (1 + 13 * column) * CHARACTER;
        self.body +=
            &format!("<path class=\"bar\" d=\"M{},{}v{}\"/>\n", x(0), self.top + 2, ROW - 4);
        self.draw_mark("assigned", Some(x(1)));
        self.draw_mark("read", Some(x(2)));
        for (column, word) in ["live", "assigned", "read"].into_iter().enumerate() {
            self.draw_text("code", x(column) + 2 * CHARACTER, word);
        }
        self.top += ROW;
    }
}

fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
