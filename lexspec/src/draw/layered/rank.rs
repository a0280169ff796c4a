//! A graph in, a rank for each node out, such that most edges lead to a higher rank.
//!
//! The nodes are put in a row; edges against the row are back edges. A node's rank is the length
//! of the longest path to it once those are turned round.

use crate::draw::graph::{Graph, Kind, Shape};

/// How an edge lies in the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Course {
    /// Forwards, and the only way between its ends: worth drawing straight.
    Main,
    /// Forwards, past a longer way between its ends.
    Bypass,
    /// Forwards, to or from a state that stands aside from the straight line.
    Detour,
    Back,
    Loop,
}

#[derive(PartialEq)]
pub(super) struct Ranking {
    pub(super) ranks: Vec<usize>,
    /// For each edge.
    pub(super) courses: Vec<Course>,
}

/// The rankings that are worth trying; at least one.
pub(super) fn rankings(graph: &Graph) -> Vec<Ranking> {
    let mut successors = vec![Vec::new(); graph.nodes.len()];
    for edge in &graph.edges {
        successors[edge.from.index()].push(edge.to.index());
    }
    let starts = graph.starts.iter().map(|start| start.node.index());
    let roots: Vec<usize> = starts.chain(0..graph.nodes.len()).collect();
    let by_breadth = breadth_first(&successors, &roots);
    let first = Ranking::new(graph, &reverse_postorder(&successors, &roots));
    successors.iter_mut().for_each(|targets| targets.reverse());
    let second = Ranking::new(graph, &reverse_postorder(&successors, &roots));
    // If the searches agree, the loops are well nested, as Thompson's are, and show best that way.
    if first == second {
        vec![first]
    } else {
        vec![first, second, Ranking::new(graph, &by_breadth)]
    }
}

impl Ranking {
    fn new(graph: &Graph, row: &[usize]) -> Self {
        let mut place = vec![0; row.len()];
        for (index, &node) in row.iter().enumerate() {
            place[node] = index;
        }
        let ends = || graph.edges.iter().map(|edge| (edge.from.index(), edge.to.index()));
        let mut later = vec![Vec::new(); row.len()];
        for (from, to) in ends().filter(|(from, to)| from != to) {
            let (first, second) = if place[from] < place[to] { (from, to) } else { (to, from) };
            later[first].push(second);
        }
        let mut ranks = vec![0; row.len()];
        for &node in row {
            for &next in &later[node] {
                ranks[next] = ranks[next].max(ranks[node] + 1);
            }
        }
        if graph.kind == Kind::Automaton {
            center_short_branches(graph, row, &later, &mut ranks);
        }
        let far = reached_by_detour(row, &later);
        let course = |(from, to): (usize, usize)| match place[from].cmp(&place[to]) {
            std::cmp::Ordering::Equal => Course::Loop,
            std::cmp::Ordering::Greater => Course::Back,
            std::cmp::Ordering::Less if far[from][to] => Course::Bypass,
            std::cmp::Ordering::Less => Course::Main,
        };
        let mut ranking = Self { ranks, courses: ends().map(course).collect() };
        if graph.kind == Kind::Automaton {
            ranking.lift_looping_detours(&ends().collect::<Vec<_>>());
        }
        ranking
    }

    /// Where an edge bypasses just one state, and that has a loop, an arc over the loop would be
    /// tall. The edge gets the straight line instead, and the three states make a triangle.
    fn lift_looping_detours(&mut self, edges: &[(usize, usize)]) {
        for &(middle, _) in edges.iter().filter(|(from, to)| from == to) {
            let at_middle = |&edge: &usize| edges[edge].0 == middle || edges[edge].1 == middle;
            let is_main = |&edge: &usize| self.courses[edge] == Course::Main;
            let mut detour: Vec<usize> =
                (0..edges.len()).filter(at_middle).filter(is_main).collect();
            detour.sort_by_key(|&edge| edges[edge].0 == middle);
            if let [first, second] = detour[..]
                && let Some(direct) =
                    edges.iter().position(|&ends| ends == (edges[first].0, edges[second].1))
                && edges[first].1 == edges[second].0
                && self.ranks[edges[direct].1] == self.ranks[edges[direct].0] + 2
            {
                self.courses[direct] = Course::Main;
                self.courses[first] = Course::Detour;
                self.courses[second] = Course::Detour;
            }
        }
    }

    /// About how many stops the edges make between their ends.
    pub(super) fn stops(&self, graph: &Graph) -> usize {
        let spans = graph
            .edges
            .iter()
            .map(|edge| self.ranks[edge.from.index()].abs_diff(self.ranks[edge.to.index()]));
        2 * spans.sum::<usize>()
    }

    pub(super) fn back_edges(&self) -> usize {
        self.courses.iter().filter(|&&course| course == Course::Back).count()
    }
}

/// Moves the states of a short alternative to the middle of the long one beside it.
fn center_short_branches(graph: &Graph, row: &[usize], later: &[Vec<usize>], ranks: &mut [usize]) {
    let mut latest = ranks.to_vec();
    for &node in row.iter().rev() {
        let may_move = graph.nodes[node].shape == Shape::State && ranks[node] > 0;
        if may_move && let Some(next) = later[node].iter().map(|&next| latest[next]).min() {
            latest[node] = next - 1;
        }
    }
    for (rank, latest) in ranks.iter_mut().zip(latest) {
        *rank = rank.midpoint(latest);
    }
}

/// For each pair of nodes, whether a path of two edges or more leads from the one to the other.
fn reached_by_detour(row: &[usize], later: &[Vec<usize>]) -> Vec<Vec<bool>> {
    let mut far = vec![Vec::new(); row.len()];
    for &node in row.iter().rev() {
        let mut reached = vec![false; row.len()];
        for &next in &later[node] {
            later[next].iter().for_each(|&beyond| reached[beyond] = true);
            reached.iter_mut().zip(&far[next]).for_each(|(here, &there)| *here |= there);
        }
        far[node] = reached;
    }
    far
}

fn reverse_postorder(successors: &[Vec<usize>], roots: &[usize]) -> Vec<usize> {
    let mut seen = vec![false; successors.len()];
    let mut finished = Vec::new();
    let mut stack = vec![(None, roots.iter())];
    while let Some((node, rest)) = stack.last_mut() {
        if let Some(&next) = rest.find(|&&next| !seen[next]) {
            seen[next] = true;
            stack.push((Some(next), successors[next].iter()));
        } else {
            finished.extend(*node);
            stack.pop();
        }
    }
    finished.reverse();
    finished
}

fn breadth_first(successors: &[Vec<usize>], roots: &[usize]) -> Vec<usize> {
    let mut seen = vec![false; successors.len()];
    let mut is_new = |node: &usize| !std::mem::replace(&mut seen[*node], true);
    let (mut row, mut done) = (Vec::new(), 0);
    for &root in roots {
        row.extend(Some(root).filter(&mut is_new));
        while let Some(&node) = row.get(done) {
            row.extend(successors[node].iter().copied().filter(&mut is_new));
            done += 1;
        }
    }
    row
}
