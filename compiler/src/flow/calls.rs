//! The call graph: which functions can run, given who calls whom.

use crate::ids::IdVec;
use crate::ir::{Callee, Function, FunctionId, Op};

#[derive(Debug, Default)]
pub(crate) struct CallGraph {
    /// The functions that have been added, each with those that it calls. `None` is the top level.
    callers: Vec<(Option<FunctionId>, Vec<FunctionId>)>,
}

/// A function that no run can reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unused {
    /// No other function calls it, or it is the first of several that only call each other.
    Root,
    /// It would run if some [`Unused::Root`] did.
    BelowRoot,
}

impl CallGraph {
    pub(crate) fn add(&mut self, function: &Function) {
        let callees = function.code.iter().filter_map(|instruction| match instruction.op {
            Op::Call { callee: Callee::Function(callee), .. } => Some(callee),
            _ => None,
        });
        let mut callees: Vec<_> = callees.filter(|&callee| Some(callee) != function.id).collect();
        callees.dedup();
        self.callers.push((function.id, callees));
    }

    /// For each of `count` functions, whether it was added and can't be reached from the top level.
    pub(crate) fn unused(&self, count: usize) -> IdVec<FunctionId, Option<Unused>> {
        let mut search =
            Search { callees: IdVec::filled(None, count), unused: IdVec::filled(None, count) };
        let mut is_called = IdVec::filled(false, count);
        let mut started: &[FunctionId] = &[];
        for (caller, callees) in &self.callers {
            callees.iter().for_each(|&callee| is_called[callee] = true);
            match *caller {
                Some(caller) => search.callees[caller] = Some(callees),
                None => started = callees,
            }
        }
        search.mark(started, None);
        let uncalled = is_called.ids().filter(|&function| !is_called[function]);
        for function in uncalled.chain(is_called.ids()) {
            if search.callees[function].is_some() {
                search.mark(&[function], Some(Unused::BelowRoot));
                search.unused[function] = Some(Unused::Root);
            }
        }
        search.unused
    }
}

struct Search<'a> {
    /// Taken out when the search reaches the function.
    callees: IdVec<FunctionId, Option<&'a Vec<FunctionId>>>,
    unused: IdVec<FunctionId, Option<Unused>>,
}

impl Search<'_> {
    /// Gives `mark` to all that `roots` reach and that no earlier search has reached.
    fn mark(&mut self, roots: &[FunctionId], mark: Option<Unused>) {
        let mut pending = roots.to_vec();
        while let Some(function) = pending.pop() {
            if let Some(callees) = self.callees[function].take() {
                self.unused[function] = mark;
                pending.extend(callees);
            }
        }
    }
}
