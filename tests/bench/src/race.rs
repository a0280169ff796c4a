//! Runs several programs on one task in turn, keeps the best time of each, and prints the ratios.

use std::time::{Duration, Instant};

use crate::Result;

/// How often each runner runs, unless `BENCH_ROUNDS` says otherwise.
const ROUNDS: usize = 15;

/// One run: how long it took, and what came out.
pub(crate) struct Lap {
    pub(crate) time: Duration,
    pub(crate) result: String,
}

/// The time that `work` takes, and its value.
pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let value = work();
    (start.elapsed(), value)
}

/// The number of rounds of a measurement.
pub(crate) fn rounds() -> usize {
    let chosen = std::env::var("BENCH_ROUNDS").ok().and_then(|rounds| rounds.parse().ok());
    chosen.unwrap_or(ROUNDS).max(1)
}

/// How a figure stands to its goal.
pub(crate) fn verdict(is_reached: bool) -> &'static str {
    if is_reached { "reached" } else { "MISSED" }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Held to the goal.
    Ours,
    /// The fastest of them is the measure.
    Peer,
    /// Only shown.
    Aside,
}

struct Runner<'a> {
    name: String,
    role: Role,
    run: Box<dyn FnMut() -> Result<Lap> + 'a>,
    best: Duration,
}

/// A task and its runners.
pub(crate) struct Race<'a> {
    title: String,
    bytes: usize,
    goal: f64,
    runners: Vec<Runner<'a>>,
}

impl<'a> Race<'a> {
    /// A task on `bytes` of input, at which ours should have `goal` times the best peer's speed.
    pub(crate) fn new(title: impl Into<String>, bytes: usize, goal: f64) -> Self {
        Self { title: title.into(), bytes, goal, runners: Vec::new() }
    }

    /// Enters a program of ours that is held to the goal.
    pub(crate) fn ours(&mut self, name: &str, run: impl FnMut() -> Result<Lap> + 'a) {
        self.enter(name, Role::Ours, Box::new(run));
    }

    /// Enters a program to compare with.
    pub(crate) fn peer(&mut self, name: &str, run: impl FnMut() -> Result<Lap> + 'a) {
        self.enter(name, Role::Peer, Box::new(run));
    }

    /// Enters a program that is only shown.
    pub(crate) fn aside(&mut self, name: &str, run: impl FnMut() -> Result<Lap> + 'a) {
        self.enter(name, Role::Aside, Box::new(run));
    }

    fn enter(&mut self, name: &str, role: Role, run: Box<dyn FnMut() -> Result<Lap> + 'a>) {
        self.runners.push(Runner { name: name.to_owned(), role, run, best: Duration::MAX });
    }

    /// Runs the race and prints it. Fails if two results differ.
    pub(crate) fn run(mut self) -> Result<()> {
        let mut first_result = None;
        for _ in 0..rounds() {
            for runner in &mut self.runners {
                let Lap { time, result } = (runner.run)()?;
                let expected = first_result.get_or_insert_with(|| result.clone());
                if result != *expected {
                    let (title, name) = (&self.title, &runner.name);
                    return Err(
                        format!("{title}: {name} gave\n{result}\nand not\n{expected}").into()
                    );
                }
                runner.best = runner.best.min(time);
            }
        }
        self.print();
        Ok(())
    }

    fn print(&self) {
        println!("\n{}", self.title);
        let peers = self.runners.iter().filter(|runner| runner.role == Role::Peer);
        let measure = peers.map(|runner| runner.best).min();
        for runner in &self.runners {
            let seconds = runner.best.as_secs_f64();
            print!("  {:<28}{:>10.2} ms", runner.name, seconds * 1e3);
            if self.bytes > 0 {
                print!("{:>9.1} MB/s", self.bytes as f64 / seconds / 1e6);
            }
            if let Some(ratio) = measure.map(|measure| measure.as_secs_f64() / seconds) {
                print!("{ratio:>7.2} x");
                if runner.role == Role::Ours {
                    print!("   goal {}: {}", self.goal, verdict(ratio >= self.goal));
                }
            }
            println!();
        }
    }
}
