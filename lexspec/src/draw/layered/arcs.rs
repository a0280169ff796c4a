//! Redraws the edges of an automaton as a person would: straight, or as one plain arc.
//!
//! Each edge in turn, the short ones first, takes the cheapest of a few dozen shapes. Length and
//! closeness to other edges cost; touching a node or a label is ruled out. The routed curve stays
//! among the choices, and is restored wherever a clash is left at the end.

use super::grid::{Chain, Grid, TEXT_GAP};
use super::rank::Course;
use super::scene::{CLASH, Scene, samples};
use crate::draw::geometry::{Curve, Point, Rect, point};
use crate::draw::layout::{Arrow, Layout};

/// How many pixels of edges may be redrawn, over all rounds. A huge automaton stays as routed.
const EFFORT: f64 = 150_000.0;
const ROUNDS: usize = 3;
/// An automaton with fewer pixels of edges is worth a second try at each edge that found no arc.
const SMALL: f64 = 8000.0;
/// The angles to the straight line at which an arc may leave its state.
const BENDS: [f64; 7] = [18.0, 28.0, 38.0, 48.0, 58.0, 68.0, 80.0];
/// How round an arc is: 1 is part of a circle, and less has a flatter top.
const ROUNDNESS: [f64; 3] = [1.0, 0.7, 0.45];
/// Where along an edge its label may stand, best first.
const LABEL_PLACES: [f64; 7] = [0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2];
/// What a routed curve costs more than an arc.
const STIFFNESS: f64 = 110.0;

pub(super) fn is_small(layout: &Layout) -> bool {
    ink(layout) < SMALL
}

fn ink(layout: &Layout) -> f64 {
    layout.arrows.iter().flat_map(|arrow| &arrow.curves).map(|curve| curve.length()).sum()
}

/// Tells how many edges have looked for an arc and found none.
pub(super) fn simplify(grid: &Grid, layout: &mut Layout) -> usize {
    let rounds = ROUNDS.min((EFFORT / ink(layout)) as usize);
    if rounds == 0 {
        return 0;
    }
    let routed = layout.arrows.clone();
    let (mut edges, fixed): (Vec<usize>, _) =
        (0..routed.len()).partition(|&edge| grid.chains[edge].vertices.len() > 2);
    edges.sort_by_key(|&edge| {
        (grid.chains[edge].course != Course::Main, grid.chains[edge].vertices.len())
    });
    let mut scene = Scene::new(&layout.nodes, routed.len());
    for edge in fixed {
        scene.put(edge, routed[edge].clone());
    }
    for &edge in edges.iter().cycle().take(rounds * edges.len()) {
        scene.take(edge);
        let (_, best) = best_arrow(&scene, &grid.chains[edge], &routed[edge]);
        scene.put(edge, best);
    }
    let lacks_arc =
        |scene: &Scene, edge: usize| scene.is_stiff(edge) && grid.chains[edge].may_arc();
    if is_small(layout) {
        for &edge in &edges {
            if lacks_arc(&scene, edge) {
                give_first_choice(&mut scene, grid, &routed, edge, &edges);
            }
        }
    }
    while let Some(index) =
        edges.iter().position(|&edge| scene.clashes(edge, grid.chains[edge].ends()))
    {
        let edge = edges.remove(index);
        scene.take(edge);
        scene.put(edge, routed[edge].clone());
    }
    let stiff_edges = (0..routed.len()).filter(|&edge| lacks_arc(&scene, edge)).count();
    layout.arrows = scene.into_arrows();
    stiff_edges
}

/// The cheapest shape for an edge, and its cost.
fn best_arrow(scene: &Scene, chain: &Chain, routed: &Arrow) -> (f64, Arrow) {
    let (cost, arrow) = eased(scene, chain, routed);
    let stiff = (cost + STIFFNESS, arrow);
    if chain.may_arc() { best_arc(scene, chain, routed, stiff.0).unwrap_or(stiff) } else { stiff }
}

