//! Sorts the vertices of each layer of a grid so that few edges cross.
//!
//! A depth-first search gives a first order, which is already perfect for trees and for Thompson's
//! automata. Sweeps then move each vertex to the mean place of its neighbours. As that gets stuck
//! easily, a small grid is tried from several first orders.

use super::grid::{Grid, VertexId};
use super::rank::Course;

/// About how many vertices may be sorted from a first order, over all attempts.
const EFFORT: usize = 4000;
const SWEEPS: usize = 6;

/// Fills `grid.layers` and tells how many crossings remain.
pub(super) fn order(grid: &mut Grid) -> usize {
    let attempts = (EFFORT / grid.vertices.len().max(1)).clamp(1, 24);
    let mut fewest = usize::MAX;
    for attempt in 0..attempts {
        let mut order = Order::depth_first(grid, attempt);
        for sweep in 0..=SWEEPS {
            let crossings = order.crossings();
            if crossings < fewest {
                fewest = crossings;
                grid.layers.clone_from(&order.layers);
            }
            if fewest == 0 {
                return 0;
            }
            order.sweep(sweep % 2 == 0);
            order.swap_neighbours();
        }
    }
    fewest
}

struct Order {
    layers: Vec<Vec<VertexId>>,
    /// Each vertex's index in its layer.
    places: Vec<usize>,
    /// Each vertex's neighbours in the layer before.
    left: Vec<Vec<VertexId>>,
    /// Each vertex's neighbours in the layer after.
    right: Vec<Vec<VertexId>>,
}

impl Order {
    fn depth_first(grid: &Grid, attempt: usize) -> Self {
        let count = grid.vertices.len();
        let mut order = Self {
            layers: vec![Vec::new(); grid.layers.len()],
            places: vec![usize::MAX; count],
            left: vec![Vec::new(); count],
            right: vec![Vec::new(); count],
        };
        for chain in chains_from_the_top(grid, attempt) {
            for (a, b) in grid.chains[chain].steps().map(|step| grid.left_to_right(step)) {
                order.right[a].push(b);
                order.left[b].push(a);
            }
        }
        let mut stack: Vec<VertexId> = (0..count).rev().collect();
        while let Some(vertex) = stack.pop() {
            if order.places[vertex] == usize::MAX {
                let layer = &mut order.layers[grid.vertices[vertex].layer];
                order.places[vertex] = layer.len();
                layer.push(vertex);
                // Start arrows and turning points have nothing before them to be reached from.
                let is_loose =
                    |&&before: &&VertexId| order.left[before].is_empty() && !grid.is_node(before);
                stack.extend(order.left[vertex].iter().filter(is_loose));
                stack.extend(order.right[vertex].iter().rev());
            }
        }
        order
    }

    /// Sorts each layer by the mean place of the neighbours in the layer that was sorted before.
    fn sweep(&mut self, rightwards: bool) {
        let (count, neighbours) =
            (self.layers.len(), if rightwards { &self.left } else { &self.right });
        for index in 0..count {
            let layer = &mut self.layers[if rightwards { index } else { count - 1 - index }];
            // A vertex without such neighbours stays where it is.
            let slots: Vec<usize> =
                (0..layer.len()).filter(|&slot| !neighbours[layer[slot]].is_empty()).collect();
            let mut movers: Vec<VertexId> = slots.iter().map(|&slot| layer[slot]).collect();
            movers.sort_by_cached_key(|&vertex| {
                let sum: usize = neighbours[vertex].iter().map(|&other| self.places[other]).sum();
                1024 * sum / neighbours[vertex].len()
            });
            for (slot, vertex) in slots.into_iter().zip(movers) {
                layer[slot] = vertex;
                self.places[vertex] = slot;
            }
        }
    }

    fn swap_neighbours(&mut self) {
        for layer in 0..self.layers.len() {
            for slot in 1..self.layers[layer].len() {
                let (upper, lower) = (self.layers[layer][slot - 1], self.layers[layer][slot]);
                if self.crossings_between(lower, upper) < self.crossings_between(upper, lower) {
                    self.layers[layer].swap(slot - 1, slot);
                    self.places.swap(upper, lower);
                }
            }
        }
    }

    /// How often the edges of two vertices cross if `upper` stands above `lower`.
    fn crossings_between(&self, upper: VertexId, lower: VertexId) -> usize {
        let on_side = |neighbours: &Vec<Vec<VertexId>>| -> usize {
            let above = |a: VertexId| {
                neighbours[lower].iter().filter(|&&b| self.places[b] < self.places[a]).count()
            };
            neighbours[upper].iter().map(|&a| above(a)).sum()
        };
        on_side(&self.left) + on_side(&self.right)
    }

    fn crossings(&self) -> usize {
        let mut total = 0;
        for layer in &self.layers {
            // Where the edges of the vertices further up end, sorted.
            let mut ends: Vec<usize> = Vec::new();
            for &vertex in layer {
                let own = || self.right[vertex].iter().map(|&other| self.places[other]);
                let slot = |ends: &[usize], end| ends.partition_point(|&other| other <= end);
                total += own().map(|end| ends.len() - slot(&ends, end)).sum::<usize>();
                own().for_each(|end| ends.insert(slot(&ends, end), end));
            }
        }
        total
    }
}

/// The order in which the chains leave a node, from the top.
///
/// The first attempt follows the textbooks: back edges above and bypasses below, or the other way
/// round if loops need the top. Later attempts toss a coin for each, and then shuffle everything.
fn chains_from_the_top(grid: &Grid, attempt: usize) -> Vec<usize> {
    let has_loops = grid.chains.iter().any(|chain| chain.course == Course::Loop);
    let mut chains: Vec<usize> = (0..grid.chains.len()).collect();
    chains.sort_by_key(|&index| {
        let chain = &grid.chains[index];
        let scrambled =
            (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15_u64.wrapping_pow(attempt as u32));
        let is_above = match (attempt, chain.course) {
            (0, Course::Bypass | Course::Detour) => grid.is_automaton && has_loops,
            (0, _) => grid.is_automaton && !has_loops,
            _ => scrambled >> 63 == 0,
        };
        match chain.course {
            _ if attempt >= 16 => (scrambled >> 33) as isize,
            Course::Main => 0,
            // The longer an edge, the further out it goes.
            _ if is_above => -(chain.vertices.len() as isize),
            _ => chain.vertices.len() as isize,
        }
    });
    chains
}
