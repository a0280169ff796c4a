//! The scanners' driver: tables and text in, symbols out.
//!
//! `lexspec scan` runs these modules, and the Rust writer copies their text into each scanner that
//! it generates. So they use only `std` and each other, name each other by `super::`, and keep to
//! the Rust of the 2018 edition.
//!
//! | module | job |
//! |---|---|
//! | [`alphabet`] | bytes to character classes |
//! | [`tables`] | what a scanner knows of its spec |
//! | [`compressed`], [`full`], [`direct`] | three ways to step the automaton |
//! | [`states`] | the scanner state and its stack |
//! | [`plain`] | longest match with backing up |
//! | [`memo`], [`context`] | linear time; trailing context |
//! | [`fast`], [`folded`] | the fast engine and its table |
//! | [`block`] | the fast engine's trace |
//! | [`stream`] | an engine over a refilled buffer |

// Chains of `if let` would not compile in a user's crate of an older edition.
#![allow(clippy::collapsible_if)]

pub mod alphabet;
pub mod block;
pub mod compressed;
pub mod context;
pub mod direct;
pub mod fast;
pub mod folded;
pub mod full;
pub mod memo;
pub mod plain;
pub mod states;
pub mod stream;
pub mod tables;
