//! What has been drawn so far, and what one more edge or label would cost among it.
//!
//! Costs are in pixels: a crossing is as bad as a detour of [`CROSSING`] pixels. Curves are kept as
//! points in a grid of cells, so a question about one place looks only at its surroundings.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use crate::draw::geometry::{Curve, Point, Rect};
use crate::draw::layout::{Arrow, Figure};

/// The cost of touching a node or a text.
pub(super) const CLASH: f64 = 1e6;
const CROSSING: f64 = 160.0;
/// The cost of each sample that comes close to another edge or its label.
const CLOSENESS: f64 = 12.0;
/// The cost of a label that a reader could take for that of another edge.
const AMBIGUITY: f64 = 40.0;

const SAMPLE_SPACING: f64 = 4.0;
const CELL_SIZE: f64 = 16.0;

/// The numbers of an edge's source and target.
pub(super) type Ends = (usize, usize);

pub(super) struct Scene<'a> {
    nodes: &'a [Figure],
    arrows: Vec<Arrow>,
    /// Points on the arrows, each with its arrow, by the square cell that they lie in.
    cells: HashMap<(i32, i32), Vec<(usize, Point)>>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(nodes: &'a [Figure], arrow_count: usize) -> Self {
        Self { nodes, arrows: vec![Arrow::default(); arrow_count], cells: HashMap::default() }
    }

    pub(super) fn put(&mut self, edge: usize, arrow: Arrow) {
        for sample in samples(&arrow.curves) {
            self.cells.entry(cell(sample)).or_default().push((edge, sample));
        }
        self.arrows[edge] = arrow;
    }

    pub(super) fn take(&mut self, edge: usize) -> Arrow {
        let arrow = std::mem::take(&mut self.arrows[edge]);
        for sample in samples(&arrow.curves) {
            self.cells.entry(cell(sample)).or_default().retain(|&(owner, _)| owner != edge);
        }
        arrow
    }

    pub(super) fn clashes(&mut self, edge: usize, ends: Ends) -> bool {
        let arrow = self.take(edge);
        let cost = self.arrow_cost(&arrow, ends);
        self.put(edge, arrow);
        cost >= CLASH
    }

    /// Whether `edge` still takes the course that it was routed on.
    pub(super) fn is_stiff(&self, edge: usize) -> bool {
        self.arrows[edge].curves.len() > 1
    }

    pub(super) fn outline(&self, node: usize) -> Rect {
        self.nodes[node].outline
    }

    pub(super) fn into_arrows(self) -> Vec<Arrow> {
        self.arrows
    }

    pub(super) fn arrow_cost(&self, arrow: &Arrow, ends: Ends) -> f64 {
        self.course_cost(&arrow.curves, ends, CLASH)
            + arrow.label.map_or(0.0, |label| self.label_cost(label))
    }

    /// The cost of an edge along `curves`. Counting stops once it is past `bound`.
    pub(super) fn course_cost(&self, curves: &[Curve], ends: Ends, bound: f64) -> f64 {
        let mut cost: f64 = curves.iter().map(|curve| curve.length()).sum();
        if cost >= bound {
            return cost;
        }
        let area = Rect::around(curves.iter().flat_map(|curve| curve.0));
        let is_near = |rect: &Rect| rect.gap(area) < 0.0;
        let obstacles: Vec<Rect> = self.obstacles(Some(ends)).filter(is_near).collect();
        let halos: Vec<Rect> =
            self.labels().map(|label| label.grown(7.0)).filter(is_near).collect();
        let is_in = |rects: &[Rect], sample| rects.iter().any(|rect| rect.distance(sample) < 0.0);
        if samples(curves).any(|sample| is_in(&obstacles, sample)) {
            return CLASH;
        }
        let mut was_touching = false;
        for (index, sample) in samples(curves).enumerate() {
            let is_within =
                |radius| self.has_arrow_in(Rect::new(sample, Point::default()).grown(radius));
            // Edges that fan out from a state can't help being close at first.
            let is_close = is_within(if index < 8 { 3.0 } else { 7.5 });
            let is_touching = is_close && is_within(2.9);
            cost += if is_close || is_in(&halos, sample) { CLOSENESS } else { 0.0 };
            cost += if is_touching && !was_touching { CROSSING } else { 0.0 };
            was_touching = is_touching;
            if cost >= bound {
                break;
            }
        }
        cost
    }

    /// Whether the middle of `curve` lies on another edge, so that the two would read as one.
    pub(super) fn runs_along_an_arrow(&self, curve: Curve) -> bool {
        let spots = [0.35, 0.5, 0.65].map(|t| Rect::new(curve.at(t), Point::default()));
        spots.iter().all(|spot| self.has_arrow_in(spot.grown(4.0)))
    }

    pub(super) fn label_cost(&self, room: Rect) -> f64 {
        if self.obstacles(None).any(|rect| rect.gap(room) < 0.0)
            || self.has_arrow_in(room.grown(2.0))
        {
            return CLASH;
        }
        let is_crowded = self.labels().any(|label| label.gap(room) < 12.0)
            || self.captions().any(|caption| caption.gap(room) < 8.0);
        if is_crowded || self.has_arrow_in(room.grown(8.0)) { AMBIGUITY } else { 0.0 }
    }

    fn labels(&self) -> impl Iterator<Item = Rect> {
        self.arrows.iter().flat_map(|arrow| arrow.label)
    }

    fn captions(&self) -> impl Iterator<Item = Rect> {
        self.nodes.iter().flat_map(|figure| figure.caption)
    }

    /// Nodes, captions and labels, each with its margin. An edge passes nodes other than its `ends`
    /// at some distance.
    fn obstacles(&self, ends: Option<Ends>) -> impl Iterator<Item = Rect> {
        let outlines = self.nodes.iter().enumerate().map(move |(node, figure)| {
            figure.outline.grown(match ends {
                None => 2.0,
                Some((from, to)) if node == from || node == to => -1.0,
                Some(_) => 11.0,
            })
        });
        outlines.chain(self.captions().chain(self.labels()).map(|text| text.grown(2.0)))
    }

    fn has_arrow_in(&self, area: Rect) -> bool {
        let (columns, rows) = cells_under(area);
        let cells = columns.flat_map(|column| rows.clone().map(move |row| (column, row)));
        let mut points = cells.filter_map(|cell| self.cells.get(&cell)).flatten();
        points.any(|&(_, sample)| area.distance(sample) < 0.0)
    }
}

pub(super) fn samples(curves: &[Curve]) -> impl Iterator<Item = Point> {
    curves.iter().flat_map(|curve| curve.samples(SAMPLE_SPACING))
}

fn cell(place: Point) -> (i32, i32) {
    ((place.x / CELL_SIZE).floor() as i32, (place.y / CELL_SIZE).floor() as i32)
}

fn cells_under(area: Rect) -> (RangeInclusive<i32>, RangeInclusive<i32>) {
    let (first, last) = (cell(area.top_left()), cell(area.bottom_right()));
    (first.0..=last.0, first.1..=last.1)
}
