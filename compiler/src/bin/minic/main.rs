//! The `minic` program. It alone touches files, the terminal and the exit status.

mod arguments;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use lexspec::internal::diagnostic::shorten;
use lexspec::internal::file;
use minic::{Compilation, Program, Report, Source, Stage};

use arguments::Arguments;

const RUN_TIME_ERROR: u8 = 70;

/// Why the program ends early.
enum Failure {
    /// The program has errors, which have been shown.
    Errors,
    /// The file can't be a program at all.
    NoSource(String),
    /// A wrong call, or a file that can't be read or written.
    Usage(String),
    /// Whoever read the output has had enough.
    ClosedPipe,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match &arguments.file {
        Some(path) => process(path, &arguments),
        None => describe(&arguments).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|failure| {
        let (message, status) = match failure {
            Failure::Errors => return ExitCode::FAILURE,
            Failure::NoSource(message) => (message, 1),
            Failure::Usage(message) => (message, 2),
            Failure::ClosedPipe => return ExitCode::SUCCESS,
        };
        tell(&format!("error: {}\n", shorten(&message)));
        ExitCode::from(status)
    })
}

fn process(path: &Path, arguments: &Arguments) -> Result<ExitCode, Failure> {
    let is_assembly = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("asm"));
    refuse_wrong_call(path, is_assembly, arguments)?;
    let source = read(path)?;
    let show =
        |report: Report<'_>| tell(&report.render(arguments.error_format, arguments.uses_color()));
    let program = match is_assembly {
        true => Some(
            Program::assemble(&source, &arguments.options())
                .map_err(show)
                .map_err(|()| Failure::Errors)?,
        ),
        false => compile(&source, arguments, show)?,
    };
    let Some(program) = program.filter(|_| arguments.run) else { return Ok(ExitCode::SUCCESS) };
    let (mut input, mut output, mut log) = (io::stdin().lock(), io::stdout().lock(), io::stderr());
    match program.run(arguments.watch(), &mut input, &mut output, &mut log) {
        // As with any process, only the lowest byte of the status gets through.
        Ok(Ok(status)) => Ok(ExitCode::from(status as u8)),
        Ok(Err(report)) => {
            show(report);
            Ok(ExitCode::from(RUN_TIME_ERROR))
        }
        Err(error) => Err(failed("the program's input or output failed", &error)),
    }
}

/// Prints the stages and the diagnostics. Returns the program, if it is to run.
fn compile<'a>(
    source: &'a Source,
    arguments: &Arguments,
    show: impl Fn(Report<'_>),
) -> Result<Option<Program<'a>>, Failure> {
    let printed = arguments.stages();
    let needed: Vec<_> =
        printed.iter().copied().chain(arguments.run.then_some(Stage::Asm)).collect();
    let compilation = Compilation::new(source, &arguments.options(), &needed);
    let has_errors = compilation.report().has_errors();
    let output = arguments.output.as_deref().filter(|&path| path != "-");
    // A failed compile leaves the file as it was, unless it is the page, which shows the errors.
    let written = match has_errors && output.is_some() && printed != [Stage::Html] {
        true => Ok(()),
        false => write(output, |out| compilation.emit(&printed, arguments.format, out)),
    };
    show(compilation.report());
    written?;
    let program = arguments.run.then(|| compilation.program()).flatten();
    if !arguments.run {
        // The process is about to end, and that frees a large program faster than dropping it.
        std::mem::forget(compilation);
    }
    if has_errors { Err(Failure::Errors) } else { Ok(program) }
}

fn refuse_wrong_call(path: &Path, is_assembly: bool, arguments: &Arguments) -> Result<(), Failure> {
    let (name, stages) = (path.display(), arguments.stages());
    let message = if is_assembly && !stages.is_empty() {
        format!("{name} is assembly already: use `--run` to run it, or `--check` to check it")
    } else if let Some(stage) = stages.iter().find(|stage| !stage.has_format(arguments.format)) {
        format!(
            "the stage `{stage}` is no tree or graph: dot and svg are for parse-tree, ast, typed, cfg and liveness"
        )
    } else if arguments.output.as_ref().is_some_and(|output| file::is_same_file(path, output)) {
        format!("the output would overwrite {name}; give `-o` another name")
    } else {
        return Ok(());
    };
    Err(Failure::Usage(message))
}

/// The calls that need no file.
fn describe(arguments: &Arguments) -> Result<(), Failure> {
    let mut text = Vec::new();
    if let Some(code) = &arguments.explain {
        let unknown = || {
            format!("no error or warning has the code `{code}`; a code looks like E0301 or W0102")
        };
        text =
            format!("{}\n", minic::explain(code).ok_or_else(|| Failure::Usage(unknown()))?).into();
    } else if let Some(shell) = arguments.completions {
        clap_complete::generate(shell, &mut Arguments::command(), "minic", &mut text);
    } else {
        return write(None, |out| clap_mangen::Man::new(Arguments::command()).render(out));
    }
    write(None, |out| out.write_all(&text))
}

fn read(path: &Path) -> Result<Source, Failure> {
    let name = if path == "-" { String::from("<stdin>") } else { path.display().to_string() };
    let bytes =
        read_bounded(path).map_err(|error| failed(&format!("cannot read {name}"), &error))?;
    Source::new(&name, bytes).map_err(|error| Failure::NoSource(format!("{name}: {error}")))
}

/// Reads at most one byte past the limit, so that an endless file can't fill the memory.
fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let most = Source::MAX_BYTES as u64 + 1;
    let (reader, len): (Box<dyn Read>, _) = match path == "-" {
        true => (Box::new(io::stdin()), 0),
        false => (Box::new(File::open(path)?), path.metadata()?.len()),
    };
    let mut bytes = Vec::with_capacity(len.min(most) as usize);
    reader.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Writes to the file at `path`, whole or not at all, or else to standard output.
fn write(
    path: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let (written, name) = match path {
        Some(path) => (file::replace(path, produce), path.display().to_string()),
        None => (file::fill(io::stdout().lock(), produce), String::from("the output")),
    };
    written.map_err(|error| failed(&format!("cannot write {name}"), &error))
}

fn failed(what: &str, error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Usage(format!("{what}: {error}")),
    }
}

/// Writes to standard error. If that fails, nobody is left to tell.
fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
