//! A compiler whose every phase can be printed.

mod arithmetic;
mod checker;
mod diagnostics;
mod flow;
mod format;
mod ids;
mod ir;
mod optimizer;
mod parallel;
mod source;

pub use source::{Source, SourceError};
