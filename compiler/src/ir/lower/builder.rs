//! The code of one function while it grows: its instructions, variables and labels.

use foldhash::HashMap;

use crate::arithmetic::Type;
use crate::checker::typed::{ExprId, TargetId};
use crate::ids::IdVec;
use crate::ir::{
    DeclarationId, Function, FunctionId, Instruction, Label, Op, Storage, StringId, SymbolTable,
    Variable, VariableId,
};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Builder {
    function: Function,
    variables: IdVec<DeclarationId, Option<VariableId>>,
    strings: IdVec<StringId, Option<VariableId>>,
    targets: HashMap<TargetId, Label>,
    is_jumped_to: IdVec<Label, bool>,
    /// Where `break` goes, for each loop and `switch` around the current place.
    pub(super) breaks: Vec<Label>,
    /// Where `continue` goes, for each loop around the current place.
    pub(super) continues: Vec<Label>,
    /// Operators that wait for their operand. This stack stands in for recursion.
    pub(super) waiting: Vec<ExprId>,
}

impl Builder {
    #[inline(always)]
    pub(super) fn emit(&mut self, op: Op, span: Span) {
        if let Op::Jump(target) | Op::Branch { target, .. } = op {
            self.is_jumped_to[target] = true;
        }
        self.function.code.push(Instruction { op, span });
    }

    /// Whether control can come out of the latest instruction.
    pub(super) fn falls_through(&self) -> bool {
        !matches!(
            self.function.code.last(),
            Some(Instruction { op: Op::Jump(_) | Op::Return(_), .. })
        )
    }

    /// A jump that is part of the statement or operator at `owner`, and not written in the source.
    pub(super) fn jump(&mut self, target: Label, owner: Span) {
        if self.falls_through() {
            self.emit(Op::Jump(target), owner.before());
        }
    }

    pub(super) fn label(&mut self) -> Label {
        self.is_jumped_to.push(false);
        self.function.new_label()
    }

    /// Places a label that later code may jump back to.
    pub(super) fn place(&mut self, label: Label, owner: Span) {
        self.emit(Op::Label(label), owner.before());
    }

    /// Places a label that only earlier code jumps to, if any does.
    pub(super) fn land(&mut self, label: Label, owner: Span) {
        if self.is_jumped_to[label] {
            self.place(label, owner);
        }
    }

    pub(super) fn target(&mut self, target: TargetId) -> Label {
        let label = self.targets.get(&target).copied().unwrap_or_else(|| self.label());
        self.targets.insert(target, label);
        label
    }

    #[inline]
    pub(super) fn temporary(&mut self, ty: Type) -> VariableId {
        self.function.new_temporary(ty)
    }

    pub(super) fn string_choice(&mut self) -> VariableId {
        self.function.variables.push(Variable::StringChoice)
    }

    #[inline]
    pub(super) fn variable(&mut self, table: &SymbolTable, id: DeclarationId) -> VariableId {
        *self.variables.slot(id).get_or_insert_with(|| {
            let is_global = table.variables[id].storage == Storage::Global;
            self.function.variables.push(if is_global {
                Variable::Global(id)
            } else {
                Variable::Local(id)
            })
        })
    }

    pub(super) fn string(&mut self, id: StringId) -> VariableId {
        *self
            .strings
            .slot(id)
            .get_or_insert_with(|| self.function.variables.push(Variable::String(id)))
    }

    pub(super) fn kind_of(&self, variable: VariableId) -> Variable {
        self.function.variables[variable]
    }

    /// Takes out the finished function, and is ready for the next.
    pub(super) fn finish(
        &mut self,
        id: Option<FunctionId>,
        parameters: Vec<VariableId>,
    ) -> Function {
        for variable in self.function.variables.iter() {
            match *variable {
                Variable::Local(id) | Variable::Global(id) => self.variables[id] = None,
                Variable::String(id) => self.strings[id] = None,
                Variable::Temporary(_) | Variable::StringChoice => {}
            }
        }
        self.targets = HashMap::default();
        self.is_jumped_to.clear();
        let mut function = Function { id, parameters, ..std::mem::take(&mut self.function) };
        // The next function is likely to be of a similar size.
        function.code.shrink_to_fit();
        function.variables.shrink_to_fit();
        self.function.code.reserve(function.code.len().min(4096) * 5 / 4);
        self.function.variables.reserve(function.variables.len().min(4096) * 5 / 4);
        function
    }
}
