//! A scanner generator that shows its work.

mod automata;
mod decode;
mod diagnostic;
mod draw;
mod id;
mod lookalike;
mod pattern;
mod spec;

/// What minic, the `lexspec` program and the tests need of the inside. It may change at any time.
#[doc(hidden)]
pub mod internal {
    pub use crate::decode::{DecodeError, decode};
    pub use crate::lookalike::{Lookalike, lookalike};

    pub mod draw {
        pub use crate::draw::*;
    }
    pub mod automata {
        pub use crate::automata::*;
    }
    pub mod diagnostic {
        pub use crate::diagnostic::*;
    }
    pub mod pattern {
        pub use crate::pattern::*;
    }
    pub mod spec {
        pub use crate::spec::*;
    }
}
