//! The assembler: text comes in, a [`Program`] goes out.
//!
//! One pass reads the lines and notes where each label stands and where it is used. Then the uses
//! are patched, so a jump may go forwards. A wrong line is reported, and the next is read afresh.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::advice::advice;
use super::catalogue::{operations, registers_of};
use super::instruction::{Instruction, Operation, Register, Target};
use super::memory::Addressing;
use super::operands::{Cursor, Parsed, is_label, quote, unexpected};
use super::text::mnemonic;
use crate::diagnostics::spelling::closest;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, pasted};
use crate::source::Span;

/// What the simulator runs.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(crate) addressing: Addressing,
    pub(crate) code: Vec<Instruction>,
    /// Where each instruction stands in the assembly text.
    pub(crate) spans: Vec<Span>,
    /// The strings that are in memory at the start, with their addresses.
    pub(crate) strings: Vec<(u32, Vec<u8>)>,
}

/// The machine that a text is written for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Model {
    /// `None` for all that the machine can have.
    pub(crate) registers: Option<usize>,
    /// A directive can overrule it.
    pub(crate) addressing: Addressing,
}

pub(crate) fn assemble(text: &str, model: Model) -> Result<Program, Diagnostics> {
    let mut assembler = Assembler { text, ..Assembler::default() };
    assembler.program.addressing = model.addressing;
    let registers = model.registers.unwrap_or(Register::COUNT).clamp(3, Register::COUNT);
    let operations: HashMap<_, _> = operations()
        .into_iter()
        .map(|operation| (mnemonic(operation).to_text(), operation))
        .collect();
    let mut offset = 0;
    for line in text.split('\n') {
        if let Err(error) = assembler.line(Cursor::new(line, offset, registers), &operations) {
            let pasted = pasted::first_in(error.span.text(text), error.span);
            assembler.diagnostics.push(pasted.unwrap_or(*error));
        }
        offset += line.len() as u32 + 1;
    }
    assembler.finish()
}

#[derive(Default)]
struct Assembler<'a> {
    text: &'a str,
    program: Program,
    labels: HashMap<&'a str, (Target, Span)>,
    /// The instructions that name a label, by index.
    uses: Vec<(usize, &'a str, Span)>,
    diagnostics: Diagnostics,
}

impl<'a> Assembler<'a> {
    /// line = (label ":")* (instruction | directive)? comment?
    fn line(
        &mut self,
        mut cursor: Cursor<'a>,
        operations: &HashMap<String, Operation>,
    ) -> Parsed<()> {
        while !cursor.at_end() {
            let (name, span) = cursor.token();
            if cursor.eat(':') {
                self.define(name, span)?;
            } else if name.starts_with('.') {
                self.directive(name, span, &mut cursor)?;
            } else {
                let operation = *operations
                    .get(name)
                    .ok_or_else(|| self.unknown(name, span, &cursor, operations))?;
                self.instruction(operation, span, &mut cursor).map_err(|error| {
                    let found = error.span.text(self.text);
                    Box::new(error.help(advice(name, operation, found)))
                })?;
            }
        }
        Ok(())
    }

    fn define(&mut self, name: &'a str, span: Span) -> Parsed<()> {
        let error = |message| Diagnostic::new(Code::BadAssemblyLabel, span, message);
        if !is_label(name) {
            let help = "a label has letters, digits, `_` and `.`, and doesn't start with a digit";
            return Err(error(format!("{} can't be a label", quote(name))).help(help).into());
        }
        match self.labels.entry(name) {
            Entry::Vacant(entry) => entry.insert((Target(self.program.code.len() as u32), span)),
            Entry::Occupied(first) => {
                let error = error(format!("the label {} stands twice", quote(name)));
                return Err(error.label("again here").related(first.get().1, "first here").into());
            }
        };
        Ok(())
    }

    /// directive = ".addressing" ("word" | "byte") | ".string" number "," string
    fn directive(&mut self, name: &str, span: Span, cursor: &mut Cursor<'a>) -> Parsed<()> {
        match name {
            ".addressing" if self.program.code.is_empty() && self.program.strings.is_empty() => {
                self.program.addressing = match cursor.token() {
                    ("word", _) => Addressing::Word,
                    ("byte", _) => Addressing::Byte,
                    other => return Err(unexpected("`word` or `byte`", other)),
                };
            }
            ".string" => {
                let (address, bytes) = (cursor.parse::<u32>("an address")?, cursor.string()?);
                if u64::from(address) + bytes.len() as u64 >= self.program.addressing.limit() {
                    let message = "this string lies beyond the end of the memory";
                    return Err(Diagnostic::new(
                        Code::OutOfMemory,
                        span.to(cursor.here()),
                        message,
                    )
                    .into());
                }
                self.program.strings.push((address, bytes));
            }
            _ => {
                let message = format!("{} is no directive that can stand here", quote(name));
                let help = "a program may start with `.addressing`; `.string` can stand anywhere";
                return Err(Diagnostic::new(Code::UnknownInstruction, span, message)
                    .help(help)
                    .into());
            }
        }
        cursor.end()
    }

