//! A grid and the heights of its vertices in, a layout out.
//!
//! An edge runs level through every layer and changes height only in the gaps between layers.
//! Nodes and labels are all inside layers, so no edge can touch one.

use std::collections::BTreeMap;

use super::grid::{Chain, Grid, LOOP_HEIGHT, VertexId};
use super::rank::Course;
use crate::draw::geometry::{Curve, Point, Rect, point};
use crate::draw::layout::{Arrow, Figure, Layout};

const MIN_GAP: f64 = 17.0;
/// An edge runs straight for so long before it meets a basic block.
const APPROACH: f64 = 8.0;
const PORT_SPACING: f64 = 14.0;

/// A `spread` above 1 leaves more room than is needed.
pub(super) fn route(grid: &Grid, heights: &[f64], spread: f64) -> Layout {
    let heights = &Vec::from_iter(heights.iter().map(|height| (height * spread).round()));
    let columns = columns(grid, heights, MIN_GAP * spread * spread);
    let router = Router { grid, heights, columns, ports: ports(grid, heights) };
    let figure = |(node, figure): (VertexId, &Figure)| Figure {
        outline: router.outline(node),
        caption: figure.caption.map(|caption| router.beside(node, caption)),
    };
    Layout {
        nodes: grid.figures.iter().enumerate().map(figure).collect(),
        arrows: grid.chains.iter().map(|chain| router.arrow(chain)).collect(),
    }
}

/// Where each layer begins and ends. A gap grows with the climb of the edges in it.
fn columns(grid: &Grid, heights: &[f64], min_gap: f64) -> Vec<(f64, f64)> {
    let mut gaps = vec![min_gap; grid.layers.len()];
    for chain in &grid.chains {
        for (left, right) in chain.steps().map(|step| grid.left_to_right(step)) {
            let climb = (heights[left] - heights[right]).abs();
            let fan =
                if chain.course == Course::Main && grid.is_automaton { 0.4 * climb } else { 0.0 };
            let gap = &mut gaps[grid.vertices[left].layer];
            *gap = gap.max(fan.min(300.0)).max(2.8 * climb.sqrt());
        }
    }
    let mut x = 0.0;
    let column = |(layer, gap): (&Vec<VertexId>, f64)| {
        let width = layer.iter().map(|&vertex| grid.vertices[vertex].width).fold(0.0, f64::max);
        let has_blocks = !grid.is_automaton && layer.iter().any(|&vertex| grid.is_node(vertex));
        let column = (x, x + width.ceil() + if has_blocks { APPROACH } else { 0.0 });
        x = column.1 + gap.round();
        column
    };
    grid.layers.iter().zip(gaps).map(column).collect()
}

/// For each node and each stop next to it, the height at which their edge meets the node.
fn ports(grid: &Grid, heights: &[f64]) -> BTreeMap<(VertexId, VertexId), f64> {
    let mut sides = BTreeMap::<_, Vec<(VertexId, bool)>>::new();
    for chain in &grid.chains {
        for (from, to) in chain.steps().filter(|&(from, to)| grid.is_node(from.min(to))) {
            let (node, stop) = (from.min(to), from.max(to));
            let ends_bundle = chain.is_bundled && node == to;
            sides.entry((node, grid.vertices[stop].layer)).or_default().push((stop, ends_bundle));
        }
    }
    let mut ports = BTreeMap::new();
    for ((node, _), mut stops) in sides {
        stops.sort_by(|a, b| heights[a.0].total_cmp(&heights[b.0]));
        // The trunks of a bundle meet in one arrowhead.
        let groups: Vec<_> = stops.chunk_by(|a, b| a.1 && b.1).collect();
        let wish = |group: &&[(VertexId, bool)]| match group {
            [(stop, _)] => heights[*stop] - heights[node],
            _ => 0.0,
        };
        let half = grid.figures[node].outline.size.y / 2.0;
        let reach = if grid.is_automaton { 0.7 * half } else { (half - 12.0).max(0.0) };
        let offsets = spread(groups.iter().map(wish).collect(), reach);
        for (group, offset) in groups.iter().zip(offsets) {
            ports.extend(group.iter().map(|&(stop, _)| ((node, stop), heights[node] + offset)));
        }
    }
    ports
}

/// Moves `offsets` apart and to within `reach` of 0. One that is 0 can always stay so.
fn spread(mut offsets: Vec<f64>, reach: f64) -> Vec<f64> {
    let last = offsets.len() - 1;
    let spacing = PORT_SPACING.min(reach / last.max(1) as f64);
    let mut lowest = -reach;
    for (index, offset) in offsets.iter_mut().enumerate() {
        *offset = offset.min(reach - spacing * (last - index) as f64).max(lowest);
        lowest = *offset + spacing;
    }
    offsets
}

