//! Reports on a program and runs it, as `minic` does.

use std::io::Cursor;

use minic::{ErrorFormat, Program, Report, Watch};

use crate::assert_printable;

/// Renders a report in every format, and returns the code of its first error.
pub fn report(report: &Report) -> Option<String> {
    assert_printable(&report.render(ErrorFormat::Human, false));
    assert_printable(&report.render(ErrorFormat::Json, false));
    let short = report.render(ErrorFormat::Short, false);
    assert_printable(&short);
    report.has_errors().then(|| short.split_once("error[").unwrap().1[..5].to_owned())
}

/// How a run has ended, and what it has printed.
#[derive(Debug, PartialEq)]
pub struct Run {
    /// The exit status, or the code of the run-time error.
    end: Result<i32, String>,
    output: String,
}

/// `None` if the run comes to a limit of steps, stack or output, which depends on the options.
pub fn run(program: &Program, mut input: &[u8], is_traced: bool) -> Option<Run> {
    let mut watch = Watch::default();
    watch.max_steps = Some(if is_traced { 300 } else { 10_000 });
    (watch.variables, watch.trace, watch.statistics) = (true, is_traced, is_traced);
    let mut output = Cursor::new([0; 1 << 14]);
    let end = program.run(watch, &mut input, &mut output, &mut std::io::sink()).ok()?;
    match end.map_err(|error| report(&error).unwrap()) {
        Err(code) if code == "E0703" || code == "E0704" => None,
        end => {
            let written = &output.get_ref()[..output.position() as usize];
            Some(Run { end, output: written.escape_ascii().to_string() })
        }
    }
}
