//! `lexspec check`: the errors and warnings of a spec.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use lexspec::internal::automata::{TableSizes, compress};
use lexspec::internal::check::{Report, check};
use lexspec::internal::diagnostic::{Severity, counted, grouped};
use lexspec::internal::spec::Spec;

use crate::failure::Failure;
use crate::input::{Limits, SpecFile};
use crate::output;

const EXAMPLES: &str = "\
Examples:
  lexspec check my.lexspec
  lexspec check lab.l --verbose

Warnings alone leave the exit status 0.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// A .lexspec file, or a Lex file (.l, .ll, .lex, .flex)
    spec: PathBuf,
    /// Also report overlapping rules, input that no rule covers, backing up, and sizes
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    limits: Limits,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let file = SpecFile::read(&arguments.spec)?;
    let spec = file.parse()?;
    let report = check(&spec, &arguments.limits.options(), arguments.verbose)
        .map_err(|error| file.fail(&[error]))?;
    file.report(&report.findings);
    output::write_with(None, |out| {
        if arguments.verbose {
            write_sizes(out, &spec, &report)?;
        }
        let warnings =
            report.findings.iter().filter(|finding| finding.severity == Severity::Warning);
        let rules = counted(spec.rules.len(), "rule");
        match warnings.count() {
            0 => writeln!(out, "{}: ok, {rules}", file.name),
            count => writeln!(out, "{}: {rules}, {}", file.name, counted(count, "warning")),
        }
    })?;
    Ok(ExitCode::SUCCESS)
}

fn write_sizes(out: &mut dyn Write, spec: &Spec, report: &Report) -> io::Result<()> {
    let dfa = &report.automaton.dfa;
    let table = TableSizes::new(dfa, &compress(dfa));
    let sizes = [
        ("scanner states", spec.states.len()),
        ("symbol classes", spec.classes.len()),
        ("character classes", dfa.class_count()),
        ("NFA states", report.nfa_states),
        ("DFA states", report.dfa_states),
        ("minimal DFA states", dfa.state_count()),
        ("full table, bytes", table.full),
        ("compressed table, bytes", table.compressed),
    ];
    sizes.iter().try_for_each(|(what, size)| writeln!(out, "{what:<24}{:>10}", grouped(*size)))
}
