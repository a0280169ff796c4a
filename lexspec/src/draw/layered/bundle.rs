//! Lets the many edges into one state run together like tributaries.
//!
//! In a keyword automaton nearly every state has an edge to the state for names. Each such edge
//! shows its label, and then joins one that passes next to it on the way to the same state.

use super::grid::{Grid, VertexId};

/// Makes the bundled chains of an ordered grid share stops. No crossing is added.
pub(super) fn bundle(grid: &mut Grid) {
    let mut chains: Vec<usize> =
        (0..grid.chains.len()).filter(|&chain| grid.chains[chain].is_bundled).collect();
    chains.sort_by_key(|&chain| std::cmp::Reverse(grid.chains[chain].vertices.len()));
    // For each stop that may be joined, its chain and its index in that.
    let mut owners: Vec<Option<(usize, usize)>> = vec![None; grid.vertices.len()];
    let mut has_junction = vec![false; grid.figures.len()];
    for chain in chains {
        let target = grid.chains[chain].ends().1;
        let last_stop = grid.chains[chain].vertices.len() - 2;
        // After the source comes the label. Trunks lie far apart, so they meet only at the end.
        let chances = [2, last_stop].into_iter().filter(|index| (2..=last_stop).contains(index));
        let junction = chances.into_iter().find_map(|index| {
            let mut trunks = neighbours(grid, grid.chains[chain].vertices[index])
                .filter_map(|stop| owners[stop]);
            Some((index, trunks.find(|&(trunk, _)| grid.chains[trunk].ends().1 == target)?))
        });
        if let Some((index, (trunk, trunk_index))) = junction {
            has_junction[target] = true;
            let rest = grid.chains[trunk].vertices[trunk_index..].to_vec();
            let left_behind = grid.chains[chain].vertices.splice(index.., rest);
            for stop in left_behind.filter(|&vertex| vertex != target) {
                grid.layers[grid.vertices[stop].layer].retain(|&vertex| vertex != stop);
            }
        }
        for index in 2..=last_stop {
            owners[grid.chains[chain].vertices[index]].get_or_insert((chain, index));
        }
    }
    for chain in &mut grid.chains {
        chain.is_bundled &= has_junction[chain.ends().1];
    }
}

/// The vertices just above and just below `stop`.
fn neighbours(grid: &Grid, stop: VertexId) -> impl Iterator<Item = VertexId> {
    let pairs = grid.layers[grid.vertices[stop].layer].windows(2);
    pairs
        .filter(move |pair| pair.contains(&stop))
        .flatten()
        .copied()
        .filter(move |&vertex| vertex != stop)
}
