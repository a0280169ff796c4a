//! The warning about a scalar that may be read before it is assigned.
//!
//! A forward analysis of the variables that are unassigned on some path: a declaration without an
//! initialiser adds one, an assignment removes it, and where paths join the sets are united.
//! Top-level code starts with every top-level variable in the set.
//!
//! In most blocks the set is empty. So the analysis starts at each declaration, and follows a path
//! only until all is assigned.

use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::flow::effects::{Effects, Region};
use crate::flow::graph::{BlockId, Edge, FlowGraph};
use crate::flow::set::{SetMerger, SharedSet};
use crate::flow::solver::{Analysis, Direction, Solution, solve};
use crate::ids::{Id, IdVec};
use crate::ir::{Callee, Declaration, DeclarationId, Function, Op, Shape, Variable, VariableId};
use crate::source::Span;

/// The top-level variables that some function assigns. Any call is taken to assign them all.
#[derive(Debug, Default)]
pub(super) struct AssignedGlobals(IdVec<DeclarationId, bool>);

pub(super) fn check(
    effects: Effects,
    graph: &FlowGraph,
    globals: &mut AssignedGlobals,
    diagnostics: &mut Diagnostics,
) {
    let Effects { table, function } = effects;
    let declares = globals.note(function);
    if function.id.is_some() && !declares {
        return;
    }
    let mut analysis = Unassigned::new(effects, graph, globals);
    let mut solution = solve(graph, &mut analysis);
    let mut reported = SharedSet::new(function.variables.len());
    for (id, block) in graph.blocks.enumerate() {
        let Some(mut unassigned) = solution[id].take() else { continue };
        for instruction in &function.code[block.range()] {
            if !unassigned.is_empty() {
                instruction.op.for_each_read(|variable| {
                    if unassigned.contains(variable.index())
                        && !reported.contains(variable.index())
                        && let Some(declaration) = function.variables[variable].declaration()
                    {
                        reported.insert(variable.index());
                        diagnostics.push(warning(&table.variables[declaration], instruction.span));
                    }
                });
            }
            analysis.step(&instruction.op, &mut unassigned);
        }
    }
}

impl AssignedGlobals {
    /// Notes what `function` assigns. Says whether it declares a local without an initialiser.
    fn note(&mut self, function: &Function) -> bool {
        let mut declares = false;
        for instruction in &function.code {
            declares |= matches!(instruction.op, Op::Clear(_));
            if let Some(assigned) = instruction.op.assigned()
                && let Variable::Global(global) = function.variables[assigned]
                && function.id.is_some()
            {
                *self.0.slot(global) = true;
            }
        }
        declares
    }

    fn contains(&self, variable: Variable) -> bool {
        matches!(variable, Variable::Global(id) if id.index() < self.0.len() && self.0[id])
    }
}

/// The sets hold the indices of variables.
struct Unassigned<'a> {
    effects: Effects<'a>,
    graph: &'a FlowGraph,
    at_entry: SharedSet,
    /// In top-level code, the variables that a call leaves as they are.
    kept_by_calls: Option<SharedSet>,
    union: SetMerger,
    intersection: SetMerger,
}

impl<'a> Unassigned<'a> {
    fn new(effects: Effects<'a>, graph: &'a FlowGraph, globals: &AssignedGlobals) -> Self {
        let variables = &effects.function.variables;
        let those = |wanted: &dyn Fn(VariableId) -> bool| {
            let members = variables.ids().filter(|&variable| wanted(variable));
            SharedSet::with(variables.len(), members.map(Id::index))
        };
        let (at_entry, kept_by_calls) = match effects.function.id {
            Some(_) => (SharedSet::new(variables.len()), None),
            None => (
                those(&|id| effects.region(id) == Region::GlobalScalars),
                Some(those(&|id| {
                    variables[id].declaration().is_some() && !globals.contains(variables[id])
                })),
            ),
        };
        let (union, intersection) = (SetMerger::union(), SetMerger::intersection());
        Self { effects, graph, at_entry, kept_by_calls, union, intersection }
    }

    #[inline]
    fn step(&mut self, op: &Op, unassigned: &mut SharedSet) {
        match *op {
            Op::Clear(local) if self.effects.shape(local) == Shape::Scalar => {
                return unassigned.insert(local.index());
            }
            Op::Call { callee: Callee::Function(_), .. } => {
                if let Some(kept) = &self.kept_by_calls {
                    self.intersection.merge(unassigned, kept);
                }
            }
            _ => {}
        }
        if let Some(assigned) = op.assigned() {
            unassigned.remove(assigned.index());
        }
    }
}

impl Analysis for Unassigned<'_> {
    type Fact = SharedSet;
    const DIRECTION: Direction = Direction::Forward;

    fn initial(&mut self, block: BlockId) -> Option<SharedSet> {
        if block == BlockId::ENTRY {
            return Some(self.at_entry.clone());
        }
        let function = self.effects.function;
        let code = &function.code[self.graph.blocks[block].range()];
        let declares = code.iter().any(|instruction| matches!(instruction.op, Op::Clear(_)));
        (declares && self.graph.is_reachable(block))
            .then(|| SharedSet::new(function.variables.len()))
    }

    fn transfer(&mut self, block: BlockId, unassigned: &mut SharedSet) {
        let code = &self.effects.function.code[self.graph.blocks[block].range()];
        code.iter().for_each(|instruction| self.step(&instruction.op, unassigned));
    }

    fn follow(&mut self, _: BlockId, _: Edge, unassigned: &SharedSet) -> Option<SharedSet> {
        (!unassigned.is_empty()).then(|| unassigned.clone())
    }

    fn merge(&mut self, unassigned: &mut SharedSet, other: &SharedSet) -> bool {
        self.union.merge(unassigned, other)
    }

    fn merging_steps(&self) -> usize {
        self.union.steps()
    }

    /// What has been found so far is true, so stopping raises no false alarm.
    fn give_up(&mut self, _: &mut Solution<SharedSet>) -> bool {
        true
    }
}

fn warning(variable: &Declaration, read: Span) -> Diagnostic {
    let name = &variable.name;
    let message = format!("`{name}` may be read before it is assigned");
    Diagnostic::new(Code::Unassigned, read, message)
        .label(format!("`{name}` is read here"))
        .related(variable.span, "declared here")
        .note("until it is assigned, its value is zero")
        .help(format!("give it a value first, as in `{} {name} = 0;`", variable.ty.scalar))
}
