//! Finding the brace that is missing, or the one too many.
//!
//! The grammar notices an unmatched brace late, often at the end of the file. The indentation
//! tells where the programmer meant a block to end. It is trusted only when the braces of the
//! whole file don't add up, so the layout of a correct program never matters.

use super::Parser;
use super::ast::{Stmt, StmtId, StmtKind};
use super::declarations::starts_type;
use crate::diagnostics::{Code, Diagnostic};
use crate::ids::List;
use crate::scanner::{Class, Keyword, Keywords, Scanned, Scanner};
use crate::screener::Kind;
use crate::source::Span;

/// How far to look back for the start of a line. The bound keeps one huge line linear.
const LONGEST_LINE: usize = 200;

/// What the current symbol means to the block that is being read.
pub(super) enum BlockEnd {
    NotYet,
    Brace,
    /// The block has ended, but its `}` isn't there.
    Missing,
    /// A `}` that belongs to no `{`.
    Extra,
}

impl Parser<'_> {
    #[inline]
    pub(super) fn block_end(&mut self, opener: Span) -> BlockEnd {
        match self.cursor.kind() {
            Kind::Rbrace => self.judge_closing_brace(opener),
            Kind::End => BlockEnd::Missing,
            Kind::Keyword(Keyword::Else) if self.brace_balance() > 0 => BlockEnd::Missing,
            kind if starts_type(kind)
                && self.at_unindented_function()
                && self.brace_balance() > 0 =>
            {
                BlockEnd::Missing
            }
            _ => BlockEnd::NotYet,
        }
    }

    fn judge_closing_brace(&mut self, opener: Span) -> BlockEnd {
        let ends_function = self.nesting.in_function && self.nesting.statements == 0;
        if ends_function
            && self.cursor.ahead(1).kind == Kind::Keyword(Keyword::Return)
            && self.brace_balance() < 0
        {
            return BlockEnd::Extra;
        }
        if !self.cursor.at_new_line() {
            return BlockEnd::Brace;
        }
        match (self.indentation(opener), self.indentation(self.cursor.span())) {
            (Some(opening), Some(closing)) if closing < opening && self.brace_balance() > 0 => {
                BlockEnd::Missing
            }
            (Some(opening), Some(closing)) if closing > opening && self.brace_balance() < 0 => {
                BlockEnd::Extra
            }
            _ => BlockEnd::Brace,
        }
    }

    fn at_unindented_function(&mut self) -> bool {
        self.cursor.text[..self.cursor.span().start as usize].ends_with('\n')
            && matches!(self.cursor.ahead(1).kind, Kind::Id(_))
            && self.cursor.ahead(2).kind == Kind::Lpar
    }

    pub(super) fn at_function_body(&mut self) -> bool {
        match self.cursor.kind() {
            Kind::Lbrace => true,
            Kind::Sem => !self.nesting.in_function && self.at_semicolon_before_body(),
            Kind::Com | Kind::End => false,
            _ => !self.nesting.in_function && self.brace_balance() < 0,
        }
    }

    /// `int main(void); { … return 0; }` is a prototype and then a block, but was hardly meant so.
    fn at_semicolon_before_body(&mut self) -> bool {
        let mut depth = 0;
        for distance in 1.. {
            match self.cursor.ahead(distance).kind {
                Kind::Lbrace => depth += 1,
                _ if depth == 0 => break,
                Kind::Rbrace if depth > 1 => depth -= 1,
                Kind::Keyword(Keyword::Return) => return true,
                Kind::Rbrace | Kind::End | Kind::Keyword(Keyword::Void) => break,
                Kind::Sem if self.cursor.ahead(distance + 1).kind == Kind::Lbrace => break,
                _ => {}
            }
        }
        false
    }

    pub(super) fn function_body(&mut self) -> List<StmtId> {
        if self.cursor.at(Kind::Sem) {
            self.report(
                self.expected("`{`")
                    .help("remove the `;` between the function's head and its body"),
            );
            self.cursor.bump();
        }
        if self.cursor.at(Kind::Lbrace) {
            return self.block();
        }
        self.report(self.expected("`{`").help("a function's body starts with `{`"));
        self.take_extra_brace();
        self.rest_of_block(self.cursor.previous())
    }

    /// Whether the text before the current symbol is the same as `gap`, so that it is indented alike.
    #[inline]
    pub(super) fn follows_like(&self, gap: Span) -> bool {
        let here = Span::new(self.cursor.previous().end, self.cursor.span().start);
        gap.end - gap.start > 1
            && here.end - here.start == gap.end - gap.start
            && here.text(self.cursor.text) == gap.text(self.cursor.text)
    }

    /// Whether the body of `owner`, which starts at `first`, was meant to be a block.
    #[cold]
    pub(super) fn lacks_opening_brace(&mut self, owner: Span, first: Span) -> bool {
        !owner.text(self.cursor.text).ends_with(':')
            && self.indentation(first) > self.indentation(owner)
            && self.brace_balance() < 0
    }

    /// Reads a block whose `{` belongs into `gap`, and whose `first` item may have been read.
    pub(super) fn block_without_brace(
        &mut self,
        owner: Span,
        gap: Span,
        first: Option<StmtId>,
    ) -> StmtId {
        self.report_brace(
            Diagnostic::new(Code::Unopened, gap.before(), "a block is missing its `{`")
                .label("the block seems to start here")
                .help("add the `{`"),
        );
        self.take_extra_brace();
        let items = first.into_iter().chain(self.rest_of_block(owner)).collect();
        self.add_stmt("statement", StmtKind::Block(items), gap.after())
    }

    pub(super) fn report_unclosed_brace(&mut self, opener: Span, items: &[StmtId]) {
        let message = format!("expected `}}`, but found {}", self.cursor.describe());
        let message = if self.cursor.at(Kind::Rbrace) {
            String::from("a block is missing its `}`")
        } else {
            message
        };
        self.report_brace(
            Diagnostic::new(Code::Unclosed, self.end_by_indentation(opener, items), message)
                .label("the block seems to end here")
                .related(opener, "this `{` is never closed")
                .help("add the `}`"),
        );
        self.explain_open_brace();
    }

    /// The place before the first of a block's `items` that is indented no deeper than its opener.
    fn end_by_indentation(&self, opener: Span, items: &[StmtId]) -> Span {
        let is_inside = |item: StmtId| {
            let Stmt { kind, span } = &self.tree.stmts[item];
            matches!(kind, StmtKind::Labelled(..))
                || self.indentation(*span) > self.indentation(opener)
        };
        let last = items.windows(2).find(|pair| is_inside(pair[0]) && !is_inside(pair[1]));
        last.map_or(self.cursor.previous(), |pair| self.tree.stmts[pair[0]].span).after()
    }

    pub(super) fn skip_unopened_brace(&mut self) {
        self.report_brace(
            Diagnostic::new(Code::Unopened, self.cursor.span(), "this `}` closes nothing")
                .label("no `{` belongs to this")
                .help("remove it, or add the `{` where its block should start"),
        );
        self.take_extra_brace();
        self.cursor.bump();
        self.hush();
    }

    fn report_brace(&mut self, diagnostic: Diagnostic) {
        // An open string or comment may have swallowed the brace.
        if !self.cursor.screener.has_swallowed_text(self.cursor.span().end) {
            self.recovery.item_start = self.cursor.span().start;
            self.report(diagnostic);
        }
    }

    /// Notes that one of the file's unclosed braces has been found.
    pub(super) fn explain_open_brace(&mut self) {
        let balance = self.brace_balance();
        self.recovery.brace_balance = Some(balance - isize::from(balance > 0));
    }

    /// If the file has a `}` too many, notes that it has been found.
    pub(super) fn take_extra_brace(&mut self) -> bool {
        let balance = self.brace_balance();
        self.recovery.brace_balance = Some(balance + isize::from(balance < 0));
        balance < 0
    }

    #[cold]
    fn brace_balance(&mut self) -> isize {
        let count = |(scanned, _)| match scanned {
            Scanned::Class(Class::Lbrace) => 1,
            Scanned::Class(Class::Rbrace) => -1,
            _ => 0,
        };
        let count_all = || Scanner::new(self.cursor.text, Keywords::Screener).map(count).sum();
        *self.recovery.brace_balance.get_or_insert_with(count_all)
    }

    /// The width of the blanks at the start of the line that holds `span`.
    fn indentation(&self, span: Span) -> Option<usize> {
        let before = &self.cursor.text.as_bytes()[..span.start as usize];
        let line = before[before.len().saturating_sub(LONGEST_LINE)..]
            .rsplit(|&byte| byte == b'\n')
            .next()?;
        let blanks = line.iter().map_while(|byte| match byte {
            b' ' => Some(1),
            b'\t' => Some(4),
            _ => None,
        });
        (line.len() < LONGEST_LINE).then(|| blanks.sum())
    }
}
