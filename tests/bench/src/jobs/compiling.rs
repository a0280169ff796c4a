//! `minic --emit asm` and `minic --check` beside `tcc -c`, on 16 MB in 6,000 functions and on the
//! running example.
//!
//! The compilers' outputs can't be compared, so both are run, and must print the same checksum.

use std::path::Path;
use std::process::Command;

use crate::race::{Race, verdict};
use crate::tools::{self, PACKAGE, Tools, output, process_lap};
use crate::{Result, programs};

/// The compiler may take so many times the source's size in memory.
const MEMORY_GOAL: f64 = 10.0;

/// Starting counts as instant within twice the time of tcc, which is about a millisecond.
const START_GOAL: f64 = 0.5;

pub(super) fn run(tools: &Tools) -> Result<()> {
    let minic = tools::our_program("minic")?;
    let has_tcc = tools::is_installed("tcc");
    let (assembly, object) = (tools.path("big.asm"), tools.path("big.o"));
    for (title, program) in programs::ALL {
        let text = program();
        let source = tools.write("big.c", &text)?;
        let emit = ["--emit", "asm", "-o", assembly.to_str().ok_or("the path is not UTF-8")?];
        for (job, options, goal) in [("--emit asm", &emit[..], 1.0), ("--check", &["--check"], 2.0)]
        {
            let ours = |threads: &[&str]| {
                let mut command = Command::new(&minic);
                command.arg(&source).args(options).args(threads);
                command
            };
            let mut race = Race::new(format!("{title} code, {job}"), text.len(), goal);
            race.ours("minic", || process_lap(&mut ours(&[])));
            race.aside("minic, one thread", || process_lap(&mut ours(&["--threads", "1"])));
            if has_tcc {
                race.peer("tcc -c", || {
                    process_lap(Command::new("tcc").arg("-c").arg(&source).arg("-o").arg(&object))
                });
            }
            race.run()?;
            print_memory(&mut ours(&[]), text.len())?;
        }
        if has_tcc {
            compare_runs(&minic, &assembly, &object)?;
        }
    }
    Ok(())
}

/// The whole process on the running example. For tcc, its statements stand in a function.
pub(super) fn start(tools: &Tools) -> Result<()> {
    let mut minic = Command::new(tools::our_program("minic")?);
    let example = Path::new(PACKAGE).join("../../examples/running.src");
    minic.arg(example).arg("-o").arg(tools.path("running.asm"));
    let mut race = Race::new("the running example, --emit asm", 0, START_GOAL);
    race.ours("minic", || process_lap(&mut minic));
    if tools::is_installed("tcc") {
        let source = tools.write("running.c", "int a, b; void f() { a = 42; b = a * a - 7; }")?;
        let mut tcc = Command::new("tcc");
        tcc.arg("-c").arg(source).arg("-o").arg(tools.path("running.o"));
        race.peer("tcc -c", move || process_lap(&mut tcc));
    }
    race.run()
}

fn print_memory(command: &mut Command, source_bytes: usize) -> Result<()> {
    if let Some(peak) = tools::run_for_peak(command, 0)? {
        let times = peak * 1e6 / source_bytes as f64;
        print!("  minic's memory {peak:>23.1} MB{times:>9.1} times the source");
        println!("   goal {MEMORY_GOAL}: {}", verdict(times <= MEMORY_GOAL));
    }
    Ok(())
}

fn compare_runs(minic: &Path, assembly: &Path, object: &Path) -> Result<()> {
    let program = object.with_extension("exe");
    output(Command::new("tcc").arg(object).arg("-o").arg(&program))?;
    let theirs = output(&mut Command::new(program))?;
    let ours = output(Command::new(minic).arg(assembly).arg("--run"))?;
    if ours != theirs {
        return Err(format!("our assembly prints {ours:?}, and tcc's program {theirs:?}").into());
    }
    Ok(())
}
