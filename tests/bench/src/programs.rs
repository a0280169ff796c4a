//! Large programs that are both minic and C, the same in every run. Each prints a checksum.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::Result;

const FUNCTIONS: usize = 6000;
const SIZE: usize = 16_000_000;

const NAMES: [&str; 8] =
    ["first", "second", "counter", "total", "lowest", "highest", "step", "value"];

type Generator = fn() -> String;

/// Each program with its name.
pub(crate) const ALL: [(&str, Generator); 2] = [("dense", dense), ("structured", structured)];

/// Writes each program to `NAME.c` in `folder`.
pub(crate) fn write_all(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    for (name, program) in ALL {
        fs::write(folder.join(name).with_extension("c"), program())?;
    }
    Ok(())
}

/// Nothing but random assignments, at about two bytes a symbol, blanks included.
fn dense() -> String {
    program(Writer::assignment)
}

/// Branches, loops, arrays and calls, with names and indentation as people write them.
fn structured() -> String {
    program(|writer| format!("    {}", writer.statement()))
}

fn program(statement: fn(&mut Writer) -> String) -> String {
    let mut writer = Writer { random: Rng::with_seed(3) };
    let mut text = String::from("#include <stdio.h>\n\nint table[64];\n\n");
    text += "int larger(int x, int y) { return x > y ? x : y; }\n";
    let [first, second, locals @ ..] = NAMES;
    let locals: Vec<_> =
        (1..).zip(locals).map(|(value, name)| format!("{name} = {value}")).collect();
    for number in 0..FUNCTIONS {
        text += &format!("\nint f{number}(int {first}, int {second}) {{\n");
        text += &format!("    int {};\n", locals.join(", "));
        while text.len() < SIZE / FUNCTIONS * (number + 1) {
            text += &statement(&mut writer);
        }
        text += &format!("    return {};\n}}\n", NAMES.join(" + "));
    }
    text += "\nint main() {\n    int sum = table[0];\n";
    text.extend((0..FUNCTIONS).map(|number| format!("    sum += f{number}(sum, {number});\n")));
    text + "    printf(\"%d\\n\", larger(sum, -sum));\n    return 0;\n}\n"
}

struct Writer {
    random: Rng,
}

impl Writer {
    fn statement(&mut self) -> String {
        let (name, value) = (self.name(), self.expression(2));
        match self.random.u32(0..10) {
            0 => format!("if ({name} < {value}) {}", self.assignment()),
            1 => {
                let (then, otherwise) = (self.assignment(), self.assignment());
                format!(
                    "if ({name} > {value}) {{\n        {then}    }} else {{\n        {otherwise}    }}\n"
                )
            }
            2 => format!("for (int i = 0; i < 4; i++)\n        {name} += table[i] + {value};\n"),
            3 => format!("table[{name} & 63] = {value};\n"),
            4 => format!("{name} = larger({name}, {value});\n"),
            _ => self.assignment(),
        }
    }

    fn assignment(&mut self) -> String {
        format!("{} = {};\n", self.name(), self.expression(3))
    }

    fn expression(&mut self, depth: u32) -> String {
        match self.random.u32(0..if depth == 0 { 4 } else { 16 }) {
            0..3 => self.name().to_owned(),
            3 => self.random.u32(0..1000).to_string(),
            4 | 5 => format!("({})", self.expression(depth - 1)),
            6 => format!("{} / {}", self.expression(depth - 1), self.random.u32(1..100)),
            7 => format!("{} % {}", self.expression(depth - 1), self.random.u32(1..100)),
            _ => {
                let operator = ["+", "-", "*"][self.random.usize(0..3)];
                format!("{} {operator} {}", self.expression(depth - 1), self.expression(depth - 1))
            }
        }
    }

    fn name(&mut self) -> &'static str {
        NAMES[self.random.usize(0..NAMES.len())]
    }
}
