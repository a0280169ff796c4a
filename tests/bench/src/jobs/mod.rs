//! The jobs, one module each.

mod compiling;
mod count;
mod fallback;
mod generated;
mod generation;
mod lex;
mod linear;
mod minic_scanner;
mod optimizing;
mod running;
mod scaling;
mod stream;

use crate::Result;
use crate::tools::Tools;

type Job = fn(&Tools) -> Result<()>;

/// Each job with the name that a filter is held against.
pub(crate) const ALL: &[(&str, Job)] = &[
    ("scanner-generated", generated::run),
    ("scanner-minic", minic_scanner::run),
    ("scanner-count", count::run),
    ("scanner-fallback", fallback::run),
    ("scanner-linear", linear::run),
    ("scanner-stream", stream::run),
    ("scanner-generation", generation::run),
    ("scanner-lex", lex::run),
    ("minic-compiling", compiling::run),
    ("minic-start", compiling::start),
    ("minic-optimizing", optimizing::run),
    ("minic-running", running::run),
    ("minic-scaling", scaling::run),
    ("minic-stages", scaling::stages),
];
