//! Lines that start with `#`: pragmas, `#include`, and the rest of C's preprocessor, which is refused.

use crate::diagnostics::{Code, Diagnostic, Diagnostics, pasted, spelling};
use crate::source::Span;

const STANDARD_HEADERS: [&str; 29] = [
    "stdio.h",
    "stdlib.h",
    "stdbool.h",
    "string.h",
    "math.h",
    "assert.h",
    "complex.h",
    "ctype.h",
    "errno.h",
    "fenv.h",
    "float.h",
    "inttypes.h",
    "iso646.h",
    "limits.h",
    "locale.h",
    "setjmp.h",
    "signal.h",
    "stdalign.h",
    "stdarg.h",
    "stdatomic.h",
    "stddef.h",
    "stdint.h",
    "stdnoreturn.h",
    "tgmath.h",
    "threads.h",
    "time.h",
    "uchar.h",
    "wchar.h",
    "wctype.h",
];

/// A request to the compiler that stands in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pragma {
    Optimize(bool),
    Registers(u32),
}

/// What the directives so far have said.
#[derive(Default)]
pub(super) struct Directives {
    pub(super) pragmas: Vec<(Pragma, Span)>,
    /// How many `#if`s are open.
    open_conditions: usize,
    /// The value of `open_conditions` at the `#if 0` or `#else` whose text is being passed over.
    /// Reading it would add false errors to the true one.
    passing_over: Option<usize>,
    /// Whether it is an `#if 0`, so that the next branch is read.
    awaits_branch: bool,
}

impl Directives {
    #[inline]
    pub(super) fn is_passing_over(&self) -> bool {
        self.passing_over.is_some()
    }

    /// Takes in one directive. If it defines a macro, returns the macro's name.
    pub(super) fn read<'a>(
        &mut self,
        line: &'a str,
        span: Span,
        report: &mut Diagnostics,
    ) -> Option<&'a str> {
        let span = span.part(0, line.trim_end().len());
        let (directive, rest) = first_word(&line[1..]);
        match directive {
            "" if rest.is_empty() => {}
            "pragma" => match pragma(rest, span) {
                Ok(pragma) => self.pragmas.push((pragma, span)),
                Err(diagnostic) => report.push(*diagnostic),
            },
            "include" => {
                if let Some(error) = include(rest, span) {
                    report.push(pasted::first_in(line, span).unwrap_or(error));
                }
            }
            "define" | "undef" => {
                let (name, body) = first_word(rest);
                report.push(macro_refusal(name, body, span));
                return Some(name);
            }
            "if" | "ifdef" | "ifndef" | "elif" | "else" | "endif" => {
                self.follow_condition(directive, rest);
                report.push(
                    Diagnostic::outside(Code::Preprocessor, span, "conditional compilation")
                        .label("there is no preprocessor")
                        .help("keep the branch that you want, or use an `if` statement"),
                );
            }
            "error" | "warning" | "line" => report.push(
                Diagnostic::outside(Code::Preprocessor, span, &format!("`#{directive}`"))
                    .label("there is no preprocessor")
                    .help("remove the line"),
            ),
            _ => report.push(unknown(directive, span)),
        }
        None
    }

    fn follow_condition(&mut self, directive: &str, condition: &str) {
        match directive {
            "if" if condition == "0" && !self.is_passing_over() => {
                self.open_conditions += 1;
                (self.passing_over, self.awaits_branch) = (Some(self.open_conditions), true);
            }
            "elif" | "else" | "endif"
                if self.awaits_branch && self.passing_over == Some(self.open_conditions) =>
            {
                (self.passing_over, self.awaits_branch) = (None, false);
                self.open_conditions -= usize::from(directive == "endif");
            }
            "elif" | "else" if self.open_conditions > 0 => {
                self.passing_over.get_or_insert(self.open_conditions);
            }
            "elif" | "else" => {}
            "endif" => {
                self.passing_over.take_if(|level| *level == self.open_conditions);
                self.open_conditions = self.open_conditions.saturating_sub(1);
            }
            _ => self.open_conditions += 1,
        }
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    (&text[..end], text[end..].trim_start())
}

/// `minic optimize(1)` or `minic registers(4)`
fn pragma(text: &str, span: Span) -> Result<Pragma, Box<Diagnostic>> {
    let (owner, rest) = first_word(text);
    let (setting, rest) = first_word(rest);
    let argument = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let number = argument.and_then(|argument| argument.trim().parse::<u32>().ok());
    let wrong = |help: &str| {
        Diagnostic::new(
            Code::BadDirective,
            span,
            format!("the pragma `{setting}` has a wrong argument"),
        )
        .label("in this pragma")
        .help(help)
    };
    let diagnostic = match (owner, setting, number) {
        ("minic", "optimize", Some(level @ (0 | 1))) => return Ok(Pragma::Optimize(level == 1)),
        ("minic", "registers", Some(count @ 3..)) => return Ok(Pragma::Registers(count)),
        ("minic", "optimize", _) => wrong("write `optimize(0)` or `optimize(1)`"),
        ("minic", "registers", _) => wrong("write a number of at least 3, as in `registers(4)`"),
        _ => Diagnostic::new(Code::UnknownPragma, span, format!("unknown pragma `{text}`"))
            .label("this is ignored")
            .help("the pragmas are `#pragma minic optimize(1)` and `#pragma minic registers(4)`"),
    };
    Err(diagnostic.into())
}

fn include(text: &str, span: Span) -> Option<Diagnostic> {
    let between = |open: char, close: char| text.strip_prefix(open)?.strip_suffix(close);
    let Some(header) = between('<', '>').or_else(|| between('"', '"')) else {
        let message = "`#include` needs a header's name between `<` and `>`";
        let diagnostic =
            Diagnostic::new(Code::BadDirective, span, message).label("in this directive");
        return Some(diagnostic.help("write it as in `#include <stdio.h>`, with nothing after it"));
    };
    if STANDARD_HEADERS.contains(&header) {
        return None;
    }
    let with_ending = format!("{header}.h");
    let exact = STANDARD_HEADERS.into_iter().find(|&known| known == with_ending);
    let help = match exact.or_else(|| spelling::closest(header, STANDARD_HEADERS)) {
        None if header == "iostream" => String::from("this is C++: write `<stdio.h>`"),
        Some(meant) => format!("did you mean `<{meant}>`?"),
        None => String::from("a program is one file: copy what it needs into it"),
    };
    let feature = format!("including `{header}`");
    Some(
        Diagnostic::outside(Code::Preprocessor, span, &feature)
            .label("this is no standard header")
            .help(help),
    )
}

fn macro_refusal(name: &str, body: &str, span: Span) -> Diagnostic {
    let help = if body.parse::<i32>().is_ok() {
        format!("write `const int {name} = {body};`")
    } else if body.parse::<f64>().is_ok() {
        format!("write `const double {name} = {body};`")
    } else {
        String::from("write a `const` variable or a function")
    };
    Diagnostic::new(Code::Preprocessor, span, "macros are outside the language")
        .label("`#define` needs a preprocessor, and there is none")
        .help(help)
}

fn unknown(directive: &str, span: Span) -> Diagnostic {
    let help = match spelling::closest(directive, ["include", "pragma"]) {
        Some(meant) => format!("did you mean `#{meant}`?"),
        None => String::from("if this is a comment, start it with `//`"),
    };
    Diagnostic::new(Code::BadDirective, span, format!("unknown directive `#{directive}`"))
        .label("the directives are `#include` and `#pragma`")
        .help(help)
}
