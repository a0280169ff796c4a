//! The reader of `.lexspec` files: text in, a [`Spec`] out.
//!
//! The format is line by line, so an error costs only its own line and all are found in one run.

use foldhash::HashMap;

use super::model::{Action, Rule, ScannerState, ScannerStateId, Spec, SymbolClassId};
use crate::diagnostic::{Diagnostic, Span, closest};
use crate::lookalike::lookalike;
use crate::pattern::{Dialect, PatternParser, is_name_byte};

/// Reads a `.lexspec` file, or reports every faulty line.
pub fn read(text: &str) -> Result<Spec, Vec<Diagnostic>> {
    let mut reader = Reader {
        parser: PatternParser::new(text.as_bytes(), Dialect::Lexspec),
        states: Vec::new(),
        state_ids: HashMap::default(),
        current_state: None,
        classes: Vec::new(),
        class_ids: HashMap::default(),
        rules: Vec::new(),
    };
    // An action may name a state that is headed further down.
    for mut line in lines(text) {
        let name = line.name();
        if line.at_header() {
            reader.declare_state(name);
        }
    }
    let mut errors = Vec::new();
    for line in lines(text) {
        if let Err(error) = reader.line(line) {
            errors.push(name_lookalike(error, text));
            if reader.parser.is_full() {
                break;
            }
        }
    }
    if errors.is_empty() && reader.rules.is_empty() {
        errors.push(reader.no_rules(text));
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let (patterns, warnings) = reader.parser.finish();
    let Reader { states, classes, rules, .. } = reader;
    Ok(Spec { dialect: Dialect::Lexspec, patterns, states, classes, rules, warnings })
}

struct Reader<'a> {
    parser: PatternParser<'a>,
    states: Vec<ScannerState>,
    state_ids: HashMap<&'a str, ScannerStateId>,
    /// The state whose header came last; none among the definitions.
    current_state: Option<ScannerStateId>,
    classes: Vec<String>,
    class_ids: HashMap<&'a str, SymbolClassId>,
    rules: Vec<Rule>,
}

impl<'a> Reader<'a> {
    fn declare_state(&mut self, name: Name<'a>) {
        self.state_ids.entry(name.text).or_insert_with(|| {
            self.states.push(ScannerState {
                name: name.text.to_owned(),
                span: name.span,
                is_final: self.states.is_empty(),
                entered_by_code: false,
            });
            ScannerStateId::new(self.states.len() - 1)
        });
    }

    /// line = (header | definition | rule)? comment?
    fn line(&mut self, mut line: Line<'a>) -> Result<(), Diagnostic> {
        if line.at_end() {
            return Ok(());
        }
        let name = line.name();
        if line.at_header() {
            return self.header(name, line);
        }
        if name.text.is_empty() || !line.eat("=") {
            return Err(malformed_line(name, &line));
        }
        match self.current_state {
            None => self.definition(name, &line),
            Some(state) => self.rule(name, state, line),
        }
    }

    /// header = name (`(` `final` `)`)? `:`
    fn header(&mut self, name: Name<'a>, mut line: Line<'a>) -> Result<(), Diagnostic> {
        let id = self.state_ids[name.text];
        self.current_state = Some(id);
        name.check_identifier("a scanner state")?;
        let state = &mut self.states[id.index()];
        if state.span != name.span {
            let message = format!("the scanner state `{}` is headed twice", name.text);
            return Err(Diagnostic::error(name.span, message)
                .with_label(state.span, "first headed here")
                .with_help("put all its rules under one header"));
        }
        let is_final = line.eat("(");
        state.is_final |= is_final;
        if (is_final && !(line.eat("final") && line.eat(")"))) || !line.eat(":") {
            let help = format!("write `{0}:` or `{0} (final):`", name.text);
            return Err(Diagnostic::error(line.rest(), "malformed state header").with_help(help));
        }
        if !line.at_end() {
            let help = "put each rule on a line of its own, as `Class = pattern`";
            let error = Diagnostic::error(line.rest(), "text follows the header of a state");
            return Err(error.with_help(help));
        }
        Ok(())
    }

