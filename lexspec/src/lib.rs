//! A scanner generator that shows its work.
//!
//! This library turns a spec into the Rust source of a scanner. In `build.rs`, call [`build`]:
//!
//! ```no_run
//! fn main() -> Result<(), lexspec::Error> {
//!     lexspec::build("words.lexspec")
//! }
//! ```
//!
//! Then include the result, which needs only the standard library:
//!
//! ```text
//! mod scanner {
//!     include!(concat!(env!("OUT_DIR"), "/words.rs"));
//! }
//!
//! for symbol in scanner::Scanner::new(text) {
//!     println!("{:?} {:?}", symbol.class, &text[symbol.span()]);
//! }
//! ```
//!
//! | the generated module has | which is |
//! |---|---|
//! | `Class` | an enum of the spec's symbol classes, and `Error` for a character that no rule matches |
//! | `State` | an enum of its scanner states |
//! | `Symbol` | a `class`, with the byte offsets `start` and `end` |
//! | `Scanner` | an iterator over the symbols of a `&str`; `begin`, `push` and `pop` switch its state |
//! | `StreamScanner` | the same over any reader, in bounded memory |
//!
//! [`Generator`] has the settings, and works on text as well as on files:
//!
//! ```
//! let spec = r#"
//! letter = [A-Za-z_]
//!
//! normal:
//!     Word    = {letter} ({letter} | [0-9])*
//!     Number  = [0-9]+
//!     Comment = "/*" until "*/"  -> skip
//!     Blank   = [ \t\n]+         -> skip
//! "#;
//! let source = lexspec::Generator::new().generate("words.lexspec", spec)?;
//! assert!(source.contains("pub enum Class") && source.contains("pub struct Scanner"));
//! # Ok::<(), lexspec::Error>(())
//! ```
//!
//! The longest match wins, then the earliest rule. Depend on this crate with
//! `default-features = false` to leave out what only the `lexspec` program needs.

mod automata;
mod c;
mod check;
mod decode;
mod diagnostic;
mod draw;
mod engine;
mod file;
mod generator;
mod id;
mod lex;
mod lookalike;
mod page;
mod pattern;
mod runtime;
mod rust;
#[cfg(feature = "cli")]
mod show;
mod spec;

pub use generator::{Error, Generator, build};
pub use rust::Style;

/// What minic, the `lexspec` program and the tests need of the inside. It may change at any time.
#[doc(hidden)]
pub mod internal {
    pub use crate::decode::{DecodeError, decode, decode_as_bytes};
    pub use crate::lookalike::{Lookalike, lookalike};
    pub use crate::page::Page;

    pub mod draw {
        pub use crate::draw::*;
    }
    pub mod automata {
        pub use crate::automata::*;
    }
    pub mod c {
        pub use crate::c::*;
    }
    pub mod lex {
        pub use crate::lex::*;
    }
    pub mod check {
        pub use crate::check::*;
    }
    pub mod diagnostic {
        pub use crate::diagnostic::*;
    }
    pub mod engine {
        pub use crate::engine::*;
    }
    pub mod file {
        pub use crate::file::*;
    }
    pub mod runtime {
        pub use crate::runtime::*;
    }
    pub mod rust {
        pub use crate::rust::*;
    }
    pub mod pattern {
        pub use crate::pattern::*;
    }
    #[cfg(feature = "cli")]
    pub mod show {
        pub use crate::show::*;
    }
    pub mod spec {
        pub use crate::spec::*;
    }
}
