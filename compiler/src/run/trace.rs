//! `--trace` and `--stats`: a run in single steps, each counted and perhaps shown.

use std::fmt;
use std::io::{self, Write};

use super::Executable;
use crate::machine::{Effect, Operation, Simulator, Stop};

/// How many instructions of each kind have run.
#[derive(Default)]
pub(super) struct Statistics {
    instructions: u64,
    loads: u64,
    stores: u64,
    /// Jumps too, and whether taken or not.
    branches: u64,
    calls: u64,
}

pub(super) fn run(
    executable: &Executable<'_>,
    simulator: &mut Simulator<'_>,
    statistics: &mut Statistics,
    output: &mut dyn Write,
    mut trace: Option<&mut dyn Write>,
) -> Stop {
    loop {
        let (at, steps) = (simulator.position(), simulator.steps());
        let result = match &mut trace {
            Some(trace) => traced_step(executable, simulator, output, *trace),
            None => simulator.step(output),
        };
        if simulator.steps() > steps {
            statistics.count(executable.program.code[at].operation);
        }
        if let Err(stop) = result {
            return stop;
        }
    }
}

fn traced_step(
    executable: &Executable<'_>,
    simulator: &mut Simulator<'_>,
    output: &mut dyn Write,
    trace: &mut dyn Write,
) -> Result<Effect, Stop> {
    use Operation::{GetCharacter, PrintFormatted, PutCharacter, PutString};
    let (at, steps) = (simulator.position(), simulator.steps());
    let operation = executable.program.code.get(at).map(|instruction| instruction.operation);
    // On a terminal, the trace and the program's own dialogue must appear in their true order.
    let talks = matches!(operation, Some(GetCharacter | PutCharacter | PutString | PrintFormatted));
    if talks {
        trace.flush()?;
    }
    let result = simulator.step(output);
    if talks {
        output.flush()?;
    }
    if simulator.steps() > steps {
        write_step(
            executable,
            at,
            simulator.steps(),
            *result.as_ref().unwrap_or(&Effect::None),
            trace,
        )?;
    }
    result
}

fn write_step(
    executable: &Executable<'_>,
    at: usize,
    step: u64,
    effect: Effect,
    out: &mut dyn Write,
) -> io::Result<()> {
    let line = executable.source.line(executable.spans[at].start);
    let text = executable.program.spans[at].text(&executable.assembly);
    let text = text.replace(|character: char| character.is_control(), " ");
    match effect {
        Effect::None => writeln!(out, "{step:>6}  line {line:<4} {text}"),
        _ => writeln!(out, "{step:>6}  line {line:<4} {text:<26} {}", describe(effect)),
    }
}

/// As in `r1 = 42`.
pub(crate) fn describe(effect: Effect) -> String {
    match effect {
        Effect::None => String::new(),
        Effect::Register(register, word) => format!("r{} = {word}", register.0),
        Effect::Swapped(both) => {
            both.map(|(register, word)| describe(Effect::Register(register, word))).join(", ")
        }
        Effect::Stored { address, word } => format!("M[{address}] = {word}"),
        Effect::Cleared { start, end } => format!("M[{start}..{end}] = 0"),
        Effect::Frame { fp, sp } => format!("fp = {fp}, sp = {sp}"),
        Effect::Jumped => String::from("taken"),
    }
}

impl Statistics {
    fn count(&mut self, operation: Operation) {
        use Operation::*;
        self.instructions += 1;
        match operation {
            Load(..) | LoadIndexed(..) | LoadReferenced(_) => self.loads += 1,
            Store(..) | StoreIndexed(..) | StoreReferenced(_) | Clear(..) => self.stores += 1,
            Jump(_) | Branch(..) | BranchImmediate(..) => self.branches += 1,
            Call(_) => self.calls += 1,
            _ => {}
        }
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { instructions, loads, stores, branches, calls } = self;
        writeln!(f, "instructions: {instructions}\nloads: {loads}\nstores: {stores}")?;
        writeln!(f, "branches: {branches}\ncalls: {calls}")
    }
}