struct Router<'a> {
    grid: &'a Grid,
    heights: &'a [f64],
    columns: Vec<(f64, f64)>,
    ports: BTreeMap<(VertexId, VertexId), f64>,
}

impl Router<'_> {
    fn center(&self, vertex: VertexId) -> Point {
        let room = self.grid.vertices[vertex];
        let (left, right) = self.columns[room.layer];
        let x = match (self.grid.is_node(vertex), self.grid.is_automaton) {
            (true, false) => left + APPROACH + room.width / 2.0,
            _ => left.midpoint(right),
        };
        point(x, self.heights[vertex])
    }

    fn beside(&self, vertex: VertexId, relative: Rect) -> Rect {
        relative.at(self.center(vertex) + relative.center)
    }

    fn outline(&self, node: VertexId) -> Rect {
        self.beside(node, self.grid.figures[node].outline)
    }

    fn arrow(&self, chain: &Chain) -> Arrow {
        let mut label = chain.label.map(|(carrier, label)| self.beside(carrier, label));
        let (source, target) = chain.ends();
        if chain.vertices.len() == 1 {
            let outline = self.outline(source);
            let side = label.map_or(-1.0, |label| (label.center.y - outline.center.y).signum());
            return Arrow { curves: self_loop(outline, side), label };
        }
        let mut pen = Pen { curves: Vec::new(), place: self.meeting(source, chain.vertices[1]) };
        if !self.grid.is_node(source) {
            // A start arrow is only as long as its label, however wide the layer is.
            let width = self.grid.vertices[source].width;
            pen.place.x -= width;
            label = label.map(|label| label.at(point(pen.place.x + width / 2.0, label.center.y)));
        }
        let mut steps = chain.steps().peekable();
        while let Some((from, to)) = steps.next() {
            pen.line_to(self.border(from, to));
            let layer = |vertex: VertexId| self.grid.vertices[vertex].layer;
            match steps.next_if(|&(_, after)| layer(after) == layer(from)) {
                Some((_, after)) => pen.turn_to(self.border(after, to), self.border(to, from).x),
                None => pen.swerve_to(self.border(to, from)),
            }
        }
        pen.line_to(self.meeting(target, chain.vertices[chain.vertices.len() - 2]));
        Arrow { curves: pen.curves, label }
    }

    /// Where the edge between `vertex` and `neighbour` crosses the border of the former's layer.
    fn border(&self, vertex: VertexId, neighbour: VertexId) -> Point {
        let layer = self.grid.vertices[vertex].layer;
        let (left, right) = self.columns[layer];
        let x = if self.grid.vertices[neighbour].layer > layer { right } else { left };
        point(x, *self.ports.get(&(vertex, neighbour)).unwrap_or(&self.heights[vertex]))
    }

    /// Where that edge meets the outline of `vertex`, if it has one.
    fn meeting(&self, vertex: VertexId, neighbour: VertexId) -> Point {
        let border = self.border(vertex, neighbour);
        if !self.grid.is_node(vertex) {
            return border;
        }
        let inside = point(self.center(vertex).x, border.y);
        self.outline(vertex).exit(inside, (border - inside).unit())
    }
}

/// A drop-shaped loop above (`side` is -1) or below (1) a state.
fn self_loop(outline: Rect, side: f64) -> Vec<Curve> {
    let top = outline.center + point(0.0, side * (outline.size.y / 2.0 + LOOP_HEIGHT));
    let half = |x: f64| {
        let foot = outline.exit(outline.center + point(x * 8.0, 0.0), point(0.0, side));
        [foot, foot + point(x * 7.0, side * 12.0), top + point(x * 15.0, 0.0), top]
    };
    let mut down = half(1.0);
    down.reverse();
    vec![Curve(half(-1.0)), Curve(down)]
}

struct Pen {
    curves: Vec<Curve>,
    place: Point,
}

impl Pen {
    /// Draws a level line. One that continues another is joined to it.
    fn line_to(&mut self, end: Point) {
        let is_level = |last: &mut Curve| last.0.iter().all(|corner| corner.y == end.y);
        if let Some(last) = self.curves.pop_if(is_level) {
            self.curves.push(Curve::line(last.0[0], end));
        } else if (end - self.place).length() > 0.5 {
            self.curves.push(Curve::line(self.place, end));
        }
        self.place = end;
    }

    /// Draws an S that begins and ends level.
    fn swerve_to(&mut self, end: Point) {
        if end.y == self.place.y {
            return self.line_to(end);
        }
        let handle = point((end.x - self.place.x) * 0.55, 0.0);
        self.curves.push(Curve([self.place, self.place + handle, end - handle, end]));
        self.place = end;
    }

    /// Draws a U that reaches out to `x`.
    fn turn_to(&mut self, end: Point, x: f64) {
        let handle = point((x - self.place.x) * 1.3, 0.0);
        self.curves.push(Curve([self.place, self.place + handle, end + handle, end]));
        self.place = end;
    }
}
