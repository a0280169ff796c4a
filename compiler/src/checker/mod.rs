//! The checker: syntax trees come in; typed trees and the symbol table go out.
//!
//! It walks the program once, in the order of the source, since everything is declared before its
//! use. It binds each name to its declaration, gives each expression its type, picks each
//! operator's form and makes conversions explicit. A part with an error gets no type, and
//! whatever is built from it is passed over in silence.

mod assignments;
mod calls;
mod declarations;
mod expressions;
mod functions;
mod jumps;
mod library;
mod misuses;
mod names;
mod printf;
mod scopes;
mod statements;
pub(crate) mod table;
pub(crate) mod typed;

use foldhash::HashMap;

use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::ids::IdVec;
use crate::parser::ast;
use crate::source::Span;
use expressions::{Meaning, NonValue, NonValueId};
use functions::Functions;
use jumps::Jumps;
use names::{NameState, Usage};
use scopes::Scopes;
use table::{DeclarationId, FunctionId, StringId, SymbolTable};

/// An error has been reported, here or in a part.
#[derive(Clone, Copy, Debug)]
struct Rejected;

type Checked<T> = Result<T, Rejected>;

#[derive(Default)]
pub(crate) struct Checker<'a> {
    text: &'a str,
    table: SymbolTable,
    scopes: Scopes,
    names: IdVec<ast::Name, NameState>,
    usage: IdVec<DeclarationId, Usage>,
    functions: Functions,
    pool: HashMap<Box<[u8]>, StringId>,
    /// The function whose body is being checked.
    function: Option<FunctionId>,
    jumps: Jumps,
    /// What each expression of the current syntax tree means, as far as it has been checked.
    meanings: IdVec<ast::ExprId, Meaning>,
    non_values: IdVec<NonValueId, NonValue>,
    typed: typed::Tree,
    diagnostics: Diagnostics,
}

/// What the checker knows when it has seen the whole program.
pub(crate) struct Finished {
    pub(crate) table: SymbolTable,
    pub(crate) main: Option<FunctionId>,
    pub(crate) diagnostics: Diagnostics,
    /// These warnings are worth showing only if the program has no error, in any phase.
    pub(crate) unused: Diagnostics,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    /// Checks the next tree of the program.
    pub(crate) fn check(&mut self, tree: &ast::Tree) -> typed::Tree {
        for &name in &tree.excused {
            self.names.slot(name).is_excused = true;
        }
        self.meanings = IdVec::filled(Meaning::Error, tree.exprs.len());
        self.non_values.clear();
        self.typed.exprs.reserve(tree.exprs.len());
        self.typed.constants.reserve(tree.exprs.len() / 2);
        self.typed.stmts.reserve(tree.stmts.len());
        for &item in &tree.items {
            let stmt = &tree.stmts[item];
            let item = match &stmt.kind {
                ast::StmtKind::Function(function) => {
                    self.define_function(tree, function, stmt.span).map(typed::Item::Function)
                }
                _ => Ok(typed::Item::Statement(self.statement(tree, item))),
            };
            self.typed.items.extend(item);
        }
        std::mem::take(&mut self.typed)
    }

    pub(crate) fn table(&self) -> &SymbolTable {
        &self.table
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.has_errors()
    }

    pub(crate) fn finish(mut self) -> Finished {
        // As with a linker, a missing definition is news only when all else is right.
        if !self.has_errors() {
            self.report_missing_definitions();
        }
        let (main, unused) = (self.functions.main, self.unused_variables());
        Finished { table: self.table, main, diagnostics: self.diagnostics, unused }
    }

    #[cold]
    fn reject(&mut self, diagnostic: Diagnostic) -> Rejected {
        self.diagnostics.push(diagnostic);
        Rejected
    }

    fn text(&self, span: Span) -> &'a str {
        span.text(self.text)
    }
}
