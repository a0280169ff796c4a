//! `lexspec scan`: runs a spec on a file, one buffer at a time, and prints what it finds.

mod faults;
mod place;
mod printer;
mod trace;

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lexspec::internal::automata::{self, Automaton, Options};
use lexspec::internal::check::build_checked;
use lexspec::internal::engine;
use lexspec::internal::pattern::Dialect;
use lexspec::internal::runtime::fast::Fast;
use lexspec::internal::runtime::plain::{Engine, Plain};
use lexspec::internal::runtime::stream::{DEFAULT_CAPACITY, Stream};
use lexspec::internal::spec::Spec;

use crate::failure::Failure;
use crate::input::{Limits, SpecFile};
use faults::Faults;
use printer::{Counts, Json, Printer, Text};
use trace::{Trace, Watched};

const EXAMPLES: &str = "\
Examples:
  lexspec scan my.lexspec input.txt
  echo '3..8' | lexspec scan my.lexspec --trace
  lexspec scan my.lexspec big.txt --count

The exit status is 1 if no rule matches some character, or if the input ends in a state that is not final.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// A .lexspec file, or a Lex file (.l, .ll, .lex, .flex)
    spec: PathBuf,
    /// The input; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// How to print each symbol
    #[arg(long, default_value = "text")]
    format: Format,
    /// Print only how many symbols of each class there are
    #[arg(long, conflicts_with = "trace")]
    count: bool,
    /// Print each step, each backing up, and why the winner won
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Class("text"), one a line
    Text,
    /// One object a line, with class, text, start, end, line and column
    Json,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    if arguments.format == Format::Json && (arguments.count || arguments.trace) {
        return Err(Failure::usage(
            "`--count` and `--trace` print only text; leave out `--format json`",
        ));
    }
    if arguments.spec == Path::new("-") && arguments.file == Path::new("-") {
        return Err(Failure::usage("the spec and the input cannot both be standard input"));
    }
    let file = SpecFile::read(&arguments.spec)?;
    let input = Input::open(&arguments.file)?;
    let spec = file.parse_for_scan()?;
    let options = arguments.limits.options();
    let (automaton, warnings) =
        build_checked(&spec, &options).map_err(|error| file.fail(&[error]))?;
    file.report(&warnings);
    if arguments.trace {
        let options = Options { all_rules: true, ..options };
        let with_losers = automata::build(&spec, &options).map_err(|error| file.fail(&[error]))?;
        return explain(input, &file, &spec, &automaton, &with_losers);
    }
    let (names, mut tables) = (class_names(&spec), engine::tables(&spec, &automaton));
    let counts = arguments.count.then(|| Counts::new(&names, &mut tables));
    let (steps, folded) =
        (engine::compressed_table(&automaton.dfa), engine::fold(&automaton, &tables));
    let engine = Fast::new(&tables, &steps, &folded);
    match (counts, arguments.format) {
        (Some(counts), _) => input.scan(&spec, engine, counts),
        (None, Format::Text) => input.scan(&spec, engine, Text::new(&names)),
        (None, Format::Json) => input.scan(&spec, engine, Json::new(&names, &tables.alphabet)),
    }
}

fn explain(
    input: Input,
    file: &SpecFile,
    spec: &Spec,
    automaton: &Automaton,
    with_losers: &Automaton,
) -> Result<ExitCode, Failure> {
    let tables = trace::telling_rules(engine::tables(spec, automaton));
    let steps = engine::compressed_table(&automaton.dfa);
    let furthest = Cell::new(None);
    let engine = Plain::new(&tables, Watched { steps: &steps, furthest: &furthest });
    let names = class_names(spec);
    let trace = Trace::new(&file.bytes, spec, &names, [automaton, with_losers], &tables, &furthest);
    input.scan(spec, engine, trace)
}

/// What no rule of a Lex file matches is no error: its default rule copies it to the output.
fn class_names(spec: &Spec) -> Vec<&str> {
    let mut names = engine::class_names(spec);
    if spec.dialect == Dialect::Lex {
        names[spec.classes.len()] = "Default";
    }
    names
}

struct Input {
    name: String,
    reader: Box<dyn Read>,
}

impl Input {
    fn open(path: &Path) -> Result<Self, Failure> {
        if path == "-" {
            return Ok(Self { name: "<stdin>".to_owned(), reader: Box::new(io::stdin().lock()) });
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        Ok(Self { name, reader: Box::new(file) })
    }

    fn scan(
        self,
        spec: &Spec,
        mut engine: impl Engine,
        mut printer: impl Printer,
    ) -> Result<ExitCode, Failure> {
        let mut stream = Stream::new(self.reader, DEFAULT_CAPACITY);
        let mut out = BufWriter::with_capacity(DEFAULT_CAPACITY, io::stdout().lock());
        let mut faults = Faults::new(&self.name, spec, engine.tables());
        while !stream.window().is_last {
            stream.refill(&mut engine).map_err(|error| unreadable(&self.name, &error))?;
            let window = stream.window();
            printer.print_window(&mut out, &mut engine, &window, |found| faults.note(found))?;
            // Whoever types the input is to see its symbols before the next read waits for more.
            out.flush()?;
            faults.leave_window(&engine, &window);
        }
        printer.finish(&mut out)?;
        out.flush()?;
        Ok(faults.finish(&engine, &stream.window()))
    }
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::usage(format_args!("cannot read {name}: {error}"))
}
