//! `cargo bench [-- FILTER...]`: runs our programs in turn with each peer that is installed,
//! checks that all give the same result, and prints the ratios of their speeds.
//!
//! A job runs if its name contains one of the filters; `cargo bench -- --list` prints the names.
//! `BENCH_ROUNDS` sets how often each program runs; the best time counts.
//! `cargo bench -- --programs FOLDER` writes the large programs there, for a profiler.
//!
//! To add a job, write a module of [`jobs`] and enter it in [`jobs::ALL`]. [`race`] compares
//! programs, [`growth`] compares sizes of input, and [`tools`] builds, finds and runs programs.

mod growth;
mod inputs;
mod jobs;
mod logos_peer;
mod programs;
mod race;
mod scanners;
#[path = "../../minic/shapes.rs"]
mod shapes;
mod tools;

use std::process::ExitCode;

/// The benchmarks' errors are only ever printed.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = match arguments.as_slice() {
        [flag, language, path] if flag == logos_peer::COUNT_FLAG => {
            logos_peer::print_counts(language, path)
        }
        [flag, folder] if flag == "--programs" => programs::write_all(folder.as_ref()),
        [flag] if flag == "--list" => {
            jobs::ALL.iter().for_each(|(name, _)| println!("{name}"));
            Ok(())
        }
        _ => run_jobs(&arguments),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run_jobs(filters: &[String]) -> Result<()> {
    let is_chosen =
        |name: &str| filters.is_empty() || filters.iter().any(|filter| name.contains(filter));
    let chosen: Vec<_> = jobs::ALL.iter().filter(|(name, _)| is_chosen(name)).collect();
    if chosen.is_empty() {
        let names: Vec<_> = jobs::ALL.iter().map(|(name, _)| *name).collect();
        return Err(format!("no job has such a name; the jobs are {}", names.join(", ")).into());
    }
    let tools = tools::Tools::new()?;
    for (name, run) in chosen {
        println!("\n== {name}");
        run(&tools)?;
    }
    Ok(())
}
