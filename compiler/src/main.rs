//! The `minic` program.

fn main() {}