/// An edge may have found no arc only because others at its states chose before it. This lets it
/// choose first, and keeps the outcome if that is cheaper for all of them together.
fn give_first_choice(
    scene: &mut Scene,
    grid: &Grid,
    routed: &[Arrow],
    edge: usize,
    edges: &[usize],
) {
    let ends = |edge: usize| <[usize; 2]>::from(grid.chains[edge].ends());
    let is_rival =
        |&other: &usize| other != edge && ends(other).iter().any(|end| ends(edge).contains(end));
    let group: Vec<usize> =
        [edge].into_iter().chain(edges.iter().copied().filter(is_rival)).collect();
    let price = |scene: &Scene, edge: usize, arrow: &Arrow| {
        let stiffness = if arrow.curves.len() > 1 { 3.0 * STIFFNESS } else { 0.0 };
        scene.arrow_cost(arrow, grid.chains[edge].ends()) + stiffness
    };
    let take_all = |scene: &mut Scene| {
        let priced = group.iter().map(|&edge| {
            let arrow = scene.take(edge);
            (price(scene, edge, &arrow), arrow)
        });
        let (costs, arrows): (Vec<f64>, Vec<Arrow>) = priced.unzip();
        (costs.iter().sum::<f64>(), arrows)
    };
    let before = take_all(scene);
    for &edge in group.iter().cycle().take(2 * group.len()) {
        scene.take(edge);
        let (_, best) = best_arrow(scene, &grid.chains[edge], &routed[edge]);
        scene.put(edge, best);
    }
    let after = take_all(scene);
    let (_, arrows) = if after.0 < before.0 { after } else { before };
    group.iter().zip(arrows).for_each(|(&edge, arrow)| scene.put(edge, arrow));
}

/// The routed arrow and its cost; if that is cheaper, with one sweep from the state for its first S.
fn eased(scene: &Scene, chain: &Chain, routed: &Arrow) -> (f64, Arrow) {
    let ends = chain.ends();
    let mut choices = vec![routed.clone()];
    let is_bent = |curve: &Curve| curve.0[0].y != curve.0[3].y;
    let (from, first_bend) = (scene.outline(ends.0), routed.curves.iter().position(is_bent));
    let is_at_state = |&index: &usize| index <= 1 && index + 1 < routed.curves.len();
    if let Some(index) = first_bend.filter(is_at_state) {
        let end = routed.curves[index].0[3];
        let way = end - from.center;
        let steepnesses: &[f64] = if chain.is_fanned { &[1.5] } else { &[1.5, 3.0, 8.0] };
        for steepness in steepnesses {
            let outward = point(way.x, way.y * steepness).unit();
            let start = from.exit(from.center, outward);
            let handle = outward * ((end - start).length() * 0.45);
            let sweep =
                Curve([start, start + handle, end - point((end.x - start.x) * 0.55, 0.0), end]);
            let curves = [&[sweep], &routed.curves[index + 1..]].concat();
            let is_further_on = |label: Rect| (label.center.x - end.x) * way.x > 0.0;
            if routed.label.is_none_or(|label| is_further_on(label) && stays_clear(sweep, label)) {
                choices.push(Arrow { curves, label: routed.label });
            }
        }
    }
    let mut priced =
        Vec::from_iter(choices.into_iter().map(|it| (scene.arrow_cost(&it, ends), it)));
    // The edges of a fan don't cross as long as all have the same kind of sweep.
    if let Some(sweep) = priced.pop_if(|(cost, _)| chain.is_fanned && *cost < CLASH) {
        return sweep;
    }
    priced.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("the routed arrow is a choice")
}

