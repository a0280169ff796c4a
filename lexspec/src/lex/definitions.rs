//! The first section of a Lex file: definitions, scanner states, options and C, up to `%%`.

use foldhash::HashMap;

use super::cursor::{Cursor, append_code};
use super::file::Code;
use super::options::Options;
use super::{code, paste, slips};
use crate::diagnostic::{Diagnostic, Span};
use crate::pattern::PatternParser;
use crate::spec::{ScannerState, ScannerStateId};

/// What the first section declares. The definitions of patterns go straight to the parser.
#[derive(Default)]
pub(super) struct Definitions {
    pub(super) options: Options,
    pub(super) top: Vec<Code>,
    pub(super) code: Vec<Code>,
    pub(super) states: Vec<ScannerState>,
    pub(super) state_ids: HashMap<String, ScannerStateId>,
    /// The states in which the rules hold that name none.
    pub(super) inclusive_states: Vec<ScannerStateId>,
}

/// Reads up to and including the first `%%`. A fault that leaves the next line readable goes to
/// `findings`; any other ends the reading.
pub(super) fn read(
    cursor: &mut Cursor,
    parser: &mut PatternParser,
    options: Options,
    findings: &mut Vec<Diagnostic>,
) -> Result<Definitions, Diagnostic> {
    let definitions = Definitions { options, ..Definitions::default() };
    let mut reader = Reader { cursor, parser, findings, definitions };
    reader.declare_state("INITIAL".to_owned(), Span::default(), true);
    while !reader.cursor.at("%%") {
        if reader.cursor.at_end() {
            return Err(slips::no_separator(reader.cursor));
        }
        reader.line()?;
    }
    // No line declares the initial state, but its rules begin here.
    reader.definitions.states[0].span = reader.cursor.ahead(2);
    reader.findings.extend(slips::eat_delimiter(reader.cursor));
    reader.cursor.next_line();
    Ok(reader.definitions)
}

struct Reader<'r, 'a, 'p> {
    cursor: &'r mut Cursor<'a>,
    parser: &'r mut PatternParser<'p>,
    findings: &'r mut Vec<Diagnostic>,
    definitions: Definitions,
}

