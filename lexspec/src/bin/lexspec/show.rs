//! `lexspec show`: a stage of the construction, and the steps that lead to it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueEnum;
use lexspec::internal::automata::{Construction, Minimizer};
use lexspec::internal::diagnostic::HarmlessJson;
use lexspec::internal::draw;
use lexspec::internal::show::{self, Explanation, Request, Stage};
use lexspec::internal::spec::BarePatterns;

use crate::failure::Failure;
use crate::input::{Limits, SpecFile};
use crate::language::hint_at_notation;
use crate::output;

const USAGE: &str = "lexspec show [OPTIONS] <SPEC>\n       lexspec show [OPTIONS] -e <PATTERN>";

const EXAMPLES: &str = "\
Examples:
  lexspec show -e '(a|b)*abb' --steps
  lexspec show -e 'a(a|0)*' --stage nfa --construction edges --steps
  lexspec show my.lexspec --stage min -o automaton.svg
  lexspec show my.lexspec --stage table
  lexspec show -e '(a|b)*abb' -o abb.html

The error state is always left out.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
pub(crate) struct Arguments {
    /// A .lexspec file, or a Lex file (.l, .ll, .lex, .flex)
    #[arg(required_unless_present = "pattern", conflicts_with = "pattern")]
    spec: Option<PathBuf>,
    /// Show this one pattern instead of a spec
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    pattern: Option<String>,
    /// What to show [default: min; as text with --steps, every stage up to min; as html, all]
    #[arg(long)]
    stage: Option<Stage>,
    /// Show each step of the algorithm before its result
    #[arg(long)]
    steps: bool,
    /// The form of the output [default: the one that OUT's extension names, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// The way from the patterns to the NFA
    #[arg(long, default_value = "thompson")]
    construction: ConstructionName,
    /// The way from the DFA to the minimal one
    #[arg(long, default_value = "hopcroft")]
    minimizer: MinimizerName,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For reading
    Text,
    /// One JSON object
    Json,
    /// A graph for Graphviz
    Dot,
    /// A picture
    Svg,
    /// A page to step through the stages on, and to run words
    Html,
}

#[derive(Clone, Copy, ValueEnum)]
enum ConstructionName {
    /// Join a fragment for each part of the pattern
    Thompson,
    /// Split one edge that is labelled with the whole pattern
    Edges,
}

#[derive(Clone, Copy, ValueEnum)]
enum MinimizerName {
    /// Split by the predecessors of one block at a time
    Hopcroft,
    /// Split all blocks, round by round
    Moore,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let path = arguments.output.as_deref();
    let (file, spec) = match &arguments.spec {
        Some(spec_path) => {
            output::refuse_overwriting(spec_path, path)?;
            let file = read_spec(spec_path)?;
            let spec = file.parse()?;
            (file, spec)
        }
        None => {
            let pattern = arguments.pattern.as_deref().unwrap_or_default();
            SpecFile::of_patterns(&[pattern], BarePatterns::read)?
        }
    };
    file.report(&spec.warnings);
    let request = arguments.request();
    let explanation = Explanation::new(&spec, &arguments.limits.options(), request)
        .map_err(|error| file.fail(&[error]))?;
    let format = arguments.format();
    match format {
        Format::Text if arguments.steps && arguments.stage.is_none() => {
            output::write_with(path, |out| write_all_stages(out, &explanation))
        }
        Format::Text => {
            output::write_with(path, |out| show::write_text(out, &explanation, request.stage))
        }
        Format::Json => output::write_with(path, |out| {
            show::write_json(&mut HarmlessJson(out), &explanation, request.stage)
        }),
        Format::Dot | Format::Svg => {
            output::write(path, picture(&explanation, request.stage, format)?.as_bytes())
        }
        Format::Html => {
            let first = arguments.stage.unwrap_or(Stage::Nfa);
            output::write(path, show::html(&explanation, &arguments.subject(), first).as_bytes())
        }
    }?;
    if let Some(pattern) = &arguments.pattern {
        hint_at_notation(&[pattern], |_| false);
    }
    Ok(ExitCode::SUCCESS)
}

/// Reads the spec, and tells whoever gave a pattern in its place about `-e`.
fn read_spec(path: &Path) -> Result<SpecFile, Failure> {
    let is_pattern = path.extension().is_none() && !path.exists();
    SpecFile::read(path).map_err(|failure| match failure {
        Failure::Usage(message) if is_pattern => Failure::usage(format_args!(
            "{message}\n  = help: to show a pattern, put `-e` before it"
        )),
        other => other,
    })
}

impl Arguments {
    fn format(&self) -> Format {
        let by_extension = || {
            let extension = self.output.as_ref()?.extension()?.to_str()?;
            Format::from_str(extension, true).ok()
        };
        self.format.or_else(by_extension).unwrap_or(Format::Text)
    }

    /// The pattern, or the name of the spec's file.
    fn subject(&self) -> String {
        match self.spec.as_deref().and_then(Path::file_name) {
            Some(name) => name.to_string_lossy().into_owned(),
            None => self.pattern.clone().unwrap_or_default(),
        }
    }

    fn request(&self) -> Request {
        let is_page = self.format() == Format::Html;
        Request {
            stage: self.stage.unwrap_or(if is_page { Stage::Table } else { Stage::Min }),
            steps: self.steps || is_page,
            construction: match self.construction {
                ConstructionName::Thompson => Construction::Thompson,
                ConstructionName::Edges => Construction::EdgeSplitting,
            },
            minimizer: match self.minimizer {
                MinimizerName::Hopcroft => Minimizer::Hopcroft,
                MinimizerName::Moore => Minimizer::Moore,
            },
            is_bare: self.spec.is_none(),
        }
    }
}

fn write_all_stages(out: &mut dyn Write, explanation: &Explanation) -> std::io::Result<()> {
    for stage in [Stage::Classes, Stage::Nfa, Stage::Dfa] {
        show::write_text(out, explanation, stage)?;
        writeln!(out)?;
    }
    show::write_text(out, explanation, Stage::Min)
}

fn picture(explanation: &Explanation, stage: Stage, format: Format) -> Result<String, Failure> {
    let refusal = |cause: &dyn std::fmt::Display| {
        Failure::errors(format!(
            "error: {cause}\n  = help: `--format text` and `--format json` have no such limit\n"
        ))
    };
    let graphs = show::pictures(explanation, stage).map_err(|error| refusal(&error))?;
    match graphs.as_slice() {
        _ if format == Format::Dot => Ok(graphs.iter().map(draw::dot).collect()),
        [graph] => draw::svg(graph),
        graphs => draw::svg_sheet(graphs),
    }
    .map_err(|error| refusal(&error))
}
