//! Runs one program on an input and on ten times as much, and prints how its time grows.

use std::time::Duration;

use crate::Result;
use crate::race::{rounds, verdict};

/// Ten times the input may take so many times as long.
const GOAL: f64 = 12.0;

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

/// Prints a figure at both sizes, and its growth.
pub(crate) fn print(name: &str, [small, large]: [f64; 2], unit: &str) {
    let (ratio, reached) = (large / small, verdict(large / small <= GOAL));
    print!("  {name:<28}{small:>10.2} {unit}{large:>10.2} {unit}");
    println!("{ratio:>8.1} x   goal {GOAL}: {reached}");
}
