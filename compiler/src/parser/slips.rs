//! Words that were meant as keywords or types: `retrun`, `string`.
//!
//! A name is taken for a slip only if the program would be wrong anyway: it was never declared,
//! and what follows it fits the keyword. The parser then goes on as if it had read the keyword.

use super::Parser;
use super::ast::BaseType;
use super::declarations::starts_type;
use super::recovery::{LONGEST_HEADER, starts_statement};
use crate::arithmetic::BinaryOp;
use crate::diagnostics::{Code, Diagnostic, spelling};
use crate::scanner::Keyword;
use crate::screener::Kind;

const TYPES: [Keyword; 7] = [
    Keyword::Int,
    Keyword::Char,
    Keyword::Bool,
    Keyword::Float,
    Keyword::Double,
    Keyword::Void,
    Keyword::Const,
];

impl Parser<'_> {
    #[inline]
    pub(super) fn at_undeclared_name(&mut self) -> bool {
        matches!(self.cursor.kind(), Kind::Id(name) if !*self.declared.slot(name))
    }

    /// At the start of a statement: corrects a name to the keyword that fits what follows it.
    pub(super) fn correct_misspelt_keyword(&mut self) {
        use Keyword::{Case, Const, Do, Else, For, Goto, If, Return, Switch, While};
        if !self.at_undeclared_name() {
            return;
        }
        match self.cursor.ahead(1).kind {
            Kind::Id(_) if self.correct_among(&TYPES) => false,
            Kind::Id(_) => self.correct_among(&[Return, Goto, Case, Else, Do]),
            Kind::Intconst(_) | Kind::Floatconst(_) | Kind::Charconst(_) => {
                self.correct_among(&[Return, Case])
            }
            Kind::Keyword(Keyword::True | Keyword::False) | Kind::Not | Kind::Compl => {
                self.correct_among(&[Return])
            }
            kind if starts_type(kind) => self.correct_among(&[Const]),
            Kind::Keyword(_) | Kind::Lbrace => self.correct_among(&[Else, Do]),
            Kind::Lpar if self.is_header_then_statement() => {
                self.correct_among(&[If, While, For, Switch])
            }
            _ => false,
        };
    }

    /// After the body of an `if`.
    pub(super) fn correct_misspelt_else(&mut self) {
        if !self.at_undeclared_name() {
            return;
        }
        match (self.cursor.span().text(self.cursor.text), self.cursor.ahead(1).kind) {
            ("elif" | "elsif" | "elseif", Kind::Lpar) if self.is_header_then_statement() => {
                self.report_slip("else if");
                self.cursor.correct_to(Keyword::If);
            }
            (_, Kind::Id(_) | Kind::Keyword(_) | Kind::Lbrace) => {
                self.correct_among(&[Keyword::Else]);
            }
            _ => {}
        }
    }

    /// At the start of a parameter.
    pub(super) fn correct_misspelt_type(&mut self) {
        self.correct_among(&TYPES);
    }

    /// If the current symbol is an undeclared name near one of `keywords`, reads it as that.
    pub(super) fn correct_among(&mut self, keywords: &[Keyword]) -> bool {
        if !self.at_undeclared_name() || self.at_excused_name() {
            return false;
        }
        let word = self.cursor.span().text(self.cursor.text);
        let meant = spelling::closest(word, keywords.iter().map(|keyword| keyword.spelling()));
        let Some(&keyword) = keywords.iter().find(|keyword| Some(keyword.spelling()) == meant)
        else {
            return false;
        };
        self.report_slip(keyword.spelling());
        self.cursor.correct_to(keyword);
        true
    }

    fn report_slip(&mut self, meant: &str) {
        let span = self.cursor.span();
        let word = span.text(self.cursor.text);
        self.report(
            Diagnostic::new(Code::MisspeltKeyword, span, format!("unknown word `{word}`"))
                .label("this looks like a misspelt keyword")
                .help(format!("did you mean `{meant}`?")),
        );
    }

    fn at_excused_name(&mut self) -> bool {
        self.excuse_macros();
        matches!(self.cursor.kind(), Kind::Id(name) if self.recovery.is_excused(name))
    }

    /// At `name (`: whether the parentheses can't be those of a call.
    fn is_header_then_statement(&mut self) -> bool {
        let Some(after) = self.after_parentheses() else { return false };
        let has_semicolon =
            (2..after).any(|distance| self.cursor.ahead(distance).kind == Kind::Sem);
        let next = self.cursor.ahead(after).kind;
        has_semicolon
            || matches!(next, Kind::Lbrace | Kind::Id(_) | Kind::Incop(_))
            || starts_statement(next)
    }

    /// At `name (`: the distance to the symbol after the matching `)`.
    fn after_parentheses(&mut self) -> Option<usize> {
        let mut open = 0;
        (2..LONGEST_HEADER).find(|&distance| {
            match self.cursor.ahead(distance - 1).kind {
                Kind::Lpar => open += 1,
                Kind::Rpar => open -= 1,
                _ => {}
            }
            open == 0
        })
    }

    /// Whether a name stands where only a type could, as in `string s` or `FILE *f;`.
    #[inline]
    pub(super) fn at_unknown_type(&mut self) -> bool {
        if !self.at_undeclared_name() {
            return false;
        }
        let next = self.cursor.ahead(1);
        match next.kind {
            Kind::Id(_) => !self.cursor.has_line_end(self.cursor.span(), next.span),
            Kind::Operator(BinaryOp::Mul) => {
                matches!(self.cursor.ahead(2).kind, Kind::Id(name) if !*self.declared.slot(name))
            }
            _ => false,
        }
    }

    /// Whether `( name ) operand` is a cast to a type that doesn't exist.
    pub(super) fn at_cast_to_unknown_type(&mut self) -> bool {
        matches!(self.cursor.ahead(1).kind, Kind::Id(name) if !*self.declared.slot(name))
            && self.cursor.ahead(2).kind == Kind::Rpar
            && matches!(
                self.cursor.ahead(3).kind,
                Kind::Id(_) | Kind::Intconst(_) | Kind::Floatconst(_)
            )
    }

    /// Whether this is a definition such as `main() { … }`.
    #[inline]
    pub(super) fn at_function_without_type(&mut self) -> bool {
        let is_top_level = !self.nesting.in_function && self.nesting.statements == 0;
        is_top_level
            && self.at_undeclared_name()
            && self.cursor.ahead(1).kind == Kind::Lpar
            && self
                .after_parentheses()
                .is_some_and(|after| self.cursor.ahead(after).kind == Kind::Lbrace)
    }

    /// Whether a `++` that starts a line belongs to that line, after a forgotten `;`.
    pub(super) fn at_step_of_next_line(&mut self) -> bool {
        matches!(self.cursor.ahead(1).kind, Kind::Id(_)) && self.cursor.at_new_line()
    }

    /// Reports specifiers with no type among them, and takes a name that was meant as one.
    pub(super) fn refuse_missing_type(&mut self) -> BaseType {
        let span = self.cursor.span();
        let word = span.text(self.cursor.text);
        let is_type_name = matches!(self.cursor.kind(), Kind::Id(_))
            && matches!(
                self.cursor.ahead(1).kind,
                Kind::Id(_) | Kind::Rpar | Kind::Operator(BinaryOp::Mul)
            );
        if !is_type_name {
            self.report(
                Diagnostic::new(
                    Code::BadType,
                    span,
                    format!("expected a type before {}", self.cursor.describe()),
                )
                .label("this has no type")
                .help("write the type first, as in `int main(void)` or `const int n = 3;`"),
            );
            return BaseType::Error;
        }
        if !self.at_excused_name() {
            let help = match (word, spelling::closest(word, TYPES.map(Keyword::spelling))) {
                ("string" | "String" | "str", _) => {
                    String::from("a string is an array of `char`: `char s[] = \"…\";`")
                }
                ("boolean" | "_Bool", _) => String::from("did you mean `bool`?"),
                ("FILE", _) => String::from("there are no files: use `getchar` and `printf`"),
                _ if word.ends_with("_t") => String::from("write `int`, which has 32 bits"),
                (_, Some(meant)) => format!("did you mean `{meant}`?"),
                _ => String::from(
                    "the types are `int`, `char`, `bool`, `float`, `double` and `void`",
                ),
            };
            let diagnostic = Diagnostic::new(Code::BadType, span, format!("unknown type `{word}`"));
            self.report(diagnostic.label("this is no type").help(help));
        }
        self.skip();
        BaseType::Error
    }

    pub(super) fn refuse_second_type(&mut self) -> BaseType {
        self.report(
            Diagnostic::new(
                Code::BadType,
                self.cursor.span(),
                format!("expected a name, but found {}", self.cursor.describe()),
            )
            .label("this is a second type")
            .related(self.cursor.previous(), "the first")
            .help("a declaration has one type, and a keyword can't be a name"),
        );
        self.cursor.bump();
        // In `int float = 1` it was meant as the name, so no other follows.
        self.hush();
        BaseType::Error
    }
}
