//! What an instruction may do besides assigning its result: fail, or change other variables.
//!
//! Without pointers, aliasing is simple. An array parameter may be any array from outside the
//! function, and a call may change whatever is outside, and the arrays that it is handed.

use std::ops::Range;

use crate::arithmetic::{BinaryOp, Numeric, Type};
use crate::ids::IdVec;
use crate::ir::{Builtin, Callee, Function, Op, Operand, Shape, SymbolTable, Variable, VariableId};

/// The variables of a function fall into regions, by who else can change them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Region {
    /// Temporaries, scalar parameters, and locals.
    Private,
    ArrayParameters,
    /// Top-level arrays, and strings.
    GlobalArrays,
    GlobalScalars,
}

impl Region {
    pub(crate) const ALL: [Self; 4] =
        [Self::Private, Self::ArrayParameters, Self::GlobalArrays, Self::GlobalScalars];
}

/// Something that an instruction may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Changed {
    Variable(VariableId),
    Region(Region),
}

/// Answers questions about the instructions of one function.
#[derive(Clone, Copy)]
pub(crate) struct Effects<'a> {
    pub(crate) table: &'a SymbolTable,
    pub(crate) function: &'a Function,
}

impl Effects<'_> {
    pub(crate) fn shape(self, variable: VariableId) -> Shape {
        self.function.variables[variable].shape(self.table)
    }

    pub(crate) fn region(self, variable: VariableId) -> Region {
        match (self.function.variables[variable], self.shape(variable)) {
            (_, Shape::Reference) => Region::ArrayParameters,
            (Variable::Temporary(_) | Variable::Local(_), _) => Region::Private,
            (_, Shape::Array(_)) => Region::GlobalArrays,
            (_, Shape::Scalar) => Region::GlobalScalars,
        }
    }

    // ANCHOR: changes
    /// Visits everything that `op` may change.
    pub(crate) fn for_each_change(self, op: &Op, mut visit: impl FnMut(Changed)) {
        match op {
            Op::Store { array, .. } => {
                visit(Changed::Variable(*array));
                let region = self.region(*array);
                if region != Region::Private {
                    visit(Changed::Region(Region::ArrayParameters));
                }
                if region == Region::ArrayParameters {
                    visit(Changed::Region(Region::GlobalArrays));
                }
            }
            Op::Call { callee: Callee::Function(_), arguments, .. } => {
                let outside = Region::ALL.into_iter().filter(|&region| region != Region::Private);
                outside.map(Changed::Region).for_each(&mut visit);
                self.arrays_among(arguments).map(Changed::Variable).for_each(&mut visit);
            }
            _ => {}
        }
        op.assigned().map(Changed::Variable).into_iter().for_each(visit);
    }
    // ANCHOR_END: changes

    /// Whether a change of `changed` may be a change of `variable`.
    pub(crate) fn covers(self, changed: Changed, variable: VariableId) -> bool {
        changed == Changed::Variable(variable) || changed == Changed::Region(self.region(variable))
    }

    /// Whether the function has a store into a string literal, or into what may refer to one.
    pub(crate) fn may_change_strings(self) -> bool {
        self.function.code.iter().any(|instruction| {
            let Op::Store { array, .. } = instruction.op else { return false };
            let variable = self.function.variables[array];
            variable.scalar_type(self.table) == Type::Char
                && (variable.declaration().is_none() || self.shape(array) == Shape::Reference)
        })
    }

    /// Whether `op` may end the run with an error.
    pub(crate) fn may_fail(self, op: &Op) -> bool {
        match op {
            Op::Binary { op: BinaryOp::Div | BinaryOp::Mod, ty: Numeric::Int, right, .. } => {
                matches!(right, Operand::Variable(_) | Operand::Int(0))
            }
            Op::Load { array, index, .. } | Op::Store { array, index, .. } => {
                !matches!((self.shape(*array), *index), (Shape::Array(length), Operand::Int(index))
                    if index.cast_unsigned() < length)
            }
            Op::Call { callee: Callee::Function(_), .. } => true,
            // An array that is printed may lack its final zero. The format is read when compiling.
            Op::Call { callee: Callee::Builtin(builtin), arguments, .. } => {
                let printed = &arguments[usize::from(*builtin == Builtin::Printf)..];
                self.arrays_among(printed).next().is_some()
            }
            _ => false,
        }
    }

    /// Whether running `op` can show in the output or as an error, whatever becomes of its result.
    pub(crate) fn is_observable(self, op: &Op) -> bool {
        matches!(op, Op::Call { .. }) || self.may_fail(op)
    }

    fn arrays_among(self, operands: &[Operand]) -> impl Iterator<Item = VariableId> {
        let variables = operands.iter().filter_map(|operand| operand.variable());
        variables.filter(move |&variable| self.shape(variable) != Shape::Scalar)
    }
}

/// A numbering of the variables in which each region is one range, so that an analysis can forget
/// a region in one step, however many variables it has.
pub(crate) struct Slots {
    slots: IdVec<VariableId, u32>,
    regions: [Range<usize>; Region::ALL.len()],
}

impl Slots {
    pub(crate) fn new(effects: Effects) -> Self {
        let variables = &effects.function.variables;
        let mut slots = IdVec::filled(0, variables.len());
        let mut next = 0;
        let regions = Region::ALL.map(|region| {
            let start = next;
            for variable in variables.ids().filter(|&variable| effects.region(variable) == region) {
                slots[variable] = next as u32;
                next += 1;
            }
            start..next
        });
        Self { slots, regions }
    }

    pub(crate) fn count(&self) -> usize {
        self.slots.len()
    }

    pub(crate) fn of(&self, variable: VariableId) -> usize {
        self.slots[variable] as usize
    }

    pub(crate) fn range(&self, changed: Changed) -> Range<usize> {
        match changed {
            Changed::Variable(variable) => self.of(variable)..self.of(variable) + 1,
            Changed::Region(region) => self.regions[region as usize].clone(),
        }
    }
}
