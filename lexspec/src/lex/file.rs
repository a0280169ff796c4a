//! What the reader makes of a Lex file.

use super::options::Options;
use crate::diagnostic::Span;
use crate::spec::{RuleId, ScannerStateId, Spec};

/// A Lex file: the scanner that it specifies, and the C around it.
#[derive(Clone, Debug)]
pub struct LexFile {
    /// The states and rules. Each rule is a symbol class of its own, named after its line.
    pub spec: Spec,
    /// The options in force.
    pub options: Options,
    /// The `%top` blocks.
    pub top: Vec<Code>,
    /// The code of the first section.
    pub definitions: Vec<Code>,
    /// The code before the first rule, which runs at each call of `yylex`.
    pub prologue: Vec<Code>,
    /// The actions, in the order of the file.
    pub entries: Vec<Entry>,
    /// The third section.
    pub user_code: Option<Code>,
    /// The line of each rule.
    pub rule_lines: Vec<usize>,
    /// The rules whose actions may change the scanner state or the input, ascending.
    pub steering_rules: Vec<RuleId>,
    /// For each action or other code that does more of that than the spec says: where, and what.
    pub(super) unfollowed: Vec<String>,
}

impl LexFile {
    /// What to tell someone who runs the spec without the C, if that can make a difference.
    pub fn unfollowed_notice(&self) -> Option<String> {
        (!self.unfollowed.is_empty()).then(|| {
            format!(
                "scan runs no C, so it does not follow these actions: {}",
                self.unfollowed.join(", ")
            )
        })
    }
}

/// A piece of C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    /// Where it stands.
    pub span: Span,
    /// The line on which it begins, from 1.
    pub line: usize,
}

/// An action with all that triggers it: one rule, or several joined by `|`.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    /// Empty for code that stands between rules.
    pub triggers: Vec<Trigger>,
    /// Missing after a last rule with the action `|`, which shares the default action.
    pub action: Option<Code>,
}

/// What makes an action run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// A match of the rule.
    Rule(RuleId),
    /// The end of the input in the scanner state.
    EndOfFile(ScannerStateId),
}
