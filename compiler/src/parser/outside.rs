//! The syntax of C that this language leaves out.
//!
//! Each feature is recognized just far enough to name it, to say what to write instead, and to
//! pass over it without a further message.

use super::ast::{BaseType, ExprKind};
use super::{Failed, Parsed, Parser};
use crate::arithmetic::BinaryOp;
use crate::diagnostics::{Code, Diagnostic};
use crate::scanner::Keyword;
use crate::screener::Kind;
use crate::source::Span;

const KEEP_THE_LENGTH: &str = "keep an array's length in a `const int`";

/// Whether C allows this keyword in a declaration, and this language doesn't.
pub(super) fn is_specifier(keyword: Keyword) -> bool {
    advice(keyword).is_some()
}

fn advice(keyword: Keyword) -> Option<(Code, &'static str)> {
    Some(match keyword {
        Keyword::Long => (
            Code::OtherIntegerType,
            "write `int`, which has 32 bits, or `double` for larger numbers",
        ),
        Keyword::Short | Keyword::Signed | Keyword::Unsigned => {
            (Code::OtherIntegerType, "write `int` or `char`; both have a sign")
        }
        Keyword::Static => (
            Code::StorageClass,
            "leave it out; a variable that must outlive a call goes to the top level",
        ),
        Keyword::Extern => (
            Code::StorageClass,
            "a program is one file: leave it out, and declare each variable once",
        ),
        Keyword::Auto | Keyword::Register => (Code::StorageClass, "leave it out"),
        Keyword::Volatile | Keyword::Restrict | Keyword::Inline => {
            (Code::OtherFeature, "leave it out")
        }
        Keyword::Struct | Keyword::Union => {
            (Code::Struct, "use one variable, or one array, for each member")
        }
        Keyword::Enum => (Code::Enum, "write constants, as in `const int RED = 0, GREEN = 1;`"),
        Keyword::Typedef => (Code::Typedef, "write the type itself wherever it is needed"),
        _ => return None,
    })
}

