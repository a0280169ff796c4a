//! What `-O1` saves on the programs in `examples/`, counted in executed instructions.

use std::fs;
use std::path::Path;

use crate::examples::programs;
use crate::program::{minic_with_input, statistic};

fn instructions(path: &Path, level: &str) -> f64 {
    let input = fs::read(path.with_extension("in")).unwrap_or_default();
    let outcome = minic_with_input(&[path.to_str().unwrap(), level, "--run", "--stats"], input);
    statistic(&outcome, "instructions") as f64
}

#[test]
fn every_example_gains_and_the_geometric_mean_by_30_percent() {
    let ratio = |path| instructions(path, "-O1") / instructions(path, "-O0");
    let programs = programs();
    let ratios: Vec<_> = programs.iter().map(|path| ratio(path)).collect();
    assert!(ratios.iter().all(|&ratio| ratio < 1.0), "{ratios:?}");
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    assert!(mean <= 0.7, "-O1 still executes {mean} of the instructions");
}
