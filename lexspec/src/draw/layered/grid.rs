//! A ranked graph in, a grid out: layers of vertices, and each edge as a chain of them.
//!
//! Nodes fill the odd layers, and the even ones are for labels. An edge makes a stop in every layer
//! that it passes, and a stop takes up room like a node. That keeps edges, labels and nodes apart.

use super::rank::{Course, Ranking};
use crate::draw::geometry::{Rect, point};
use crate::draw::graph::{Graph, Kind};
use crate::draw::layout::{Figure, room_for};

/// How far a loop stands out from its state.
pub(super) const LOOP_HEIGHT: f64 = 27.0;
/// The gap between a text and what it belongs to.
pub(super) const TEXT_GAP: f64 = 3.0;
/// From this many edges into one state on, they run together like tributaries.
const BUNDLE_SIZE: usize = 6;
/// From this many edges out of one state on, they spread like a fan, with their labels in a column.
const FAN_SIZE: usize = 7;

/// A vertex's index. The nodes come first, under their own numbers.
pub(super) type VertexId = usize;

#[derive(Clone)]
pub(super) struct Grid {
    pub(super) is_automaton: bool,
    /// The nodes, with captions and outlines placed relative to their vertices.
    pub(super) figures: Vec<Figure>,
    pub(super) vertices: Vec<Vertex>,
    /// The edges, and after them the start arrows.
    pub(super) chains: Vec<Chain>,
    /// The vertices of each layer from top to bottom, once they are ordered.
    pub(super) layers: Vec<Vec<VertexId>>,
}

/// A node or a stop, with the room that it takes around its centre.
#[derive(Clone, Copy, Default)]
pub(super) struct Vertex {
    pub(super) layer: usize,
    pub(super) width: f64,
    pub(super) above: f64,
    pub(super) below: f64,
}

#[derive(Clone)]
pub(super) struct Chain {
    pub(super) course: Course,
    /// From source to target. A start arrow begins with a stop; a state's loop has just the state.
    pub(super) vertices: Vec<VertexId>,
    /// The label, placed relative to the vertex that carries it.
    pub(super) label: Option<(VertexId, Rect)>,
    /// Whether the chain runs together with others that have its target.
    pub(super) is_bundled: bool,
    /// Whether the chain is one of many that have its source.
    pub(super) is_fanned: bool,
}

/// Which side of a state its loops get. Its caption stands opposite.
#[derive(Clone, Copy)]
pub(super) enum LoopSide {
    /// The side that fewer edges come from.
    Free,
    /// This keeps all captions below, where a wide one is out of the way of edges from above.
    Above,
}

impl Vertex {
    fn make_room(&mut self, rect: Rect) {
        self.width = self.width.max(rect.size.x);
        self.above = self.above.max(-rect.top_left().y);
        self.below = self.below.max(rect.bottom_right().y);
    }

    /// Puts `rect` outside all that the vertex has so far: above it if `side` is -1, below if 1.
    fn stack(&mut self, rect: Rect, side: f64) -> Rect {
        let taken = if side < 0.0 { self.above } else { self.below };
        let rect = rect.at(point(0.0, side * (taken + TEXT_GAP + rect.size.y / 2.0)));
        self.make_room(rect);
        rect
    }
}

impl Chain {
    fn new(course: Course, vertices: Vec<VertexId>, label: Option<(VertexId, Rect)>) -> Self {
        Self { course, vertices, label, is_bundled: false, is_fanned: false }
    }

    /// Whether an arc may take the place of the routed curve. Among many edges, arcs would tangle.
    pub(super) fn may_arc(&self) -> bool {
        self.vertices.len() > 2 && !self.is_bundled && !self.is_fanned
    }

    pub(super) fn steps(&self) -> impl Iterator<Item = (VertexId, VertexId)> {
        self.vertices.windows(2).map(|pair| (pair[0], pair[1]))
    }

    pub(super) fn ends(&self) -> (VertexId, VertexId) {
        (self.vertices[0], self.vertices[self.vertices.len() - 1])
    }
}

impl Grid {
    pub(super) fn new(graph: &Graph, ranking: &Ranking) -> Self {
        let is_automaton = graph.kind == Kind::Automaton;
        let upright = |rect: Rect| if is_automaton { rect } else { rect.transposed() };
        let layer_count = 2 * ranking.ranks.iter().max().unwrap_or(&0) + 3;
        let mut grid = Self {
            is_automaton,
            figures: Vec::new(),
            vertices: Vec::new(),
            chains: Vec::new(),
            layers: vec![Vec::new(); layer_count],
        };
        for (node, rank) in graph.nodes.iter().zip(&ranking.ranks) {
            let Figure { outline, caption } = Figure::measure(node);
            let vertex = grid.add_vertex(2 * rank + 1);
            grid.vertices[vertex].make_room(upright(outline));
            grid.figures.push(Figure { outline: upright(outline), caption: caption.map(upright) });
        }
        let mut arrivals = vec![0; graph.nodes.len()];
        graph.edges.iter().for_each(|edge| arrivals[edge.to.index()] += 1);
        for (edge, &course) in graph.edges.iter().zip(&ranking.courses) {
            let (from, to) = (edge.from.index(), edge.to.index());
            let label = room_for(&edge.label_text(graph.kind)).map(upright);
            let is_bundled = is_automaton && arrivals[to] >= BUNDLE_SIZE && !edge.dashed;
            grid.add_edge((from, to), course, label, is_bundled);
        }
        grid.find_fans();
        for start in &graph.starts {
            grid.add_start(start.node.index(), room_for(&start.label_text()).map(upright));
        }
        grid
    }

