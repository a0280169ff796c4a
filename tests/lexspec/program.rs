//! Running the `lexspec` program as a user would, from the project's root.

use std::process::Command;

use crate::process;
pub(crate) use crate::process::{Outcome, project_root, run};

pub(crate) fn command(arguments: &[&str]) -> Command {
    process::command(env!("CARGO_BIN_EXE_lexspec"), arguments)
}

pub(crate) fn lexspec(arguments: &[&str]) -> Outcome {
    lexspec_with_input(arguments, "")
}

pub(crate) fn lexspec_with_input(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    run(&mut command(arguments), input)
}

/// Runs lexspec in a scratch folder that holds one file.
pub(crate) fn lexspec_with_file(
    arguments: &[&str],
    (name, content): (&str, impl AsRef<[u8]>),
    input: &str,
) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    run(command(arguments).current_dir(&folder), input)
}
