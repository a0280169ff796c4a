//! The ways to compile and run a program, none of which may change what it does.

use std::fmt;
use std::fs::{self, File};
use std::path::Path;

use tempfile::TempDir;

use crate::program::command;

/// What a user sees of a run.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Behavior {
    pub(crate) status: i32,
    pub(crate) output: Vec<u8>,
    /// The code of the error that ended it, or all that a crash printed.
    pub(crate) error: Option<String>,
}

impl fmt::Debug for Behavior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let output = self.output.escape_ascii().to_string().replace("\\n", "\n");
        write!(f, "status {}, error {:?}, output:\n{output}", self.status, self.error)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Configuration {
    level: &'static str,
    registers: &'static str,
    addressing: &'static str,
}

impl Configuration {
    pub(crate) fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for level in ["-O0", "-O1"] {
            for registers in ["8", "3"] {
                all.extend(["word", "byte"].map(|addressing| Self {
                    level,
                    registers,
                    addressing,
                }));
            }
        }
        all
    }

    fn options(self) -> [&'static str; 5] {
        [self.level, "--registers", self.registers, "--addressing", self.addressing]
    }
}

/// A program and its input, in a folder of their own.
pub(crate) struct Subject {
    folder: TempDir,
}

impl Subject {
    pub(crate) fn new(source: impl AsRef<[u8]>, input: impl AsRef<[u8]>) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("program.src"), source).unwrap();
        fs::write(folder.path().join("input"), input).unwrap();
        Self { folder }
    }

    /// `--run`, with the `extra` options.
    pub(crate) fn run(&self, configuration: Configuration, extra: &[&str]) -> Behavior {
        self.minic(&[&["program.src", "--run"], extra, &configuration.options()].concat())
    }

    /// Prints the assembly to a file, and runs that.
    pub(crate) fn run_assembly(&self, configuration: Configuration, extra: &[&str]) -> Behavior {
        let compile = ["program.src", "-o", "program.asm"];
        match self.minic(&[&compile[..], &configuration.options()].concat()) {
            Behavior { status: 0, .. } => self.minic(&[&["program.asm", "--run"], extra].concat()),
            failure => failure,
        }
    }

    fn minic(&self, arguments: &[&str]) -> Behavior {
        let folder: &Path = self.folder.path();
        let mut minic = command(&[arguments, &["--error-format", "short"]].concat());
        minic.current_dir(folder).stdin(File::open(folder.join("input")).unwrap());
        let finished = minic.output().unwrap();
        let log = String::from_utf8_lossy(&finished.stderr);
        let code = log.split_once("error[").map(|(_, rest)| &rest[..5]);
        let error = code.or(log.contains("panicked").then_some(&log)).map(String::from);
        Behavior { status: finished.status.code().unwrap_or(-1), output: finished.stdout, error }
    }
}
