//! The slips that beginners make in Lex files: how to tell each, and what to say.
//!
//! Lex copies whatever it does not understand into the scanner, so most of these would otherwise
//! come back as errors of the C compiler, far from their cause. An error here needs text that no
//! working program could hold.

use super::code::{Symbol, joined_symbols, symbols};
use super::cursor::Cursor;
use super::file::Code;
use crate::diagnostic::{Diagnostic, Span};
use crate::pattern::PatternParser;

const UNINDENT_RULE: &str = "remove the blanks before it: a pattern begins in the first column";

/// The delimiter that the line holds if its blanks are ignored, and its place.
fn loose_delimiter(line: &Cursor) -> Option<(&'static str, Span)> {
    let mut cursor = line.clone();
    cursor.eat_blanks();
    let place = cursor.rest_of_line();
    let marks = || cursor.text(place).iter().copied().filter(|byte| !byte.is_ascii_whitespace());
    let spellings = [("%%", "%%"), ("%{", "%{"), ("{%", "%{"), ("%}", "%}"), ("}%", "%}")];
    let (_, delimiter) =
        spellings.into_iter().find(|(spelling, _)| marks().eq(spelling.bytes()))?;
    Some((delimiter, place))
}

fn misspelt_delimiter(line: &Cursor, delimiter: &str, place: Span) -> Diagnostic {
    let written = String::from_utf8_lossy(line.text(place));
    let message = if written == delimiter {
        format!("`{delimiter}` is indented, so it is taken for C")
    } else if written.len() > delimiter.len() {
        format!("`{written}` has a blank inside, so it is not `{delimiter}`")
    } else {
        format!("`{written}` is `{delimiter}` the wrong way round")
    };
    Diagnostic::error(place, message)
        .with_help(format!("write `{delimiter}`, at the very start of the line"))
}

/// Fails on a line of the first section that is meant as `%%`, `%{` or `%}` and is none.
pub(super) fn check_delimiter(line: &Cursor) -> Result<(), Diagnostic> {
    match loose_delimiter(line) {
        Some(("%}", place)) => Err(stray_block_end(place)),
        Some((delimiter, place)) if !line.at(delimiter) => {
            Err(misspelt_delimiter(line, delimiter, place))
        }
        _ if line.at("% {") => Err(misspelt_delimiter(line, "%{", line.ahead(3))),
        _ if line.text(line.rest_of_line()) == b"%" => {
            Err(Diagnostic::error(line.ahead(1), "this `%` stands alone")
                .with_help("write `%%`, `%{` or `%}`, with both characters on one line"))
        }
        _ => Ok(()),
    }
}

/// Passes the `%%` or `%{` at the cursor. flex ignores the rest of that line, so any text there
/// but a comment is passed too, with a warning.
pub(super) fn eat_delimiter(cursor: &mut Cursor) -> Option<Diagnostic> {
    let delimiter = cursor.advance_to(cursor.offset() + 2).span;
    cursor.eat_blanks();
    let text = cursor.rest_of_line();
    joined_symbols(cursor.source, text).find(|&symbol| symbol != Symbol::OpenComment)?;
    cursor.advance_to(text.end);
    let delimiter = String::from_utf8_lossy(cursor.text(delimiter));
    let message = format!("the text after `{delimiter}` on its line is ignored");
    Some(Diagnostic::warning(text, message).with_help("move it to the next line, or remove it"))
}

fn stray_block_end(place: Span) -> Diagnostic {
    Diagnostic::error(place, "this `%}` has no `%{` before it")
        .with_help("put a line `%{` before the C code")
}

