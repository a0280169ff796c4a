//! Lowering: typed trees come in, three-address code goes out.
//!
//! The translation is the textbook's, one rule for each kind of node, and improves nothing: each
//! operator gets a new temporary, and a condition becomes jumps. The top-level statements of the
//! whole program gather in one function, which ends by calling `main`.

mod builder;
mod conditions;
mod expressions;
mod statements;

use super::{Callee, Function, FunctionId, Op, SymbolTable};
use crate::arithmetic::Value;
use crate::checker::typed::{self, ExprId, Item};
use crate::source::Span;
use builder::Builder;

#[derive(Default)]
pub(crate) struct Lowering {
    top_level: Builder,
    function: Builder,
}

/// Translates parts of one tree into the code of one function.
struct Translator<'a> {
    table: &'a SymbolTable,
    tree: &'a typed::Tree,
    code: &'a mut Builder,
}

impl Lowering {
    /// Translates the next tree of a program without errors, and hands on each finished function.
    pub(crate) fn add(
        &mut self,
        table: &SymbolTable,
        tree: &typed::Tree,
        mut finished: impl FnMut(Function),
    ) {
        for item in &tree.items {
            match item {
                Item::Statement(stmt) => {
                    Translator { table, tree, code: &mut self.top_level }.statement(*stmt)
                }
                Item::Function(function) => {
                    finished(
                        Translator { table, tree, code: &mut self.function }.function(function),
                    );
                }
            }
        }
    }

    /// The top-level code.
    pub(crate) fn finish(self, table: &SymbolTable, main: Option<FunctionId>) -> Function {
        let mut code = self.top_level;
        if let Some(main) = main {
            let span = table.functions[main].span.before();
            let status = table.functions[main].result.map(|ty| code.temporary(ty));
            code.emit(
                Op::Call { to: status, callee: Callee::Function(main), arguments: Box::default() },
                span,
            );
            code.emit(Op::Return(status.map(Into::into)), span);
        }
        code.finish(None, Vec::new())
    }
}

impl Translator<'_> {
    fn function(&mut self, function: &typed::Function) -> Function {
        let parameters = function
            .parameters
            .iter()
            .map(|&parameter| self.code.variable(self.table, parameter))
            .collect();
        self.clear_skipped(&function.skipped, function.span);
        function.body.iter().for_each(|&stmt| self.statement(stmt));
        if self.code.falls_through() {
            let zero = self.table.functions[function.id].result.map(|ty| Value::zero(ty).into());
            let closing_brace = function.span.end - 1;
            self.code.emit(Op::Return(zero), Span::new(closing_brace, closing_brace));
        }
        self.code.finish(Some(function.id), parameters)
    }

    #[inline]
    fn expr(&self, id: ExprId) -> &typed::Expr {
        &self.tree.exprs[id]
    }
}
