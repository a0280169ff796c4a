//! `lexspec gen`: the scanner of a spec, as source code.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lexspec::Style;
use lexspec::internal::check::build_checked;
use lexspec::internal::pattern::Dialect;
use lexspec::internal::rust;

use crate::failure::Failure;
use crate::input::{Limits, SpecFile};
use crate::{generate_c, output};

const EXAMPLES: &str = "\
Examples:
  lexspec gen my.lexspec -o src/scanner.rs
  lexspec gen my.lexspec --style table
  lexspec gen lab.l && cc lex.yy.c";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// A .lexspec file, which gives Rust, or a Lex file (.l, .ll, .lex, .flex), which gives C
    ///
    /// With a flag for Lex files it may be left out: then standard input is read, as by lex.
    #[arg(required_unless_present_any = generate_c::flag_ids())]
    spec: Option<PathBuf>,
    /// Where to write [default: standard output for Rust, lex.yy.c for C]
    #[arg(short, long, alias = "outfile", value_name = "OUT")]
    output: Option<PathBuf>,
    /// How the Rust holds its automaton [default: fast]
    #[arg(long)]
    style: Option<StyleName>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    lex: generate_c::Flags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StyleName {
    /// Several parts of the text at once, on a table that never stops
    Fast,
    /// The states as code
    Direct,
    /// The textbook's loop on the compressed table
    Table,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let spec_path = arguments.spec.as_deref().unwrap_or(Path::new("-"));
    let file = SpecFile::read(spec_path)?;
    let out = arguments.output.as_deref();
    if file.dialect == Dialect::Lex {
        if arguments.style.is_some() {
            return Err(Failure::usage("`--style` is for Rust, and a Lex file gives C"));
        }
        generate_c::run(&file, out, &arguments.lex, &arguments.limits)?;
        return Ok(ExitCode::SUCCESS);
    }
    arguments.lex.refuse_any()?;
    output::refuse_overwriting(spec_path, out)?;
    let spec = file.parse()?;
    let (automaton, warnings) =
        build_checked(&spec, &arguments.limits.options()).map_err(|error| file.fail(&[error]))?;
    file.report(&warnings);
    let style = match arguments.style {
        None | Some(StyleName::Fast) => Style::Fast,
        Some(StyleName::Direct) => Style::Direct,
        Some(StyleName::Table) => Style::Table,
    };
    let scanner = rust::write(&file.name, &spec, &automaton, style);
    output::write(out, scanner.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
