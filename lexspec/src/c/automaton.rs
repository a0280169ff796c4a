//! The automaton that the C driver runs: a Lex file in, one minimal DFA out.
//!
//! The spec is extended before the usual constructions see it. The default rule becomes a real
//! rule, and `r/s` becomes `rs`. Where neither r nor s has a fixed length, each of the two also
//! gets a scanner state of its own, in which the driver runs it to find the split.

use crate::automata::{self, CharClasses, Dfa, StateId, reachable};
use crate::check;
use crate::diagnostic::{Diagnostic, Span};
use crate::lex::LexFile;
use crate::pattern::{Alphabet, Pattern, PatternId, RulePattern};
use crate::spec::{Rule, RuleId, ScannerState, ScannerStateId, Spec, SymbolClassId};

pub(super) struct DriverAutomaton {
    pub(super) classes: CharClasses,
    pub(super) dfa: Dfa,
    /// Those of the Lex file, the default rule, then those for splitting.
    pub(super) rules: Vec<RuleFacts>,
    /// How many scanner states the Lex file has.
    pub(super) condition_count: usize,
    pub(super) lists_all_rules: bool,
}

#[derive(Clone, Copy)]
pub(super) struct RuleFacts {
    /// 0 for a rule that the file does not hold.
    pub(super) line: usize,
    pub(super) context: Context,
}

/// How much of a rule's match is the symbol.
#[derive(Clone, Copy)]
pub(super) enum Context {
    None,
    FixedTail(u32),
    FixedHead(u32),
    Searched {
        head: ScannerStateId,
        tail: ScannerStateId,
    },
    /// The rule is the r or the s of another. Its matches make no symbol.
    Part,
}

impl DriverAutomaton {
    pub(super) fn build(
        file: &LexFile,
        limits: &automata::Options,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostic> {
        let mut extension = Extension { spec: file.spec.clone(), rules: Vec::new() };
        let unplaced = RuleFacts { line: 0, context: Context::None };
        extension.rules.resize(file.spec.rules.len(), unplaced);
        extension.add_default_rule();
        for (id, _) in file.spec.numbered_rules() {
            let may_be_empty = file.steering_rules.binary_search(&id).is_ok();
            let context = extension.join_context(id, may_be_empty);
            extension.rules[id.index()] = RuleFacts { line: file.rule_lines[id.index()], context };
        }
        let lists_all_rules = file.options.uses_reject;
        let options = automata::Options { all_rules: lists_all_rules, ..*limits };
        let (automaton, mut warnings) = check::build_checked(&extension.spec, &options)?;
        if file.spec.rules.iter().any(|rule| rule.pattern.trailing_context.is_some()) {
            // Warnings must speak of the rules as they are written, not as they were joined.
            let as_written = check::build_checked(&file.spec, limits);
            warnings =
                as_written.map_or_else(|_| file.spec.warnings.clone(), |(_, warnings)| warnings);
        }
        // It is no fault if the default rule never wins.
        warnings.retain(|warning| warning.span() != Span::default());
        let automaton = Self {
            classes: automaton.classes,
            dfa: automaton.dfa,
            rules: extension.rules,
            condition_count: file.spec.states.len(),
            lists_all_rules,
        };
        Ok((automaton, warnings))
    }

    /// Where a match begins in a scanner state, away from the start of a line.
    pub(super) fn start(&self, state: ScannerStateId) -> StateId {
        self.dfa.starts()[2 * state.index()]
    }

    /// For each rule, whether it can match after a step on a newline. The others need no counting.
    pub(super) fn spans_lines(&self) -> Vec<bool> {
        let newline = self.classes.class_of(u32::from(b'\n'));
        let mut follows_newline = vec![false; self.dfa.state_count()];
        for state in self.dfa.states().filter_map(|state| self.dfa.next(state, newline)) {
            follows_newline[state.index()] = true;
        }
        let is_reached = reachable(follows_newline, |state| {
            self.dfa.transitions(StateId::new(state)).map(|(_, next)| next.index())
        });
        let mut spans_lines = vec![false; self.rules.len()];
        let reached = self.dfa.states().filter(|state| is_reached[state.index()]);
        for rule in reached.flat_map(|state| self.dfa.accepted(state)) {
            spans_lines[rule.index()] = true;
        }
        spans_lines
    }
}

struct Extension {
    spec: Spec,
    rules: Vec<RuleFacts>,
}

impl Extension {
    fn add_default_rule(&mut self) {
        let any_byte = self.spec.patterns.add_set(Alphabet::Bytes.all());
        let states = (0..self.spec.states.len()).map(ScannerStateId::new).collect();
        self.add_rule(
            "the default rule".to_owned(),
            any_byte,
            Span::default(),
            states,
            Context::None,
        );
    }

    /// Turns the rule's `r/s` into `rs`, and tells how to take a match apart again.
    ///
    /// Lex lets r match the empty word, which is of use if the action changes the scanner state
    /// or the input. With any other action the scanner would never move on, so there r may not.
    fn join_context(&mut self, id: RuleId, may_be_empty: bool) -> Context {
        let RulePattern { mut head, trailing_context: Some(tail), .. } = self.spec.rule(id).pattern
        else {
            return Context::None;
        };
        let patterns = &mut self.spec.patterns;
        let lengths = (patterns.fixed_length(head), patterns.fixed_length(tail));
        if patterns.matches_empty(head) && !may_be_empty {
            let body = patterns.add_set(Alphabet::Bytes.all());
            let not_empty = patterns.add(Pattern::Repetition { body, min: 1, max: None });
            head = patterns.add(Pattern::Intersection(vec![head, not_empty]));
        }
        let pattern = &mut self.spec.rules[id.index()].pattern;
        pattern.head = patterns.add(Pattern::Concatenation(vec![head, tail]));
        pattern.trailing_context = None;
        match lengths {
            (_, Some(length)) => Context::FixedTail(length),
            (Some(length), None) => Context::FixedHead(length),
            (None, None) => {
                Context::Searched { head: self.add_part(id, head), tail: self.add_part(id, tail) }
            }
        }
    }

    /// Adds a scanner state whose only rule is `pattern`, a part of the rule `whole`.
    fn add_part(&mut self, whole: RuleId, pattern: PatternId) -> ScannerStateId {
        let state = ScannerStateId::new(self.spec.states.len());
        let (name, span) =
            (self.spec.rule_name(whole).to_owned(), self.spec.rule(whole).pattern.span);
        self.spec.states.push(ScannerState {
            name: name.clone(),
            span,
            is_final: true,
            entered_by_code: true,
        });
        self.add_rule(name, pattern, span, vec![state], Context::Part);
        state
    }

    fn add_rule(
        &mut self,
        name: String,
        head: PatternId,
        span: Span,
        states: Vec<ScannerStateId>,
        context: Context,
    ) {
        self.spec.rules.push(Rule {
            class: SymbolClassId::new(self.spec.classes.len()),
            pattern: RulePattern { at_line_start: false, head, trailing_context: None, span },
            states,
            actions: Vec::new(),
            may_reject: false,
        });
        self.spec.classes.push(name);
        self.rules.push(RuleFacts { line: 0, context });
    }
}
