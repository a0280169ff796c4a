//! The library's front door: compile a source, then print its stages or run it.

use std::io::{self, Read, Write};

use crate::diagnostics::Diagnostics;
use crate::emit::Emitter;
use crate::machine::Model;
use crate::options::{Format, Options, Stage};
use crate::pipeline::{self, Results};
use crate::print::assembly::Registers;
use crate::print::diagnostics::{self, ErrorFormat};
use crate::run::{Executable, Watch};
use crate::source::Source;

/// A source, and what the phases have made of it.
pub struct Compilation<'a> {
    source: &'a Source,
    options: Options,
    results: Results,
    /// The stages that `results` was made for.
    stages: Vec<Stage>,
}

impl<'a> Compilation<'a> {
    /// Runs the phases that `stages` need, and no others. With no stage at all, it only checks.
    pub fn new(source: &'a Source, options: &Options, stages: &[Stage]) -> Self {
        let results = pipeline::compile(source, options, stages);
        Self { source, options: options.clone(), results, stages: stages.to_vec() }
    }

    /// The errors and warnings of the phases that have run.
    pub fn report(&self) -> Report<'a> {
        Report { source: self.source, diagnostics: self.results.diagnostics.clone() }
    }

    /// Prints `stages`, but for those that an error has kept from being reached. One stage stands
    /// bare; several get a heading each.
    ///
    /// # Errors
    ///
    /// If writing fails. Or, with [`io::ErrorKind::InvalidInput`], if a stage wasn't given to
    /// [`new`](Self::new), doesn't have the format, or is too large to draw.
    pub fn emit(&self, stages: &[Stage], format: Format, out: &mut dyn Write) -> io::Result<()> {
        let is_wrong = |stage: &&Stage| !self.stages.contains(stage) || !stage.has_format(format);
        if let Some(stage) = stages.iter().find(is_wrong) {
            let reason =
                format!("the stage `{stage}` was not requested, or doesn't have this format");
            return Err(io::Error::new(io::ErrorKind::InvalidInput, reason));
        }
        // The page shows the errors themselves.
        let is_reached = |&stage: &Stage| stage == Stage::Html || self.results.has(stage);
        let reached: Vec<_> = stages.iter().copied().filter(is_reached).collect();
        self.emitter().stages(&reached, format, stages.len() > 1, out)
    }

    /// The assembled program. `None` if it has errors, or if [`Stage::Asm`] wasn't requested.
    pub fn program(&self) -> Option<Program<'a>> {
        (self.stages.contains(&Stage::Asm) && self.results.has(Stage::Asm)).then(|| {
            let assembly = self.emitter().assembly(Registers::Machine).text_with_spans();
            let (table, layout) = (&self.results.program.table, self.results.layout());
            let executable = Executable::compiled(self.source, assembly, table, layout);
            Program { source: self.source, executable }
        })
    }

    fn emitter(&self) -> Emitter<'_> {
        Emitter { source: self.source, options: &self.options, results: &self.results }
    }
}

/// A program that is ready to run on the simulator.
pub struct Program<'a> {
    source: &'a Source,
    executable: Executable<'a>,
}

impl<'a> Program<'a> {
    /// Assembles a source that is written in the machine's assembly. Of the options, only the
    /// registers and the addressing count.
    ///
    /// # Errors
    ///
    /// If the assembly has mistakes.
    pub fn assemble(source: &'a Source, options: &Options) -> Result<Self, Report<'a>> {
        let model = Model { registers: options.registers, addressing: options.addressing };
        match Executable::from_assembly(source, model) {
            Ok(executable) => Ok(Self { source, executable }),
            Err(diagnostics) => Err(Report { source, diagnostics }),
        }
    }

    /// Runs the program, and gives its exit status or the report of a run-time error.
    ///
    /// # Errors
    ///
    /// If reading `input`, or writing `output` or `log`, fails.
    pub fn run(
        &self,
        watch: Watch,
        input: &mut dyn Read,
        output: &mut dyn Write,
        log: &mut dyn Write,
    ) -> io::Result<Result<i32, Report<'a>>> {
        let outcome = self.executable.run(watch, input, output, log)?;
        Ok(outcome.map_err(|fault| Report { source: self.source, diagnostics: (*fault).into() }))
    }
}

/// Errors and warnings about one source.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    source: &'a Source,
    diagnostics: Diagnostics,
}

impl Report<'_> {
    /// Whether there is more than warnings.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.has_errors()
    }

    /// The first 20 errors and the first 20 warnings as text, with a terminal's colours if `color`.
    pub fn render(&self, format: ErrorFormat, color: bool) -> String {
        diagnostics::report(&self.diagnostics, self.source, format, color)
    }
}