/// The error for the `%{` at `opening`, which no `%}` closes.
pub(super) fn open_code_block(opening: &Cursor) -> Diagnostic {
    let lines = || opening.later_lines().take_while(|line| !line.at("%%"));
    if let Some(("%}", place)) = lines().filter_map(|line| loose_delimiter(&line)).next() {
        return misspelt_delimiter(opening, "%}", place)
            .with_label(opening.ahead(2), "this block is still open");
    }
    let mut ends = std::iter::once(opening.clone()).chain(lines()).map(|line| line.rest_of_line());
    let error = match ends.find(|&line| opening.text(line).ends_with(b"%}")) {
        Some(line) => {
            let message = "this `%}` does not begin its line, so it is taken for C";
            Diagnostic::error(Span::new(line.end - 2, line.end), message)
        }
        None => Diagnostic::error(opening.ahead(2), "this `%{` is never closed"),
    };
    error.with_help("end the C code with `%}` at the start of a line of its own")
}

/// The error for a file that ends in its first section.
pub(super) fn no_separator(end: &Cursor) -> Diagnostic {
    let last = end.source.trim_ascii_end().len();
    Diagnostic::error(
        Span::new(last.saturating_sub(1), last),
        "the file has no `%%` line, so it has no rules",
    )
    .with_help("a Lex file is: definitions, a line `%%`, then the rules")
}

fn rule_before_separator(line: &Cursor) -> Diagnostic {
    Diagnostic::error(
        line.rest_of_line(),
        "this looks like a rule, but no `%%` line comes before it",
    )
    .with_help("put a line `%%` between the definitions and the rules")
}

