//! Three-address code, the language of the middle end.
//!
//! A function is a flat list of instructions over a flat list of variables. The code knows
//! nothing of the source's syntax, and nothing of the machine. It keeps these promises:
//!
//! - The operands of an instruction have the type that it names; conversions are explicit, but
//!   for those that keep the value (see [`Type::is_part_of`]).
//! - Every path assigns a temporary or local before it reads it, if only by [`Op::Clear`].
//!   A temporary may be assigned in several places, and may live across blocks and calls.
//! - Every label that is jumped to stands exactly once.
//! - The last instruction of a function is a jump or a return. Top-level code may also just end.

pub(crate) mod lower;

use crate::arithmetic::{BinaryOp, Numeric, Relation, Type, UnaryOp, Value};
pub(crate) use crate::checker::table::{
    Builtin, Callee, Declaration, DeclarationId, FunctionId, Shape, Storage, StringId, SymbolTable,
};
use crate::ids::{Id, IdVec, define_id};
use crate::source::Span;

define_id! {
    /// A variable, temporary or string, numbered within one function.
    VariableId
}
define_id! {
    /// A place in one function's code.
    Label
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub(crate) table: SymbolTable,
    /// First the top-level code, where a run starts; then the functions, in the order of the source.
    pub(crate) functions: Vec<Function>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Function {
    /// `None` for the top-level code: the statements and initialisers, then the call of `main`.
    /// What it returns is the exit status.
    pub(crate) id: Option<FunctionId>,
    pub(crate) parameters: Vec<VariableId>,
    /// Everything that the code mentions, each once: globals and strings too.
    pub(crate) variables: IdVec<VariableId, Variable>,
    pub(crate) code: Vec<Instruction>,
    /// How many labels have been made. Not all need stand in the code.
    pub(crate) label_count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    Temporary(Type),
    /// A parameter or local of this function, scalar or array.
    Local(DeclarationId),
    /// A top-level variable, scalar or array. Any call of a function may read or change it.
    Global(DeclarationId),
    /// A string of the pool: an array of `char` with a final zero.
    String(StringId),
    /// A temporary that refers to one of several strings, as for `c ? "yes" : "no"`. It is only
    /// assigned by a copy from a string or another choice, and only read by such a copy or a call.
    StringChoice,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Instruction {
    pub(crate) op: Op,
    /// The expression or statement that it comes from. Empty for an instruction that the
    /// programmer didn't write, such as the jump over an `else`.
    pub(crate) span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// `to = from`
    Copy {
        to: VariableId,
        from: Operand,
    },
    /// `to = op operand`
    Unary {
        to: VariableId,
        op: UnaryOp,
        ty: Numeric,
        operand: Operand,
    },
    /// `to = left op right`. An `int` division fails if `right` is zero.
    Binary {
        to: VariableId,
        op: BinaryOp,
        ty: Numeric,
        left: Operand,
        right: Operand,
    },
    /// `to = inttofloat(operand)` and the like
    Convert {
        to: VariableId,
        from: Numeric,
        into: Type,
        operand: Operand,
    },
    /// `to = array[index]`. Fails if the index is out of range.
    Load {
        to: VariableId,
        array: VariableId,
        index: Operand,
    },
    /// `array[index] = value`. Fails if the index is out of range.
    Store {
        array: VariableId,
        index: Operand,
        value: Operand,
    },
    /// Gives a local, scalar or array, the zero that it starts with.
    Clear(VariableId),
    Label(Label),
    /// `goto label`
    Jump(Label),
    /// `if left < right goto target`, or `ifnot …` if `when` is false
    Branch {
        test: Test,
        when: bool,
        target: Label,
    },
    /// `to = call callee(arguments)`. An array argument is passed by reference.
    Call {
        to: Option<VariableId>,
        callee: Callee,
        arguments: Box<[Operand]>,
    },
    /// With an empty span, this is the return at the function's closing brace.
    Return(Option<Operand>),
}

/// The comparison that a branch makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    pub(crate) relation: Relation,
    pub(crate) ty: Numeric,
    pub(crate) left: Operand,
    pub(crate) right: Operand,
}

/// A variable or a constant. Floating constants are kept as bits, so that equal operands are
/// interchangeable: `0.0` is not `-0.0`, and a NaN equals itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Variable(VariableId),
    Int(i32),
    Float([u8; 4]),
    Double([u8; 8]),
}

