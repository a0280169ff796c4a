//! `lexspec gen` on a Lex file: the flags of lex and flex, and the files that come out.
//!
//! Each flag stands for an `%option`, so the reader's list of options is the only one.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Command};
use lexspec::internal::diagnostic::Span;
use lexspec::internal::{c, lex};

use crate::failure::Failure;
use crate::input::{self, Limits, SpecFile};
use crate::output;

/// The short form, the `%option`, which is also the long form, and the help of each flag that `--help` shows.
const SWITCHES: [(char, &str, &str); 8] = [
    ('t', "stdout", "Write the scanner to standard output"),
    ('i', "case-insensitive", "Let letters match in either case"),
    ('s', "nodefault", "Stop at input that no rule matches"),
    ('d', "debug", "Make the scanner print each match"),
    ('L', "noline", "Write no #line directives"),
    ('w', "nowarn", "Print no warnings"),
    ('X', "posix", "Read ab{2} as abab, as POSIX does"),
    ('l', "lex-compat", "As -X, with yytext an array and yylineno"),
];

/// The flags that take a value: the `%option`, the name of the value, and the help.
const SETTINGS: [(Option<char>, &str, &str, &str); 2] = [
    (Some('P'), "prefix", "NAME", "Begin external names with NAME in place of yy"),
    (None, "header-file", "FILE", "Also write a header with the scanner's interface"),
];

/// More `%option`s that makefiles pass as flags, some with a short form.
const LONG_FLAGS: &str = "main nomain yywrap noyywrap yylineno noyylineno stack array pointer default warn \
    noinput nounput nounistd always-interactive never-interactive stdinit align noalign ecs noecs meta-ecs \
    nometa-ecs read bison-bridge bison-locations reentrant=R c++=+ 7bit=7 8bit=8 batch=B interactive=I \
    full=f fast=F backup=b perf-report=p verbose=v posix-compat reject yymore nostdinit \
    noyy_push_state noyy_pop_state noyy_top_state noyy_scan_buffer noyy_scan_bytes noyy_scan_string";

/// `-c` and `-n` do nothing in POSIX. The rest, with `-f` and `-F`, spell flex's `-Cem` and the like.
const IGNORED_LETTERS: [&str; 7] = ["c", "n", "C", "a", "e", "m", "r"];

/// The flags that were given, as `%option`s with their values.
pub(crate) struct Flags(Vec<(&'static str, Option<String>)>);

pub(crate) fn run(
    input: &SpecFile,
    out: Option<&Path>,
    flags: &Flags,
    limits: &Limits,
) -> Result<(), Failure> {
    let spec_path = Path::new(&input.name);
    let file = lex::read(&input.bytes, flags.options()?).map_err(|errors| input.fail(&errors))?;
    let options = &file.options;
    let scanner_path = out.map_or_else(|| default_path(options), Path::to_path_buf);
    let header_path = options.header_file.as_deref().map(Path::new);
    let to_stdout = flags.has("stdout") || options.writes_to_stdout && out.is_none();
    let destination = (!to_stdout).then_some(scanner_path.as_path());
    output::refuse_overwriting(spec_path, destination)?;
    output::refuse_overwriting(spec_path, header_path)?;
    if header_path.is_some() && header_path == destination {
        return Err(Failure::usage("the scanner and its header need different names"));
    }

    let source = c::Source { name: &input.name, bytes: &input.bytes, file: &file };
    let (scanner, warnings) =
        c::scanner(source, &scanner_path.to_string_lossy(), &limits.options())
            .map_err(|errors| input.fail(&errors))?;
    if options.keeps("warn") {
        input.report(&warnings);
    }
    if let Some(path) = header_path {
        output::write(Some(path), &c::header(source, &path.to_string_lossy()))?;
    }
    output::write(destination, &scanner)
}

fn default_path(options: &lex::Options) -> PathBuf {
    let prefix = options.prefix.as_deref().unwrap_or("yy");
    options.output_file.clone().unwrap_or_else(|| format!("lex.{prefix}.c")).into()
}

impl Flags {
    /// Fails if a flag was given: the spec is not a Lex file.
    pub(crate) fn refuse_any(&self) -> Result<(), Failure> {
        self.0.first().map_or(Ok(()), |(option, _)| {
            Err(Failure::usage(format_args!(
                "`--{option}` is for Lex files, whose names end in .l, .ll, .lex or .flex"
            )))
        })
    }

    fn has(&self, option: &str) -> bool {
        self.0.iter().any(|&(given, _)| given == option)
    }

    fn options(&self) -> Result<lex::Options, Failure> {
        let mut options = input::lex_options();
        for (option, value) in &self.0 {
            options.set(option, value.as_deref(), Span::default()).map_err(Failure::usage)?;
        }
        match options.unsupported.first() {
            Some((name, _)) => {
                Err(Failure::usage(format_args!("`gen` does not support the option `{name}`")))
            }
            None => Ok(options),
        }
    }
}

fn long_flags() -> impl Iterator<Item = (&'static str, Option<char>)> {
    LONG_FLAGS.split(' ').map(|flag| {
        flag.split_once('=').map_or((flag, None), |(long, short)| (long, short.chars().next()))
    })
}

/// The flags that stand for an `%option` with no value.
fn switch_ids() -> impl Iterator<Item = &'static str> {
    SWITCHES.iter().map(|switch| switch.1).chain(long_flags().map(|(option, _)| option))
}

/// All flags that only Lex files have.
pub(crate) fn flag_ids() -> impl Iterator<Item = &'static str> {
    switch_ids().chain(SETTINGS.map(|setting| setting.1)).chain(IGNORED_LETTERS)
}

impl clap::Args for Flags {
    fn augment_args(command: Command) -> Command {
        let switch = |id| Arg::new(id).action(ArgAction::SetTrue);
        let shown = SWITCHES
            .map(|(short, option, help)| switch(option).short(short).long(option).help(help));
        let valued = SETTINGS.map(|(short, option, value, help)| {
            let flag = Arg::new(option).short(short).long(option).value_name(value).help(help);
            // As in flex, `--header-file` may be shortened to `--header`.
            flag.aliases(option.strip_suffix("-file"))
        });
        command
            // A flag may stand twice, as when a makefile joins several variables.
            .args_override_self(true)
            .args(
                shown
                    .into_iter()
                    .chain(valued)
                    .map(|flag| flag.help_heading("Options for Lex files")),
            )
            .args(
                long_flags()
                    .map(|(option, short)| switch(option).short(short).long(option).hide(true)),
            )
            .args(
                IGNORED_LETTERS
                    .map(|letter| switch(letter).short(letter.chars().next()).hide(true)),
            )
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let switches =
            switch_ids().filter(|option| matches.get_flag(option)).map(|option| (option, None));
        let settings = SETTINGS.iter().filter_map(|&(_, option, ..)| {
            Some((option, Some(matches.get_one::<String>(option)?.clone())))
        });
        Ok(Self(switches.chain(settings).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
