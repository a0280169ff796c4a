//! The end-to-end tests of lexspec, one module a topic.

mod constructions;
mod lex;
mod oracle;
mod program;
mod random;
