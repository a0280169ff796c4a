//! The library's documented calls: the text or the file of a spec in, the Rust of a scanner out.

use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use crate::automata::{DEFAULT_MAX_STATES, Options};
use crate::check;
use crate::decode::decode;
use crate::diagnostic::{Diagnostic, render};
use crate::rust::{self, Style};
use crate::spec;

/// Generates a scanner from a build script: `lexspec::build("src/words.lexspec")` writes
/// `words.rs` into `OUT_DIR`. This is [`Generator::build`] with the default settings.
///
/// ```no_run
/// fn main() -> Result<(), lexspec::Error> {
///     lexspec::build("words.lexspec")
/// }
/// ```
///
/// # Errors
///
/// Those of [`Generator::build`].
pub fn build(spec: impl AsRef<Path>) -> Result<(), Error> {
    Generator::new().build(spec)
}

/// The settings for generating a scanner.
///
/// ```
/// use lexspec::{Generator, Style};
///
/// let spec = "
/// normal:
///     Number = [0-9]+
///     Blank  = [ \\n]+  -> skip
/// ";
/// let rust = Generator::new().style(Style::Table).generate("numbers.lexspec", spec)?;
/// assert!(rust.contains("pub enum Class"));
///
/// let error = Generator::new().generate("numbers.lexspec", "normal:\n Number = [0-9").unwrap_err();
/// assert!(error.to_string().contains("numbers.lexspec:2:"));
/// # Ok::<(), lexspec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    style: Style,
    max_states: usize,
}

impl Default for Generator {
    fn default() -> Self {
        Self::new()
    }
}

impl Generator {
    /// The default settings: [`Style::Fast`], and at most 100,000 states.
    pub fn new() -> Self {
        Self { style: Style::default(), max_states: DEFAULT_MAX_STATES }
    }

    /// Chooses how the scanner holds its automaton.
    #[must_use]
    pub fn style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// Sets the number of automaton states past which a spec is refused.
    #[must_use]
    pub fn max_states(self, max_states: usize) -> Self {
        Self { max_states, ..self }
    }

    /// For a build script: writes the scanner for the file `spec` into `OUT_DIR`, under the spec's
    /// name with the extension `rs`. Passes the spec's warnings on to Cargo, and tells Cargo to run
    /// the script again when the spec changes.
    ///
    /// # Errors
    ///
    /// If the spec has mistakes or exceeds a limit, if a file cannot be read or written, or if
    /// `OUT_DIR` is not set.
    pub fn build(&self, spec: impl AsRef<Path>) -> Result<(), Error> {
        let path = spec.as_ref();
        let name = path.display().to_string();
        let Some(directory) = env::var_os("OUT_DIR") else {
            return Err(Error::new(
                "`OUT_DIR` is not set",
                "outside a build script, call `Generator::generate`",
            ));
        };
        println!("cargo::rerun-if-changed={name}");
        let bytes = fs::read(path)
            .map_err(|error| Error::new(format_args!("cannot read {name}"), error))?;
        let text = decode(bytes).map_err(|error| Error::new(&name, error))?;
        let (scanner, warnings) = self.translate(&name, &text)?;
        for line in render(&name, text.as_bytes(), &warnings).trim_end().lines() {
            println!("cargo::warning={}", line.strip_prefix("warning: ").unwrap_or(line));
        }
        let out = PathBuf::from(directory)
            .join(path.with_extension("rs").file_name().unwrap_or_default());
        fs::write(&out, scanner)
            .map_err(|error| Error::new(format_args!("cannot write {}", out.display()), error))
    }

    /// The Rust source of the scanner for the spec `text`, which messages call `name`. The same
    /// text and settings always give the same bytes. Warnings are dropped.
    ///
    /// # Errors
    ///
    /// If the spec has mistakes or exceeds a limit.
    pub fn generate(&self, name: &str, text: &str) -> Result<String, Error> {
        Ok(self.translate(name, text)?.0)
    }

    fn translate(&self, name: &str, text: &str) -> Result<(String, Vec<Diagnostic>), Error> {
        let fail = |errors: &[Diagnostic]| Error { report: render(name, text.as_bytes(), errors) };
        let spec = spec::read(text).map_err(|errors| fail(&errors))?;
        let options = Options { max_states: self.max_states, ..Options::default() };
        let (automaton, warnings) =
            check::build_checked(&spec, &options).map_err(|error| fail(&[error]))?;
        Ok((rust::write(name, &spec, &automaton, self.style), warnings))
    }
}

/// Why no scanner was generated. It prints as the diagnostics, with their places in the spec.
#[derive(Clone)]
pub struct Error {
    report: String,
}

impl Error {
    fn new(what: impl fmt::Display, why: impl fmt::Display) -> Self {
        Self { report: format!("error: {what}: {why}") }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.report.trim_end())
    }
}

/// The same as `Display`, since this is what a build script prints when `main` returns the error.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
