//! `--emit ir` and `--emit quads`: three-address code, as assignments or as quadruples.
//!
//! Top-level code stands bare. A function has a heading, and its code is indented below it.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::json::JsonWriter;
use super::notation::Notation;
use super::span_json;
use crate::arithmetic::{BinaryOp, Numeric, Relation, Type, UnaryOp};
use crate::ir::{Function, Instruction, Op, Program, Test};
use crate::source::Source;

pub(crate) fn text(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    write_functions(program, 't', out, |function, notation, out| {
        function.code.iter().try_for_each(|Instruction { op, .. }| {
            let is_indented = function.id.is_some() && !matches!(op, Op::Label(_));
            writeln!(out, "{}{}", if is_indented { "    " } else { "" }, notation.instruction(op))
        })
    })
}

pub(crate) fn json(program: &Program, source: &Source, json: &mut JsonWriter) -> io::Result<()> {
    functions_json(program, 't', json, |function, notation, json| {
        let code =
            function.code.iter().map(|instruction| instruction_json(instruction, notation, source));
        json.key("code")?.values(code)
    })
}

pub(crate) fn quads_text(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    write_functions(program, 'T', out, |function, notation, out| {
        let indent = if function.id.is_some() { "    " } else { "" };
        let mut quads =
            function.code.iter().flat_map(|instruction| quads(&instruction.op, notation));
        quads.try_for_each(|quad| writeln!(out, "{indent}({})", quad.join(", ")))
    })
}

pub(crate) fn quads_json(
    program: &Program,
    source: &Source,
    json: &mut JsonWriter,
) -> io::Result<()> {
    functions_json(program, 'T', json, |function, notation, json| {
        let code = function.code.iter().flat_map(|Instruction { op, span }| {
            quads(op, notation).into_iter().map(|quad| {
                let text = format!("({})", quad.join(", "));
                let [op, first, second, result] = quad.map(|it| (!it.is_empty()).then_some(it));
                json!({
                    "text": text,
                    "op": op,
                    "arg1": first,
                    "arg2": second,
                    "result": result,
                    "span": span_json(source, *span),
                })
            })
        });
        json.key("code")?.values(code)
    })
}

/// Writes each function that has code: its heading, and what `write_body` makes of it.
pub(super) fn write_functions(
    program: &Program,
    prefix: char,
    out: &mut dyn Write,
    mut write_body: impl FnMut(&Function, &Notation, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let functions = program.functions.iter().filter(|function| !function.code.is_empty());
    for (index, function) in functions.enumerate() {
        let notation = Notation::with_prefix(&program.table, function, prefix);
        if let Some(heading) = notation.heading() {
            writeln!(out, "{}{heading}:", if index > 0 { "\n" } else { "" })?;
        }
        write_body(function, &notation, out)?;
    }
    Ok(())
}

/// Lists the functions, each with its name, its parameters, and the field that `body` writes.
pub(super) fn functions_json(
    program: &Program,
    prefix: char,
    json: &mut JsonWriter,
    body: impl Fn(&Function, &Notation, &mut JsonWriter) -> io::Result<()>,
) -> io::Result<()> {
    json.object(|json| {
        json.key("functions")?.array(&program.functions, |json, function| {
            let notation = Notation::with_prefix(&program.table, function, prefix);
            json.object(|json| {
                json.field("name", notation.function_name())?;
                json.field("parameters", notation.parameters())?;
                body(function, &notation, json)
            })
        })
    })
}

pub(super) fn instruction_json(
    instruction: &Instruction,
    notation: &Notation,
    source: &Source,
) -> Value {
    json!({ "text": notation.instruction(&instruction.op), "span": span_json(source, instruction.span) })
}

/// The operator, two arguments, and the result. A part that is not needed is empty.
type Quad = [String; 4];

/// One quadruple, after one for each argument if `op` is a call.
fn quads(op: &Op, notation: &Notation) -> Vec<Quad> {
    let none = String::new;
    let mut arguments = Vec::new();
    op.for_each_operand(|operand| arguments.push(notation.operand(operand)));
    let assigned = op.assigned().map(|variable| notation.variable(variable).to_owned());
    let mut result = assigned.or(op.target().map(|label| notation.label(label)));
    let mut quads = Vec::new();
    match *op {
        Op::Load { array, .. } => arguments.insert(0, notation.variable(array).to_owned()),
        Op::Store { array, .. } => {
            arguments.reverse();
            result = Some(notation.variable(array).to_owned());
        }
        Op::Label(label) => result = Some(notation.label(label)),
        Op::Call { callee, .. } => {
            quads.extend(
                arguments.drain(..).map(|argument| ["PARAM".into(), argument, none(), none()]),
            );
            arguments = vec![notation.callee(callee).to_owned(), quads.len().to_string()];
        }
        _ => {}
    }
    let mut arguments = arguments.into_iter();
    let mut argument = || arguments.next().unwrap_or_default();
    quads.push([operator(op), argument(), argument(), result.unwrap_or_default()]);
    quads
}

fn operator(op: &Op) -> String {
    let name = match *op {
        Op::Copy { .. } => "MOV",
        Op::Unary { op: UnaryOp::Neg, .. } => "NEG",
        Op::Unary { op: UnaryOp::Complement, .. } => "NOT",
        Op::Binary { op, .. } => binary_operator(op),
        Op::Convert { from, into, .. } => {
            return format!("{}to{into}", Type::from(from)).to_uppercase();
        }
        Op::Load { .. } => "LOAD",
        Op::Store { .. } => "STORE",
        Op::Clear(_) => "CLEAR",
        Op::Label(_) => "LABEL",
        Op::Jump(_) => "JMP",
        Op::Branch { test: Test { relation, ty, .. }, when, .. } => {
            // Only of integers is "not less" the same as "greater or equal".
            let (prefix, relation) = match (when, ty) {
                (true, _) => ("J", relation),
                (false, Numeric::Int) => ("J", relation.negated()),
                (false, _) => ("JN", relation),
            };
            return format!("{prefix}{}", binary_operator(BinaryOp::Compare(relation)));
        }
        Op::Call { .. } => "CALL",
        Op::Return(_) => "RET",
    };
    name.to_owned()
}

fn binary_operator(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "ADD",
        BinaryOp::Sub => "SUB",
        BinaryOp::Mul => "MUL",
        BinaryOp::Div => "DIV",
        BinaryOp::Mod => "MOD",
        BinaryOp::And => "AND",
        BinaryOp::Or => "OR",
        BinaryOp::Xor => "XOR",
        BinaryOp::Shl => "SHL",
        BinaryOp::Shr => "SHR",
        BinaryOp::Compare(Relation::Eq) => "EQ",
        BinaryOp::Compare(Relation::Ne) => "NE",
        BinaryOp::Compare(Relation::Lt) => "LT",
        BinaryOp::Compare(Relation::Le) => "LE",
        BinaryOp::Compare(Relation::Gt) => "GT",
        BinaryOp::Compare(Relation::Ge) => "GE",
    }
}
