//! A compiler whose every phase can be printed.

mod arithmetic;
mod backend;
mod checker;
mod diagnostics;
mod flow;
mod format;
mod ids;
mod ir;
mod machine;
mod optimizer;
mod parallel;
mod parser;
mod print;
mod run;
mod scanner;
mod screener;
mod source;

pub use source::{Source, SourceError};
