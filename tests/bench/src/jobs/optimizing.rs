//! One function with 20,000 branches and 20,000 variables, and one with ten times as many, from
//! source to assembly at `-O1`. Time and memory should grow alike, whatever the function's shape.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::tools::{self, Tools, output};
use crate::{Result, growth};

const SIZE: usize = 20_000;

/// How many statements lie within one another, in the shapes that nest.
const DEPTH: usize = 200;

/// The statements between the declarations of `v0`, `v1`, … and a sum that reads them all.
type Shape = fn(usize) -> String;

const SHAPES: [(&str, Shape); 7] = [
    ("branches in a row", branches),
    ("all in one loop", |size| format!("while (p-- > 0) {{\n{}}}\n", branches(size))),
    ("nested branches", |size| nested(size, "if")),
    ("nested loops", |size| nested(size, "while")),
    ("a switch in a loop", |size| {
        let cases = each(size, |i| format!("case {i}: v{i} += p; break;"));
        format!("while (p-- > 0) switch (q++) {{\n{cases}}}\n")
    }),
    ("gotos to anywhere", |size| {
        let target = |i| i * 7919 % size;
        each(size, |i| format!("l{i}: v{i} += p; if (v{i} == q) goto l{};", target(i)))
    }),
    ("a call in each branch", |size| each(size, |i| format!("if (v{i} > q) v{i} = next(v{i});"))),
];

pub(super) fn run(tools: &Tools) -> Result<()> {
    let minic = tools::our_program("minic")?;
    println!("\n{SIZE} branches and variables in one function, and ten times as many");
    for (name, shape) in SHAPES {
        let sources = [
            tools.write("small.src", program(SIZE, shape))?,
            tools.write("large.src", program(10 * SIZE, shape))?,
        ];
        let compile = |source: &PathBuf| {
            let mut command = Command::new(&minic);
            command.arg(source).args(["-O1", "-o"]).arg(source.with_extension("asm"));
            command
        };
        growth::measure_process(name, sources.each_ref().map(compile), 0)?;
        sources.iter().try_for_each(|it| compare_runs(&minic, it, &it.with_extension("asm")))?;
    }
    Ok(())
}

fn compare_runs(minic: &Path, source: &Path, assembly: &Path) -> Result<()> {
    let run = |path| output(Command::new(minic).arg(path).arg("--run"));
    let (plain, optimized) = (run(source)?, run(assembly)?);
    if plain != optimized {
        return Err(format!("-O0 prints {plain:?}, and -O1 {optimized:?}").into());
    }
    Ok(())
}

/// Every variable is live from the top of the function to its end.
fn program(size: usize, shape: Shape) -> String {
    let declarations = each(size, |i| format!("int v{i} = p + {i};"));
    let (body, sum) = (shape(size), each(size, |i| format!("sum = sum * 3 + v{i};")));
    format!(
        "int next(int x) {{ return x + 1; }}\n\
         int f(int p, int q) {{\nint sum = 0;\n{declarations}{body}{sum}return sum;\n}}\n\
         printf(\"%d\", f(2, next(300)));\n"
    )
}

fn branches(size: usize) -> String {
    each(size, |i| format!("if (v{i} > q) v{} += v{i}; else sum += {i};", (i + 1) % size))
}

fn nested(size: usize, keyword: &str) -> String {
    each(size, |i| {
        let closing = if (i + 1) % DEPTH == 0 { "}".repeat(DEPTH) } else { String::new() };
        format!("{keyword} (v{i} < q) {{ v{i} += p * {};{closing}", i + 1)
    })
}

fn each(size: usize, line: impl Fn(usize) -> String) -> String {
    (0..size).map(|i| line(i) + "\n").collect()
}
