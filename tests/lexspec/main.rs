//! The end-to-end tests of lexspec, one module a topic.

#[path = "../browser.rs"]
mod browser;
mod constructions;
mod explorer;
mod lex;
mod oracle;
mod program;
mod random;
