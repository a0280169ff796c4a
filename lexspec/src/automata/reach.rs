//! Reachability in a graph whose nodes are numbers.

/// Marks every node that steps along `next` lead to from a node that is `marked`.
pub(crate) fn reachable<Nodes: Iterator<Item = usize>>(
    mut marked: Vec<bool>,
    next: impl Fn(usize) -> Nodes,
) -> Vec<bool> {
    let mut pending: Vec<usize> = (0..marked.len()).filter(|&node| marked[node]).collect();
    while let Some(node) = pending.pop() {
        pending.extend(next(node).filter(|&next| !std::mem::replace(&mut marked[next], true)));
    }
    marked
}
