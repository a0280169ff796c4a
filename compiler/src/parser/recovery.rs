//! What the parser says when a symbol is not the one it needs, and how it goes on.
//!
//! The aim is one message for one mistake. A closing symbol that is plainly just missing is taken
//! as read. Any other mistake skips to a safe place: the end of the header or of the statement.
//! An error that only echoes an earlier one is kept quiet.

use foldhash::HashSet;

use super::declarations::starts_type;
use super::{Failed, Parsed, Parser};
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::scanner::Keyword;
use crate::scanner::mistakes::lacks_opening_quote;
use crate::screener::{Kind, Name};
use crate::source::Span;

/// How deep statements may nest, and apart from them, expressions.
const MAX_NESTING: usize = 1000;

/// How many symbols to search for a closing parenthesis.
pub(super) const LONGEST_HEADER: usize = 200;

#[derive(Default)]
pub(super) struct Recovery {
    pub(super) diagnostics: Diagnostics,
    /// Where the text of the current item starts.
    pub(super) item_start: u32,
    /// How many `{` of an initializer are open.
    pub(super) open_lists: usize,
    /// The latest names that were declared. If a header fails, their declarations are lost.
    pub(super) declared_here: Vec<Name>,
    /// How many more `{` than `}` the file has, as far as that is still unexplained.
    pub(super) brace_balance: Option<isize>,
    /// The names in skipped text and of refused macros.
    pub(super) excused: HashSet<Name>,
    /// The symbol at which an error would only echo the latest one.
    quiet_at: Option<Span>,
    /// Whether a header that lacks its `(` is being read. It may be of another language altogether.
    in_bare_header: bool,
    /// Where the latest mistake was found after which the parser had to guess.
    guessed_at: Option<u32>,
    /// The symbol at which a declarator gave up.
    failed_at: Option<Span>,
}

impl Recovery {
    pub(super) fn fail_here(&mut self, symbol: Span) {
        self.failed_at = Some(symbol);
    }

    pub(super) fn has_failed_here(&self, symbol: Span) -> bool {
        self.failed_at == Some(symbol)
    }

    pub(super) fn is_excused(&self, name: Name) -> bool {
        self.excused.contains(&name)
    }
}

/// Whether this symbol can only be the start of a statement or declaration.
pub(super) fn starts_statement(kind: Kind) -> bool {
    let is_operand =
        matches!(kind, Kind::Keyword(Keyword::True | Keyword::False | Keyword::Sizeof));
    matches!(kind, Kind::Keyword(_)) && !is_operand
}

fn starts_operand(kind: Kind) -> bool {
    let is_constant = matches!(kind, Kind::Intconst(_) | Kind::Floatconst(_) | Kind::Charconst(_));
    is_constant || matches!(kind, Kind::Id(_) | Kind::Stringconst(_))
}

