//! Runs one program on an input and on ten times as much, and prints how its time and memory grow.

use std::process::Command;
use std::time::Duration;

use crate::race::{rounds, timed, verdict};
use crate::{Result, tools};

/// Ten times the input may take so many times as long.
const GOAL: f64 = 12.0;

/// A process takes seconds at the larger size.
const MAX_PROCESS_ROUNDS: usize = 3;

/// `prepare` makes an input of the size that it is given, and returns what times one run on it.
pub(crate) fn measure<R: FnMut() -> Result<Duration>>(
    name: &str,
    size: usize,
    mut prepare: impl FnMut(usize) -> Result<R>,
) -> Result<()> {
    let mut runners = [prepare(size)?, prepare(10 * size)?];
    let mut best = [Duration::MAX; 2];
    for _ in 0..rounds() {
        for (run, best) in runners.iter_mut().zip(&mut best) {
            *best = run()?.min(*best);
        }
    }
    print(name, best.map(|time| time.as_secs_f64() * 1e3), "ms");
    Ok(())
}

/// The time and memory of a process at both sizes. It must end with the status `code`.
pub(crate) fn measure_process(name: &str, mut commands: [Command; 2], code: i32) -> Result<()> {
    let (mut times, mut peaks) = ([f64::MAX; 2], [None; 2]);
    for _ in 0..rounds().min(MAX_PROCESS_ROUNDS) {
        for (index, command) in commands.iter_mut().enumerate() {
            let (time, peak) = timed(|| tools::run_for_peak(command, code));
            times[index] = times[index].min(time.as_secs_f64() * 1e3);
            peaks[index] = peak?;
        }
    }
    print(name, times, "ms");
    if let [Some(small), Some(large)] = peaks {
        print("", [small, large], "MB");
    }
    Ok(())
}

/// Prints a figure at both sizes, and its growth.
fn print(name: &str, [small, large]: [f64; 2], unit: &str) {
    let (ratio, reached) = (large / small, verdict(large / small <= GOAL));
    print!("  {name:<28}{small:>10.2} {unit}{large:>10.2} {unit}");
    println!("{ratio:>8.1} x   goal {GOAL}: {reached}");
}
