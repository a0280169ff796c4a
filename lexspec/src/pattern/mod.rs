//! Patterns: text in, trees out.
//!
//! One recursive-descent parser reads both dialects. The trees of a spec share one arena, so a
//! definition is stored once however often it is used.

mod charset;
mod parser;
mod tree;

pub use charset::{Alphabet, CharSet};
pub use parser::{Dialect, PatternParser};
pub use tree::{Pattern, PatternId, Patterns, RulePattern, SetId};
