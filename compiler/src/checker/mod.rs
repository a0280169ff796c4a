//! The checker.

pub(crate) mod table;
