//! An ordered grid in, the height of each vertex out.
//!
//! Vertices that should stand in line are first tied into rows. Then the remaining steps pull on the
//! rows like springs, while neighbours in a layer push each other apart. A state with two
//! successors so comes to rest midway between them.

use std::collections::BTreeMap;

use super::grid::{Grid, VertexId};
use super::rank::Course;

/// About how many springs and spacers may be adjusted, over all rounds.
const EFFORT: usize = 3_000_000;

type RowId = usize;

pub(super) fn place(grid: &Grid) -> Vec<f64> {
    let (row_of, row_count) = rows(grid);
    let mut springs = Vec::new();
    for chain in &grid.chains {
        let strength = if chain.course == Course::Main { 1.0 } else { 0.02 };
        let steps = chain.steps().map(|(a, b)| (row_of[a], row_of[b], strength));
        springs.extend(steps.filter(|(a, b, _)| a != b));
    }
    let spacers = spacers(grid, &row_of, row_count);
    let mut heights = vec![0.0; row_count];
    push_apart(&mut heights, &spacers);
    relax(&mut heights, &springs, &spacers);
    push_apart(&mut heights, &spacers);
    row_of.iter().map(|&row| heights[row].round()).collect()
}

/// Ties vertices into rows that don't cross. Gives each vertex's row, and the number of rows.
fn rows(grid: &Grid) -> (Vec<RowId>, usize) {
    let mut places = vec![0; grid.vertices.len()];
    for (place, &vertex) in grid.layers.iter().flat_map(|layer| layer.iter().enumerate()) {
        places[vertex] = place;
    }
    // For each layer, the ties that end in it: from a place in it to one in the layer before.
    let mut ties = vec![BTreeMap::new(); grid.layers.len()];
    for (left, right) in steps_to_straighten(grid, &places) {
        let ties = &mut ties[grid.vertices[right].layer];
        let (left, right) = (places[left], places[right]);
        let clear_above = ties
            .range(..=right)
            .next_back()
            .is_none_or(|(&end, &start)| end < right && start < left);
        if clear_above && ties.range(right..).next().is_none_or(|(_, &start)| start > left) {
            ties.insert(right, left);
        }
    }
    let (mut row_of, mut count) = (vec![0; grid.vertices.len()], 0);
    for (index, layer) in grid.layers.iter().enumerate() {
        for (place, &vertex) in layer.iter().enumerate() {
            let tied =
                ties[index].get(&place).map(|&before| row_of[grid.layers[index - 1][before]]);
            row_of[vertex] = tied.unwrap_or(count);
            count += usize::from(tied.is_none());
        }
    }
    (row_of, count)
}

/// The steps that should be level, the most deserving first.
fn steps_to_straighten(grid: &Grid, places: &[usize]) -> Vec<(VertexId, VertexId)> {
    let (mut start_arrows, mut between_stops) = (Vec::new(), Vec::new());
    let mut main_steps = BTreeMap::<_, Vec<_>>::new();
    for chain in &grid.chains {
        for (left, right) in chain.steps().map(|step| grid.left_to_right(step)) {
            if !grid.is_node(left) && !grid.is_node(right) {
                between_stops.push((chain.vertices.len(), (left, right)));
            } else if chain.vertices.len() == 2 {
                start_arrows.push((left, right));
            } else if chain.course == Course::Main {
                let side = (left.min(right), grid.is_node(left));
                main_steps.entry(side).or_default().push((left, right));
            }
        }
    }
    // In a bundle, the longest chain is the trunk.
    between_stops.sort_by_key(|&(length, _)| std::cmp::Reverse(length));
    let middle_steps = main_steps.into_values().filter_map(|mut steps| {
        steps.sort_by_key(|&(left, right)| (places[left], places[right]));
        steps.dedup();
        (steps.len() % 2 == 1).then(|| steps[steps.len() / 2])
    });
    let between_stops = between_stops.into_iter().map(|(_, step)| step);
    start_arrows.into_iter().chain(between_stops).chain(middle_steps).collect()
}

