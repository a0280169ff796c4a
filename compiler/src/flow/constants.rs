//! Which variables hold a known constant at each point.
//!
//! A forward analysis that runs the code on what it knows. Where paths join, a variable keeps its
//! constant only if all agree. A branch whose test is known passes facts along one edge only, so
//! code that never runs spoils nothing (conditional constant propagation).

use super::effects::{Effects, Slots};
use super::graph::{BlockId, Edge, FlowGraph};
use super::shared::{Lone, Merger, SharedVec};
use super::solver::{Analysis, Direction, Solution, solve};
use crate::arithmetic::{BinaryOp, Value};
use crate::ids::IdVec;
use crate::ir::{Op, Operand, Shape, Test, VariableId};

/// By slot. An [`Operand`] compares by bits, which keeps `0.0` and `-0.0` apart.
type Values = SharedVec<Option<Operand>>;

/// Visits each instruction that may run, by position, with the constants known just before it.
pub(crate) fn walk(effects: Effects, graph: &FlowGraph, mut visit: impl FnMut(usize, Known)) {
    let agreed = |left, right| if left == right { left } else { None };
    let merger = Merger::new(agreed, Lone::Goes);
    let mut analysis = Constants { effects, graph, slots: Slots::new(effects), merger };
    let mut solution = solve(graph, &mut analysis);
    for &block in graph.order() {
        let Some(mut values) = solution[block].take() else { continue };
        for at in graph.blocks[block].range() {
            visit(at, Known { slots: &analysis.slots, values: &values });
            analysis.step(&effects.function.code[at].op, &mut values);
        }
    }
}

/// The value that `op` assigns, if `value_of` knows its operands and it doesn't fail.
pub(crate) fn evaluate(op: &Op, value_of: impl Fn(Operand) -> Option<Value>) -> Option<Value> {
    match *op {
        Op::Copy { from, .. } => value_of(from),
        Op::Unary { op, operand, .. } => Some(op.apply(value_of(operand)?)),
        Op::Binary { op, left, right, .. } => op.apply(value_of(left)?, value_of(right)?),
        Op::Convert { into, operand, .. } => Some(value_of(operand)?.convert(into)),
        _ => None,
    }
}

/// Whether `test` holds, if `value_of` knows its operands.
pub(crate) fn decide(test: Test, value_of: impl Fn(Operand) -> Option<Value>) -> Option<bool> {
    let compare = BinaryOp::Compare(test.relation);
    compare.apply(value_of(test.left)?, value_of(test.right)?).map(Value::is_true)
}

/// The constants at one point.
#[derive(Clone, Copy)]
pub(crate) struct Known<'a> {
    slots: &'a Slots,
    values: &'a Values,
}

impl Known<'_> {
    pub(crate) fn constant(self, variable: VariableId) -> Option<Operand> {
        self.values.get(self.slots.of(variable))
    }

    fn value(self, operand: Operand) -> Option<Value> {
        operand.variable().map_or(Some(operand), |variable| self.constant(variable))?.constant()
    }
}

struct Constants<'a> {
    effects: Effects<'a>,
    graph: &'a FlowGraph,
    slots: Slots,
    merger: Merger<Option<Operand>>,
}

impl Constants<'_> {
    fn step(&self, op: &Op, values: &mut Values) {
        let Effects { table, function } = self.effects;
        let result = match *op {
            Op::Clear(local) if self.effects.shape(local) == Shape::Scalar => {
                Some(Value::zero(function.variables[local].scalar_type(table)))
            }
            _ => evaluate(op, |operand| Known { slots: &self.slots, values }.value(operand)),
        };
        if let Op::Call { .. } = op {
            self.effects.for_each_change(op, |changed| values.clear(self.slots.range(changed)));
        } else if let Some(assigned) = op.assigned() {
            values.set(self.slots.of(assigned), result.map(Operand::from));
        }
    }
}

impl Analysis for Constants<'_> {
    type Fact = Values;
    const DIRECTION: Direction = Direction::Forward;

    /// Nothing is known at the entry, not even of a top-level variable that is still zero.
    fn initial(&mut self, block: BlockId) -> Option<Values> {
        (block == BlockId::ENTRY).then(|| Values::new(self.slots.count()))
    }

    fn transfer(&mut self, block: BlockId, values: &mut Values) {
        let code = &self.effects.function.code[self.graph.blocks[block].range()];
        code.iter().for_each(|instruction| self.step(&instruction.op, values));
    }

    fn follow(&mut self, block: BlockId, edge: Edge, values: &Values) -> Option<Values> {
        let last = &self.effects.function.code[self.graph.blocks[block].last()];
        let known = Known { slots: &self.slots, values };
        if let Op::Branch { test, when, .. } = last.op
            && let Some(holds) = decide(test, |operand| known.value(operand))
            && (holds == when) != (edge == Edge::Taken)
        {
            return None;
        }
        Some(values.clone())
    }

    fn merge(&mut self, values: &mut Values, other: &Values) -> bool {
        self.merger.merge(values, other)
    }

    fn merging_steps(&self) -> usize {
        self.merger.steps()
    }

    fn give_up(&mut self, facts: &mut Solution<Values>) -> bool {
        *facts = IdVec::filled(Some(Values::new(self.slots.count())), facts.len());
        true
    }
}
