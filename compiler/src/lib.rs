//! A compiler for a small C, whose every phase can be printed and read.
//!
//! A [`Compilation`] takes a [`Source`] as far as the requested [`Stage`]s need. It can print
//! them, and hands out a [`Program`] that runs on the simulator.
//!
//! ```
//! use minic::{Compilation, Format, Options, Source, Stage, Watch};
//!
//! let source = Source::new("running.src", "int a, b; a = 42; b = a * a - 7;")?;
//! let compilation = Compilation::new(&source, &Options::default(), &[Stage::Ir, Stage::Asm]);
//! assert!(!compilation.report().has_errors());
//!
//! let mut code = Vec::new();
//! compilation.emit(&[Stage::Ir], Format::Text, &mut code)?;
//! assert_eq!(code, b"a = 42\nt1 = a * a\nt2 = t1 - 7\nb = t2\n");
//!
//! let mut watch = Watch::default();
//! watch.variables = true;
//! let mut output = Vec::new();
//! let program = compilation.program().expect("it has no errors");
//! let status = program.run(watch, &mut std::io::empty(), &mut output, &mut std::io::sink())?;
//! assert_eq!(status.ok(), Some(0));
//! assert_eq!(output, b"a = 42\nb = 1757\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To read the compiler itself, start at `pipeline.rs`, which calls the phases in order.

mod arithmetic;
mod backend;
mod checker;
mod compilation;
mod diagnostics;
mod emit;
mod flow;
mod format;
mod ids;
mod ir;
mod machine;
mod optimizer;
mod options;
mod parallel;
mod parser;
mod pipeline;
mod print;
mod run;
mod scanner;
mod screener;
mod source;

pub use compilation::{Compilation, Program, Report};
pub use diagnostics::explain;
pub use machine::Addressing;
pub use options::{Format, Options, Stage};
pub use print::diagnostics::ErrorFormat;
pub use run::Watch;
pub use scanner::Keywords;
pub use source::{Source, SourceError};