    /// definition = name `=` pattern
    fn definition(&mut self, name: Name<'a>, line: &Line<'a>) -> Result<(), Diagnostic> {
        if name.text.starts_with(|first: char| first.is_ascii_digit() || first == '-') {
            let message = format!("`{}` cannot be the name of a definition", name.text);
            return Err(Diagnostic::error(name.span, message).with_help("begin it with a letter"));
        }
        self.parser.define(name.span, line.rest()).map_err(|error| {
            if self.states.is_empty() { error.with_help(ADD_A_HEADER) } else { error }
        })
    }

    /// rule = name `=` pattern (`->` actions)?
    fn rule(
        &mut self,
        name: Name<'a>,
        state: ScannerStateId,
        mut line: Line<'a>,
    ) -> Result<(), Diagnostic> {
        let class = self.class(name)?;
        let pattern = self.parser.rule(line.position).map_err(|error| {
            let error = self.class_as_definition(error.span(), &line).unwrap_or(error);
            error.with_note(format!("in the rule `{}`", name.text))
        })?;
        line.position = pattern.span.end;
        let actions = if line.eat("->") { self.actions(&mut line)? } else { Vec::new() };
        self.rules.push(Rule { class, pattern, states: vec![state], actions, may_reject: false });
        Ok(())
    }

    /// A better error for an undefined `{name}` at `place`, if a symbol class has that name.
    fn class_as_definition(&self, place: Span, line: &Line) -> Option<Diagnostic> {
        let name = line.text.get(place.start..place.end)?.strip_prefix('{')?.strip_suffix('}')?;
        (self.class_ids.contains_key(name) && !self.parser.defines(name)).then(|| {
            let help = format!("add a line `{name} = pattern` before the first state");
            Diagnostic::error(place, format!("`{name}` is a symbol class, not a definition"))
                .with_help(help)
        })
    }

    fn class(&mut self, name: Name<'a>) -> Result<SymbolClassId, Diagnostic> {
        name.check_identifier("a symbol class")?;
        if name.text == "Error" {
            let message = "`Error` is the class of the characters that no rule matches";
            let help = "choose another name, such as `Invalid`";
            return Err(Diagnostic::error(name.span, message).with_help(help));
        }
        Ok(*self.class_ids.entry(name.text).or_insert_with(|| {
            self.classes.push(name.text.to_owned());
            SymbolClassId::new(self.classes.len() - 1)
        }))
    }

    /// actions = action (`,` action)*
    fn actions(&self, line: &mut Line<'a>) -> Result<Vec<Action>, Diagnostic> {
        let mut actions = vec![self.action(line)?];
        while line.eat(",") {
            actions.push(self.action(line)?);
        }
        if !line.at_end() {
            let help = "separate actions by commas, as in `-> skip, begin normal`";
            return Err(Diagnostic::error(line.rest(), "text follows the action").with_help(help));
        }
        Ok(actions)
    }

    /// action = `skip` | `begin` name | `push` name | `pop`
    fn action(&self, line: &mut Line<'a>) -> Result<Action, Diagnostic> {
        let word = line.name();
        let message = match word.text {
            "skip" => return Ok(Action::Skip),
            "pop" => return Ok(Action::Pop),
            "begin" => return self.target(word, line).map(Action::Begin),
            "push" => return self.target(word, line).map(Action::Push),
            "" => "an action is missing".to_owned(),
            other => format!("unknown action `{other}`"),
        };
        let help = "the actions are `skip`, `begin STATE`, `push STATE` and `pop`; \
                    write `\"->\"` to match an arrow";
        Err(Diagnostic::error(word.span, message).with_help(help))
    }

    fn target(&self, action: Name<'a>, line: &mut Line<'a>) -> Result<ScannerStateId, Diagnostic> {
        let Name { text: name, span } = line.name();
        if name.is_empty() {
            let message = format!("`{}` needs the name of a scanner state", action.text);
            let help = format!("write for example `{} {}`", action.text, self.states[0].name);
            return Err(Diagnostic::error(action.span, message).with_help(help));
        }
        self.state_ids.get(name).copied().ok_or_else(|| {
            let help = match closest(name, self.state_ids.keys().copied()) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => format!("add a line `{name}:` with the state's rules below it"),
            };
            Diagnostic::error(span, format!("there is no scanner state `{name}`")).with_help(help)
        })
    }

    fn no_rules(&self, text: &str) -> Diagnostic {
        if let Some(state) = self.states.first() {
            let help = "add a rule below this header, such as `Id = [a-z]+`";
            return Diagnostic::error(state.span, "the spec has no rules").with_help(help);
        }
        let mut names = lines(text).map(|mut line| line.name());
        let first = names.find(|name| !name.text.is_empty()).map(|name| name.span);
        Diagnostic::error(
            first.unwrap_or_default(),
            "the spec has no scanner state, and so no rules",
        )
        .with_help(ADD_A_HEADER)
    }
}

