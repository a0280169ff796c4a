//! The C writer: a Lex file in, a scanner with the interface of Lex out.
//!
//! The scanner is the template `driver/scanner.c`. A line `@name` in a template stands for another
//! template, for the tables of the minimal automaton, or for C from the Lex file. What a scanner
//! does not use is switched off by constants, so the driver is plain C that reads as it runs.

mod automaton;
mod names;
mod output;
mod tables;

pub use output::Source;

use crate::automata;
use crate::diagnostic::Diagnostic;
use crate::lex::{Entry, LexFile, Trigger};
use automaton::DriverAutomaton;
use output::Output;

/// The scanner and the warnings of `check`, or the options and limits that stand in the way.
/// `output_name` is for `#line`.
pub fn scanner(
    source: Source,
    output_name: &str,
    limits: &automata::Options,
) -> Result<(Vec<u8>, Vec<Diagnostic>), Vec<Diagnostic>> {
    refuse_unsupported(source.file)?;
    let (automaton, warnings) =
        DriverAutomaton::build(source.file, limits).map_err(|fault| vec![fault])?;
    let mut writer =
        Writer { source, automaton: Some(&automaton), output: Output::new(source, output_name) };
    writer.template(include_str!("driver/scanner.c"));
    Ok((writer.output.finish(), warnings))
}

/// Writes the header file of the scanner.
pub fn header(source: Source, output_name: &str) -> Vec<u8> {
    let mut writer = Writer { source, automaton: None, output: Output::new(source, output_name) };
    writer.template(include_str!("driver/header.h"));
    writer.output.finish()
}

fn refuse_unsupported(file: &LexFile) -> Result<(), Vec<Diagnostic>> {
    let refusals = file.options.unsupported.iter().map(|&(name, place)| {
        Diagnostic::error(place, format!("`gen` does not support the option `{name}`"))
            .with_note("it writes C scanners with the classic interface; `check`, `show` and `scan` read this file")
            .with_help("remove the option, or generate this scanner with flex")
    });
    let refusals: Vec<_> = refusals.collect();
    if refusals.is_empty() { Ok(()) } else { Err(refusals) }
}

struct Writer<'a> {
    source: Source<'a>,
    /// A header has none.
    automaton: Option<&'a DriverAutomaton>,
    output: Output<'a>,
}

