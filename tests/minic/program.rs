//! Running the `minic` program as a user would, from the project's root.

use std::process::Command;

use crate::process;
pub(crate) use crate::process::{Outcome, project_root};

pub(crate) fn command(arguments: &[&str]) -> Command {
    process::command(env!("CARGO_BIN_EXE_minic"), arguments)
}

pub(crate) fn minic(arguments: &[&str]) -> Outcome {
    minic_with_input(arguments, "")
}

/// Gives `source` to minic as its standard input.
pub(crate) fn on_source(source: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
    minic_with_input(&[&["-"], arguments].concat(), source)
}

/// What minic prints for a `source` that it must accept.
#[track_caller]
pub(crate) fn output_of(source: &str, arguments: &[&str]) -> String {
    let outcome = on_source(source, arguments);
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.stdout
}

pub(crate) fn minic_with_input(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    process::run(&mut command(arguments), input)
}

/// One of the figures that `--stats` prints.
#[track_caller]
pub(crate) fn statistic(outcome: &Outcome, name: &str) -> u64 {
    let figure =
        outcome.stderr.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
    figure.unwrap_or_else(|| panic!("no {name} in {}", outcome.stderr)).parse().unwrap()
}

/// An error or warning, as `--error-format json` gives it.
#[derive(Debug)]
pub(crate) struct Message {
    pub(crate) code: String,
    pub(crate) line: u64,
    pub(crate) column: u64,
    /// The message, and the help after it.
    pub(crate) text: String,
}

pub(crate) fn messages(outcome: &Outcome) -> Vec<Message> {
    let message = |line| {
        let json: serde_json::Value = serde_json::from_str(line).expect(line);
        let [code, message, help] =
            ["code", "message", "help"].map(|key| json[key].as_str().unwrap_or_default());
        let [line, column] = ["line", "column"].map(|key| json[key].as_u64().unwrap());
        Message { code: code.into(), line, column, text: format!("{message}; {help}") }
    };
    outcome.stderr.lines().map(message).collect()
}

/// The errors in `source`, without the warnings.
pub(crate) fn errors_in(source: impl AsRef<[u8]>) -> Vec<Message> {
    let outcome = on_source(source, &["--check", "--error-format", "json"]);
    let errors: Vec<_> =
        messages(&outcome).into_iter().filter(|it| it.code.starts_with('E')).collect();
    assert_eq!(outcome.status, i32::from(!errors.is_empty()));
    errors
}