    fn find_fans(&mut self) {
        let is_forward = |chain: &Chain| !matches!(chain.course, Course::Back | Course::Loop);
        let mut departures = vec![0; self.figures.len()];
        for chain in self.chains.iter().filter(|chain| is_forward(chain)) {
            departures[chain.ends().0] += 1;
        }
        for chain in &mut self.chains {
            chain.is_fanned = is_forward(chain) && departures[chain.ends().0] >= FAN_SIZE;
        }
    }

    pub(super) fn is_node(&self, vertex: VertexId) -> bool {
        vertex < self.figures.len()
    }

    /// A step with its ends in the order of their layers.
    pub(super) fn left_to_right(&self, (a, b): (VertexId, VertexId)) -> (VertexId, VertexId) {
        if self.vertices[a].layer < self.vertices[b].layer { (a, b) } else { (b, a) }
    }

    fn add_vertex(&mut self, layer: usize) -> VertexId {
        self.vertices.push(Vertex { layer, ..Vertex::default() });
        self.vertices.len() - 1
    }

    fn add_edge(
        &mut self,
        (from, to): (VertexId, VertexId),
        course: Course,
        label: Option<Rect>,
        is_bundled: bool,
    ) {
        if course == Course::Loop && self.is_automaton {
            let label = label.map(|label| (from, label));
            self.chains.push(Chain::new(course, vec![from], label));
            return;
        }
        let (first, last) = (self.vertices[from].layer, self.vertices[to].layer);
        let layers: Vec<usize> = match course {
            Course::Main | Course::Bypass | Course::Detour => (first + 1..last).collect(),
            _ if self.is_automaton => (last + 1..first).rev().collect(),
            // Control leaves a block at its end and enters at its start, also on the way back.
            _ => (last - 1..=first + 1).rev().collect(),
        };
        let stops: Vec<VertexId> = layers.into_iter().map(|layer| self.add_vertex(layer)).collect();
        let carrier = match course {
            Course::Back | Course::Loop if !self.is_automaton => stops[1],
            _ if is_bundled || !self.is_automaton => stops[0],
            _ => stops[stops.len() / 4 * 2],
        };
        let label = label.map(|label| self.hang_label(label, carrier));
        let vertices = [from].into_iter().chain(stops).chain([to]).collect();
        self.chains.push(Chain { is_bundled, ..Chain::new(course, vertices, label) });
    }

    fn add_start(&mut self, node: VertexId, label: Option<Rect>) {
        let tail = self.add_vertex(self.vertices[node].layer - 1);
        self.vertices[tail].width = 12.0;
        let label = label.map(|label| self.hang_label(label, tail));
        self.chains.push(Chain::new(Course::Main, vec![tail, node], label));
    }

    fn hang_label(&mut self, label: Rect, carrier: VertexId) -> (VertexId, Rect) {
        let side = if self.is_automaton { -1.0 } else { 1.0 };
        self.vertices[carrier].below = 2.0;
        (carrier, self.vertices[carrier].stack(label, side))
    }

    /// For each node, whether its only way on is a long way back, which needs room to swing out.
    fn turning_points(&self) -> Vec<bool> {
        let mut ways_on = vec![Vec::new(); self.vertices.len()];
        self.chains.iter().for_each(|chain| ways_on[chain.ends().0].push(chain));
        let is_long_way_back =
            |chain: &Chain| chain.course == Course::Back && chain.vertices.len() > 7;
        ways_on.iter().map(|ways| matches!(ways[..], [only] if is_long_way_back(only))).collect()
    }

    pub(super) fn attach_loops_and_captions(&mut self, heights: &[f64], loop_side: LoopSide) {
        let mut pull_down = vec![0.0; self.vertices.len()];
        for chain in &self.chains {
            for end in <[VertexId; 2]>::from(chain.ends()) {
                let drops = chain.vertices.iter().map(|&vertex| heights[vertex] - heights[end]);
                let furthest = drops.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
                pull_down[end] += (furthest / 10.0).trunc().clamp(-1.0, 1.0);
            }
        }
        let mut loop_sides = vec![None; self.figures.len()];
        for chain in self.chains.iter_mut().filter(|chain| chain.vertices.len() == 1) {
            let node = chain.vertices[0];
            // Captions read best below, so it takes more to move a loop there.
            let tolerance = if self.figures[node].caption.is_some() { -1.0 } else { 0.0 };
            let is_below = match loop_side {
                LoopSide::Free => pull_down[node] < tolerance,
                LoopSide::Above => false,
            };
            let side = if is_below { 1.0 } else { -1.0 };
            let vertex = &mut self.vertices[node];
            if loop_sides[node].replace(side).is_none() {
                vertex.stack(Rect::new(point(0.0, 0.0), point(0.0, LOOP_HEIGHT - TEXT_GAP)), side);
            }
            let label = chain.label.map(|(_, label)| label).unwrap_or_default();
            chain.label = Some((node, vertex.stack(label, side)));
        }
        let turning_points = self.turning_points();
        for (node, figure) in self.figures.iter_mut().enumerate() {
            let is_in_the_way = turning_points[node] && pull_down[node] > 0.0;
            let side =
                loop_sides[node].map_or(if is_in_the_way { -1.0 } else { 1.0 }, |side| -side);
            figure.caption = figure.caption.map(|caption| self.vertices[node].stack(caption, side));
        }
    }
}