/// Keeps the row `lower` at least `distance` below the row `upper`.
struct Spacer {
    upper: RowId,
    lower: RowId,
    distance: f64,
}

/// The spacers, sorted so that those above a row come before those below it.
fn spacers(grid: &Grid, row_of: &[RowId], row_count: usize) -> Vec<Spacer> {
    let mut below = vec![BTreeMap::<RowId, f64>::new(); row_count];
    for pair in grid.layers.iter().flat_map(|layer| layer.windows(2)) {
        let gap = match (grid.is_node(pair[0]), grid.is_node(pair[1])) {
            (true, true) if grid.vertices[pair[0]].below + grid.vertices[pair[1]].above < 40.0 => {
                36.0
            }
            (true, true) if !grid.is_automaton => 28.0,
            (false, false) => 12.0,
            _ => 18.0,
        };
        let needed = grid.vertices[pair[0]].below + gap + grid.vertices[pair[1]].above;
        let distance = below[row_of[pair[0]]].entry(row_of[pair[1]]).or_default();
        *distance = distance.max(needed);
    }
    let mut waiting = vec![0; row_count];
    below.iter().flat_map(BTreeMap::keys).for_each(|&lower| waiting[lower] += 1);
    let mut ready: Vec<RowId> = (0..row_count).filter(|&row| waiting[row] == 0).collect();
    let mut spacers = Vec::new();
    while let Some(upper) = ready.pop() {
        for (&lower, &distance) in &below[upper] {
            spacers.push(Spacer { upper, lower, distance });
            waiting[lower] -= 1;
            ready.extend((waiting[lower] == 0).then_some(lower));
        }
    }
    spacers
}

/// Satisfies every spacer, by the mean of pushing only down and pushing only up.
fn push_apart(heights: &mut [f64], spacers: &[Spacer]) {
    let (mut down, mut up) = (heights.to_vec(), heights.to_vec());
    for &Spacer { upper, lower, distance } in spacers {
        down[lower] = down[lower].max(down[upper] + distance);
    }
    for &Spacer { upper, lower, distance } in spacers.iter().rev() {
        up[upper] = up[upper].min(up[lower] - distance);
    }
    for (row, height) in heights.iter_mut().enumerate() {
        *height = down[row].midpoint(up[row]);
    }
}

/// Lets springs and spacers settle. A spacer remembers how hard it pushes (Hildreth's method).
fn relax(heights: &mut [f64], springs: &[(RowId, RowId, f64)], spacers: &[Spacer]) {
    let mut inertia = vec![1.0; heights.len()];
    for &(a, b, strength) in springs {
        inertia[a] += strength;
        inertia[b] += strength;
    }
    let mut pressures = vec![0.0; spacers.len()];
    for _ in 0..(EFFORT / (1 + springs.len() + spacers.len())).min(2000) {
        let mut forces = vec![0.0; heights.len()];
        for &(a, b, strength) in springs {
            let pull = strength * (heights[b] - heights[a]);
            forces[a] += pull;
            forces[b] -= pull;
        }
        for (spacer, pressure) in spacers.iter().zip(&pressures) {
            forces[spacer.upper] -= pressure;
            forces[spacer.lower] += pressure;
        }
        for (row, height) in heights.iter_mut().enumerate() {
            *height += forces[row] / inertia[row];
        }
        for (&Spacer { upper, lower, distance }, pressure) in spacers.iter().zip(&mut pressures) {
            let lack = distance - (heights[lower] - heights[upper]);
            let push = (lack / (1.0 / inertia[upper] + 1.0 / inertia[lower])).max(-*pressure);
            *pressure += push;
            heights[upper] -= push / inertia[upper];
            heights[lower] += push / inertia[lower];
        }
    }
}
