//! The second section of a Lex file, the rules; and the third, which is all C.

use super::cursor::{Cursor, append_code};
use super::definitions::Definitions;
use super::file::{Code, Entry, Trigger};
use super::{code, paste, slips};
use crate::diagnostic::{Diagnostic, Span, grouped};
use crate::pattern::{PatternParser, RulePattern};
use crate::spec::{RuleId, ScannerStateId};

/// Bounds the memory for a file with very many rules in very many start conditions.
const MAX_PAIRS: usize = 1_000_000;

/// All that follows the first `%%`.
#[derive(Default)]
pub(super) struct Rules {
    pub(super) prologue: Vec<Code>,
    /// In the order of their ids.
    pub(super) patterns: Vec<PlacedPattern>,
    pub(super) entries: Vec<Entry>,
    pub(super) user_code: Option<Code>,
}

/// A rule without its action.
pub(super) struct PlacedPattern {
    pub(super) pattern: RulePattern,
    pub(super) states: Vec<ScannerStateId>,
    pub(super) line: usize,
}

/// Reads the rest of the file. A fault that leaves the next rule readable goes to `findings`;
/// any other ends the reading.
pub(super) fn read(
    cursor: &mut Cursor,
    parser: &mut PatternParser,
    definitions: &Definitions,
    findings: &mut Vec<Diagnostic>,
) -> Result<Rules, Diagnostic> {
    let mut reader = Reader {
        cursor,
        parser,
        definitions,
        findings,
        rules: Rules::default(),
        scopes: Vec::new(),
        waiting: Vec::new(),
        previous: Previous::Nothing,
        in_statement: false,
        pairs: 0,
        has_end_rule: vec![false; definitions.states.len()],
    };
    while !reader.cursor.at_end() && !reader.cursor.at("%%") {
        reader.line()?;
    }
    reader.finish()
}

struct Reader<'r, 'a, 'p> {
    cursor: &'r mut Cursor<'a>,
    parser: &'r mut PatternParser<'p>,
    definitions: &'r Definitions,
    findings: &'r mut Vec<Diagnostic>,
    rules: Rules,
    /// The open `<A,B>{`, the innermost last.
    scopes: Vec<Scope>,
    /// The triggers whose action is `|`.
    waiting: Vec<Trigger>,
    previous: Previous,
    /// Whether the C read so far stops in the middle of a statement.
    in_statement: bool,
    has_end_rule: Vec<bool>,
    /// How many start conditions the rules and scopes so far have between them.
    pairs: usize,
}

struct Scope {
    brace: Span,
    /// Its own states and those of the scopes around it.
    states: Vec<ScannerStateId>,
}

/// What came last, code and comments aside.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    Nothing,
    EmptyAction,
    Bar(Span),
    Other,
}

