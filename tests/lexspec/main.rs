//! The end-to-end tests of lexspec, one module a topic.

#[path = "../browser.rs"]
mod browser;
mod command_line;
mod constructions;
mod engines;
mod example_specs;
mod explorer;
mod generate;
mod known_faults;
mod languages;
mod lex;
mod limits;
mod mistakes;
mod oracle;
#[path = "../process.rs"]
mod process;
mod program;
mod random;
mod scan;
mod show;
mod styles;
mod worked_examples;
