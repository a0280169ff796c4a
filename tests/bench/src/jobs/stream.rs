//! The memory that `lexspec scan` takes on a gigabyte from a pipe.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::race::{timed, verdict};
use crate::scanners::{self, c};
use crate::tools::{self, Tools};
use crate::{Result, inputs};

const SIZE: usize = 1_000_000_000;

const GOAL_MEGABYTES: f64 = 20.0;

pub(super) fn run(_: &Tools) -> Result<()> {
    let text = inputs::real_c()?;
    let copies = SIZE.div_ceil(text.len());
    let mut lexspec = Command::new(tools::our_program("lexspec")?);
    lexspec.args(["scan", "--count"]).arg(scanners::spec_path("c"));
    let mut child = lexspec.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut pipe = child.stdin.take().ok_or("lexspec has no standard input")?;
    let (time, written) = timed(|| (0..copies).try_for_each(|_| pipe.write_all(text.as_bytes())));
    written?;
    let peak = tools::peak_megabytes(child.id());
    drop(pipe);

    let counts = String::from_utf8(child.wait_with_output()?.stdout)?;
    let names =
        c::table::Scanner::new(&text).filter(|symbol| symbol.class == c::table::Class::Name);
    let expected = format!("Name {}", copies * names.count());
    if !counts.lines().any(|line| line == expected) {
        return Err(format!("expected `{expected}` among\n{counts}").into());
    }
    println!("\n{copies} copies of real C through a pipe, in {:.2} s", time.as_secs_f64());
    match peak {
        Some(peak) => println!(
            "  at most {peak:.1} MB resident   goal {GOAL_MEGABYTES}: {}",
            verdict(peak < GOAL_MEGABYTES)
        ),
        None => println!("  (this system does not tell the memory of a process)"),
    }
    Ok(())
}
