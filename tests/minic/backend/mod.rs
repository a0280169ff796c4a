//! The back end and the machine: addresses, instructions, registers, assembly and runs.

mod assembler;
mod crowded;
mod layout;
mod registers;
mod runs;
mod selection;

use crate::program::{Outcome, minic_with_input, output_of, statistic};

/// Saves `text` as the file `name`, and gives it to minic with `input` to read.
fn on_file(name: &str, text: &str, arguments: &[&str], input: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    let path = path.to_str().unwrap();
    let mut outcome = minic_with_input(&[&[path], arguments].concat(), input);
    outcome.stderr = outcome.stderr.replace(path, name);
    outcome
}

/// Runs assembly, with one line a message.
fn run_assembly(text: &str, arguments: &[&str]) -> Outcome {
    on_file("a.asm", text, &[&["--run", "--error-format", "short"], arguments].concat(), "")
}

/// The lines that minic prints, with single blanks between their words.
#[track_caller]
fn lines_of(source: &str, arguments: &[&str]) -> Vec<String> {
    let tidy = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    output_of(source, arguments).lines().map(tidy).collect()
}
