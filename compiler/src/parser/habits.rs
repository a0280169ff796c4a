//! What students bring along from other languages, or from mathematics: `and`, `then`, `[1, 2]`.
//!
//! Each is recognized only where the program is wrong anyway, and gets advice in its own terms.

use super::{Parsed, Parser};
use crate::diagnostics::{Code, Diagnostic};
use crate::screener::Kind;

const NO_COMMENT: &str = "no comment is open here: comments don't nest";

impl Parser<'_> {
    /// What to write instead, if the unexpected symbol and its neighbours show a known habit.
    pub(super) fn advice_on_habit(&mut self) -> Option<&'static str> {
        let text = self.cursor.text;
        let [previous, current, next] =
            [self.cursor.previous(), self.cursor.span(), self.cursor.ahead(1).span];
        let is_glued = previous.end == current.start;
        let is_number = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
        Some(match (previous.text(text), current.text(text), next.text(text)) {
            (_, "and" | "AND", _) => "write `&&` for \"and\"",
            (_, "or" | "OR", _) => "write `||` for \"or\"",
            ("not" | "NOT", _, _) => "write `!` for \"not\"",
            (_, "mod" | "MOD", _) => "write `%` for the remainder",
            ("<", ">", _) => "write `!=` for \"not equal\"",
            (":", "=", _) => "write a plain `=` to assign",
            ("*", "*", _) => "there is no operator for powers: multiply, or write a function",
            ("&&" | "||", "<" | "<=" | ">" | ">=" | "==" | "!=", _) => {
                "each comparison needs its own left side, as in `a > 0 && a < 9`"
            }
            (")", "&&" | "||", _) => "put one pair of parentheses around the whole condition",
            (_, "until", "(") => "write `while`, with the opposite condition",
            (":", ":", _) => "`::` belongs to C++; write with `printf`, and read with `getchar`",
            ("int" | "char" | "bool" | "float" | "double", "&", _) => {
                "references belong to C++; a function can change an array that it is given"
            }
            ("=", "[", _) => "a list of values stands in braces, as in `{1, 2, 3}`",
            ("[", "]", "," | ")") => "pass an array by its name, with no brackets",
            ("[", "]", "=") => {
                "an array gets a list only where it is declared; later, assign each element"
            }
            (",", digits, _) if is_number(digits) && is_glued => {
                "a number has no comma in it: write `3.14` and `1000000`"
            }
            ("*", "/", _) if is_glued => NO_COMMENT,
            (_, "*", "/") if current.end == next.start => NO_COMMENT,
            ("L" | "u" | "U" | "u8", quoted, _) if quoted.starts_with(['"', '\'']) => {
                "there are no wide characters: leave out the prefix"
            }
            _ => return None,
        })
    }

    /// Fails at the `=` of `int n = 1`, and at the name of `int[] a`.
    pub(super) fn refuse_rest_of_parameter(&mut self, has_name: bool) -> Parsed<()> {
        let help = match self.cursor.kind() {
            Kind::Bec => "a parameter has no default value: each call gives it one",
            Kind::Id(_) if !has_name => "the brackets follow the name, as in `int a[]`",
            _ => return Ok(()),
        };
        Err(self.report(self.expected("`,` or `)`").help(help)))
    }

    /// After the condition of an `if`.
    #[inline]
    pub(super) fn skip_then(&mut self) {
        if self.at_undeclared_name()
            && self.cursor.span().text(self.cursor.text) == "then"
            && matches!(self.cursor.ahead(1).kind, Kind::Id(_) | Kind::Keyword(_) | Kind::Lbrace)
        {
            self.report(self.expected("a statement").help("remove `then`"));
            self.cursor.bump();
        }
    }

    /// Refuses and skips lines that say what to import, and directives that lack their `#`.
    #[cold]
    pub(super) fn skip_foreign_lines(&mut self) {
        while self.at_undeclared_name() {
            let (text, next) = (self.cursor.text, self.cursor.ahead(1));
            let is_name = matches!(next.kind, Kind::Id(_));
            let help = match (self.cursor.span().text(text), next.span.text(text)) {
                ("include", "<") => "did you mean `#include`?",
                ("define", _) if is_name => "there are no macros: write a `const` variable",
                ("using", "namespace") => "this is C++: remove the line",
                ("import", _) if is_name => "a program is one file: remove the line",
                _ => return,
            };
            let message = format!("unknown word {}", self.cursor.describe());
            self.report(
                Diagnostic::new(Code::MisspeltKeyword, self.cursor.span(), message)
                    .label("no statement starts with this")
                    .help(help),
            );
            self.skip();
            while !self.cursor.at_new_line() && !matches!(self.cursor.kind(), Kind::Sem | Kind::End)
            {
                self.skip();
            }
            self.hush();
        }
    }
}