    /// Reads the operands in the order of the text: result, place in memory, inputs, constant, label.
    fn instruction(
        &mut self,
        mut operation: Operation,
        name: Span,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<()> {
        let (has_result, input_count) = registers_of(operation);
        let result = if has_result { cursor.register()? } else { Register::NONE };
        match &mut operation {
            Operation::Load(_, address) | Operation::Store(_, address) => {
                *address = cursor.address()?
            }
            Operation::LoadIndexed(_, array)
            | Operation::StoreIndexed(_, array)
            | Operation::Reference(array)
            | Operation::Clear(_, array) => *array = cursor.array()?,
            Operation::Stack(address) => *address = cursor.parse("an address")?,
            Operation::Enter(size) => *size = cursor.parse("the size of the frame")?,
            _ => {}
        }
        let mut inputs = [Register::NONE; 3];
        for input in &mut inputs[..input_count] {
            *input = cursor.register()?;
        }
        if let Operation::LoadImmediate(value)
        | Operation::BinaryImmediate(_, value)
        | Operation::BranchImmediate(_, value, _) = &mut operation
        {
            *value = cursor.value(value.numeric())?;
        }
        let label = operation.target().map(|_| cursor.label()).transpose()?;
        cursor.end()?;
        self.uses.extend(label.map(|(label, span)| (self.program.code.len(), label, span)));
        self.program.code.push(Instruction { operation, result, inputs });
        self.program.spans.push(name.to(cursor.here()));
        Ok(())
    }

    #[cold]
    fn unknown(
        &self,
        name: &str,
        span: Span,
        rest: &Cursor<'_>,
        operations: &HashMap<String, Operation>,
    ) -> Diagnostic {
        let message = format!("the machine has no instruction {}", quote(name));
        let error = Diagnostic::new(Code::UnknownInstruction, span, message).label("unknown");
        if self.diagnostics.is_full() {
            return error;
        } else if matches!(name, "pass" | "take") {
            return error.help("only virtual code has it; run what `--emit asm` prints");
        }
        let mut names: Vec<_> = operations.keys().map(String::as_str).collect();
        names.sort_by_key(|name| (name.len(), *name));
        match closest(name, names) {
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None if rest.at_end() && is_label(name) => {
                error.help("if it is a label, put a colon after it")
            }
            None => error,
        }
    }

    fn finish(mut self) -> Result<Program, Diagnostics> {
        let mut missing = Diagnostics::default();
        for (index, name, span) in self.uses {
            match (self.labels.get(name), self.program.code[index].operation.target_mut()) {
                (Some(&(place, _)), Some(target)) => *target = place,
                _ => {
                    let message = format!("there is no label {}", quote(name));
                    let error = Diagnostic::new(Code::BadAssemblyLabel, span, message);
                    let meant = (!missing.is_full()).then(|| closest_label(name, &self.labels));
                    missing.push(error.help(match meant.flatten() {
                        Some(meant) => format!("did you mean {}?", quote(meant)),
                        None => String::from("a label is defined by its name and a colon"),
                    }));
                }
            }
        }
        self.diagnostics.merge(missing);
        if self.diagnostics.has_errors() { Err(self.diagnostics) } else { Ok(self.program) }
    }
}

fn closest_label<'a>(name: &str, labels: &HashMap<&'a str, (Target, Span)>) -> Option<&'a str> {
    let mut in_order: Vec<_> = labels.iter().map(|(&label, &(_, span))| (span, label)).collect();
    in_order.sort_unstable();
    closest(name, in_order.into_iter().map(|(_, label)| label))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::catalogue::form;
    use crate::machine::text::{string_directive, write_instruction};

    #[test]
    fn every_instruction_reads_back_from_its_text_and_has_its_form() {
        for operation in operations() {
            let (has_result, input_count) = registers_of(operation);
            let result = if has_result { Register(128) } else { Register::NONE };
            let inputs =
                [0, 1, 2].map(|at| Register(if at < input_count { at as u32 + 9 } else { 0 }));
            let instruction = Instruction { operation, result, inputs };
            let mut text = b"start: ".to_vec();
            write_instruction(&mut text, &instruction, |out, _| out.extend(b"start"));
            let text = String::from_utf8(text).unwrap();
            assert_eq!(assemble(&text, Model::default()).unwrap().code, [instruction], "{text}");
            assert_eq!(text.matches(',').count(), form(operation).matches(',').count(), "{text}");
        }
    }

    #[test]
    fn every_byte_reads_back_from_a_string() {
        let bytes: Vec<u8> = (0..=255).collect();
        assert_eq!(
            assemble(&string_directive(7, &bytes), Model::default()).unwrap().strings,
            [(7, bytes)]
        );
    }
}
