//! The options of a Lex file: the words of `%option` lines in, [`Options`] out.

use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Span, closest};

/// What the options ask of the scanner. The default is a file with none.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `case-insensitive`.
    pub ignores_case: bool,
    /// `posix-compat`: `ab{2}` is `abab`.
    pub repeats_as_posix: bool,
    /// `yylineno`.
    pub counts_lines: bool,
    /// `main`.
    pub defines_main: bool,
    /// `stack`.
    pub has_stack: bool,
    /// `array`.
    pub text_is_array: bool,
    /// `debug`.
    pub traces: bool,
    /// `always-interactive` or `never-interactive`. Without either, the file is asked.
    pub is_interactive: Option<bool>,
    /// `reject`, or code that uses `REJECT`.
    pub uses_reject: bool,
    /// `yymore`, or code that uses it.
    pub uses_more: bool,
    /// Whether code uses `YY_AT_BOL`.
    pub asks_line_start: bool,
    /// Whether code defines a `yywrap` that returns no value.
    pub has_empty_yywrap: bool,
    /// `stdout`.
    pub writes_to_stdout: bool,
    /// `prefix`, which replaces `yy` in all external names.
    pub prefix: Option<String>,
    /// `outfile`.
    pub output_file: Option<String>,
    /// `header-file`.
    pub header_file: Option<String>,
    /// Those of [`USUALLY_ON`] that are turned off.
    omitted: Vec<&'static str>,
    /// The options for which no C can be written, each with its place.
    pub unsupported: Vec<(&'static str, Span)>,
}

/// The options that hold until their `no` form turns them off.
const USUALLY_ON: [&str; 10] = [
    "default",
    "input",
    "line",
    "unistd",
    "unput",
    "warn",
    "yyalloc",
    "yyfree",
    "yyrealloc",
    "yywrap",
];

/// The options that ask for another interface.
const UNSUPPORTED: [&str; 7] = [
    "bison-bridge",
    "bison-locations",
    "c++",
    "reentrant",
    "tables-file",
    "tables-verify",
    "yyclass",
];

/// The options that tune flex's tables and reports, or drop functions that do no harm.
const WITHOUT_EFFECT: &str = "7bit 8bit align ansi-definitions ansi-prototypes backup batch ecs extra-type fast \
    full interactive meta-ecs perf-report read stdinit verbose yy_pop_state yy_push_state yy_scan_buffer \
    yy_scan_bytes yy_scan_string yy_top_state yyget_column yyget_debug yyget_extra yyget_in yyget_leng \
    yyget_lineno yyget_lloc yyget_lval yyget_out yyget_text yyset_column yyset_debug yyset_extra yyset_in \
    yyset_lineno yyset_lloc yyset_lval yyset_out";

impl Options {
    /// Whether an option that is usually on, such as `yywrap`, still is.
    pub fn keeps(&self, name: &str) -> bool {
        debug_assert!(USUALLY_ON.contains(&name));
        !self.omitted.contains(&name)
    }

    /// Applies one option as `%option` spells it, or says what is wrong with it.
    pub fn set(&mut self, word: &str, value: Option<&str>, place: Span) -> Result<(), String> {
        let lowered = word.to_ascii_lowercase();
        let name = lowered.trim_start_matches("no");
        let is_on = (lowered.len() - name.len()).is_multiple_of("nono".len());
        if let Some(&name) = UNSUPPORTED.iter().find(|&&known| known == name) {
            self.unsupported.retain(|&(earlier, _)| earlier != name);
            self.unsupported.extend(is_on.then_some((name, place)));
            return Ok(());
        }
        let text_option = match name {
            "prefix" => &mut self.prefix,
            "outfile" => &mut self.output_file,
            "header-file" | "header" => &mut self.header_file,
            _ if WITHOUT_EFFECT.split(' ').any(|known| known == name) => return Ok(()),
            _ if !self.switch(name, is_on) => return Err(no_such_option(word, name)),
            _ if value.is_some() => return Err(format!("the option `{word}` takes no value")),
            _ => return Ok(()),
        };
        let value = value.filter(|value| !value.is_empty());
        let value = value
            .ok_or_else(|| format!("the option `{word}` needs a value, as in `{word}=\"name\"`"))?;
        if name == "prefix" && !is_c_name(value) {
            return Err(format!("the prefix `{value}` cannot begin a name in C"));
        }
        *text_option = Some(value.to_owned());
        Ok(())
    }

    /// Turns the option `name` on or off, and tells whether there is one.
    fn switch(&mut self, name: &str, is_on: bool) -> bool {
        match name {
            "case-insensitive" | "caseless" => self.ignores_case = is_on,
            "case-sensitive" | "caseful" => self.ignores_case = !is_on,
            "posix-compat" | "posix" => self.repeats_as_posix = is_on,
            "yylineno" => self.counts_lines = is_on,
            "stack" => self.has_stack = is_on,
            "array" => self.text_is_array = is_on,
            "pointer" => self.text_is_array = !is_on,
            "debug" => self.traces = is_on,
            "always-interactive" => self.is_interactive = is_on.then_some(true),
            "never-interactive" => self.is_interactive = is_on.then_some(false),
            "reject" => self.uses_reject = is_on,
            "yymore" => self.uses_more = is_on,
            "stdout" => self.writes_to_stdout = is_on,
            "lex-compat" => {
                (self.repeats_as_posix, self.counts_lines, self.text_is_array) =
                    (is_on, is_on, is_on)
            }
            "main" => {
                self.defines_main = is_on;
                self.omitted.extend(is_on.then_some("yywrap"));
            }
            _ => {
                let Some(&name) = USUALLY_ON.iter().find(|&&known| known == name) else {
                    return false;
                };
                self.omitted.retain(|&earlier| earlier != name);
                self.omitted.extend((!is_on).then_some(name));
            }
        }
        true
    }

    /// Reads the next option of a `%option` line.
    pub(super) fn read_one(&mut self, cursor: &mut Cursor) -> Result<(), Diagnostic> {
        let word = cursor.eat_while(|byte| !byte.is_ascii_whitespace() && byte != b'=');
        cursor.eat_blanks();
        let value = if cursor.eat("=") { Some(read_value(cursor)?) } else { None };
        self.set(&String::from_utf8_lossy(cursor.text(word)), value, word)
            .map_err(|message| Diagnostic::error(word, message))
    }
}

/// The message for `word`, which is `name` after any number of `no`.
fn no_such_option(word: &str, name: &str) -> String {
    let common =
        ["case-insensitive", "header-file", "main", "outfile", "prefix", "stack", "yylineno"];
    let negation = &word[..word.len() - name.len()];
    match closest(name, [&USUALLY_ON[..], &common].concat().into_iter()) {
        Some(known) => format!("there is no option `{word}`; did you mean `{negation}{known}`?"),
        None => format!("there is no option `{word}`"),
    }
}

fn read_value<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, Diagnostic> {
    cursor.eat_blanks();
    let place = cursor.rest_of_line();
    let is_opened = cursor.eat("\"");
    let value = cursor.eat_while(|byte| byte != b'"' && byte != b'\n');
    if !(is_opened && cursor.eat("\"")) {
        return Err(Diagnostic::error(place, "the value of an option stands in double quotes"));
    }
    str::from_utf8(cursor.text(value))
        .map_err(|_| Diagnostic::error(value, "the value of an option must be UTF-8"))
}

fn is_c_name(text: &str) -> bool {
    !text.starts_with(|first: char| first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
