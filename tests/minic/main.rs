//! End-to-end tests of the `minic` program.

#[path = "../browser.rs"]
mod browser;
mod command_line;
mod errors;
mod explorer;
mod configurations;
mod examples;
mod generated;
mod program;
mod recovery;
mod reports;
mod running_example;
mod saved_forms;
