//! Cuts parts out of the live ranges that got no register: one for each innermost loop.
//!
//! A range may lose for lack of room in one place, while a loop elsewhere has plenty. There the
//! value is loaded before the loop and read from its register. Each write is stored as well, so
//! nothing is left to do on the ways out.

use super::ranges::{Border, LiveRange, LiveRanges, Point};
use super::survey::Survey;
use crate::flow::graph::{BlockId, FlowGraph};
use crate::flow::loops::{self, Loop};
use crate::ids::{Id, IdVec};

/// The parts of the `spilled` ranges, which have their points among `points`.
pub(super) fn split(
    spilled: &[&LiveRange],
    points: &[Point],
    survey: &Survey,
    graph: &FlowGraph,
) -> LiveRanges {
    let mut parts = LiveRanges::default();
    if spilled.is_empty() {
        return parts;
    }
    let headers = headers(survey, graph);
    for range in spilled {
        let in_loop = |point: &Point| Some((headers[point.border.block()]?, *point));
        let mut inside: Vec<_> = points[range.points.clone()].iter().filter_map(in_loop).collect();
        inside.sort_by_key(|&(header, _)| header);
        for part in inside.chunk_by(|first, second| first.0 == second.0) {
            let (header, first) = (part[0].0, parts.points.len());
            parts.points.extend(part.iter().map(|&(_, point)| point));
            let is_read = |point: &&Point| point.border.is_start() && point.is_used;
            let frequency = |point: &Point| survey.blocks[point.border.block()].frequency;
            let mut benefit = parts.points[first..].iter().filter(is_read).map(frequency).sum();
            if part.iter().any(|(_, point)| point.border == Border::start(header)) {
                for entry in graph.predecessors(header).filter(|&from| from < header) {
                    let border = Border::end(entry);
                    parts.points.push(Point { border, is_used: false, runs_through: false });
                    benefit -= survey.blocks[entry].frequency;
                }
            }
            let points = first..parts.points.len();
            parts.ranges.push(LiveRange { points, benefit, dirty: false, ..**range });
        }
    }
    parts
}

/// For each block of an innermost loop without calls, the loop's header. So that no two parts share
/// a border, a loop is left out if it is entered from a block that another has a part in.
fn headers(survey: &Survey, graph: &FlowGraph) -> IdVec<BlockId, Option<BlockId>> {
    let mut headers = IdVec::filled(None, graph.blocks.len());
    let mut is_claimed = IdVec::filled(false, graph.blocks.len());
    let loops = loops::find(graph);
    for (at, &Loop { header, last }) in loops.iter().enumerate() {
        let blocks = (header.index()..=last.index()).map(BlockId::new);
        if loops.get(at + 1).is_none_or(|next| next.header > last)
            && blocks.clone().all(|block| !survey.blocks[block].has_call)
            && graph.predecessors(header).all(|from| !is_claimed[from])
        {
            graph.predecessors(header).for_each(|from| is_claimed[from] = true);
            blocks.for_each(|block| (headers[block], is_claimed[block]) = (Some(header), true));
        }
    }
    headers
}
