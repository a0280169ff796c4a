//! The grammar of statements.

use super::ast::{Expression, Label, StmtId, StmtKind};
use super::braces::BlockEnd;
use super::{Parsed, Parser};
use crate::diagnostics::{Code, Diagnostic};
use crate::ids::List;
use crate::scanner::Keyword;
use crate::screener::Kind;
use crate::source::Span;

impl Parser<'_> {
    // ANCHOR: item
    /// `item = declaration | function | statement`
    ///
    /// Here the parser recovers: an item with a mistake becomes an empty statement.
    pub(super) fn item(&mut self) -> StmtId {
        let (start, nesting) = (self.cursor.span(), self.nesting);
        self.recovery.item_start = self.cursor.previous().end;
        let parsed = if self.at_declaration() { self.declaration() } else { self.statement() };
        parsed.unwrap_or_else(|_| {
            self.nesting = nesting;
            self.skip_rest_of_statement(start);
            self.add_stmt("statement", StmtKind::Empty, start)
        })
    }
    // ANCHOR_END: item

    // ANCHOR: statement
    /// `statement = block | if | while | do | for | switch | jump | label { label } statement
    ///            | [ expression ] ";"`
    fn statement(&mut self) -> Parsed<StmtId> {
        let start = self.cursor.span();
        let kind = match self.cursor.kind() {
            Kind::Lbrace => StmtKind::Block(self.nested_statement(|parser| Ok(parser.block()))?),
            Kind::Keyword(Keyword::If) => self.nested_statement(Self::if_statement)?,
            Kind::Keyword(Keyword::While) => self.nested_statement(Self::while_statement)?,
            Kind::Keyword(Keyword::Do) => self.nested_statement(Self::do_statement)?,
            Kind::Keyword(Keyword::For) => self.nested_statement(Self::for_statement)?,
            Kind::Keyword(Keyword::Switch) => self.nested_statement(Self::switch_statement)?,
            Kind::Keyword(
                word @ (Keyword::Break | Keyword::Continue | Keyword::Goto | Keyword::Return),
            ) => self.jump(word)?,
            Kind::Keyword(Keyword::Else) => self.nested_statement(Self::else_without_if)?,
            _ if self.at_label() => self.labelled_statement()?,
            _ if self.cursor.eat(Kind::Sem) => StmtKind::Empty,
            _ => {
                let expression = self.whole(Self::expression)?;
                self.expect_semicolon("statement")?;
                if self.is_guessed(start) {
                    StmtKind::Empty
                } else {
                    StmtKind::Expression(expression)
                }
            }
        };
        Ok(self.add_stmt("statement", kind, start))
    }
    // ANCHOR_END: statement

    /// `block = "{" { item } "}"`
    pub(super) fn block(&mut self) -> List<StmtId> {
        let opener = self.cursor.bump();
        self.rest_of_block(opener)
    }

    pub(super) fn rest_of_block(&mut self, opener: Span) -> List<StmtId> {
        let mut items = List::new();
        loop {
            match self.block_end(opener) {
                BlockEnd::NotYet => items.push(self.item()),
                BlockEnd::Extra => self.skip_unopened_brace(),
                BlockEnd::Missing => break self.report_unclosed_brace(opener, &items),
                BlockEnd::Brace => {
                    self.cursor.bump();
                    break;
                }
            }
        }
        self.cursor.finish("block", opener);
        items
    }

    /// The statement that belongs to an `if`, a loop, a `switch` or a label.
    fn body(&mut self, owner: Span) -> StmtId {
        let start = self.cursor.span();
        if self.cursor.at(Kind::Lbrace) {
            // The owner and its block are one level of nesting, not two.
            let kind = StmtKind::Block(self.block());
            return self.add_stmt("statement", kind, start);
        }
        if matches!(self.cursor.kind(), Kind::Rbrace | Kind::End | Kind::Keyword(Keyword::Else)) {
            self.report_missing_body(owner);
            return self.add_stmt("statement", StmtKind::Empty, start);
        }
        let gap = Span::new(self.cursor.previous().end, start.start);
        if self.at_declaration() {
            if self.lacks_opening_brace(owner, start) {
                return self.block_without_brace(owner, gap, None);
            }
            self.report_declaration_as_body(owner);
        }
        let item = self.item();
        if self.follows_like(gap) && self.lacks_opening_brace(owner, start) {
            return self.block_without_brace(owner, gap, Some(item));
        }
        item
    }

    /// `if = "if" condition statement { "else" "if" condition statement } [ "else" statement ]`
    fn if_statement(&mut self) -> Parsed<StmtKind> {
        let mut arms = List::new();
        loop {
            let keyword = self.cursor.bump();
            let condition = self.condition(keyword);
            self.skip_then();
            arms.push((condition, self.body(keyword)));
            self.correct_misspelt_else();
            if !self.cursor.eat(Kind::Keyword(Keyword::Else)) {
                return Ok(StmtKind::If(arms, None));
            }
            if !self.cursor.at(Kind::Keyword(Keyword::If)) {
                return Ok(StmtKind::If(arms, Some(self.body(self.cursor.previous()))));
            }
        }
    }

    // ANCHOR: while
    /// `while = "while" condition statement`
    fn while_statement(&mut self) -> Parsed<StmtKind> {
        let keyword = self.cursor.bump();
        let condition = self.condition(keyword);
        Ok(StmtKind::While(condition, self.body(keyword)))
    }
    // ANCHOR_END: while

    /// `do = "do" statement "while" condition ";"`
    fn do_statement(&mut self) -> Parsed<StmtKind> {
        let keyword = self.cursor.bump();
        let body = self.body(keyword);
        self.expect_while_of_do(keyword)?;
        let condition = self.condition(self.cursor.previous());
        self.expect_semicolon("`do` loop")?;
        Ok(StmtKind::Do(body, condition))
    }

    /// `for = "for" "(" ( declaration | [ expression ] ";" ) [ expression ] ";" [ expression ] ")" statement`
    fn for_statement(&mut self) -> Parsed<StmtKind> {
        let keyword = self.cursor.bump();
        let mut start = None;
        let tests = self.header(keyword, |parser| {
            start = Some(parser.for_start()?);
            let condition = parser.optional_expression(Kind::Sem)?;
            parser.expect_for_semicolon()?;
            Ok((condition, parser.optional_expression(Kind::Rpar)?))
        });
        let start = start.unwrap_or_else(|| self.add_stmt("statement", StmtKind::Empty, keyword));
        let (condition, step) = tests.filter(|_| !self.is_guessed(keyword)).unwrap_or_default();
        Ok(StmtKind::For { start, condition, step, body: self.body(keyword) })
    }

    fn for_start(&mut self) -> Parsed<StmtId> {
        let start = self.cursor.span();
        if self.at_declaration() {
            let kind = self.loop_variables()?;
            self.expect_for_semicolon()?;
            return Ok(self.add_stmt("declaration", kind, start));
        }
        let kind =
            self.optional_expression(Kind::Sem)?.map_or(StmtKind::Empty, StmtKind::Expression);
        self.expect_for_semicolon()?;
        Ok(self.add_stmt("statement", kind, start))
    }

    /// `switch = "switch" condition statement`
    fn switch_statement(&mut self) -> Parsed<StmtKind> {
        let keyword = self.cursor.bump();
        let selector = self.condition(keyword);
        Ok(StmtKind::Switch(selector, self.body(keyword)))
    }

    /// `condition = "(" expression ")"`
    fn condition(&mut self, keyword: Span) -> Expression {
        let start = self.cursor.span();
        let expression = self.header(keyword, |parser| parser.whole(Self::expression));
        self.cursor.finish("condition", start);
        expression.filter(|_| !self.is_guessed(start)).unwrap_or_else(|| self.error_expression())
    }

    /// `jump = ( "break" | "continue" | "goto" name | "return" [ expression ] ) ";"`
    fn jump(&mut self, keyword: Keyword) -> Parsed<StmtKind> {
        let start = self.cursor.bump();
        let kind = match keyword {
            Keyword::Break => StmtKind::Break,
            Keyword::Continue => StmtKind::Continue,
            Keyword::Goto => StmtKind::Goto(self.identifier("the name of a label")?),
            _ if self.cursor.at(Kind::Rbrace) => StmtKind::Return(None),
            _ => StmtKind::Return(self.optional_expression(Kind::Sem)?),
        };
        self.expect_semicolon("statement")?;
        Ok(if self.is_guessed(start) { StmtKind::Empty } else { kind })
    }

    fn at_label(&mut self) -> bool {
        match self.cursor.kind() {
            Kind::Keyword(Keyword::Case | Keyword::Default) => true,
            Kind::Id(_) => self.cursor.ahead(1).kind == Kind::Colon,
            _ => false,
        }
    }

    fn labelled_statement(&mut self) -> Parsed<StmtKind> {
        let mut labels = Vec::new();
        let mut last = self.cursor.span();
        while self.at_label() {
            let start = self.cursor.span();
            labels.push(self.label()?);
            last = self.cursor.finish("label", start);
            self.correct_misspelt_keyword();
        }
        let body = match self.cursor.kind() {
            // `again: { … }` nests as a block does.
            Kind::Lbrace => self.statement()?,
            _ => self.body(last),
        };
        Ok(StmtKind::Labelled(labels, body))
    }

    /// `label = ( name | "case" conditional | "default" ) ":"`
    fn label(&mut self) -> Parsed<Label> {
        let start = self.cursor.span();
        let label = if self.cursor.eat(Kind::Keyword(Keyword::Case)) {
            Label::Case(self.whole(Self::conditional)?, start.to(self.cursor.previous()))
        } else if self.cursor.eat(Kind::Keyword(Keyword::Default)) {
            Label::Default(start)
        } else {
            Label::Named(self.identifier("a label")?)
        };
        self.expect_partner(Kind::Colon, ":", start)?;
        Ok(label)
    }

    fn optional_expression(&mut self, follower: Kind) -> Parsed<Option<Expression>> {
        if self.cursor.at(follower) {
            return Ok(None);
        }
        self.whole(Self::expression).map(Some)
    }

    fn else_without_if(&mut self) -> Parsed<StmtKind> {
        let keyword = self.cursor.span();
        self.report(
            Diagnostic::new(Code::ElseWithoutIf, keyword, "this `else` has no `if`")
                .label("no `if` statement ends just before this")
                .help("an `if` takes one statement: put several between `{` and `}`, with no `;` after `)` or `}`"),
        );
        self.cursor.bump();
        Ok(StmtKind::Block(List::from_slice(&[self.body(keyword)])))
    }

    pub(super) fn nested_statement<T>(
        &mut self,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.nesting.statements += 1;
        self.check_depth(self.nesting.statements, "statements")?;
        let inner = rule(self)?;
        self.nesting.statements -= 1;
        Ok(inner)
    }
}
