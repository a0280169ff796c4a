//! A scanner generator that shows its work.

mod decode;
mod draw;
mod lookalike;

/// What minic, the `lexspec` program and the tests need of the inside. It may change at any time.
#[doc(hidden)]
pub mod internal {
    pub use crate::decode::{DecodeError, decode};
    pub use crate::lookalike::{Lookalike, lookalike};

    pub mod draw {
        pub use crate::draw::*;
    }
}
