//! A function as a pass sees it: the code, and what several passes want to know about it.

use std::cell::OnceCell;
use std::ops::Range;

use crate::arithmetic::Type;
use crate::flow::effects::Effects;
use crate::flow::graph::FlowGraph;
use crate::flow::loops::Loop;
use crate::ids::IdVec;
use crate::ir::{Function, Op, SymbolTable, Variable, VariableId};

/// What is known of the program around a function.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    table: &'a SymbolTable,
    strings_may_change: bool,
}

impl<'a> Surroundings<'a> {
    pub(super) fn new(table: &'a SymbolTable, functions: &[Function]) -> Self {
        let strings_may_change =
            functions.iter().any(|function| Effects { table, function }.may_change_strings());
        Self { table, strings_may_change }
    }
}

/// Computed when first asked for, and kept until the code changes.
#[derive(Default)]
pub(super) struct Findings {
    graph: OnceCell<FlowGraph>,
    mentions: OnceCell<IdVec<VariableId, Mentions>>,
}

/// How often a variable stands in the code.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mentions {
    pub(super) assignments: u32,
    pub(super) reads: u32,
}

pub(super) struct Code<'a> {
    pub(super) function: &'a Function,
    pub(super) effects: Effects<'a>,
    /// Whether anything in the program may store into a string literal.
    pub(super) strings_may_change: bool,
    findings: &'a Findings,
}

impl<'a> Code<'a> {
    pub(super) fn new(
        Surroundings { table, strings_may_change }: Surroundings<'a>,
        function: &'a Function,
        findings: &'a Findings,
    ) -> Self {
        Self { function, effects: Effects { table, function }, strings_may_change, findings }
    }

    pub(super) fn op(&self, at: usize) -> &'a Op {
        &self.function.code[at].op
    }

    /// The instructions with their positions.
    pub(super) fn ops(&self) -> impl DoubleEndedIterator<Item = (usize, &'a Op)> + use<'a> {
        self.function.code.iter().map(|instruction| &instruction.op).enumerate()
    }

    pub(super) fn graph(&self) -> &'a FlowGraph {
        self.findings.graph.get_or_init(|| FlowGraph::of(self.function))
    }

    /// The positions of a loop's instructions, from the first after its header's labels.
    pub(super) fn body_of(&self, blocks: Loop) -> Range<usize> {
        let [header, last] = [blocks.header, blocks.last].map(|id| self.graph().blocks[id].range());
        let labels = header.clone().take_while(|&at| matches!(self.op(at), Op::Label(_))).count();
        header.start + labels..last.end
    }

    pub(super) fn type_of(&self, variable: VariableId) -> Type {
        self.function.variables[variable].scalar_type(self.effects.table)
    }

    pub(super) fn is_temporary(&self, variable: VariableId) -> bool {
        matches!(self.function.variables[variable], Variable::Temporary(_))
    }

    /// Whether `variable` is a temporary that one instruction assigns. That instruction lies on
    /// every path to a read, so the temporary is simply a name for its result.
    pub(super) fn names_one_value(&self, variable: VariableId) -> bool {
        self.is_temporary(variable) && self.mentions(variable).assignments == 1
    }

    pub(super) fn mentions(&self, variable: VariableId) -> Mentions {
        self.findings.mentions.get_or_init(|| {
            let mut mentions = IdVec::filled(Mentions::default(), self.function.variables.len());
            for (_, op) in self.ops() {
                op.for_each_read(|read| mentions[read].reads += 1);
                op.assigned().into_iter().for_each(|assigned| mentions[assigned].assignments += 1);
            }
            mentions
        })[variable]
    }
}
