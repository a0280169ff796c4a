//! Reading a spec from a file, or patterns from the command line.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use lexspec::internal::automata::{DEFAULT_MAX_STATES, Options};
use lexspec::internal::diagnostic::{Diagnostic, render};
use lexspec::internal::lex;
use lexspec::internal::pattern::Dialect;
use lexspec::internal::spec::{self, BarePatterns, Spec};
use lexspec::internal::{decode, decode_as_bytes};

use crate::failure::{Failure, tell};

const LEX_EXTENSIONS: [&str; 4] = ["l", "ll", "lex", "flex"];
const MAX_SPEC_MEBIBYTES: u64 = 16;

#[derive(clap::Args)]
pub(crate) struct Limits {
    /// Refuse to build an automaton with more states than this
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_STATES)]
    pub(crate) max_states: usize,
}

impl Limits {
    pub(crate) fn options(&self) -> Options {
        Options { max_states: self.max_states, ..Options::default() }
    }
}

/// The text that diagnostics point into.
pub(crate) struct SpecFile {
    pub(crate) name: String,
    /// UTF-8 in our dialect; the bytes of the file in flex's.
    pub(crate) bytes: Vec<u8>,
    pub(crate) dialect: Dialect,
}

impl SpecFile {
    /// Reads the file at `path`, or standard input for `-`.
    pub(crate) fn read(path: &Path) -> Result<Self, Failure> {
        let name = if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() };
        let bytes = read_bounded(path)
            .map_err(|error| Failure::usage(format_args!("cannot read {name}: {error}")))?;
        if bytes.len() as u64 > MAX_SPEC_MEBIBYTES << 20 {
            let limit = format!("the limit of {MAX_SPEC_MEBIBYTES} MiB for a spec");
            let help = "check that this is the spec, and not the text to scan";
            return Err(Failure::errors(format!(
                "error: {name} is larger than {limit}\n  = help: {help}\n"
            )));
        }
        let undecodable = |error| Failure::errors(format!("error: {name}: {error}\n"));
        let bytes = decode_as_bytes(bytes).map_err(undecodable)?;
        if is_lex_file(path, &bytes) {
            return Ok(Self { name, bytes, dialect: Dialect::Lex });
        }
        let is_utf8 = str::from_utf8(&bytes).is_ok();
        let text = decode(bytes).map_err(undecodable)?;
        if !is_utf8 && let Some(line) = text.lines().position(depends_on_encoding) {
            tell(&format!(
                "note: {name} is not UTF-8, so line {} was read as Windows-1252; \
                 if that is wrong, save the file as UTF-8\n",
                line + 1
            ));
        }
        Ok(Self { name, bytes: text.into_bytes(), dialect: Dialect::Lexspec })
    }

    /// Reads patterns from the command line as a spec with one rule each.
    pub(crate) fn of_patterns(
        patterns: &[&str],
        read: fn(&BarePatterns) -> Result<Spec, Vec<Diagnostic>>,
    ) -> Result<(Self, Spec), Failure> {
        let patterns = BarePatterns::new(patterns);
        let name = "<pattern>".to_owned();
        let file = Self { name, bytes: patterns.text().into(), dialect: Dialect::Lexspec };
        let spec = read(&patterns).map_err(|errors| file.fail(&errors))?;
        Ok((file, spec))
    }

    pub(crate) fn parse(&self) -> Result<Spec, Failure> {
        let spec = match self.dialect {
            Dialect::Lexspec => spec::read(&String::from_utf8_lossy(&self.bytes)),
            Dialect::Lex => lex::read(&self.bytes, lex_options()).map(|file| file.spec),
        };
        spec.map_err(|errors| self.fail(&errors))
    }

    /// As [`parse`](Self::parse), and says which actions of a Lex file the spec leaves out.
    pub(crate) fn parse_for_scan(&self) -> Result<Spec, Failure> {
        if self.dialect != Dialect::Lex {
            return self.parse();
        }
        let file = lex::read(&self.bytes, lex_options()).map_err(|errors| self.fail(&errors))?;
        if let Some(notice) = file.unfollowed_notice() {
            tell(&format!("note: {notice}\n"));
        }
        Ok(file.spec)
    }

    pub(crate) fn fail(&self, errors: &[Diagnostic]) -> Failure {
        Failure::errors(render(&self.name, &self.bytes, errors))
    }

    /// Prints warnings and notes.
    pub(crate) fn report(&self, findings: &[Diagnostic]) {
        tell(&render(&self.name, &self.bytes, findings));
    }
}

/// The options that a Lex file starts from. The variable has the same effect on flex.
pub(crate) fn lex_options() -> lex::Options {
    let mut options = lex::Options::default();
    options.repeats_as_posix = std::env::var_os("POSIXLY_CORRECT").is_some();
    options
}

/// The extension tells, or if it is neither dialect's, the line `%%` that every Lex file has.
fn is_lex_file(path: &Path, bytes: &[u8]) -> bool {
    let extension = path.extension().unwrap_or_default();
    let mut lines = bytes.split(|&byte| byte == b'\n');
    LEX_EXTENSIONS.iter().any(|lex| extension.eq_ignore_ascii_case(lex))
        || (!extension.eq_ignore_ascii_case("lexspec") && lines.any(|line| line.starts_with(b"%%")))
}

/// Whether a line has characters beyond ASCII, other than blanks and those of a comment line.
fn depends_on_encoding(line: &str) -> bool {
    !line.trim_start().starts_with('#') && !line.split_whitespace().all(str::is_ascii)
}

/// Reads up to one byte more than the limit, so that an endless file cannot fill the memory.
fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    reader.take((MAX_SPEC_MEBIBYTES << 20) + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
