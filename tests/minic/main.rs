//! End-to-end tests of the `minic` program.

mod advice;
mod backend;
#[path = "../browser.rs"]
mod browser;
mod command_line;
mod configurations;
mod corners;
mod errors;
mod examples;
mod explorer;
mod generated;
mod golden;
mod grammar;
mod limits;
mod optimizer;
#[path = "../process.rs"]
mod process;
mod program;
mod recovery;
mod reports;
mod running_example;
mod saved_forms;
mod shapes;
