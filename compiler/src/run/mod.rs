//! `--run`: a program comes in as assembly text, is assembled, and runs on the simulator.
//!
//! A compiled program takes the same way as a hand-written one, so what runs is exactly what
//! `--emit asm` prints. It only brings along its source positions and its variables' names.

pub(crate) mod trace;
mod variables;

use std::borrow::Cow;
use std::io::{self, Read, Write};

use crate::backend::layout::Layout;
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::ir::SymbolTable;
use crate::machine::{self, Model, Origin, Program, Simulator, Stop};
use crate::source::{Source, Span};
use trace::Statistics;
use variables::Variable;

/// A program that is ready to run.
pub(crate) struct Executable<'a> {
    /// The file that the user wrote.
    source: &'a Source,
    assembly: Cow<'a, str>,
    pub(crate) program: Program,
    /// For each instruction, its place in `source`.
    spans: Vec<Span>,
    variables: Vec<Variable>,
}

/// How long a run may take, and what to show beside the program's own output.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Watch {
    /// The run fails after this many instructions.
    pub max_steps: Option<u64>,
    /// After the run, write each top-level variable to the output.
    pub variables: bool,
    /// Write each instruction and its effect to the log.
    pub trace: bool,
    /// After the run, write to the log how many instructions of each kind have run.
    pub statistics: bool,
}

/// The exit status, or the run-time error.
pub(crate) type Outcome = Result<i32, Box<Diagnostic>>;

impl<'a> Executable<'a> {
    pub(crate) fn from_assembly(source: &'a Source, model: Model) -> Result<Self, Diagnostics> {
        let program = machine::assemble(source.text(), model)?;
        let (spans, variables) = (program.spans.clone(), variables::of_assembly(&program));
        Ok(Self { source, assembly: source.text().into(), program, spans, variables })
    }

    /// `spans` has the place in `source` of each instruction in `assembly`.
    pub(crate) fn compiled(
        source: &'a Source,
        (assembly, spans): (String, Vec<Span>),
        table: &SymbolTable,
        layout: &Layout,
    ) -> Self {
        let program = machine::assemble(&assembly, Model::default())
            .expect("the compiler writes valid assembly");
        Self {
            source,
            assembly: assembly.into(),
            program,
            spans,
            variables: variables::of_source(table, layout),
        }
    }

    /// The program's output and its variables go to `output`, the trace and the statistics to `log`.
    pub(crate) fn run(
        &self,
        watch: Watch,
        input: &mut dyn Read,
        output: &mut dyn Write,
        log: &mut dyn Write,
    ) -> io::Result<Outcome> {
        let mut simulator = Simulator::new(&self.program, input, watch.max_steps);
        let mut output = LineTracker { inner: io::BufWriter::new(output), at_line_start: true };
        let mut log = io::BufWriter::new(log);
        let mut statistics = Statistics::default();
        let stop = if watch.trace || watch.statistics {
            let log = watch.trace.then_some(&mut log as &mut dyn Write);
            trace::run(self, &mut simulator, &mut statistics, &mut output, log)
        } else {
            simulator.run(&mut output)
        };
        log.flush()?;
        let outcome = self.outcome(stop, &simulator)?;
        if watch.variables && outcome.is_ok() && !self.variables.is_empty() {
            if !output.at_line_start {
                writeln!(output)?;
            }
            self.variables.iter().try_for_each(|it| it.write(simulator.memory(), &mut output))?;
        }
        output.flush()?;
        if watch.statistics {
            write!(log, "{statistics}")?;
        }
        log.flush().map(|()| outcome)
    }

    /// What it means that `simulator` has stopped.
    pub(crate) fn outcome(&self, stop: Stop, simulator: &Simulator<'_>) -> io::Result<Outcome> {
        let Self { source, assembly, program, spans, .. } = self;
        let origin = Origin { program, assembly, source, spans };
        match stop {
            Stop::Exit(status) => Ok(Ok(status)),
            Stop::Fault(fault) => {
                Ok(Err(fault.report(simulator.position(), &simulator.calls(), &origin).into()))
            }
            Stop::Io(error) => Err(error),
        }
    }
}

/// Remembers whether the program has ended its last line, so that the variables can start a new one.
struct LineTracker<W> {
    inner: W,
    at_line_start: bool,
}

impl<W: Write> Write for LineTracker<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.inner.write(bytes)?;
        if let Some(&last) = bytes[..written].last() {
            self.at_line_start = last == b'\n';
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
