//! A compiler whose every phase can be printed.

mod arithmetic;
mod checker;
mod diagnostics;
mod format;
mod ids;
mod ir;
mod parallel;
mod source;

pub use source::{Source, SourceError};