impl Parser<'_> {
    /// Refuses and consumes the specifier `keyword`. Returns what is then known of the type.
    pub(super) fn refuse_specifier(
        &mut self,
        keyword: Keyword,
        base: Option<BaseType>,
    ) -> Option<BaseType> {
        let Some((code, help)) = advice(keyword) else { return base };
        // `unsigned long` and `typedef struct` are one mistake.
        if base != Some(BaseType::Error) {
            self.refuse_keyword(code, keyword, help);
        }
        self.cursor.bump();
        // In `auto x = 1` the keyword stands for the type too.
        let is_all =
            matches!(self.cursor.kind(), Kind::Id(_)) && self.cursor.ahead(1).kind == Kind::Bec;
        match code {
            Code::StorageClass | Code::OtherFeature if keyword != Keyword::Extern && !is_all => {
                return base;
            }
            Code::Struct | Code::Enum => self.skip_tag_and_members(),
            Code::Typedef => self.skip_to_semicolon(),
            _ => {}
        }
        Some(BaseType::Error)
    }

    fn refuse_keyword(&mut self, code: Code, keyword: Keyword, help: &str) -> Failed {
        let feature = format!("`{}`", keyword.spelling());
        self.report(
            Diagnostic::outside(code, self.cursor.span(), &feature)
                .label("C has this, but minic doesn't")
                .help(help),
        )
    }

    fn skip_tag_and_members(&mut self) {
        if matches!(self.cursor.kind(), Kind::Id(_)) {
            self.skip();
        }
        let mut open = 0;
        while (open > 0 || self.cursor.at(Kind::Lbrace)) && !self.cursor.at(Kind::End) {
            open +=
                i32::from(self.cursor.at(Kind::Lbrace)) - i32::from(self.cursor.at(Kind::Rbrace));
            self.skip();
        }
    }

    fn skip_to_semicolon(&mut self) {
        loop {
            match self.cursor.kind() {
                Kind::Sem | Kind::Rbrace | Kind::End => return,
                Kind::Lbrace => self.skip_tag_and_members(),
                _ => self.skip(),
            }
        }
    }

    /// `sizeof a`, or the `static` of `int a[static 3]`
    #[cold]
    pub(super) fn refuse_keyword_as_operand(&mut self) -> Parsed<()> {
        let Kind::Keyword(keyword) = self.cursor.kind() else { return Ok(()) };
        let refusal = match keyword {
            Keyword::Sizeof => Some((Code::Sizeof, KEEP_THE_LENGTH)),
            _ => advice(keyword).filter(|_| !self.cursor.at_new_line()),
        };
        refusal.map_or(Ok(()), |(code, help)| Err(self.refuse_keyword(code, keyword, help)))
    }

    /// After the type in `(int){1}` or `(int[]){1, 2}`
    pub(super) fn refuse_compound_literal(&mut self, opener: Span) -> Parsed<()> {
        let is_scalar = self.cursor.at(Kind::Rpar) && self.cursor.ahead(1).kind == Kind::Lbrace;
        if !is_scalar && !self.cursor.at(Kind::Lbrack) {
            return Ok(());
        }
        let span = opener.to(self.cursor.span());
        Err(self.report(
            Diagnostic::outside(Code::OtherFeature, span, "a compound literal")
                .label("this makes a variable with no name")
                .help("declare a variable, and use its name here"),
        ))
    }

    /// `.member` or `->member`
    #[cold]
    pub(super) fn refuse_member(&mut self) -> Parsed<ExprKind> {
        if !matches!(self.cursor.ahead(1).kind, Kind::Id(_)) {
            return Err(self.report(self.expected("`;` or an operator").help("remove it")));
        }
        // After the refusal of a declaration, this is only one of its uses.
        let is_explained = |code| matches!(code, Code::Struct | Code::Typedef);
        if !self.recovery.diagnostics.shown().iter().any(|shown| is_explained(shown.code)) {
            let help = match self.cursor.ahead(1).span.text(self.cursor.text) {
                "length" | "size" | "len" => KEEP_THE_LENGTH,
                _ => "use one variable, or one array, for each member",
            };
            self.report(
                Diagnostic::outside(Code::Struct, self.cursor.span(), "`struct`")
                    .label("this selects a member of a struct")
                    .help(help),
            );
        }
        self.cursor.bump();
        self.cursor.bump();
        Ok(ExprKind::Error)
    }

    pub(super) fn refuse_second_dimension(&mut self, opener: Span) -> Failed {
        self.report(
            Diagnostic::new(
                Code::ArrayOfArrays,
                opener,
                "arrays of arrays are outside the language",
            )
            .label("this is a second dimension")
            .help("declare `a[rows * columns]`, and write `a[row * columns + column]`"),
        )
    }

    /// `[2] = 7` or `.x = 7` in an initializer
    pub(super) fn refuse_designator(&mut self) -> Parsed<()> {
        if !matches!(self.cursor.kind(), Kind::Lbrack | Kind::Member) {
            return Ok(());
        }
        Err(self.report(
            Diagnostic::outside(Code::OtherFeature, self.cursor.span(), "a designated initializer")
                .label("this names the element to set")
                .help("list the values in order"),
        ))
    }

    /// `int (*f)(int)`
    pub(super) fn refuse_function_pointer(&mut self) -> Parsed<()> {
        if !self.cursor.at(Kind::Lpar) || self.cursor.ahead(1).kind != Kind::Operator(BinaryOp::Mul)
        {
            return Ok(());
        }
        let star = self.cursor.ahead(1).span;
        Err(self.report(
            Diagnostic::pointer(star, "this declares a pointer")
                .help("call the function by its name"),
        ))
    }

    /// After the name in `int apply(int f(int))`
    pub(super) fn refuse_function_as_parameter(&mut self) -> Parsed<()> {
        if !self.cursor.at(Kind::Lpar) {
            return Ok(());
        }
        Err(self.report(
            Diagnostic::pointer(self.cursor.span(), "this parameter is a pointer to a function")
                .help("call the function by its name"),
        ))
    }

    /// At a `*` or `&` where an operand should start: whether it is C's prefix operator, and not
    /// a binary one that has lost its left operand.
    pub(super) fn at_pointer_operator(&mut self) -> bool {
        let next = self.cursor.ahead(1).kind;
        matches!(
            next,
            Kind::Id(_)
                | Kind::Lpar
                | Kind::Incop(_)
                | Kind::Operator(BinaryOp::Mul | BinaryOp::And)
        )
    }
}