/// The cheapest line or arc and its cost, if one costs less than `bound`.
fn best_arc(scene: &Scene, chain: &Chain, routed: &Arrow, bound: f64) -> Option<(f64, Arrow)> {
    let ends = chain.ends();
    let (mut bound, mut best) = (bound.min(CLASH), None);
    let (from, to) = (scene.outline(ends.0), scene.outline(ends.1));
    let left = (to.center - from.center).unit().left();
    let leanings = samples(&routed.curves).map(|sample| (sample - from.center).dot(left));
    let leaning = leanings.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
    let outside =
        if leaning.abs() > 3.0 && left.x != 0.0 { left * leaning } else { point(0.0, -1.0) };
    // A way back is easier to see around the outside than through the middle.
    let shortcut = if chain.course == Course::Back { 1.5 * leaning.abs() } else { 0.0 };
    let line = (arc(from, to, 0.0, 1.0), shortcut);
    for (curve, extra) in [line].into_iter().chain(arcs(from, to, leaning)) {
        let cost = extra + scene.course_cost(&[curve], ends, bound - extra);
        if cost >= bound || scene.runs_along_an_arrow(curve) {
            continue;
        }
        let label = routed.label.map(|label| best_label(scene, curve, label, outside));
        let cost = cost + label.map_or(0.0, |(cost, _)| cost);
        if cost < bound {
            bound = cost;
            best =
                Some((cost, Arrow { curves: vec![curve], label: label.map(|(_, label)| label) }));
        }
    }
    best
}

/// The cheapest place for a label beside `curve`: if possible halfway, and on its outer side.
fn best_label(scene: &Scene, curve: Curve, label: Rect, outside: Point) -> (f64, Rect) {
    let bulge = curve.at(0.5) - (curve.0[0] + curve.0[3]) * 0.5;
    let favoured = if bulge.length() > 1.0 { bulge } else { outside };
    let mut best = (CLASH, label);
    for (rank, t) in LABEL_PLACES.into_iter().enumerate() {
        for normal in [curve.direction(t).left(), curve.direction(t).left() * -1.0] {
            let reach = (normal.x.abs() * label.size.x + normal.y.abs() * label.size.y) / 2.0;
            let room = label.at(curve.at(t) + normal * (reach + TEXT_GAP - 0.5));
            let cost = 3.0 * rank as f64 + if normal.dot(favoured) < 0.0 { 8.0 } else { 0.0 };
            if cost < best.0 && stays_clear(curve, room) {
                let cost = cost + scene.label_cost(room);
                best = if cost < best.0 { (cost, room) } else { best };
            }
        }
    }
    best
}

fn stays_clear(curve: Curve, label: Rect) -> bool {
    samples(&[curve]).all(|sample| label.distance(sample) > 1.0)
}

/// The arcs between two states, each with what it costs besides its length.
///
/// `leaning` is how far to the left the routed curve goes. That side crosses least and is the one
/// that textbooks choose, and there is room for an arc of about that height.
fn arcs(from: Rect, to: Rect, leaning: f64) -> Vec<(Curve, f64)> {
    let mut shapes = Vec::new();
    for bend in BENDS.map(|bend| bend.copysign(leaning)) {
        for roundness in ROUNDNESS {
            let curve = arc(from, to, bend, roundness);
            let height = (curve.at(0.5) - (from.center + to.center) * 0.5).length();
            let extra = 20.0 + 60.0 * (1.0 - roundness) + (height - leaning.abs() - 10.0).max(0.0);
            shapes.push((curve, extra));
            shapes.push((arc(from, to, -bend, roundness), extra + 40.0));
        }
    }
    shapes
}

/// An arc that leaves `from` and meets `to` at `bend` degrees to the left of the straight line.
fn arc(from: Rect, to: Rect, bend: f64, roundness: f64) -> Curve {
    let forward = (to.center - from.center).unit();
    let (outward, inward) = (forward.turned_left(bend), forward.turned_left(180.0 - bend));
    let (start, end) = (from.exit(from.center, outward), to.exit(to.center, inward));
    let circular = 1.0 / (3.0 * (bend / 2.0).to_radians().cos().powi(2));
    let handle = (end - start).length() * circular * roundness;
    Curve([start, start + outward * handle, end + inward * handle, end])
}
