//! What `gcc -fwrapv` makes of C programs. They share one file, since gcc is slow to start.

use std::fs::{self, File};
use std::process::Command;

use tempfile::TempDir;

use super::INPUT;
use super::tree::Program;
use crate::configurations::Behavior;

/// They make any target's `char` and floating-point arithmetic those of the language. Without
/// `-frounding-math`, gcc 12 takes `0.0 - n` for `-(double) n`, which is wrong for an `n` of zero.
const FLAGS: &str =
    "-std=c17 -fwrapv -fsigned-char -ffp-contract=off -frounding-math -fno-builtin -w";

pub(super) fn run(programs: &[Program]) -> Vec<Behavior> {
    let folder = TempDir::new().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("all.c"), joined(programs)).unwrap();
    fs::write(path("input"), INPUT).unwrap();
    let mut gcc = Command::new("gcc");
    gcc.args(FLAGS.split(' ')).arg(path("all.c")).arg("-o").arg(path("all"));
    let gcc = gcc.output().expect("gcc is installed");
    assert!(gcc.status.success(), "{}", String::from_utf8_lossy(&gcc.stderr));

    let run_one = |program: &Program| {
        let mut all = Command::new(path("all"));
        all.arg(program.seed.to_string()).stdin(File::open(path("input")).unwrap());
        let finished = all.output().unwrap();
        let status = finished.status.code();
        let status = status.unwrap_or_else(|| panic!("gcc's build crashed:\n{program}"));
        Behavior { status, output: finished.stdout, error: None }
    };
    programs.iter().map(run_one).collect()
}

/// One C program that runs the one whose seed is its argument.
fn joined(programs: &[Program]) -> String {
    let (mut text, mut cases) = (String::from("#include <stdlib.h>\n"), String::new());
    for program @ Program { seed, .. } in programs {
        text += &format!("#define main main_{seed}\n{program}#undef main\n");
        cases += &format!("case {seed}: return main_{seed}();\n");
    }
    text + &format!(
        "int main(int count, char **words) {{ switch (atoll(words[1])) {{\n{cases}}} }}\n"
    )
}