impl Reader<'_, '_, '_> {
    /// line: blank | indented C | comment | `%{` C `%}` | `%` directive | name pattern
    fn line(&mut self) -> Result<(), Diagnostic> {
        slips::check_delimiter(self.cursor)?;
        if self.cursor.at(" ") || self.cursor.at("\t") || self.cursor.at("/*") {
            self.findings.extend(slips::indented_declaration(self.cursor));
            append_code(&mut self.definitions.code, code::take_line(self.cursor)?);
            return Ok(());
        }
        if self.cursor.at("%{") {
            self.code_block()?;
        } else if self.cursor.at("%") {
            self.directive()?;
        } else if !self.cursor.at_blank_line() && !self.cursor.at("#line") {
            self.definition()?;
        }
        self.cursor.next_line();
        Ok(())
    }

    fn code_block(&mut self) -> Result<(), Diagnostic> {
        let closing = self.cursor.later_lines().find(|line| line.at("%}"));
        let closing = closing.ok_or_else(|| slips::open_code_block(self.cursor))?;
        self.findings.extend(slips::eat_delimiter(self.cursor));
        self.definitions.code.push(self.cursor.advance_to(closing.offset()));
        Ok(())
    }

    fn directive(&mut self) -> Result<(), Diagnostic> {
        let start = self.cursor.offset();
        self.cursor.eat("%");
        let word = self.cursor.eat_while(|byte| byte.is_ascii_alphabetic());
        let place = Span::new(start, word.end);
        let outcome = match self.cursor.text(word).to_ascii_lowercase().as_slice() {
            b"top" => return self.top_block(place),
            b"option" | b"options" => {
                self.each_item(|reader| reader.definitions.options.read_one(reader.cursor))
            }
            [b's', ..] => self.each_item(|reader| reader.state(true)),
            [b'x', ..] => self.each_item(|reader| reader.state(false)),
            word @ (b"array" | b"pointer") => {
                self.definitions.options.text_is_array = word == b"array";
                Ok(())
            }
            // The sizes of the tables of old Lex, and its choice of language.
            [b'a' | b'c' | b'e' | b'k' | b'n' | b'o' | b'p' | b'r'] => Ok(()),
            _ => Err(slips::unknown_directive(self.cursor, place)),
        };
        self.findings.extend(outcome.err());
        Ok(())
    }

    fn top_block(&mut self, directive: Span) -> Result<(), Diagnostic> {
        self.cursor.eat_blanks();
        if !self.cursor.at("{") {
            return Err(Diagnostic::error(directive, "`%top` needs a `{` on its line"));
        }
        let mut block = code::take_balanced(self.cursor, "the `%top` block")?;
        let braces = code::symbols(self.cursor.source, block.span)
            .filter(|&(_, symbol)| symbol == code::Symbol::Mark(b'}'));
        let closing = braces.last().map_or(block.span.end, |(offset, _)| offset);
        block.span = Span::new(block.span.start + 1, closing);
        self.definitions.top.push(block);
        Ok(())
    }

    /// Reads items, set off by blanks, up to the end of the line or a comment.
    fn each_item(
        &mut self,
        item: impl Fn(&mut Self) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        loop {
            self.cursor.eat_while(|byte| byte.is_ascii_whitespace() && byte != b'\n');
            if self.cursor.at_line_end() || self.cursor.at_comment() {
                return Ok(());
            }
            item(self)?;
        }
    }

    fn state(&mut self, is_inclusive: bool) -> Result<(), Diagnostic> {
        let span = self.cursor.eat_name().ok_or_else(|| {
            Diagnostic::error(self.cursor.ahead(1), "the name of a start condition must stand here")
                .with_help("set the names apart by blanks, as in `%x COMMENT STRING`")
        })?;
        let name = String::from_utf8_lossy(self.cursor.text(span)).into_owned();
        if self.definitions.state_ids.contains_key(&name) {
            let message = format!("the start condition `{name}` is already declared");
            self.findings.push(Diagnostic::warning(span, message).with_help("remove it here"));
        } else {
            self.declare_state(name, span, is_inclusive);
        }
        Ok(())
    }

    fn declare_state(&mut self, name: String, span: Span, is_inclusive: bool) {
        let definitions = &mut self.definitions;
        let id = ScannerStateId::new(definitions.states.len());
        definitions.inclusive_states.extend(is_inclusive.then_some(id));
        definitions.state_ids.insert(name.clone(), id);
        definitions.states.push(ScannerState {
            name,
            span,
            is_final: true,
            entered_by_code: false,
        });
    }

    fn definition(&mut self) -> Result<(), Diagnostic> {
        let line = self.cursor.clone();
        let name = self.cursor.eat_name().ok_or_else(|| slips::not_a_definition(&line))?;
        self.cursor.eat_blanks();
        if let Some(warning) = slips::check_named_line(&line)? {
            self.findings.push(warning);
            return Ok(());
        }
        self.findings.extend(paste::pasted_operator(self.cursor));
        let body = without_comment(self.cursor);
        let outcome = slips::check_definition(self.cursor, name, body)
            .and_then(|()| self.parser.define(name, body));
        self.findings.extend(outcome.err());
        Ok(())
    }
}

/// The rest of the line, up to a final comment that a blank sets off.
fn without_comment(cursor: &Cursor) -> Span {
    let line = cursor.rest_of_line();
    let text = cursor.text(line);
    let comment = text.windows(3).rposition(|three| three == b" /*" || three == b"\t/*");
    match comment {
        Some(length) if text.ends_with(b"*/") => {
            cursor.ahead(text[..length].trim_ascii_end().len())
        }
        _ => line,
    }
}