impl Reader<'_, '_, '_> {
    /// line: blank | `%{` C `%}` | indented C | `}` | states? `{` | states? rule
    fn line(&mut self) -> Result<(), Diagnostic> {
        let line = self.cursor.clone();
        slips::check_rule_line(&line)?;
        let is_indented = self.cursor.eat_blanks();
        if self.cursor.at_blank_line() {
            self.cursor.next_line();
        } else if let Some(end) = self.lone_pattern_comment() {
            self.cursor.advance_to(end);
            self.cursor.next_line();
        } else if self.cursor.at("%{") {
            let block = self.percent_block()?;
            self.add_code(block);
            self.cursor.next_line();
        } else if is_indented && (self.previous == Previous::Nothing || self.cursor.at_comment()) {
            if !self.in_statement && slips::is_rule_among_code(self.cursor) {
                return Err(slips::indented_first_rule(self.cursor));
            }
            *self.cursor = line;
            let code = code::take_line(self.cursor)?;
            self.add_code(code);
        } else {
            if is_indented && self.scopes.is_empty() && !self.at_scope() {
                self.findings.push(slips::indented_later_rule(self.cursor));
            }
            self.scopes_and_rule()?;
        }
        Ok(())
    }

    /// The end of the `(?# … )` that begins here, if no pattern follows it.
    fn lone_pattern_comment(&self) -> Option<usize> {
        let end = self.cursor.at("(?#").then(|| self.cursor.find(")"))?? + 1;
        self.cursor.source.get(end).is_none_or(u8::is_ascii_whitespace).then_some(end)
    }

    fn add_code(&mut self, code: Code) {
        if let Some(last) = code::joined_symbols(self.cursor.source, code.span).last() {
            self.in_statement = !matches!(last, code::Symbol::Mark(b';' | b'}'));
        }
        if self.previous == Previous::Nothing {
            append_code(&mut self.rules.prologue, code);
        } else {
            self.rules.entries.push(Entry { triggers: Vec::new(), action: Some(code) });
        }
    }

    /// The C between `%{` and `%}`.
    fn percent_block(&mut self) -> Result<Code, Diagnostic> {
        let closing = self.cursor.find("%}").ok_or_else(|| slips::open_code_block(self.cursor))?;
        self.cursor.eat("%{");
        Ok(self.cursor.advance_to(closing))
    }

    /// The braces of scopes, and the rule that may follow on their line.
    fn scopes_and_rule(&mut self) -> Result<(), Diagnostic> {
        if self.previous == Previous::EmptyAction && self.at_scope() {
            self.findings.push(slips::action_on_next_line(self.cursor)?);
        }
        loop {
            self.previous = Previous::Other;
            let states = self.states()?;
            if self.at_scope() {
                slips::check_padded_name(self.cursor, self.parser)?;
                self.count_pairs(states.len())?;
                self.scopes.push(Scope { brace: self.cursor.ahead(1), states });
                self.cursor.eat("{");
            } else if self.cursor.at("}") {
                self.scopes.pop().ok_or_else(|| slips::stray_brace(self.cursor))?;
                self.cursor.eat("}");
            } else {
                return self.rule(states);
            }
            self.cursor.eat_blanks();
            if self.cursor.at_line_end() || self.cursor.at_comment() {
                return code::take_line(self.cursor).map(drop);
            }
        }
    }

    /// Whether a `{` stands here that does not begin a `{name}`.
    fn at_scope(&self) -> bool {
        self.cursor.at("{") && !self.cursor.at_reference()
    }

    /// states: `<*>` | `<` name (`,` name)* `>`. Returns them with those of the open scopes.
    fn states(&mut self) -> Result<Vec<ScannerStateId>, Diagnostic> {
        let mut states = self.scopes.last().map_or(Vec::new(), |scope| scope.states.clone());
        if !self.cursor.at("<") || self.cursor.at("<<EOF>>") {
            return Ok(states);
        }
        if self.cursor.eat("<*>") {
            states = self.all_states().collect();
        } else {
            self.state_names(&mut states)?;
            states.sort_unstable();
            states.dedup();
        }
        let after_states = self.cursor.clone();
        self.cursor.eat_while(|byte| byte.is_ascii_whitespace());
        let is_on_same_line = self.cursor.line() == after_states.line();
        let is_detached = is_on_same_line && self.cursor.offset() > after_states.offset();
        if is_detached || self.cursor.at_end() || self.cursor.at("%%") {
            return Err(slips::detached_states(&after_states));
        }
        Ok(states)
    }

    fn all_states(&self) -> impl Iterator<Item = ScannerStateId> + use<> {
        (0..self.definitions.states.len()).map(ScannerStateId::new)
    }

    fn state_names(&mut self, states: &mut Vec<ScannerStateId>) -> Result<(), Diagnostic> {
        let opening = self.cursor.clone();
        self.cursor.eat("<");
        loop {
            self.cursor.eat_while(|byte| byte.is_ascii_whitespace());
            let span = self.cursor.eat_name().ok_or_else(|| slips::bad_state_list(&opening))?;
            let name = String::from_utf8_lossy(self.cursor.text(span));
            match self.definitions.state_ids.get(name.as_ref()) {
                Some(&state) => states.push(state),
                None => self.findings.push(slips::undeclared_state(span, &name)),
            }
            self.cursor.eat_while(|byte| byte.is_ascii_whitespace());
            if self.cursor.eat(">") {
                return Ok(());
            }
            if !self.cursor.eat(",") {
                return Err(slips::bad_state_list(&opening));
            }
        }
    }

    /// rule: (`<<EOF>>` | pattern) action
    fn rule(&mut self, mut states: Vec<ScannerStateId>) -> Result<(), Diagnostic> {
        let place = self.cursor.ahead("<<EOF>>".len());
        if self.cursor.at("<<EOF>>") {
            self.count_pairs(if states.is_empty() {
                self.has_end_rule.len()
            } else {
                states.len()
            })?;
            self.cursor.advance_to(place.end);
            self.end_of_file(place, states);
            return self.action();
        }
        if states.is_empty() {
            states.clone_from(&self.definitions.inclusive_states);
        }
        self.count_pairs(states.len())?;
        self.findings.extend(paste::pasted_operator(self.cursor));
        match self.parser.rule(self.cursor.offset()) {
            Ok(pattern) => {
                let line = self.cursor.advance_to(pattern.span.end).line;
                self.waiting.push(Trigger::Rule(RuleId::new(self.rules.patterns.len())));
                self.rules.patterns.push(PlacedPattern { pattern, states, line });
                self.action()
            }
            Err(fault) => {
                self.findings.push(fault);
                self.skip_faulty_rule();
                Ok(())
            }
        }
    }

    fn count_pairs(&mut self, more: usize) -> Result<(), Diagnostic> {
        self.pairs += more;
        if self.pairs <= MAX_PAIRS {
            return Ok(());
        }
        let limit = grouped(MAX_PAIRS);
        let message =
            format!("the file passes the limit of {limit} pairs of a rule and a start condition");
        Err(Diagnostic::error(self.cursor.rest_of_line(), message)
            .with_help("declare start conditions with `%x`, and name only those that a rule needs"))
    }

    /// Where a faulty pattern ends is unknown, so go on at the next line that begins like a rule.
    fn skip_faulty_rule(&mut self) {
        let in_scope = !self.scopes.is_empty();
        let mut lines = self.cursor.later_lines();
        let next = lines.find(|line| line.at("%%") || !in_scope && slips::begins_like_rule(line));
        self.cursor.advance_to(next.map_or(self.cursor.source.len(), |line| line.offset()));
        self.scopes.clear();
    }

    /// With no states named, the rule is for all that have none yet, exclusive ones too.
    fn end_of_file(&mut self, place: Span, mut states: Vec<ScannerStateId>) {
        if states.is_empty() {
            states = self.all_states().filter(|state| !self.has_end_rule[state.index()]).collect();
        }
        let named = states.len();
        states.retain(|state| !std::mem::replace(&mut self.has_end_rule[state.index()], true));
        if states.is_empty() || states.len() < named {
            let warning =
                Diagnostic::warning(place, "an earlier `<<EOF>>` rule wins over this one")
                    .with_help("put the rules that name start conditions before a plain `<<EOF>>`");
            self.findings.push(warning);
        }
        self.waiting.extend(states.into_iter().map(Trigger::EndOfFile));
    }

    /// action: `|` | `%{` C `%}` | C up to a line's end with no brace open
    fn action(&mut self) -> Result<(), Diagnostic> {
        self.cursor.eat_blanks();
        if self.cursor.at("|") {
            self.previous = Previous::Bar(self.cursor.ahead(1));
            self.findings.extend(slips::text_after_bar(self.cursor));
            return code::take_line(self.cursor).map(drop);
        }
        if self.cursor.at_line_end() {
            self.previous = Previous::EmptyAction;
        }
        self.findings.extend(slips::pattern_as_action(self.cursor, self.parser));
        let action = if self.cursor.at("%{") {
            self.percent_block()?
        } else {
            code::take_balanced(self.cursor, "the action")?
        };
        self.cursor.next_line();
        let triggers = std::mem::take(&mut self.waiting);
        if !triggers.is_empty() {
            self.rules.entries.push(Entry { triggers, action: Some(action) });
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Rules, Diagnostic> {
        if let Some(scope) = self.scopes.last() {
            return Err(Diagnostic::error(
                scope.brace,
                "this scope of start conditions has no closing brace",
            )
            .with_help("add a line with `}` after its last rule"));
        }
        if let Previous::Bar(bar) = self.previous {
            let warning = Diagnostic::warning(
                bar,
                "`|` means the action of the next rule, but no rule follows",
            )
            .with_note("the rule gets the default action");
            self.findings.push(warning);
        }
        if self.previous == Previous::Nothing {
            let (source, prologue) = (self.cursor.source, &self.rules.prologue);
            self.findings.extend(slips::only_indented_rules(source, prologue));
        }
        if !self.waiting.is_empty() {
            self.rules.entries.push(Entry { triggers: self.waiting, action: None });
        }
        if self.cursor.at("%%") {
            self.findings.extend(slips::eat_delimiter(self.cursor));
            self.rules.user_code = Some(self.cursor.advance_to(self.cursor.source.len()));
        }
        Ok(self.rules)
    }
}
