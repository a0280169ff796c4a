//! The data of a spec, which both readers produce.

use crate::diagnostic::{Diagnostic, Span};
use crate::id::define_id;
use crate::pattern::{Dialect, Patterns, RulePattern};

define_id! {
    /// An index into [`Spec::rules`]. The smaller id has the higher priority.
    RuleId
}
define_id! {
    /// An index into [`Spec::states`]. State 0 is the initial one.
    ScannerStateId
}
define_id! {
    /// An index into [`Spec::classes`].
    SymbolClassId
}

/// Scanner states, symbol classes, and the rules that join them.
#[derive(Clone, Debug)]
pub struct Spec {
    /// The kind of file, which also fixes the alphabet.
    pub dialect: Dialect,
    /// The trees that the rules point into.
    pub patterns: Patterns,
    /// The scanner states, the initial one first. Never empty.
    pub states: Vec<ScannerState>,
    /// The names of the symbol classes, in order of first appearance. `Error` is not among them.
    pub classes: Vec<String>,
    /// The rules in order of priority.
    pub rules: Vec<Rule>,
    /// What the reader found doubtful.
    pub warnings: Vec<Diagnostic>,
}

/// A mode of the scanner, with its own rules. Lex calls it a start condition.
#[derive(Clone, Debug)]
pub struct ScannerState {
    /// The name as written.
    pub name: String,
    /// Where it is declared.
    pub span: Span,
    /// Whether the input may end in this state. True of the initial state.
    pub is_final: bool,
    /// Whether code that no [`Action`] stands for may enter it, as the C of a Lex file can.
    pub entered_by_code: bool,
}

/// A pattern, and what happens when it wins.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The class of the symbols it makes.
    pub class: SymbolClassId,
    /// What it matches.
    pub pattern: RulePattern,
    /// The scanner states in which it holds.
    pub states: Vec<ScannerStateId>,
    /// What it does, in order.
    pub actions: Vec<Action>,
    /// Whether its code may hand the match on to the next best rule, by Lex's `REJECT`.
    pub may_reject: bool,
}

/// What a rule does beside making a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Leave the symbol out.
    Skip,
    /// Go on in another scanner state.
    Begin(ScannerStateId),
    /// Remember the current scanner state, and go on in another.
    Push(ScannerStateId),
    /// Go back to the scanner state remembered last.
    Pop,
}

impl Spec {
    /// The rules with their ids, in order of priority.
    pub fn numbered_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), rule))
    }

    /// The rule with this id.
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// An action as a `.lexspec` file spells it.
    pub fn action_text(&self, action: Action) -> String {
        match action {
            Action::Skip => "skip".to_owned(),
            Action::Begin(target) => format!("begin {}", self.states[target.index()].name),
            Action::Push(target) => format!("push {}", self.states[target.index()].name),
            Action::Pop => "pop".to_owned(),
        }
    }

    /// What messages call a rule: the name of its symbol class.
    pub fn rule_name(&self, id: RuleId) -> &str {
        &self.classes[self.rule(id).class.index()]
    }
}
