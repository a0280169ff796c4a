//! Lex files: their reader, and the C scanners that `gen` writes.

mod cases;
mod command;
mod examples;
mod explain;
mod interface;
mod linear;
mod random;
mod slips;
mod workshop;
