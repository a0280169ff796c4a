//! Ten times the source, in each way that a source can be long: at most twelve times the time and
//! memory. One thread does the work at both sizes.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shapes::{self, Shape};
use crate::tools::{self, Tools, output};
use crate::{Result, growth};

const SIZE: usize = 50_000;

/// Pictures and the page are left out, since they refuse a long program.
const STAGES: [(&str, &[&str]); 2] = [
    ("tokens screened names symbols layout ir quads passes vasm asm", &["text", "json"]),
    ("parse-tree ast typed cfg liveness", &["text", "json", "dot"]),
];

/// Each shape from source to assembly, or to its errors.
pub(super) fn run(tools: &Tools) -> Result<()> {
    let minic = tools::our_program("minic")?;
    for level in ["-O0", "-O1"] {
        println!("\n{level}, {SIZE} parts and ten times as many");
        for (name, shape) in shapes::VALID {
            let sources = write_both(tools, shape, SIZE)?;
            growth::measure_process(name, commands(&minic, &sources, &[level]), 0)?;
            let printed = output(Command::new(&minic).arg(&sources[1]).args([level, "--run"]))?;
            if printed != (10 * SIZE).to_string() {
                return Err(format!("{name}: the program prints {printed:?}").into());
            }
        }
    }
    println!("\n{SIZE} errors and ten times as many");
    shapes::INVALID.into_iter().try_for_each(|(name, shape)| {
        growth::measure_process(name, commands(&minic, &write_both(tools, shape, SIZE)?, &[]), 1)
    })
}

/// The two long chains, whose trees are as deep or wide as they are long, in each stage and format.
pub(super) fn stages(tools: &Tools) -> Result<()> {
    let minic = tools::our_program("minic")?;
    let chains: [(Shape, usize); 2] = [
        (("terms of a sum", shapes::sum), 100_000),
        (("`else if`s", shapes::else_if_chain), 10_000),
    ];
    for ((parts, shape), size) in chains {
        println!("\n{size} {parts}, and ten times as many");
        let sources = write_both(tools, shape, size)?;
        for (stages, formats) in STAGES {
            for (stage, format) in
                stages.split(' ').flat_map(|it| std::iter::repeat(it).zip(formats))
            {
                let commands = commands(&minic, &sources, &["--emit", stage, "--format", format]);
                growth::measure_process(&format!("{stage}, {format}"), commands, 0)?;
            }
        }
    }
    Ok(())
}

fn write_both(tools: &Tools, shape: fn(usize) -> String, size: usize) -> Result<[PathBuf; 2]> {
    Ok([tools.write("small.src", shape(size))?, tools.write("large.src", shape(10 * size))?])
}

fn commands(minic: &Path, sources: &[PathBuf; 2], options: &[&str]) -> [Command; 2] {
    sources.each_ref().map(|source| {
        let mut command = Command::new(minic);
        command.arg(source).args(["--threads", "1"]).args(options);
        command
    })
}
