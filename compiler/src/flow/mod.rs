//! Control flow and data flow: what can be known about a function without running it.
//!
//! [`graph`] cuts code into basic blocks, and [`solver`] carries facts along its edges until
//! nothing changes. [`liveness`], [`constants`] and [`available`] are the analyses that the
//! optimizer asks; [`warnings`] reports what looks like a mistake.
//!
//! A set of variables for each block would take memory quadratic in the size of a function. So
//! facts are kept in [`shared`] vectors and [`set`]s, where neighbouring blocks pay only for what
//! differs between them.

pub(crate) mod available;
pub(crate) mod calls;
pub(crate) mod constants;
pub(crate) mod effects;
pub(crate) mod graph;
pub(crate) mod liveness;
pub(crate) mod loops;
pub(crate) mod set;
pub(crate) mod shared;
pub(crate) mod solver;
pub(crate) mod warnings;