impl Parser<'_> {
    /// Reports a mistake found at the current symbol, unless it is an echo.
    #[cold]
    pub(super) fn report(&mut self, mut diagnostic: Diagnostic) -> Failed {
        if matches!(diagnostic.code, Code::Expected | Code::Unclosed)
            && let Some(help) = self.advice_on_habit()
        {
            diagnostic = diagnostic.help(help);
        }
        let here = self.cursor.span();
        let is_echo = self.recovery.quiet_at.replace(here) == Some(here)
            || self.cursor.screener.is_damaged(Span::new(self.recovery.item_start, here.end))
            || self.recovery.in_bare_header
            || lacks_opening_quote(self.cursor.text, here.start);
        let is_mended = match diagnostic.code {
            Code::MisspeltKeyword => true,
            Code::MissingSemicolon => self.cursor.at_new_line() || self.cursor.at(Kind::End),
            code => code.is_missing_feature(),
        };
        if !is_mended {
            self.recovery.guessed_at = Some(here.start);
        }
        if !is_echo {
            self.recovery.diagnostics.push(diagnostic);
        }
        Failed
    }

    /// Whether what was read since `start` is only a guess at what the programmer meant. Such a
    /// part is kept from the checker, whose complaints would be about the guess.
    #[inline]
    pub(super) fn is_guessed(&self, start: Span) -> bool {
        self.recovery.guessed_at.is_some_and(|place| place > start.start)
            || self.cursor.screener.is_damaged(start.to(self.cursor.previous()))
    }

    /// Keeps an error at the current symbol quiet.
    pub(super) fn hush(&mut self) {
        self.recovery.quiet_at = Some(self.cursor.span());
    }

    /// The error "expected `what`". If the line just stops short, it points to the line's end.
    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let message = format!("expected {what}, but found {}", self.cursor.describe());
        let is_short = self.cursor.at(Kind::End) || self.cursor.at_new_line();
        let is_begun = self.cursor.previous().end > self.recovery.item_start;
        let span =
            if is_short && is_begun { self.cursor.previous().after() } else { self.cursor.span() };
        Diagnostic::new(Code::Expected, span, message).label(format!("expected {what} here"))
    }

    // ANCHOR: semicolon
    #[inline]
    pub(super) fn expect_semicolon(&mut self, after: &str) -> Parsed<()> {
        if self.cursor.eat(Kind::Sem) { Ok(()) } else { self.missing_semicolon(after) }
    }

    #[cold]
    fn missing_semicolon(&mut self, after: &str) -> Parsed<()> {
        if !self.at_next_statement() {
            return Err(self.unexpected_end_of(after));
        }
        // The place to mend is the end of this statement, not the start of the next.
        let gap = self.cursor.previous().after();
        self.report(
            Diagnostic::new(
                Code::MissingSemicolon,
                gap,
                format!("expected `;` after this {after}"),
            )
            .label("a `;` is missing here")
            .help("add the `;`"),
        );
        Ok(())
    }
    // ANCHOR_END: semicolon

    /// Whether the current symbol looks like the first after a statement.
    fn at_next_statement(&mut self) -> bool {
        match self.cursor.kind() {
            Kind::Rbrace | Kind::End => true,
            Kind::Rpar | Kind::Rbrack | Kind::Colon => false,
            kind if starts_statement(kind) || self.cursor.at_new_line() => true,
            Kind::Id(_) => {
                let next = self.cursor.ahead(1).kind;
                matches!(next, Kind::Bec | Kind::Opbec(_) | Kind::Incop(_) | Kind::Lpar)
            }
            _ => false,
        }
    }

    fn unexpected_end_of(&mut self, what: &str) -> Failed {
        let (span, found) = (self.cursor.span(), self.cursor.describe());
        let diagnostic = match self.cursor.kind() {
            Kind::Rpar | Kind::Rbrack => {
                Diagnostic::new(Code::Unopened, span, format!("this {found} closes nothing"))
                    .label("nothing is open here")
                    .help("remove it, or add its opening partner")
            }
            kind if starts_operand(kind) && what == "statement" => self
                .expected("`;` or an operator")
                .help("two operands need an operator between them"),
            Kind::Lbrace if what == "declaration" && !self.nesting.in_function => self
                .expected("`;`")
                .help("a function has parentheses after its name, and a list has `=` before it"),
            Kind::Lbrace if self.cursor.previous().text(self.cursor.text) == ")" => self
                .expected("`;`")
                .help("if this is a condition, `if` or `while` is missing before it"),
            _ => self.expected("`;`").help(format!("end the {what} with `;`")),
        };
        self.report(diagnostic)
    }

    pub(super) fn end_declaration(&mut self) -> Parsed<()> {
        self.recovery.declared_here.clear();
        match self.cursor.kind() {
            Kind::Id(name)
                if !self.cursor.at_new_line()
                    && !*self.declared.slot(name)
                    && self.cursor.ahead(1).kind != Kind::Lpar =>
            {
                let help = "separate two names with `,`; one name can't contain a blank";
                Err(self.report(self.expected("`,` or `;`").help(help)))
            }
            Kind::Opbec(_) | Kind::Incop(_) | Kind::Operator(_) => Err(self.report(
                self.expected("`=`, `,` or `;`").help("a first value is given with a plain `=`"),
            )),
            _ => self.expect_semicolon("declaration"),
        }
    }

    pub(super) fn expect_for_semicolon(&mut self) -> Parsed<()> {
        if self.cursor.eat(Kind::Sem) {
            return Ok(());
        }
        let help =
            "a `for` has three parts, with two `;` between them: `for (start; condition; step)`";
        let mut diagnostic = self.expected("`;`").help(help);
        (diagnostic.code, diagnostic.span) =
            (Code::MissingSemicolon, self.cursor.previous().after());
        Err(self.report(diagnostic))
    }

    /// Expects the `closer` that belongs to the symbol at `opener`.
    #[inline(always)]
    pub(super) fn expect_partner(
        &mut self,
        closer: Kind,
        spelling: &str,
        opener: Span,
    ) -> Parsed<()> {
        if self.cursor.eat(closer) {
            Ok(())
        } else {
            self.missing_partner(closer, spelling, opener)
        }
    }

    #[cold]
    fn missing_partner(&mut self, closer: Kind, spelling: &str, opener: Span) -> Parsed<()> {
        let kind = self.cursor.kind();
        if kind == Kind::Sem
            && let Some(outcome) = self.semicolon_inside(closer, spelling)
        {
            return outcome;
        }
        let is_plainly_missing = matches!(kind, Kind::Sem | Kind::Lbrace | Kind::End)
            || starts_statement(kind)
            || (self.cursor.at_new_line() && matches!(kind, Kind::Id(_) | Kind::Rbrace));
        let opening = opener.text(self.cursor.text);
        let mut diagnostic = self
            .expected(&format!("`{spelling}`"))
            .related(opener, format!("to go with this `{opening}`"))
            .help(format!("add the `{spelling}`"));
        if closer != Kind::Colon {
            diagnostic.code = Code::Unclosed;
        }
        if is_plainly_missing {
            diagnostic.span = self.cursor.previous().after();
        } else if opening == "case" && matches!(kind, Kind::Com | Kind::Ellipsis) {
            diagnostic = diagnostic.help("each value has its own label, as in `case 1: case 2:`");
        } else if starts_operand(kind) {
            diagnostic = diagnostic
                .help(format!("add the `{spelling}`, or an operator between the two operands"));
        }
        self.report(diagnostic);
        if closer == Kind::Rbrace && is_plainly_missing {
            self.explain_open_brace();
        }
        let goes_on = is_plainly_missing && (closer != Kind::Colon || opening != "?");
        if goes_on { Ok(()) } else { Err(Failed) }
    }

    /// At a `;` where `closer` is due: deals with it if the `closer` still comes, as in `f(a; b)`.
    fn semicolon_inside(&mut self, closer: Kind, spelling: &str) -> Option<Parsed<()>> {
        let next = self.cursor.ahead(1).kind;
        if next == closer && (closer == Kind::Rpar || self.cursor.ahead(2).kind == Kind::Sem) {
            self.report(self.expected(&format!("`{spelling}`")).help("remove this `;`"));
            self.cursor.bump();
            self.cursor.bump();
            // In `f(x;)` the two are swapped, so no `;` follows.
            self.hush();
            return Some(Ok(()));
        }
        let distance = match closer {
            Kind::Rpar => self.closer_on_this_line(self.nesting.parentheses)?,
            // No statement starts with a constant.
            Kind::Rbrace if starts_operand(next) && !matches!(next, Kind::Id(_)) => 0,
            _ => return None,
        };
        let help = "separate the items of a list with commas; only a `for` has `;`, and it has two";
        self.report(self.expected(&format!("`,` or `{spelling}`")).help(help));
        (0..distance).for_each(|_| self.skip());
        Some(Err(Failed))
    }

    /// If the rest of the line closes `open` parentheses, the distance to the first of these `)`.
    #[cold]
    pub(super) fn closer_on_this_line(&mut self, open: usize) -> Option<usize> {
        let (mut inner, mut closers) = (0, Vec::new());
        for distance in 1..LONGEST_HEADER {
            let (before, symbol) = (self.cursor.ahead(distance - 1), self.cursor.ahead(distance));
            match symbol.kind {
                _ if self.cursor.has_line_end(before.span, symbol.span) => break,
                Kind::Lbrace | Kind::Rbrace | Kind::End => break,
                Kind::Lpar => inner += 1,
                Kind::Rpar if inner > 0 => inner -= 1,
                Kind::Rpar => closers.push(distance),
                _ => {}
            }
        }
        closers.first().copied().filter(|_| closers.len() >= open)
    }

    /// After a declared name: whether parameters follow, with no `(` before them.
    #[inline]
    pub(super) fn at_bare_parameters(&mut self) -> bool {
        starts_type(self.cursor.kind())
            && !self.cursor.at_new_line()
            && self.closer_on_this_line(self.nesting.parentheses + 1).is_some()
    }

    /// Fails if a list goes on with no comma.
    pub(super) fn refuse_missing_comma(&mut self) -> Parsed<()> {
        let kind = self.cursor.kind();
        if (starts_operand(kind) || starts_type(kind)) && !self.cursor.at_new_line() {
            return Err(
                self.report(self.expected("`,`").help("separate the items of a list with commas"))
            );
        }
        Ok(())
    }

    #[cold]
    pub(super) fn expected_expression(&mut self) -> Failed {
        let previous = self.cursor.previous().text(self.cursor.text);
        let is_first = self.cursor.previous().end <= self.recovery.item_start;
        let (span, found) = (self.cursor.span(), self.cursor.describe());
        let help = match self.cursor.kind() {
            Kind::Rpar | Kind::Rbrack if is_first => return self.unexpected_end_of("statement"),
            _ if is_first => {
                return self.report(self.expected("a statement").help(format!("remove {found}")));
            }
            Kind::Bec | Kind::Operator(_) if self.glued_is_operator(previous, span) => {
                format!("write `{previous}{}` with no blank in it", span.text(self.cursor.text))
            }
            Kind::Operator(_) if previous == "=" => {
                String::from("the `=` comes last in `<=`, `>=` and `*=`")
            }
            Kind::Bec if previous.ends_with('=') => {
                String::from("compare with `==` or `!=`, and assign with `=`")
            }
            Kind::Rpar if previous == "," => String::from("remove the last comma"),
            Kind::Lbrace => {
                String::from("a list in braces can only follow the `=` of a declaration")
            }
            kind if starts_type(kind) => {
                String::from("a type belongs in a declaration, or in parentheses as a cast")
            }
            _ => format!("`{previous}` needs a value after it"),
        };
        self.report(self.expected("an expression").help(help))
    }

    fn glued_is_operator(&self, previous: &str, current: Span) -> bool {
        let glued = format!("{previous}{}", current.text(self.cursor.text));
        ["<=", ">=", "==", "!=", "&&", "||", "<<", ">>", "+=", "-=", "*=", "/=", "%="]
            .contains(&glued.as_str())
    }

    #[cold]
    pub(super) fn expected_name(&mut self, what: &str) -> Failed {
        let help = match self.cursor.kind() {
            kind if starts_type(kind) && self.cursor.previous().text(self.cursor.text) == "," => {
                "one type serves all names of a declaration; for another, end this one with `;`"
            }
            Kind::Keyword(_) if !self.cursor.at_new_line() => {
                "a keyword can't be a name: choose another"
            }
            Kind::Lbrack => "the brackets follow the name, as in `int a[10];`",
            _ => "a name starts with a letter or `_`",
        };
        self.report(self.expected(what).help(help))
    }

    pub(super) fn expected_parameter(&mut self) -> Failed {
        let help = match self.cursor.kind() {
            Kind::Rpar => "remove the last comma",
            _ => "each parameter has a type of its own, as in `(int a, int b)`",
        };
        self.report(self.expected("the type of a parameter").help(help))
    }

    pub(super) fn expect_while_of_do(&mut self, keyword: Span) -> Parsed<()> {
        const WHILE: Kind = Kind::Keyword(Keyword::While);
        self.correct_among(&[Keyword::While]);
        if self.cursor.eat(WHILE) {
            return Ok(());
        }
        let help = "a `do` takes one statement or block, and then `while (condition);`";
        self.report(self.expected("`while`").related(keyword, "to end this `do`").help(help));
        if self.cursor.at(Kind::Sem) && self.cursor.ahead(1).kind == WHILE {
            self.cursor.bump();
        }
        if self.cursor.eat(WHILE) { Ok(()) } else { Err(Failed) }
    }

    pub(super) fn report_missing_body(&mut self, owner: Span) {
        let related = format!("`{}` needs one after it", owner.text(self.cursor.text));
        let help = "to do nothing, write the empty statement `;`";
        self.report(self.expected("a statement").related(owner, related).help(help));
    }

    pub(super) fn report_declaration_as_body(&mut self, owner: Span) {
        let owner_text = owner.text(self.cursor.text);
        let help = if owner_text.ends_with(':') {
            "put a `;` after the label, or the declaration into a block"
        } else {
            "put it between `{` and `}`"
        };
        self.report(
            Diagnostic::new(
                Code::MisplacedDeclaration,
                self.cursor.span(),
                "expected a statement, but found a declaration",
            )
            .label("a declaration is no statement")
            .related(owner, format!("`{owner_text}` needs a statement after it"))
            .help(help),
        );
    }

    /// Parses `"(" inside ")"` after `owner`. After a mistake it skips to the end of the
    /// parentheses and returns `None`, so that the body is still read.
    pub(super) fn header<T>(
        &mut self,
        owner: Span,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Option<T> {
        let (opener, nesting) = (self.cursor.span(), self.nesting);
        self.recovery.declared_here.clear();
        let has_opener = self.cursor.eat(Kind::Lpar);
        if !has_opener {
            let help =
                format!("what follows `{}` stands in parentheses", owner.text(self.cursor.text));
            self.report(self.expected("`(`").help(help));
        }
        self.recovery.in_bare_header = !has_opener;
        self.nesting.parentheses += 1;
        let parsed = inside(self).and_then(|inner| {
            if has_opener {
                self.expect_partner(Kind::Rpar, ")", opener)?;
            } else {
                self.cursor.eat(Kind::Rpar);
            }
            Ok(inner)
        });
        self.recovery.in_bare_header = false;
        let open = self.nesting.parentheses - nesting.parentheses;
        self.nesting = nesting;
        if parsed.is_err() {
            self.skip_rest_of_header(open);
        }
        parsed.ok()
    }

    /// Gives up on the whole file if `depth` is past the limit.
    #[inline]
    pub(super) fn check_depth(&mut self, depth: usize, what: &str) -> Parsed<()> {
        if depth > MAX_NESTING { Err(self.too_deep(what)) } else { Ok(()) }
    }

    #[cold]
    fn too_deep(&mut self, what: &str) -> Failed {
        let message = format!("{what} are nested deeper than the limit of 1,000");
        self.recovery.diagnostics.push(
            Diagnostic::new(Code::TooDeep, self.cursor.span(), message)
                .label("the nesting is too deep here")
                .help("move an inner part into a variable or a function"),
        );
        while !self.cursor.at(Kind::End) {
            self.skip();
        }
        self.hush();
        Failed
    }
}
