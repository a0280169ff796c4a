//! Why a run ends, and the report of a run-time error.

use std::io;

use super::assembler::Program;
use super::instruction::Operation;
use super::memory::BadAccess;
use super::operands::quote;
use crate::diagnostics::{Code, Diagnostic};
use crate::source::{Source, Span};

/// How many calls may be under way at once.
pub(super) const MAX_CALLS: usize = 1 << 20;

/// How many lines of calls a report shows at each end of a long list.
const CALLS_SHOWN: usize = 4;

#[derive(Debug)]
pub(crate) enum Stop {
    /// The program has ended, with this status.
    Exit(i32),
    Fault(Fault),
    /// The input or output failed.
    Io(io::Error),
}

/// A run-time error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    DivisionByZero,
    IndexOutOfRange {
        index: i32,
        length: u32,
    },
    /// A string is read to the end of its array, and no zero comes.
    OpenString {
        length: u32,
    },
    TooManyCalls,
    StackFull,
    StepLimit(u64),
    Access(BadAccess),
    ReturnWithoutCall,
    BadFormat,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<BadAccess> for Stop {
    fn from(access: BadAccess) -> Self {
        Self::Fault(Fault::Access(access))
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// A program together with the texts that it comes from.
pub(crate) struct Origin<'a> {
    pub(crate) program: &'a Program,
    pub(crate) assembly: &'a str,
    /// The file that the user wrote: the assembly itself, or what it was compiled from.
    pub(crate) source: &'a Source,
    /// For each instruction, its place in `source`. It is empty if the user wrote nothing for it.
    pub(crate) spans: &'a [Span],
}

impl Origin<'_> {
    /// The place of instruction `at`, or what stands for it if the user wrote nothing for it.
    fn span_to_show(&self, at: usize) -> Span {
        let own = self.spans[at];
        // These may be all that is left of a loop or a function, so no neighbour can stand in. But
        // they have a position within it, and the word or sign there is marked.
        let operation = self.program.code[at].operation;
        if own.is_empty() && matches!(operation, Operation::Jump(_) | Operation::Return) {
            let rest = &self.source.text()[own.start as usize..];
            let word = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
            return own.part(0, word.max(rest.chars().next().map_or(0, char::len_utf8)));
        }
        let written = |span: &&Span| !span.is_empty();
        let (before, after) = self.spans.split_at(at + 1);
        let near = before.iter().rfind(written).or_else(|| after.iter().find(written));
        near.copied().unwrap_or_default()
    }
}

impl Fault {
    /// The report of this fault at instruction `at`, within the calls at `calls`, outermost first.
    pub(crate) fn report(self, at: usize, calls: &[usize], origin: &Origin<'_>) -> Diagnostic {
        // A frame that doesn't fit is the fault of the call that asks for it.
        let place = match (origin.program.code[at].operation, calls.last()) {
            (Operation::Enter(_), Some(&call)) if !origin.spans[call].is_empty() => call,
            _ => at,
        };
        let diagnostic = self.describe(origin.span_to_show(place));
        call_notes(calls, origin).into_iter().fold(diagnostic, Diagnostic::note)
    }

    fn describe(self, span: Span) -> Diagnostic {
        let error = |code, message: &str| Diagnostic::new(code, span, message);
        let recursion = "does a recursion never reach its base case?";
        match self {
            Self::DivisionByZero => {
                error(Code::DivisionByZero, "division by zero").label("the divisor is 0")
            }
            Self::IndexOutOfRange { index, length } => {
                let message =
                    format!("index {index} is out of range for an array of length {length}");
                error(Code::IndexOutOfRange, &message).label(match length.checked_sub(1) {
                    Some(last) => format!("the indices are 0 to {last}"),
                    None => String::from("the array has no elements"),
                })
            }
            Self::OpenString { length } => {
                let message = format!("index {length} is out of range: the string has no end");
                error(Code::IndexOutOfRange, &message)
                    .label(format!("none of the array's {length} characters is zero"))
                    .help("leave room for a final '\\0'")
            }
            Self::TooManyCalls => {
                let message = format!("stack overflow: more than {MAX_CALLS} nested calls");
                error(Code::StackOverflow, &message).label("one call too many").help(recursion)
            }
            Self::StackFull => {
                error(Code::StackOverflow, "stack overflow: the frames fill the memory")
                    .label("no room is left for this")
                    .help(recursion)
            }
            Self::StepLimit(steps) => {
                error(Code::StepLimit, &format!("the step limit of {steps} is reached"))
                    .label("the run had come to here")
                    .help("look for a loop that never ends, or raise --max-steps")
            }
            Self::Access(BadAccess::Outside { address, limit }) => {
                error(Code::BadAddress, &format!("address {address} is outside the memory"))
                    .label(format!("the addresses are 0 to {}", limit - 1))
            }
            Self::Access(BadAccess::Misaligned { address, size }) => {
                error(Code::BadAddress, &format!("misaligned access at address {address}"))
                    .label(format!("this needs a multiple of {size}"))
            }
            Self::ReturnWithoutCall => error(Code::BadAddress, "`ret` has no call to return from")
                .help("end the main program with `halt`, so that it doesn't run into a function"),
            Self::BadFormat => {
                error(Code::BadFormat, "the format has a conversion that `printf` doesn't know")
            }
        }
    }
}

/// One line a call, innermost first. Repeats are counted, and the middle of a long list left out.
fn call_notes(calls: &[usize], origin: &Origin<'_>) -> Vec<String> {
    let runs: Vec<_> = calls.chunk_by(|first, second| first == second).rev().collect();
    let note = |run: &&[usize]| call_note(run[0], run.len(), origin);
    if runs.len() <= 2 * CALLS_SHOWN + 1 {
        return runs.iter().map(note).collect();
    }
    let (inner, rest) = runs.split_at(CALLS_SHOWN);
    let (middle, outer) = rest.split_at(rest.len() - CALLS_SHOWN);
    let left_out: usize = middle.iter().map(|run| run.len()).sum();
    let gap = format!("… {left_out} more calls …");
    inner.iter().map(note).chain([gap]).chain(outer.iter().map(note)).collect()
}

fn call_note(call: usize, times: usize, origin: &Origin<'_>) -> String {
    let text = origin.program.spans[call].text(origin.assembly);
    let mut note = format!("in {}", quote(text.split_whitespace().last().unwrap_or(text)));
    if !origin.spans[call].is_empty() {
        note += &format!(", called from line {}", origin.source.line(origin.spans[call].start));
    }
    if times > 1 {
        note += &format!(" ({times} times)");
    }
    note
}