impl Operand {
    #[inline]
    pub(crate) fn variable(self) -> Option<VariableId> {
        match self {
            Self::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn constant(self) -> Option<Value> {
        match self {
            Self::Variable(_) => None,
            Self::Int(value) => Some(Value::Int(value)),
            Self::Float(bits) => Some(Value::Float(f32::from_ne_bytes(bits))),
            Self::Double(bits) => Some(Value::Double(f64::from_ne_bytes(bits))),
        }
    }
}

impl From<Value> for Operand {
    #[inline]
    fn from(value: Value) -> Self {
        match value {
            Value::Int(value) => Self::Int(value),
            Value::Float(value) => Self::Float(value.to_ne_bytes()),
            Value::Double(value) => Self::Double(value.to_ne_bytes()),
        }
    }
}

impl From<VariableId> for Operand {
    fn from(variable: VariableId) -> Self {
        Self::Variable(variable)
    }
}

impl Variable {
    /// Its entry in the symbol table, if the programmer declared it.
    #[inline]
    pub(crate) fn declaration(self) -> Option<DeclarationId> {
        match self {
            Self::Local(id) | Self::Global(id) => Some(id),
            Self::Temporary(_) | Self::String(_) | Self::StringChoice => None,
        }
    }

    /// Its type, or that of its elements.
    #[inline]
    pub(crate) fn scalar_type(self, table: &SymbolTable) -> Type {
        match self {
            Self::Temporary(ty) => ty,
            Self::Local(id) | Self::Global(id) => table.variables[id].ty.scalar,
            Self::String(_) | Self::StringChoice => Type::Char,
        }
    }

    #[inline]
    pub(crate) fn shape(self, table: &SymbolTable) -> Shape {
        match self {
            Self::Temporary(_) => Shape::Scalar,
            Self::Local(id) | Self::Global(id) => table.variables[id].ty.shape,
            Self::String(id) => Shape::Array(table.strings[id].len() as u32 + 1),
            Self::StringChoice => Shape::Reference,
        }
    }
}

impl Function {
    pub(crate) fn new_temporary(&mut self, ty: Type) -> VariableId {
        self.variables.push(Variable::Temporary(ty))
    }

    /// The length of the code, without its labels.
    pub(crate) fn instruction_count(&self) -> usize {
        self.code.iter().filter(|instruction| !matches!(instruction.op, Op::Label(_))).count()
    }

    pub(crate) fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label::new(self.label_count - 1)
    }
}

impl Op {
    /// The variable that the instruction assigns as a whole.
    #[inline]
    pub(crate) fn assigned(&self) -> Option<VariableId> {
        match *self {
            Self::Copy { to, .. }
            | Self::Unary { to, .. }
            | Self::Binary { to, .. }
            | Self::Convert { to, .. }
            | Self::Load { to, .. }
            | Self::Clear(to) => Some(to),
            Self::Call { to, .. } => to,
            Self::Store { .. }
            | Self::Label(_)
            | Self::Jump(_)
            | Self::Branch { .. }
            | Self::Return(_) => None,
        }
    }

    /// Visits the operands from left to right. The array of a load or store is not among them.
    #[inline]
    pub(crate) fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Self::Copy { from: only, .. }
            | Self::Unary { operand: only, .. }
            | Self::Convert { operand: only, .. }
            | Self::Load { index: only, .. }
            | Self::Return(Some(only)) => visit(*only),
            Self::Binary { left, right, .. }
            | Self::Store { index: left, value: right, .. }
            | Self::Branch { test: Test { left, right, .. }, .. } => {
                visit(*left);
                visit(*right);
            }
            Self::Call { arguments, .. } => arguments.iter().copied().for_each(visit),
            Self::Clear(_) | Self::Label(_) | Self::Jump(_) | Self::Return(None) => {}
        }
    }

    /// The array of a load or store.
    #[inline]
    pub(crate) fn array(&self) -> Option<VariableId> {
        match *self {
            Self::Load { array, .. } | Self::Store { array, .. } => Some(array),
            _ => None,
        }
    }

    /// Visits the variables among the operands, after the array of a load or store.
    #[inline]
    pub(crate) fn for_each_read(&self, mut visit: impl FnMut(VariableId)) {
        self.array().into_iter().for_each(&mut visit);
        self.for_each_operand(|operand| operand.variable().into_iter().for_each(&mut visit));
    }

    /// Whether `is_wanted` holds of some variable that [`for_each_read`](Self::for_each_read) visits.
    #[inline]
    pub(crate) fn reads_any(&self, is_wanted: impl Fn(VariableId) -> bool) -> bool {
        let mut found = false;
        self.for_each_read(|read| found |= is_wanted(read));
        found
    }

    /// The label that a jump or branch goes to.
    #[inline]
    pub(crate) fn target(&self) -> Option<Label> {
        match *self {
            Self::Jump(target) | Self::Branch { target, .. } => Some(target),
            _ => None,
        }
    }

    /// The same jump or branch, to another label.
    pub(crate) fn with_target(&self, label: Label) -> Self {
        let mut op = self.clone();
        if let Self::Jump(target) | Self::Branch { target, .. } = &mut op {
            *target = label;
        }
        op
    }

    /// The same instruction, assigning another variable.
    pub(crate) fn with_result(&self, result: VariableId) -> Self {
        let mut op = self.clone();
        if let Self::Copy { to, .. }
        | Self::Unary { to, .. }
        | Self::Binary { to, .. }
        | Self::Convert { to, .. }
        | Self::Load { to, .. }
        | Self::Clear(to)
        | Self::Call { to: Some(to), .. } = &mut op
        {
            *to = result;
        }
        op
    }

    /// The same instruction, with the operands that `replace` gives for some of its variables.
    pub(crate) fn with_operands(
        &self,
        mut replace: impl FnMut(VariableId) -> Option<Operand>,
    ) -> Self {
        let mut visit = |operand: &mut Operand| {
            *operand = operand.variable().and_then(&mut replace).unwrap_or(*operand);
        };
        let mut op = self.clone();
        match &mut op {
            Self::Copy { from: only, .. }
            | Self::Unary { operand: only, .. }
            | Self::Convert { operand: only, .. }
            | Self::Load { index: only, .. }
            | Self::Return(Some(only)) => visit(only),
            Self::Binary { left, right, .. }
            | Self::Store { index: left, value: right, .. }
            | Self::Branch { test: Test { left, right, .. }, .. } => {
                visit(left);
                visit(right);
            }
            Self::Call { arguments, .. } => arguments.iter_mut().for_each(visit),
            Self::Clear(_) | Self::Label(_) | Self::Jump(_) | Self::Return(None) => {}
        }
        op
    }
}
