//! The ways a command can end early, each with its message and exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// Why a command did not finish.
pub(crate) enum Failure {
    /// Errors in the spec or the input, already worded.
    Errors(String),
    /// A wrong call, or a file that cannot be read or written.
    Usage(String),
    /// Whoever read the output has had enough.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn errors(text: impl Into<String>) -> Self {
        Self::Errors(text.into())
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    /// Prints the message, and gives the exit status.
    pub(crate) fn report(self) -> ExitCode {
        match self {
            Self::Errors(text) => {
                tell(&text);
                ExitCode::FAILURE
            }
            Self::Usage(message) => {
                tell(&format!("error: {message}\n"));
                ExitCode::from(2)
            }
            Self::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}

/// An error of standard output. Errors of files are worded where their names are known.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::usage(format_args!("cannot write the output: {error}")),
        }
    }
}

/// Writes to standard error. If that fails there is nobody left to tell, so unlike `eprint!`
/// this does not panic.
pub(crate) fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
