//! The parser: screened symbols come in, syntax trees go out.
//!
//! It is written by hand: recursive descent with one function a nonterminal, and precedence
//! climbing for the binary operators. Only nesting recurses, and nesting has a limit; chains of
//! operators, labels and `else if`s are loops. The result is always a tree, plus errors.
//!
//! The grammar is in `declarations`, `statements` and `expressions`. What to say about a mistake,
//! and how to go on after it, is in `recovery`, `skipping`, `braces`, `slips`, `habits` and
//! `outside`.

pub(crate) mod ast;
mod braces;
mod cursor;
mod declarations;
pub(crate) mod derivation;
mod expressions;
mod habits;
mod outside;
mod recovery;
mod skipping;
mod slips;
mod statements;

use crate::diagnostics::Diagnostics;
use crate::ids::IdVec;
use crate::screener::{Kind, Name, Screener};
use crate::source::Span;
use ast::{Stmt, StmtId, StmtKind, Tree};
use cursor::Cursor;
use derivation::Derivation;
use recovery::Recovery;

/// A tree ends after the first item that brings it to this many nodes.
const NODES_PER_TREE: usize = 2048;

/// A mistake has been reported, and the rule that met it gives up.
struct Failed;

type Parsed<T> = Result<T, Failed>;

/// An iterator over the trees of a program.
pub(crate) struct Parser<'a> {
    cursor: Cursor<'a>,
    tree: Tree,
    recovery: Recovery,
    /// Whether each name has been declared yet, in any scope. This only tells a slip from a use.
    declared: IdVec<Name, bool>,
    nesting: Nesting,
}

/// How deep the parser is in each thing that nests.
#[derive(Clone, Copy, Default)]
struct Nesting {
    statements: usize,
    expressions: usize,
    parentheses: usize,
    in_function: bool,
}

/// What is left when the last tree has been taken.
pub(crate) struct Finished<'a> {
    pub(crate) screener: Screener<'a>,
    pub(crate) derivation: Option<Derivation>,
    pub(crate) diagnostics: Diagnostics,
}

impl<'a> Parser<'a> {
    /// A parser that records the parse tree too, if it is given a `derivation` to fill.
    pub(crate) fn new(
        text: &'a str,
        screener: Screener<'a>,
        derivation: Option<Derivation>,
    ) -> Self {
        Self {
            cursor: Cursor::new(text, screener, derivation),
            tree: Tree::default(),
            recovery: Recovery::default(),
            declared: IdVec::default(),
            nesting: Nesting::default(),
        }
    }

    pub(crate) fn finish(self) -> Finished<'a> {
        let Cursor { screener, derivation, .. } = self.cursor;
        Finished { screener, derivation, diagnostics: self.recovery.diagnostics }
    }

    /// Adds the statement that began at `start` and ends here.
    #[inline(always)]
    fn add_stmt(&mut self, nonterminal: &'static str, kind: StmtKind, start: Span) -> StmtId {
        let span = self.cursor.finish(nonterminal, start);
        self.tree.stmts.push(Stmt { kind, span })
    }
}

impl Iterator for Parser<'_> {
    type Item = Tree;

    /// `program = { item }`
    fn next(&mut self) -> Option<Tree> {
        if self.cursor.at(Kind::End) {
            return None;
        }
        self.tree.exprs.reserve(2 * NODES_PER_TREE);
        self.tree.stmts.reserve(NODES_PER_TREE / 2);
        while !self.cursor.at(Kind::End)
            && self.tree.exprs.len() + self.tree.stmts.len() < NODES_PER_TREE
        {
            if self.cursor.at(Kind::Rbrace) {
                self.skip_unopened_brace();
            } else {
                let item = self.item();
                self.tree.items.push(item);
            }
        }
        self.excuse_macros();
        self.tree.has_errors = self.recovery.diagnostics.has_errors()
            || self.cursor.screener.diagnostics().has_errors();
        Some(std::mem::take(&mut self.tree))
    }
}
