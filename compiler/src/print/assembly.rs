//! `--emit vasm` and `--emit asm`: the directives, the top-level code, and then each function.
//!
//! The code is generated here, a function at a time, so that only its text is ever kept. Label 3
//! of the second function is `L2.3`; since no name of the language has a dot, none can clash.

use std::io::{self, Write};

use serde_json::json;

use super::json::JsonWriter;
use super::span_json;
use crate::backend::code::{Action, Code, Line};
use crate::backend::layout::Layout;
use crate::backend::{Context, Generator};
use crate::ids::Id;
use crate::ir::{Function, FunctionId, Program, SymbolTable};
use crate::machine::text::{self, Mnemonic};
use crate::machine::{Operation, Target};
use crate::parallel;
use crate::source::{Source, Span};

/// A program, and how far to take it.
#[derive(Clone, Copy)]
pub(crate) struct Assembly<'a> {
    pub(crate) program: &'a Program,
    pub(crate) layout: &'a Layout,
    pub(crate) registers: Registers,
    pub(crate) threads: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Registers {
    Virtual,
    Machine,
}

impl Assembly<'_> {
    pub(crate) fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write(out, |_| (), |()| ())
    }

    /// The text, and for each of its instructions the place in the source.
    pub(crate) fn text_with_spans(&self) -> (String, Vec<Span>) {
        let (mut text, mut spans) = (Vec::new(), Vec::new());
        let spans_of = |code: &Code| -> Vec<_> {
            code.lines().filter(|line| !is_label(line)).map(|line| line.span).collect()
        };
        self.write(&mut text, spans_of, |more| spans.extend(more))
            .expect("writing to a vector can't fail");
        (String::from_utf8(text).expect("names are UTF-8, and all else is ASCII"), spans)
    }

    pub(crate) fn json(&self, source: &Source, json: &mut JsonWriter) -> io::Result<()> {
        let mut generator = Generator::default();
        let mut indices = 0_usize..;
        let write_function = |json: &mut JsonWriter, function: &Function| {
            let code = self.generate(&mut generator, function);
            let lines = code.lines().map(|line| {
                let mut text = Vec::new();
                write_lines(&mut text, &[line], code, &self.program.table);
                text.pop();
                let index = if is_label(&line) { None } else { indices.next() };
                let (text, span) = (String::from_utf8_lossy(&text), span_json(source, line.span));
                json!({ "text": text, "index": index, "span": span })
            });
            json.object(|json| {
                json.field("name", function.id.map(|id| &*self.program.table.functions[id].name))?;
                json.key("code")?.values(lines)
            })
        };
        json.object(|json| {
            json.key("directives")?.values(self.directives())?;
            json.key("functions")?.array(&self.program.functions, write_function)
        })
    }

    /// Writes the text, and hands `consume` what `extract` makes of each function's code.
    fn write<T: Send>(
        &self,
        out: &mut dyn Write,
        extract: impl Fn(&Code) -> T + Sync,
        mut consume: impl FnMut(T),
    ) -> io::Result<()> {
        self.directives().try_for_each(|directive| writeln!(out, "{directive}"))?;
        let work = |generator: &mut Generator, function: &Function| {
            let code = self.generate(generator, function);
            (function_text(code, &self.program.table), extract(code))
        };
        parallel::for_each_in_order(
            &self.program.functions,
            self.threads,
            work,
            |(text, extracted)| {
                consume(extracted);
                out.write_all(&text)
            },
        )
    }

    fn directives(&self) -> impl Iterator<Item = String> {
        let addressing = text::addressing_directive(self.layout.settings.addressing);
        let strings = self.program.table.strings.iter().zip(self.layout.strings.iter());
        let strings =
            strings.map(|(bytes, place)| text::string_directive(place.address.offset, bytes));
        addressing.map(String::from).into_iter().chain(strings)
    }

    fn generate<'g>(&self, generator: &'g mut Generator, function: &Function) -> &'g Code {
        let has_functions = self.program.functions.len() > 1;
        let context = Context { table: &self.program.table, layout: self.layout, has_functions };
        match self.registers {
            Registers::Virtual => generator.virtual_code(function, context),
            Registers::Machine => generator.machine_code(function, context),
        }
    }
}

fn function_text(code: &Code, table: &SymbolTable) -> Vec<u8> {
    const USUAL_LINE: usize = 20;
    let mut text = Vec::with_capacity((code.body.len() + 2) * USUAL_LINE);
    if let Some(id) = code.function {
        text.extend(["\n", &table.functions[id].name, ":\n"].iter().flat_map(|part| part.bytes()));
    }
    write_lines(&mut text, code.prologue().as_slice(), code, table);
    write_lines(&mut text, &code.body, code, table);
    text
}

fn write_lines(out: &mut Vec<u8>, lines: &[Line], code: &Code, table: &SymbolTable) {
    for line in lines {
        write_line(out, line, code, table);
        out.push(b'\n');
    }
}

#[inline(always)]
fn write_line(out: &mut Vec<u8>, line: &Line, code: &Code, table: &SymbolTable) {
    match line.action {
        Action::Machine(operation) => {
            text::write_instruction(
                out,
                &line.instruction(operation),
                |out, target| match operation {
                    Operation::Call(_) => {
                        out.extend(table.functions[FunctionId::new(target.index())].name.bytes())
                    }
                    _ => write_label(out, target, code),
                },
            );
        }
        Action::Label(label) => {
            write_label(out, label, code);
            out.push(b':');
        }
        Action::Pass(register) => {
            let mut text = text::Line::new(out, Mnemonic::new("pass"));
            text.number(register.0);
            text.register(line.inputs[0]);
            text.end();
        }
        Action::Receive(register) => {
            let mut text = text::Line::new(out, Mnemonic::new("take"));
            text.register(line.result);
            text.number(register.0);
            text.end();
        }
    }
}

fn write_label(out: &mut Vec<u8>, label: Target, code: &Code) {
    out.push(b'L');
    text::write_number(out, code.function.map_or(0, |id| id.index() as u32 + 1));
    out.push(b'.');
    text::write_number(out, label.0 + 1);
}

fn is_label(line: &Line) -> bool {
    matches!(line.action, Action::Label(_))
}