impl Writer<'_> {
    fn template(&mut self, template: &str) {
        // The book cuts its listings at these marks; a scanner has no use for them.
        for line in template.lines().filter(|line| !line.contains("/* ANCHOR")) {
            match line.strip_prefix('@') {
                Some(name) => self.part(name),
                None => self.line(line),
            }
        }
    }

    /// A header spells the prefix out: macros would clash when a file includes two headers.
    fn line(&mut self, line: &str) {
        match &self.source.file.options.prefix {
            Some(prefix) if self.automaton.is_none() => {
                self.output.line(&names::with_prefix(line, prefix))
            }
            _ => self.output.line(line),
        }
    }

    fn part(&mut self, name: &str) {
        let file = self.source.file;
        match (name, self.automaton) {
            ("interface", _) => self.template(include_str!("driver/interface.h")),
            ("automaton", _) => self.template(include_str!("driver/automaton.c")),
            ("memory", _) => self.template(include_str!("driver/memory.c")),
            ("buffers", _) => self.template(include_str!("driver/buffers.c")),
            ("memo", _) => self.template(include_str!("driver/memo.c")),
            ("matching", _) => self.template(include_str!("driver/matching.c")),
            ("actions", _) => self.template(include_str!("driver/actions.c")),
            ("yytext", _) if file.options.text_is_array => self.line("extern char yytext[];"),
            ("yytext", _) => self.line("extern char *yytext;"),
            ("yywrap", _) if file.options.keeps("yywrap") => {
                self.template(include_str!("driver/yywrap.h"))
            }
            ("yywrap", _) => {
                let prefix = file.options.prefix.as_deref().unwrap_or("yy");
                self.output.line(&format!("#define {prefix}wrap() 1"));
            }
            ("top", _) => self.output.copy(&file.top),
            ("definitions", _) => self.output.copy(&file.definitions),
            ("prologue", _) => self.output.copy(&file.prologue),
            ("user_code", _) => self.output.copy(file.user_code.as_slice()),
            ("conditions", _) => self.conditions(),
            ("rules", _) => file.entries.iter().for_each(|entry| self.entry(entry)),
            ("settings", Some(automaton)) => self.settings(automaton),
            ("tables", Some(automaton)) => tables::write(automaton, &mut self.output),
            _ => unreachable!("the template has no part `{name}`"),
        }
    }

    fn settings(&mut self, automaton: &DriverAutomaton) {
        let (options, rules) = (&self.source.file.options, &self.source.file.spec.rules);
        let has_anchor = rules.iter().any(|rule| rule.pattern.at_line_start);
        let switches = [
            ("COUNTS_LINES", options.counts_lines),
            ("TRACKS_LINE_START", has_anchor || options.asks_line_start),
            ("USES_CONTEXT", rules.iter().any(|rule| rule.pattern.trailing_context.is_some())),
            ("USES_MORE", options.uses_more),
            ("USES_REJECT", options.uses_reject),
            ("HAS_STACK", options.has_stack),
            ("TEXT_IS_ARRAY", options.text_is_array),
            ("HAS_EMPTY_YYWRAP", options.has_empty_yywrap),
            ("TRACES", options.traces),
            ("ECHOES_BY_DEFAULT", options.keeps("default")),
            ("ASKS_TERMINAL", options.is_interactive.is_none()),
            ("IS_ALWAYS_INTERACTIVE", options.is_interactive == Some(true)),
            ("INCLUDES_UNISTD", options.keeps("unistd")),
            ("DEFINES_MAIN", options.defines_main),
            ("DEFINES_INPUT", options.keeps("input")),
            ("DEFINES_UNPUT", options.keeps("unput")),
            ("DEFINES_ALLOC", options.keeps("yyalloc")),
            ("DEFINES_REALLOC", options.keeps("yyrealloc")),
            ("DEFINES_FREE", options.keeps("yyfree")),
        ];
        self.line(&format!("#define YY_NUM_RULES {}", rules.len() + 1));
        self.line(&format!("#define YY_CLASS_COUNT {}", automaton.classes.count()));
        for (name, is_on) in switches {
            self.line(&format!("#define YY_{name} {}", u8::from(is_on)));
        }
        if let Some(prefix) = options.prefix.as_deref().filter(|&prefix| prefix != "yy") {
            for name in names::external() {
                self.line(&format!("#define {name} {}", names::with_prefix(name, prefix)));
            }
        }
    }

    fn conditions(&mut self) {
        for (index, state) in self.source.file.spec.states.iter().enumerate() {
            // Lex allows a `-` in a name, though no action could then speak of the state.
            if !state.name.contains('-') {
                self.line(&format!("#define {} {index}", state.name));
            }
        }
    }

    // ANCHOR: entry
    /// One arm of the `switch` in `yylex`.
    fn entry(&mut self, entry: &Entry) {
        for trigger in &entry.triggers {
            self.line(&match trigger {
                Trigger::Rule(rule) => format!("            case {}:", rule.index() + 1),
                Trigger::EndOfFile(state) => {
                    format!("            case YY_STATE_EOF({}):", state.index())
                }
            });
        }
        let (Some(action), Some(last_trigger)) = (entry.action, entry.triggers.last()) else {
            return self.output.copy(entry.action.as_slice());
        };
        if matches!(last_trigger, Trigger::Rule(_)) {
            self.line("                YY_USER_ACTION");
        }
        self.line("                {");
        self.output.copy(&[action]);
        self.line("                }");
        self.line("                YY_BREAK");
    }
    // ANCHOR_END: entry
}