/// If the error points at a character that only looks right or cannot be seen, says which it is.
fn name_lookalike(error: Diagnostic, text: &str) -> Diagnostic {
    let character = text.get(error.span().start..).and_then(|rest| rest.chars().next());
    let Some(character) = character else { return error };
    let name = match lookalike(character) {
        Some(found) => found.name,
        None if character.is_control() && !character.is_whitespace() => "control character",
        None => return error,
    };
    error.with_note(format!("this is the {name} U+{:04X}", u32::from(character)))
}

const ADD_A_HEADER: &str =
    "put a line `normal:` above the rules; all lines before the first state are definitions";

fn malformed_line(name: Name, line: &Line) -> Diagnostic {
    let rest = line.rest();
    if !name.text.is_empty() {
        let help = format!("write `{0} = pattern`, or `{0}:` to begin a scanner state", name.text);
        let message = format!("expected `=` or `:` after `{}`", name.text);
        return Diagnostic::error(Span::new(rest.start, rest.start), message).with_help(help);
    }
    let help = match line.text.as_bytes()[rest.start..] {
        [b'%', ..] => "this looks like a Lex file; give it a name that ends in `.l`",
        [b'/', b'/' | b'*', ..] => "a comment begins with `#`",
        [b'|', ..] => "a pattern takes one line; repeat the class name in a further rule",
        _ => "a rule is written `Class = pattern`, and a state's header `name:`",
    };
    Diagnostic::error(rest, "expected a name at the start of the line").with_help(help)
}

#[derive(Clone, Copy)]
struct Name<'a> {
    text: &'a str,
    span: Span,
}

impl Name<'_> {
    /// The names of classes and states go into generated code.
    fn check_identifier(self, role: &str) -> Result<(), Diagnostic> {
        let is_word_byte = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        if self.text.starts_with(|first: char| first.is_ascii_alphabetic())
            && self.text.bytes().all(is_word_byte)
        {
            return Ok(());
        }
        let message = format!("`{}` cannot be the name of {role}", self.text);
        let help = "begin with a letter, and go on with letters, digits and `_`, all from ASCII";
        Err(Diagnostic::error(self.span, message).with_help(help))
    }
}

/// A cursor on one line.
struct Line<'a> {
    /// The file up to the end of the line, so that positions are offsets in the file.
    text: &'a str,
    position: usize,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    text.split('\n').scan(0, |start, line| {
        let position = *start;
        *start += line.len() + 1;
        let end = position + line.strip_suffix('\r').unwrap_or(line).len();
        Some(Line { text: &text[..end], position })
    })
}

/// Letters beyond ASCII count, so that a name with one is refused as a whole.
fn is_in_name(character: char) -> bool {
    let is_name_ascii = character.is_ascii() && is_name_byte(character as u8);
    is_name_ascii || (character.is_alphanumeric() && lookalike(character).is_none())
}

impl<'a> Line<'a> {
    /// What is left, without the blanks before it.
    fn rest(&self) -> Span {
        let length = self.text[self.position..].trim_start().len();
        Span::new(self.text.len() - length, self.text.len())
    }

    fn at(&self, text: &str) -> bool {
        self.text[self.rest().start..].starts_with(text)
    }

    fn at_end(&self) -> bool {
        self.rest().start == self.text.len() || self.at("#")
    }

    /// Whether the name just read begins the header of a state.
    fn at_header(&self) -> bool {
        let after_name = self.text[..self.position].ends_with(is_in_name);
        after_name && (self.at("(") || (self.at(":") && !self.at(":=") && !self.at("::=")))
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.position = self.rest().start + text.len();
        }
        found
    }

    /// Takes a name, which is empty if none stands here.
    fn name(&mut self) -> Name<'a> {
        let start = self.rest().start;
        self.position = self.text.len() - self.text[start..].trim_start_matches(is_in_name).len();
        Name { text: &self.text[start..self.position], span: Span::new(start, self.position) }
    }
}
