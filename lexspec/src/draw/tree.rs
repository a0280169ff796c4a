//! An ordered tree in, a tidy layout out (after Reingold and Tilford, 1981).
//!
//! From the leaves up, sibling subtrees are pushed together until their contours nearly touch, and
//! the parent is centred above them. Two contours are joined in time linear in the shorter, so the
//! whole takes linear time.

use super::geometry::{Curve, Rect, point};
use super::graph::Graph;
use super::layout::{Arrow, Figure, Layout, TooLarge, room_for};

const MAX_NODES: usize = 20_000;
const SIBLING_GAP: f64 = 12.0;
const LEVEL_GAP: f64 = 22.0;

/// Lays out a tree or several. Gives `None` if the graph has a cycle or a shared node.
pub(super) fn lay_out(graph: &Graph) -> Result<Option<Layout>, TooLarge> {
    TooLarge::check(graph.nodes.len(), "nodes", MAX_NODES)?;
    let Some(forest) = Forest::of(graph) else {
        return Ok(None);
    };
    let mut nodes: Vec<Figure> = graph.nodes.iter().map(Figure::measure).collect();
    // An edge's label stands on top of the child, where it can be in no other edge's way.
    let mut labels = vec![None; nodes.len()];
    for edge in &graph.edges {
        labels[edge.to.index()] = room_for(&edge.label_text(graph.kind));
    }
    let width =
        |node: usize| labels[node].unwrap_or_default().size.x.max(nodes[node].outline.size.x);
    let offsets = forest.offsets_from_parents(width);
    let bands = forest.place(&offsets, &mut nodes, &mut labels);

    let arrows = graph.edges.iter().map(|edge| {
        let (from, to) = (edge.from.index(), edge.to.index());
        let (parent, child) = (nodes[from].outline, labels[to].unwrap_or(nodes[to].outline));
        // Within its level, an edge that slants too far could hit a taller neighbour.
        let (foot, reach) = (parent.bottom_right().y, offsets[forest.children[from][0]].abs());
        let drift = reach * (bands[from].1 - foot) / (bands[to].0 - foot);
        let is_clear = drift < (parent.size.x + SIBLING_GAP) / 2.0;
        let corners = [
            point(parent.center.x, foot),
            point(parent.center.x, if is_clear { foot } else { bands[from].1 }),
            point(child.center.x, bands[to].0),
            point(child.center.x, child.top_left().y),
        ];
        let pieces = corners.windows(2).filter(|ends| (ends[1] - ends[0]).length() > 0.1);
        Arrow {
            curves: pieces.map(|ends| Curve::line(ends[0], ends[1])).collect(),
            label: labels[to],
        }
    });
    let arrows = arrows.collect();
    Ok(Some(Layout { nodes, arrows }))
}

struct Forest {
    children: Vec<Vec<usize>>,
    /// The roots, their children, their grandchildren, and so on.
    levels: Vec<Vec<usize>>,
}

impl Forest {
    fn of(graph: &Graph) -> Option<Self> {
        let count = graph.nodes.len();
        let mut children = vec![Vec::new(); count];
        let mut has_parent = vec![false; count];
        for edge in &graph.edges {
            if std::mem::replace(&mut has_parent[edge.to.index()], true) {
                return None;
            }
            children[edge.from.index()].push(edge.to.index());
        }
        let mut levels = Vec::new();
        let mut level: Vec<usize> = (0..count).filter(|&node| !has_parent[node]).collect();
        while !level.is_empty() {
            let next = level.iter().flat_map(|&node| &children[node]).copied().collect();
            levels.push(std::mem::replace(&mut level, next));
        }
        let reached: usize = levels.iter().map(Vec::len).sum();
        (reached == count).then_some(Self { children, levels })
    }

    fn offsets_from_parents(&self, width: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut offsets = vec![0.0; self.children.len()];
        let mut contours = vec![Contour::default(); self.children.len()];
        for &node in self.levels.iter().rev().flatten() {
            let mut contour = pack(&self.children[node], &mut contours, &mut offsets);
            let half = width(node) / 2.0;
            contour.rows.push((-half - contour.shift, half - contour.shift));
            contours[node] = contour;
        }
        if let Some(roots) = self.levels.first() {
            pack(roots, &mut contours, &mut offsets);
        }
        offsets
    }

    /// Gives nodes and labels their places, and tells the top and bottom of each node's level.
    fn place(
        &self,
        offsets: &[f64],
        nodes: &mut [Figure],
        labels: &mut [Option<Rect>],
    ) -> Vec<(f64, f64)> {
        let mut bands = vec![(0.0, 0.0); nodes.len()];
        let mut x = offsets.to_vec();
        let mut top = 0.0;
        for level in &self.levels {
            let largest =
                |of: &dyn Fn(usize) -> f64| level.iter().map(|&n| of(n)).fold(0.0, f64::max);
            // A wide fan gets more height, or its edges would run flat and close together.
            top += LEVEL_GAP.max(largest(&|node| offsets[node].abs()).min(800.0) * 0.16);
            let band_top = top;
            top += largest(&|node| labels[node].unwrap_or_default().size.y);
            let height = largest(&|node| nodes[node].outline.size.y);
            for &node in level {
                bands[node] = (band_top, top + height);
                let outline = &mut nodes[node].outline;
                outline.center = point(x[node], top + outline.size.y / 2.0);
                labels[node] =
                    labels[node].map(|label| label.at(point(x[node], top - label.size.y / 2.0)));
                for &child in &self.children[node] {
                    x[child] += x[node];
                }
            }
            top += height;
        }
        bands
    }
}

/// Sets `siblings` side by side, centred on 0, and gives their joint contour.
fn pack(siblings: &[usize], contours: &mut [Contour], offsets: &mut [f64]) -> Contour {
    let mut joint = Contour::default();
    for &sibling in siblings {
        let mut next = std::mem::take(&mut contours[sibling]);
        offsets[sibling] = joint.distance_needed(&next);
        next.shift += offsets[sibling];
        joint = joint.joined(next);
    }
    let middle = siblings.last().map_or(0.0, |&last| offsets[last] / 2.0);
    for &sibling in siblings {
        offsets[sibling] -= middle;
    }
    joint.shift -= middle;
    joint
}

/// How far a subtree reaches to the left and right on each of its levels.
#[derive(Clone, Default)]
struct Contour {
    /// The deepest level first, so that a parent is added at the end.
    rows: Vec<(f64, f64)>,
    /// Added to every row, so that moving a subtree takes constant time.
    shift: f64,
}

impl Contour {
    fn top_down(&self) -> impl Iterator<Item = (f64, f64)> {
        self.rows.iter().rev().map(|(left, right)| (left + self.shift, right + self.shift))
    }

    /// How far to the right `next` must move to stay clear.
    fn distance_needed(&self, next: &Self) -> f64 {
        let levels = self.top_down().zip(next.top_down());
        levels.map(|((_, right), (left, _))| right + SIBLING_GAP - left).fold(0.0, f64::max)
    }

    fn joined(self, other: Self) -> Self {
        let (mut deep, shallow) =
            if self.rows.len() < other.rows.len() { (other, self) } else { (self, other) };
        for (row, (left, right)) in deep.rows.iter_mut().rev().zip(shallow.top_down()) {
            *row = (row.0.min(left - deep.shift), row.1.max(right - deep.shift));
        }
        deep
    }
}
