//! Patterns that stand alone, as on a command line, read as a spec with one rule each.

use super::model::{Rule, ScannerState, ScannerStateId, Spec, SymbolClassId};
use crate::diagnostic::{Diagnostic, Span};
use crate::pattern::{Dialect, PatternParser};

/// Patterns in our dialect, joined into one text so that spans can point into it.
#[derive(Clone, Debug)]
pub struct BarePatterns {
    text: String,
    spans: Vec<Span>,
}

impl BarePatterns {
    /// Joins `patterns`, one a line.
    pub fn new(patterns: &[&str]) -> Self {
        let spans = patterns.iter().scan(0, |start, pattern| {
            let span = Span::new(*start, *start + pattern.len());
            *start = span.end + 1;
            Some(span)
        });
        Self { text: patterns.join("\n"), spans: spans.collect() }
    }

    /// The text that the spans of diagnostics refer to.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The spec with one scanner state, whose rules are named by their own text.
    pub fn read(&self) -> Result<Spec, Vec<Diagnostic>> {
        let mut parser = PatternParser::new(self.text.as_bytes(), Dialect::Lexspec);
        let mut rules = Vec::new();
        let mut errors = Vec::new();
        for (index, &span) in self.spans.iter().enumerate() {
            match parser.bare_rule(span) {
                Ok(pattern) => rules.push(Rule {
                    class: SymbolClassId::new(index),
                    pattern,
                    states: vec![ScannerStateId(0)],
                    actions: Vec::new(),
                    may_reject: false,
                }),
                Err(error) => errors.push(error),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        let state = ScannerState {
            name: "normal".to_owned(),
            span: Span::default(),
            is_final: true,
            entered_by_code: false,
        };
        let classes = self.spans.iter().map(|span| self.text[span.start..span.end].to_owned());
        let (patterns, warnings) = parser.finish();
        Ok(Spec {
            dialect: Dialect::Lexspec,
            patterns,
            states: vec![state],
            classes: classes.collect(),
            rules,
            warnings,
        })
    }

    /// As [`read`](Self::read), for questions about whole words, which have no text around them.
    pub fn read_languages(&self) -> Result<Spec, Vec<Diagnostic>> {
        let mut spec = self.read()?;
        for Rule { pattern, .. } in &mut spec.rules {
            let Span { start, end } = pattern.span;
            let has_dollar = self.text[..end].ends_with('$')
                && pattern.trailing_context.is_some_and(|tail| spec.patterns.is_newline(tail));
            if pattern.trailing_context.is_some() && !has_dollar {
                let message = "`/` begins trailing context, but nothing follows a whole word";
                let error = Diagnostic::error(pattern.span, message);
                return Err(vec![error.with_help("write `\"/\"` for the slash itself")]);
            }
            if pattern.at_line_start || has_dollar {
                let anchor = if pattern.at_line_start { start } else { end - 1 };
                let message = "anchors mean nothing here, as the whole word is matched anyway";
                let warning = Diagnostic::warning(Span::new(anchor, anchor + 1), message);
                let help = "leave out `^` and `$`, or put them in quotes for the characters";
                spec.warnings.push(warning.with_help(help));
            }
            (pattern.at_line_start, pattern.trailing_context) = (false, None);
        }
        Ok(spec)
    }
}