fn code_outside_block(line: &Cursor, report: fn(Span, &'static str) -> Diagnostic) -> Diagnostic {
    report(line.rest_of_line(), "this line of C stands outside `%{` and `%}`")
        .with_help("put a line `%{` before the C code and a line `%}` after it")
}

/// For a line of the first section that begins with a name: fails on a rule, and warns of C,
/// which flex takes for a definition that nothing uses.
pub(super) fn check_named_line(line: &Cursor) -> Result<Option<Diagnostic>, Diagnostic> {
    let symbols: Vec<_> = joined_symbols(line.source, line.rest_of_line()).collect();
    let c_words = "FILE char double extern float int long static typedef unsigned void";
    match symbols[..] {
        _ if has_action(line) => Err(rule_before_separator(line)),
        [Symbol::Word(first), Symbol::Word(_) | Symbol::Mark(b'*'), .., Symbol::Mark(b';')]
            if c_words.split(' ').any(|word| word == first) =>
        {
            let warning = code_outside_block(line, Diagnostic::warning);
            Ok(Some(warning.with_note("the line does not reach the scanner")))
        }
        _ => Ok(None),
    }
}

/// The error for a line of the first section that begins with no name.
pub(super) fn not_a_definition(line: &Cursor) -> Diagnostic {
    let place = line.rest_of_line();
    if line.at("#") {
        code_outside_block(line, Diagnostic::error)
    } else if line.at("//") {
        Diagnostic::error(place, "a `//` comment cannot begin a line here")
            .with_help("indent it, or write `/* … */`")
    } else if begins_like_rule(line) || has_action(line) {
        rule_before_separator(line)
    } else {
        Diagnostic::error(place, "this line is no definition, and no `%%` line comes before it")
            .with_help(
                "begin a definition with a name, put C between `%{` and `%}`, and rules after `%%`",
            )
    }
}

pub(super) fn unknown_directive(cursor: &Cursor, place: Span) -> Diagnostic {
    let directive = String::from_utf8_lossy(cursor.text(place));
    if directive == "%" && cursor.clone().eat_blanks() {
        return Diagnostic::error(place, "a blank follows this `%`, so it begins no directive")
            .with_help("remove the blank, as in `%option noyywrap`");
    }
    Diagnostic::error(place, format!("`{directive}` is not a directive of Lex"))
        .with_note("the directives are `%option`, `%s`, `%x`, `%top`, `%array` and `%pointer`; `%%` ends the section")
}

/// Fails on a definition that cannot be what its author meant.
pub(super) fn check_definition(cursor: &Cursor, name: Span, body: Span) -> Result<(), Diagnostic> {
    let text = cursor.text(body);
    if text.is_empty() {
        Err(Diagnostic::error(name, "this definition has a name but no pattern")
            .with_help("write the pattern on the same line, as in `DIGIT [0-9]`"))
    } else if text.starts_with(b"= ") {
        Err(Diagnostic::error(cursor.ahead(1), "a definition in a Lex file has no `=`")
            .with_help("set the name and the pattern apart by blanks alone, as in `DIGIT [0-9]`"))
    } else {
        Ok(())
    }
}

/// An error if the indented line of the first section is a directive or a definition.
pub(super) fn indented_declaration(line: &Cursor) -> Option<Diagnostic> {
    let mut cursor = line.clone();
    cursor.eat_blanks();
    let place = cursor.rest_of_line();
    let kind = if ["%option ", "%x ", "%s "].iter().any(|directive| cursor.at(directive)) {
        "directive"
    } else {
        let has_class = cursor.eat_name().is_some() && cursor.eat_blanks() && cursor.at("[");
        let text = cursor.text(place);
        let has_range = [b"0-9", b"a-z", b"A-Z"]
            .iter()
            .any(|range| text.windows(3).any(|three| three == *range));
        (has_class && has_range && !text.contains(&b';')).then_some("definition")?
    };
    let message = format!("this {kind} is indented, so it is taken for C");
    Some(Diagnostic::error(place, message).with_help("remove the blanks before it"))
}

/// Whether the line is a word, blanks, and something that only an action looks like.
fn has_action(line: &Cursor) -> bool {
    let mut cursor = line.clone();
    cursor.eat_while(|byte| !byte.is_ascii_whitespace());
    cursor.eat_blanks();
    let action: Vec<_> = joined_symbols(cursor.source, cursor.rest_of_line()).collect();
    match action.as_slice() {
        [Symbol::Mark(b'{'), ..] => !cursor.at_reference(),
        [
            Symbol::Word("return" | "ECHO" | "BEGIN" | "REJECT" | "printf"),
            ..,
            Symbol::Mark(b';'),
        ] => true,
        [Symbol::Word(_), Symbol::Mark(b'('), Symbol::Literal, .., Symbol::Mark(b';')] => true,
        [Symbol::Word(_), Symbol::Mark(b'+'), Symbol::Mark(b'+'), Symbol::Mark(b';')] => true,
        _ => false,
    }
}

/// Whether a line that stands where a statement of C could begin is a rule instead.
pub(super) fn is_rule_among_code(text: &Cursor) -> bool {
    let first = text.text(text.clone().eat_while(|byte| !byte.is_ascii_whitespace()));
    let is_one_of = |words: &str| words.split(' ').any(|word| word.as_bytes() == first);
    let begins_as_one_of =
        |words: &str| words.split(' ').any(|word| first.starts_with(word.as_bytes()));
    let can_precede_statement = is_one_of("else do try struct union enum { }")
        || begins_as_one_of("if( for( while( switch( #")
        || first.last().is_some_and(|last| b":;){".contains(last));
    let is_pattern_only = first.first().is_some_and(u8::is_ascii_digit) || text.at("^");
    !text.at_comment()
        && (begins_like_rule(text) || is_pattern_only || has_action(text) && !can_precede_statement)
}

pub(super) fn indented_first_rule(text: &Cursor) -> Diagnostic {
    Diagnostic::error(text.rest_of_line(), "this rule is indented, so it is taken for C")
        .with_help(UNINDENT_RULE)
}

/// A warning if a file without rules has indented C where they would stand. A rule such as
/// `abc ;` is also a statement, so only the lack of any other gives it away.
pub(super) fn only_indented_rules(source: &[u8], prologue: &[Code]) -> Option<Diagnostic> {
    let indented = prologue.iter().filter(|code| source[..code.span.start].ends_with(b"\n"));
    let mut symbols = indented.flat_map(|code| symbols(source, code.span));
    let (start, _) = symbols.find(|&(_, symbol)| symbol != Symbol::Newline)?;
    let message = "the file has no rules: this line is indented, so it is taken for C";
    Some(Diagnostic::warning(Span::new(start, start + 1), message).with_help(UNINDENT_RULE))
}

pub(super) fn indented_later_rule(text: &Cursor) -> Diagnostic {
    Diagnostic::warning(text.rest_of_line(), "this rule is indented")
        .with_note("it is read as a rule, as flex does; POSIX Lex takes an indented line for C")
        .with_help("remove the blanks before a rule; put an action of several lines in braces")
}

/// Fails on a line of the second section that would be misread as a rule.
pub(super) fn check_rule_line(line: &Cursor) -> Result<(), Diagnostic> {
    let place = line.rest_of_line();
    if line.at_comment() {
        return Err(Diagnostic::error(
            line.ahead(2),
            "a comment cannot begin in the first column among the rules",
        )
        .with_help("indent a comment; put a pattern that begins with `/` in quotes"));
    }
    let symbols: Vec<_> = joined_symbols(line.source, place).take(3).collect();
    if let [Symbol::Word("int" | "void"), Symbol::Word("main" | "yywrap"), Symbol::Mark(b'(')]
    | [Symbol::Word("main" | "yywrap"), Symbol::Mark(b'('), Symbol::Mark(b')')] = symbols[..]
    {
        return Err(Diagnostic::error(
            place,
            "this function stands among the rules: the second `%%` is missing",
        )
        .with_help("put a line `%%` after the last rule"));
    }
    match loose_delimiter(line) {
        Some(("%%", place)) => Err(misspelt_delimiter(line, "%%", place)),
        Some(("%}", place)) => Err(stray_block_end(place)),
        // `% {` may also be the pattern `%` and the start of its action.
        Some(("%{", place)) if line.text(place) != b"%{" && ends_as_block(line) => {
            Err(misspelt_delimiter(line, "%{", place))
        }
        _ => Ok(()),
    }
}

fn ends_as_block(opening: &Cursor) -> bool {
    matches!(opening.later_lines().find_map(|line| loose_delimiter(&line)), Some(("%}", _)))
}

/// What to say of a `{` that follows a rule with no action. Alone on its line it opens a scope,
/// and flex accepts the file; so that is only a warning.
pub(super) fn action_on_next_line(brace: &Cursor) -> Result<Diagnostic, Diagnostic> {
    let message = "an action must begin on the line of its pattern";
    let help = "move the `{` up, behind the pattern and a blank";
    if joined_symbols(brace.source, brace.rest_of_line()).count() > 1 {
        return Err(Diagnostic::error(brace.ahead(1), message).with_help(help));
    }
    Ok(Diagnostic::warning(brace.ahead(1), message)
        .with_note("the rule above does nothing, and the lines in these braces are read as rules")
        .with_help(help))
}

/// A warning if the action `|` has more on its line, as in `if | else { … }`.
pub(super) fn text_after_bar(bar: &Cursor) -> Option<Diagnostic> {
    let line = bar.rest_of_line();
    joined_symbols(bar.source, line).skip(1).find(|&symbol| symbol != Symbol::OpenComment)?;
    Some(
        Diagnostic::warning(line, "the text after this `|` is ignored")
            .with_note("a blank ends the pattern, and `|` then means the action of the next rule")
            .with_help("write a choice without blanks, as in `if|else`"),
    )
}

/// A warning if the action begins as no C does, but as the rest of a pattern: `[a-z] [0-9]*`.
pub(super) fn pattern_as_action(action: &Cursor, parser: &PatternParser) -> Option<Diagnostic> {
    let mut ahead = action.clone();
    ahead.eat_while(|byte| byte == b'(');
    let symbols: Vec<_> = joined_symbols(ahead.source, ahead.rest_of_line()).take(3).collect();
    let is_pattern = match symbols[..] {
        [Symbol::Mark(b'{'), Symbol::Word(name), Symbol::Mark(b'}')] => parser.defines(name),
        // An attribute, and the lambdas of C++.
        [Symbol::Mark(b'['), Symbol::Mark(b'[' | b']' | b'&' | b'='), ..] => false,
        [Symbol::Mark(b'[' | b'\\' | b'?' | b'/' | b'$' | b'.'), ..] => true,
        [Symbol::Mark(b'+' | b'*')]
        | [
            Symbol::Mark(b'+' | b'*'),
            Symbol::Mark(b'{' | b';' | b'[') | Symbol::Word("return"),
            ..,
        ]
        | [Symbol::Literal, Symbol::Mark(b'{') | Symbol::Word(_), ..] => true,
        _ => false,
    };
    is_pattern.then(|| {
        Diagnostic::warning(
            action.ahead(1),
            "a blank has ended the pattern, so this is taken for C",
        )
        .with_help("remove the blanks from the pattern, or write `\" \"` to match one")
    })
}

/// Fails on `{ name }`, whose brace would be taken to open a scope.
pub(super) fn check_padded_name(brace: &Cursor, parser: &PatternParser) -> Result<(), Diagnostic> {
    let symbols: Vec<_> = symbols(brace.source, brace.rest_of_line()).take(3).collect();
    match symbols[..] {
        [_, (_, Symbol::Word(name)), (end, Symbol::Mark(b'}'))] if parser.defines(name) => {
            let message = "a blank in these braces ends the pattern";
            Err(Diagnostic::error(Span::new(brace.offset(), end + 1), message)
                .with_help(format!("write `{{{name}}}`")))
        }
        _ => Ok(()),
    }
}

pub(super) fn stray_brace(brace: &Cursor) -> Diagnostic {
    Diagnostic::error(brace.ahead(1), "this `}` closes nothing")
        .with_help("remove it; to match the character, write `\"}\"`")
}

pub(super) fn bad_state_list(opening: &Cursor) -> Diagnostic {
    Diagnostic::error(
        opening.ahead(1),
        "a `<` at the start of a rule begins a list of start conditions",
    )
    .with_help("write the list as `<A,B>`; to match the character, write `\"<\"`")
}

pub(super) fn detached_states(after_states: &Cursor) -> Diagnostic {
    let closing = Span::new(after_states.offset() - 1, after_states.offset());
    Diagnostic::error(closing, "a pattern or a `{` must follow the start conditions directly")
        .with_help("leave no blank after the `>`")
}

pub(super) fn undeclared_state(place: Span, name: &str) -> Diagnostic {
    let help = match name {
        "EOF" => "the end of the file is written `<<EOF>>`".to_owned(),
        _ => format!("declare it in the first section, with `%x {name}` or `%s {name}`"),
    };
    Diagnostic::error(place, format!("the start condition `{name}` is not declared"))
        .with_help(help)
}

/// Whether the line begins as many patterns do, and no statement of C.
pub(super) fn begins_like_rule(line: &Cursor) -> bool {
    line.at_reference() || ["\"", "[", "\\", "<", "."].iter().any(|start| line.at(start))
}

/// A warning if `code` defines `yywrap` with an empty body, as many course notes do.
pub(super) fn empty_yywrap(source: &[u8], code: Span) -> Option<Diagnostic> {
    let mut names = symbols(source, code).filter(|&(_, symbol)| symbol == Symbol::Word("yywrap"));
    let (start, _) = names.find(|&(start, _)| {
        let rest = joined_symbols(source, Span::new(start, code.end)).skip(1);
        rest.filter(|&symbol| symbol != Symbol::Word("void")).take(4).eq(b"(){}".map(Symbol::Mark))
    })?;
    let place = Span::new(start, start + "yywrap".len());
    Some(
        Diagnostic::warning(place, "this `yywrap` returns no value")
            .with_note("it is taken to return 1; with flex, the scanner ends only by luck")
            .with_help("put `return 1;` into it, or replace it by `%option noyywrap`"),
    )
}
