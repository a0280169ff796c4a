//! A run on the simulator, recorded as what each step changes, so that the page can replay it.

use std::io::{self, Cursor};

use lexspec::internal::diagnostic::grouped;
use serde_json::{Value, json};

use super::listing::{elements, extent};
use crate::backend::layout::{self, Layout};
use crate::ids::IdVec;
use crate::ir::{FunctionId, Shape, SymbolTable};
use crate::machine::{Effect, Operation, Simulator, Stop};
use crate::print::assembly::Assembly;
use crate::run::Executable;
use crate::source::Source;

const MAX_STEPS: usize = 10_000;
const MAX_OUTPUT_BYTES: usize = 64 << 10;

/// Runs `assembly`, which `code` has as JSON, on empty input.
pub(super) fn record(source: &Source, assembly: Assembly<'_>, code: &Value) -> Value {
    let (table, layout) = (&assembly.program.table, assembly.layout);
    let (text, spans) = assembly.text_with_spans();
    let places =
        Value::from_iter(spans.iter().map(|&it| json!([source.line(it.start), extent(it)])));
    let executable = Executable::compiled(source, (text, spans), table, layout);
    let instructions = &executable.program.code;
    let mut input = io::empty();
    let mut simulator = Simulator::new(&executable.program, &mut input, None);
    // A full buffer refuses to be written to, which stops the run.
    let mut output = Cursor::new(vec![0; MAX_OUTPUT_BYTES].into_boxed_slice());
    let mut steps = Vec::new();
    let stop = loop {
        let (at, printed) = (simulator.position(), output.position());
        if steps.len() == MAX_STEPS && at < instructions.len() {
            break None;
        }
        let result = simulator.step(&mut output);
        if let Some(instruction) = instructions.get(at) {
            let mut step = step(at, instruction.operation, result.as_ref().ok().copied());
            if output.position() > printed {
                step["printed"] = output.position().into();
            }
            steps.push(step);
        }
        if let Err(stop) = result {
            break Some(stop);
        }
    };
    let printed = &output.get_ref()[..output.position() as usize];
    json!({
        "places": places,
        "registers": instructions.iter().map(|instruction| instruction.result.0).max(),
        "areas": areas(assembly, code),
        "reads": instructions.iter().any(|it| it.operation == Operation::GetCharacter),
        "steps": steps,
        // One character a byte, since a step may print half of a UTF-8 character.
        "output": String::from_iter(printed.iter().copied().map(char::from)),
        "end": end(stop, &executable, &simulator),
    })
}

fn step(at: usize, operation: Operation, effect: Option<Effect>) -> Value {
    let mut step = json!({ "at": at });
    if operation == Operation::PrintFormatted {
        step["takesArguments"] = true.into();
    }
    match effect {
        None | Some(Effect::None | Effect::Jumped) => {}
        Some(Effect::Register(register, word)) => {
            step["registers"] = json!({ format!("r{}", register.0): word.to_string() });
        }
        Some(Effect::Swapped(both)) => {
            let pairs = both.map(|(register, word)| (format!("r{}", register.0), word.to_string()));
            step["registers"] = Value::from_iter(pairs);
        }
        Some(Effect::Stored { address, word }) => {
            step["stored"] = json!([address, word.to_string()])
        }
        Some(Effect::Cleared { start, end }) => step["cleared"] = json!([start, end]),
        Some(Effect::Frame { fp, sp }) => {
            step["registers"] = json!({ "fp": fp, "sp": sp });
            match operation {
                Operation::Call(target) => step["calls"] = target.index().into(),
                Operation::Return => step["returns"] = true.into(),
                _ => {}
            }
        }
    }
    step
}

/// How the recording ends. Without a `stop`, it has run out of steps.
fn end(stop: Option<Stop>, executable: &Executable<'_>, simulator: &Simulator<'_>) -> Value {
    let capped = |limit: String| {
        let text = format!("The recording stops at its limit of {limit}. The program goes on.");
        json!({ "kind": "capped", "text": text, "limit": limit })
    };
    match stop.map(|stop| executable.outcome(stop, simulator)) {
        None => capped(format!("{} steps", grouped(MAX_STEPS))),
        Some(Err(_)) => capped(format!("{} KiB of output", MAX_OUTPUT_BYTES >> 10)),
        Some(Ok(Ok(status))) => {
            json!({ "kind": "good", "text": format!("The program ends with status {status}.") })
        }
        Some(Ok(Err(fault))) => {
            json!({ "kind": "bad", "text": format!("Run-time error: {}", fault.message) })
        }
    }
}

/// The top level and then each function: its name, its first instruction and its variables.
fn areas(assembly: Assembly<'_>, code: &Value) -> Value {
    let table = &assembly.program.table;
    let (mut fixed, mut frames) = (Vec::new(), IdVec::filled(Vec::new(), table.functions.len()));
    for (function, variable) in variables(table, assembly.layout) {
        function.map_or(&mut fixed, |function| &mut frames[function]).push(variable);
    }
    let functions = assembly.program.functions.iter().zip(elements(&code["functions"]));
    let areas = functions.map(|(function, code)| {
        let entry = elements(&code["code"]).iter().find_map(|line| line["index"].as_u64());
        let variables = function.id.map_or(&fixed, |id| &frames[id]);
        json!({ "name": code["name"], "entry": entry, "variables": variables })
    });
    areas.collect()
}

/// Each variable that has an address, with the function that it belongs to.
fn variables(
    table: &SymbolTable,
    layout: &Layout,
) -> impl Iterator<Item = (Option<FunctionId>, Value)> {
    let addressing = layout.settings.addressing;
    table.variables.enumerate().filter_map(move |(id, variable)| {
        let (width, length) = layout::extent(variable, addressing);
        let object = json!({
            "name": variable.name,
            "offset": layout.places[id]?.address.offset,
            "stride": addressing.element(width, 0, 1),
            "length": matches!(variable.ty.shape, Shape::Array(_)).then_some(length),
        });
        Some((variable.function, object))
    })
}
