//! An automaton or a flow graph in, a layout in layers out (after Sugiyama, Tagawa and Toda, 1981).
//!
//! 1. `rank` gives each node its layer.
//! 2. `grid` cuts each edge into steps from layer to layer; a label is one of the stops on the way.
//! 3. `order` sorts each layer so that few edges cross, and `bundle` joins edges that run side by side.
//! 4. `place` moves the vertices within their layers so that edges run straight.
//! 5. `route` draws each edge through its stops. Nothing can overlap, but the curves are stiff.
//! 6. `arcs` swaps an automaton's curves for lines and plain arcs where there is room.
//!
//! Layers follow one another from left to right here. A flow graph is transposed at the end.

mod arcs;
mod bundle;
mod grid;
mod order;
mod place;
mod rank;
mod route;
mod scene;

use super::graph::{Graph, Kind};
use super::layout::{Layout, TooLarge};
use grid::{Grid, LoopSide};

const MAX_NODES: usize = 1000;
const MAX_EDGES: usize = 3000;
const MAX_STOPS: usize = 100_000;
/// How far the states of a small automaton may be pulled apart.
const SPREADS: [f64; 3] = [1.0, 1.3, 1.6];

pub(super) fn lay_out(graph: &Graph) -> Result<Layout, TooLarge> {
    let is_automaton = graph.kind == Kind::Automaton;
    TooLarge::check(graph.nodes.len(), if is_automaton { "states" } else { "nodes" }, MAX_NODES)?;
    TooLarge::check(graph.edges.len(), "edges", MAX_EDGES)?;
    let mut grid = best_grid(graph)?;
    bundle::bundle(&mut grid);
    if is_automaton {
        return Ok(with_arcs(&grid));
    }
    let (grid, heights) = placed(&grid, LoopSide::Free);
    let mut layout = route::route(&grid, &heights, 1.0);
    layout.transpose();
    Ok(layout)
}

/// The grid with its loops and captions, and the height of each vertex.
fn placed(bare: &Grid, loop_side: LoopSide) -> (Grid, Vec<f64>) {
    let mut grid = bare.clone();
    grid.attach_loops_and_captions(&place::place(bare), loop_side);
    let heights = place::place(&grid);
    (grid, heights)
}

/// The tightest layout that has room for as many arcs as any.
fn with_arcs(bare: &Grid) -> Layout {
    let mut best = (usize::MAX, Layout::default());
    for spread in SPREADS {
        for loop_side in [LoopSide::Free, LoopSide::Above] {
            let (grid, heights) = placed(bare, loop_side);
            let mut layout = route::route(&grid, &heights, spread);
            let is_small = arcs::is_small(&layout);
            let stiff_edges = arcs::simplify(&grid, &mut layout);
            if stiff_edges < best.0 {
                best = (stiff_edges, layout);
            }
            if stiff_edges == 0 || !is_small {
                return best.1;
            }
        }
    }
    best.1
}

/// Orders a grid for each way to rank the nodes, and keeps the plainest.
fn best_grid(graph: &Graph) -> Result<Grid, TooLarge> {
    let rankings = rank::rankings(graph);
    let fewest_stops = rankings.iter().map(|ranking| ranking.stops(graph)).min();
    TooLarge::check(fewest_stops.unwrap_or(0), "bends of edges", MAX_STOPS)?;
    let feasible = rankings.iter().filter(|ranking| ranking.stops(graph) <= MAX_STOPS);
    let grids = feasible.map(|ranking| {
        let mut grid = Grid::new(graph, ranking);
        let crossings = order::order(&mut grid);
        (6 * crossings + ranking.stops(graph) + 4 * ranking.back_edges(), grid)
    });
    let (_, grid) = grids.min_by_key(|(cost, _)| *cost).expect("one ranking is within the limit");
    Ok(grid)
}
