//! End-to-end tests of the `minic` program.

mod program;
mod running_example;
