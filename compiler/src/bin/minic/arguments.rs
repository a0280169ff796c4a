//! The command line.

use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::path::PathBuf;

use clap::{ColorChoice, Parser, value_parser};
use minic::{Addressing, ErrorFormat, Format, Keywords, Options, Stage, Watch};

const EXAMPLES: &str = "\
Examples:
  minic prog.src                               print the assembly
  minic prog.src --run --vars                  run, and show the variables afterwards
  minic prog.src --emit tokens,screened,ast    show three phases
  minic prog.src --emit cfg --format svg       draw the control-flow graph
  minic prog.src --emit passes                 see what the optimizer does, and why
  minic prog.src --emit html -o prog.html      explore every phase in a browser
  minic prog.asm --run --trace                 assemble, and show each step of the run
  minic --explain E0301                        read more about an error

Exit status: 0 success, 1 errors in the program, 2 wrong call or unreadable file,
70 run-time error. With --run, otherwise the result of `main`.";

/// A compiler for a small C whose every phase can be printed and read
#[derive(Parser)]
#[command(name = "minic", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_override_self = true)]
pub(crate) struct Arguments {
    /// The program; assembly if it ends in .asm; - for standard input
    #[arg(required_unless_present_any = ["explain", "completions", "man"])]
    pub(crate) file: Option<PathBuf>,

    /// Print these stages [default: asm]
    #[arg(long, value_name = "STAGE", value_delimiter = ',')]
    pub(crate) emit: Vec<Stage>,
    /// The form of the printed stages
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Write the stages to this file
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// Only report errors and warnings
    #[arg(long, conflicts_with_all = ["emit", "output", "run"])]
    pub(crate) check: bool,

    /// -O1 optimizes; -O0, the default, doesn't
    #[arg(short = 'O', value_name = "LEVEL", value_parser = ["0", "1"], help_heading = "Compiling")]
    level: Option<String>,
    /// Use the registers r1 to rN; at least 3 [default: 8]
    #[arg(long, value_name = "N", value_parser = registers, help_heading = "Compiling")]
    registers: Option<usize>,
    /// The address of the first variable
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = "Compiling")]
    data_base: u64,
    /// What an address counts
    #[arg(long, value_enum, default_value_t, help_heading = "Compiling")]
    addressing: Addressing,
    /// The phase that tells keywords from names
    #[arg(long, value_enum, default_value_t, help_heading = "Compiling")]
    keywords: Keywords,
    /// Use this many threads; the results are the same [default: one a core]
    #[arg(long, value_name = "N", help_heading = "Compiling")]
    threads: Option<NonZero<usize>>,

    /// Run the program on the simulator
    #[arg(long, help_heading = "Running")]
    pub(crate) run: bool,
    /// After the run, print each top-level variable
    #[arg(long, requires = "run", help_heading = "Running")]
    vars: bool,
    /// Show each instruction and its effect, on standard error
    #[arg(long, requires = "run", help_heading = "Running")]
    trace: bool,
    /// Count instructions, loads, stores and branches, on standard error
    #[arg(long, requires = "run", help_heading = "Running")]
    stats: bool,
    /// Stop the run with an error after this many instructions
    #[arg(long, value_name = "N", requires = "run", help_heading = "Running")]
    max_steps: Option<u64>,

    /// The form of errors and warnings
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t, help_heading = "Messages")]
    pub(crate) error_format: ErrorFormat,
    /// When to colour them; `auto` is on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", value_parser = value_parser!(ColorChoice), default_value_t, help_heading = "Messages")]
    color: ColorChoice,
    /// Tell the longer story behind an error or warning, such as E0301
    #[arg(long, value_name = "CODE", conflicts_with = "file", help_heading = "Messages")]
    pub(crate) explain: Option<String>,

    /// Print a script that completes this command line in a shell
    #[arg(long, value_name = "SHELL", exclusive = true, help_heading = "Installing")]
    pub(crate) completions: Option<clap_complete::Shell>,
    /// Print the manual page, in roff
    #[arg(long, exclusive = true, help_heading = "Installing")]
    pub(crate) man: bool,
}

impl Arguments {
    /// The stages to print: each once, in the order given.
    pub(crate) fn stages(&self) -> Vec<Stage> {
        let prints_by_default = !self.check && (!self.run || self.output.is_some());
        if self.emit.is_empty() && prints_by_default {
            return vec![Stage::Asm];
        }
        let numbered = self.emit.iter().enumerate();
        numbered
            .filter(|&(index, stage)| !self.emit[..index].contains(stage))
            .map(|(_, &stage)| stage)
            .collect()
    }

    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.optimize = self.level.as_ref().map(|level| level == "1");
        options.registers = self.registers;
        options.data_base = self.data_base;
        options.addressing = self.addressing;
        options.keywords = self.keywords;
        options.threads = self.threads;
        options
    }

    pub(crate) fn watch(&self) -> Watch {
        let mut watch = Watch::default();
        watch.max_steps = self.max_steps;
        watch.variables = self.vars;
        watch.trace = self.trace;
        watch.statistics = self.stats;
        watch
    }

    pub(crate) fn uses_color(&self) -> bool {
        let is_declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => !is_declined && io::stderr().is_terminal(),
        }
    }
}

fn registers(text: &str) -> Result<usize, &'static str> {
    match text.parse() {
        Ok(count @ 3..) => Ok(count),
        _ => Err("the machine needs a whole number of at least 3 registers"),
    }
}
