//! Panic mode: passing over symbols up to a place where the grammar can take hold again.
//!
//! The skipped text may have declared names, so the checker is told not to miss them.

use super::Parser;
use super::recovery::starts_statement;
use crate::screener::{Kind, Name};
use crate::source::Span;

impl Parser<'_> {
    /// Skips to the end of `open` parentheses.
    pub(super) fn skip_rest_of_header(&mut self, mut open: usize) {
        while let Some(name) = self.recovery.declared_here.pop() {
            self.excuse(name);
        }
        while open > 0 && !self.at_safe_keyword() {
            match self.cursor.kind() {
                Kind::Rbrace if !self.cursor.at_new_line() && self.take_extra_brace() => {}
                Kind::Lbrace | Kind::Rbrace | Kind::End => break,
                Kind::Lpar => open += 1,
                Kind::Rpar => open -= 1,
                _ => {}
            }
            self.skip();
        }
        self.hush();
    }

    /// Skips what is left of the statement that began at `start`: up to its `;`, to the `}` of its
    /// block, or to a keyword that starts a line.
    pub(super) fn skip_rest_of_statement(&mut self, start: Span) {
        let mut open_braces = std::mem::take(&mut self.recovery.open_lists);
        if self.cursor.span() == start && !matches!(self.cursor.kind(), Kind::Lbrace | Kind::End) {
            self.skip();
        }
        while open_braces > 0 || !self.at_safe_keyword() {
            match self.cursor.kind() {
                Kind::End => return self.hush(),
                Kind::Sem if open_braces == 0 => {
                    self.skip();
                    break;
                }
                Kind::Lbrace => open_braces += 1,
                Kind::Rbrace if open_braces > 0 => open_braces -= 1,
                Kind::Rbrace if self.cursor.at_new_line() || !self.take_extra_brace() => break,
                _ => {}
            }
            self.skip();
        }
        if !self.cursor.at_new_line() {
            self.hush();
        }
    }

    fn at_safe_keyword(&self) -> bool {
        starts_statement(self.cursor.kind()) && self.cursor.at_new_line()
    }

    /// Consumes a symbol unread.
    pub(super) fn skip(&mut self) {
        if let Kind::Id(name) = self.cursor.kind() {
            self.excuse(name);
        }
        self.cursor.bump();
    }

    /// Notes that the declaration of `name` may have been lost.
    pub(super) fn excuse(&mut self, name: Name) {
        if self.recovery.excused.insert(name) {
            self.tree.excused.push(name);
        }
    }

    pub(super) fn excuse_macros(&mut self) {
        while let Some(name) = self.cursor.screener.macros.pop() {
            self.excuse(name);
        }
    }
}
