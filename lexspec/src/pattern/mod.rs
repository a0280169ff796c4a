//! Patterns: text in, trees out, and back.
//!
//! One recursive-descent parser reads both dialects. The trees of a spec share one arena, so a
//! definition is stored once however often it is used.

mod braces;
mod brackets;
mod charset;
mod cursor;
mod definitions;
mod doubts;
mod escape;
mod faults;
mod parser;
mod print;
mod tree;
mod unicode;

pub use braces::is_name_byte;
pub use charset::{Alphabet, CharSet};
pub use cursor::Dialect;
pub use parser::PatternParser;
pub use print::{pattern_text, quoted_word, set_label};
pub use tree::{Pattern, PatternId, Patterns, RulePattern, SetId, Visited};
