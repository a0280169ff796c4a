//! How three-address code is written: names for a function's variables and labels, and a line of
//! text for each instruction.
//!
//! Temporaries and labels are numbered from 1 as they appear. Of several variables called `i`, the
//! first declared is `i`, the next `i.2`.

use foldhash::HashMap;

use crate::arithmetic::Type;
use crate::ids::{Id, IdVec};
use crate::ir::{Callee, Function, Label, Op, Operand, SymbolTable, Test, Variable, VariableId};

pub(super) struct Notation<'a> {
    table: &'a SymbolTable,
    function: &'a Function,
    variables: IdVec<VariableId, String>,
    labels: IdVec<Label, usize>,
}

impl<'a> Notation<'a> {
    /// With temporaries `t1`, `t2` and so on.
    pub(super) fn new(table: &'a SymbolTable, function: &'a Function) -> Self {
        Self::with_prefix(table, function, 't')
    }

    pub(super) fn with_prefix(
        table: &'a SymbolTable,
        function: &'a Function,
        prefix: char,
    ) -> Self {
        let variables = name_variables(table, function, prefix);
        Self { table, function, variables, labels: number_labels(function) }
    }

    /// `None` for the top-level code.
    pub(super) fn function_name(&self) -> Option<&'a str> {
        self.function.id.map(|id| &*self.table.functions[id].name)
    }

    pub(super) fn parameters(&self) -> Vec<&str> {
        self.function.parameters.iter().map(|&parameter| self.variable(parameter)).collect()
    }

    /// As in `function gcd(a, b)`. `None` for the top-level code.
    pub(super) fn heading(&self) -> Option<String> {
        Some(format!("function {}({})", self.function_name()?, self.parameters().join(", ")))
    }

    pub(super) fn variable(&self, variable: VariableId) -> &str {
        &self.variables[variable]
    }

    pub(super) fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Variable(variable) => self.variable(variable).to_owned(),
            _ => operand.constant().map(|value| value.to_string()).unwrap_or_default(),
        }
    }

    pub(super) fn label(&self, label: Label) -> String {
        // A label that the optimizer made after this function was named keeps its own number.
        let number =
            if label.index() < self.labels.len() { self.labels[label] } else { label.index() + 1 };
        format!("L{number}")
    }

    pub(super) fn callee(&self, callee: Callee) -> &str {
        match callee {
            Callee::Function(id) => &self.table.functions[id].name,
            Callee::Builtin(builtin) => builtin.name(),
        }
    }

    pub(super) fn instruction(&self, op: &Op) -> String {
        let show = |operand| self.operand(operand);
        let text = match *op {
            Op::Copy { from, .. } => show(from),
            Op::Unary { op, operand, .. } if show(operand).starts_with('-') => {
                format!("{}({})", op.spelling(), show(operand))
            }
            Op::Unary { op, operand, .. } => format!("{}{}", op.spelling(), show(operand)),
            Op::Binary { op, left, right, .. } => {
                format!("{} {} {}", show(left), op.spelling(), show(right))
            }
            Op::Convert { from, into, operand, .. } => {
                format!("{}to{into}({})", Type::from(from), show(operand))
            }
            Op::Load { array, index, .. } => format!("{}[{}]", self.variable(array), show(index)),
            Op::Store { array, index, value } => {
                format!("{}[{}] = {}", self.variable(array), show(index), show(value))
            }
            Op::Clear(local) => return format!("clear {}", self.variable(local)),
            Op::Label(label) => format!("{}:", self.label(label)),
            Op::Jump(label) => format!("goto {}", self.label(label)),
            Op::Branch { test: Test { relation, left, right, .. }, when, target } => {
                let keyword = if when { "if" } else { "ifnot" };
                let (relation, target) = (relation.spelling(), self.label(target));
                format!("{keyword} {} {relation} {} goto {target}", show(left), show(right))
            }
            Op::Call { callee, ref arguments, .. } => {
                let arguments: Vec<_> = arguments.iter().copied().map(show).collect();
                format!("call {}({})", self.callee(callee), arguments.join(", "))
            }
            Op::Return(None) => String::from("return"),
            Op::Return(Some(value)) => format!("return {}", show(value)),
        };
        match op.assigned() {
            Some(result) => format!("{} = {text}", self.variable(result)),
            None => text,
        }
    }
}

fn name_variables(
    table: &SymbolTable,
    function: &Function,
    prefix: char,
) -> IdVec<VariableId, String> {
    let mut names = IdVec::filled(String::new(), function.variables.len());
    let mut declared = Vec::new();
    for (id, &variable) in function.variables.enumerate() {
        match variable {
            Variable::Local(declaration) | Variable::Global(declaration) => {
                declared.push((declaration, id))
            }
            Variable::String(string) => names[id] = quoted(&table.strings[string]),
            Variable::Temporary(_) | Variable::StringChoice => {}
        }
    }
    declared.sort_unstable();
    let mut namesakes: HashMap<&str, u32> = HashMap::default();
    for (declaration, id) in declared {
        let name = &*table.variables[declaration].name;
        let count = namesakes.entry(name).and_modify(|count| *count += 1).or_insert(1);
        names[id] = if *count == 1 { name.to_owned() } else { format!("{name}.{count}") };
    }

    // The programmer may have a `t1` too.
    let numbered = (1..).map(|number| format!("{prefix}{number}"));
    let mut unused = numbered.filter(|name| !namesakes.contains_key(name.as_str()));
    let assigned = function.code.iter().filter_map(|instruction| instruction.op.assigned());
    for id in assigned.chain(function.variables.ids()) {
        if names[id].is_empty() {
            names[id] = unused.next().unwrap_or_default();
        }
    }
    names
}

fn number_labels(function: &Function) -> IdVec<Label, usize> {
    let mut numbers = IdVec::filled(0, function.label_count);
    let mentioned = function.code.iter().filter_map(|instruction| match instruction.op {
        Op::Label(label) => Some(label),
        ref op => op.target(),
    });
    let mut count = 0;
    for label in mentioned.chain(numbers.ids()) {
        if numbers[label] == 0 {
            count += 1;
            numbers[label] = count;
        }
    }
    numbers
}

/// A string constant, with no character in it that a terminal would act on.
fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\'' => text.push(character),
                _ if character.is_ascii() => text += &(character as u8).escape_ascii().to_string(),
                _ => text.extend(character.escape_debug()),
            }
        }
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text + "\""
}
