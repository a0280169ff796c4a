//! `lexspec gen`: a spec in, a scanner out; in Rust, or for a Lex file in C.

use std::path::PathBuf;
use std::process::ExitCode;

use lexspec::Generator;
use lexspec::internal::pattern::Dialect;

use crate::failure::Failure;
use crate::input::{Limits, SpecFile};
use crate::{generate_c, output};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A .lexspec file, or a Lex file (.l, .ll, .lex, .flex)
    spec: PathBuf,
    /// Where to write the scanner [default: standard output for Rust, lex.yy.c for C]
    #[arg(short, long, alias = "outfile", value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    lex: generate_c::Flags,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let input = SpecFile::read(&arguments.spec)?;
    let out = arguments.output.as_deref();
    if input.dialect == Dialect::Lex {
        generate_c::run(&input, out, &arguments.lex, &arguments.limits)?;
        return Ok(ExitCode::SUCCESS);
    }
    arguments.lex.refuse_any()?;
    output::refuse_overwriting(&arguments.spec, out)?;
    let generator = Generator::new().max_states(arguments.limits.max_states);
    let code = generator.generate(&input.name, &String::from_utf8_lossy(&input.bytes));
    output::write(out, code.map_err(|error| Failure::errors(error.to_string()))?.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
