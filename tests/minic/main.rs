//! End-to-end tests of the `minic` program.

#[path = "../browser.rs"]
mod browser;
mod explorer;
mod program;
mod running_example;
