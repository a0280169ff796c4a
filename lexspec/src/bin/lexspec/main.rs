//! The `lexspec` program: it reads the command line, runs one command, and sets the exit status.

mod check;
mod failure;
mod generate;
mod generate_c;
mod input;
mod language;
mod manual;
mod output;
mod scan;
mod show;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use failure::Failure;

const EXAMPLES: &str = "\
Examples:
  lexspec check my.lexspec                     find rules that can never win
  lexspec scan my.lexspec input.txt            print the symbols of a file
  lexspec gen my.lexspec -o scanner.rs         write the scanner in Rust
  lexspec gen lab.l && cc lex.yy.c             build a Lex program
  lexspec show -e '(a|b)*abb' --steps          go from pattern to minimal DFA, step by step
  lexspec match '[0-9]+ \".\" [0-9]+' 3.14       test a word
  lexspec equiv '(a|b)*' '(a*b*)*'             compare two patterns

Exit status: 0 yes or success, 1 no or errors in the spec or input, 2 wrong call or unreadable file.";

/// A scanner generator that shows every step from pattern to minimal automaton
#[derive(Parser)]
#[command(name = "lexspec", version, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors and doubtful rules in a spec, with example words
    Check(check::Arguments),
    /// Cut a file into symbols
    Scan(scan::Arguments),
    /// Write a scanner: Rust for a .lexspec file, C for a Lex file
    Gen(generate::Arguments),
    /// Show the character classes, automata and table of a spec or pattern, step by step
    Show(show::Arguments),
    /// Tell whether a whole word is in the language of a pattern
    Match(language::MatchArguments),
    /// Tell whether two patterns denote one language, or give a shortest word that differs
    Equiv(language::EquivArguments),
    /// Print a script that completes lexspec's command line in a shell
    #[command(after_help = "Examples:\n  source <(lexspec completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    #[command(after_help = "Examples:\n  lexspec man | man -l -")]
    Man,
}

fn main() -> ExitCode {
    let arguments = language::with_plain_operands(std::env::args_os().collect());
    let outcome = match CommandLine::parse_from(arguments).command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Scan(arguments) => scan::run(&arguments),
        Command::Gen(arguments) => generate::run(&arguments),
        Command::Show(arguments) => show::run(&arguments),
        Command::Match(arguments) => language::run_match(&arguments),
        Command::Equiv(arguments) => language::run_equiv(&arguments),
        Command::Completions { shell } => completions(shell),
        Command::Man => manual::run(CommandLine::command()),
    };
    outcome.unwrap_or_else(Failure::report)
}

fn completions(shell: clap_complete::Shell) -> Result<ExitCode, Failure> {
    // The generator panics if a write fails, so it must not see the pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "lexspec", &mut script);
    output::write(None, &script)?;
    Ok(ExitCode::SUCCESS)
}
