//! The outline of the typed tree. An operator shows the types that it takes, as in `* (int, int)`.

use super::{Node, Outline, spelling};
use crate::arithmetic::Type;
use crate::checker::table::{Callee, DeclarationId, SymbolTable};
use crate::checker::typed::{
    Definition, Expr, ExprId, ExprKind, ExprType, Function, Item, StmtId, StmtKind, TargetId, Tree,
    Update,
};
use crate::print::screened::quoted;
use crate::source::{Source, Span};

#[derive(Clone, Copy)]
enum Part<'a> {
    Function(&'a Function),
    Parameter(DeclarationId),
    Stmt(StmtId),
    Expr(ExprId),
    /// What is left of an `if` chain: its tests with their branches, and the last `else`.
    If(&'a [(ExprId, StmtId)], Option<StmtId>, Span),
    Labels(&'a [(TargetId, Span)], StmtId),
    Definition(&'a Definition),
    /// A part of a `for` that is left out.
    Omitted(Span),
}

pub(crate) fn outline(trees: &[Tree], table: &SymbolTable, source: &Source) -> Outline {
    let items = trees.iter().flat_map(|tree| {
        tree.items.iter().map(move |item| match item {
            Item::Statement(id) => (tree, Part::Stmt(*id)),
            Item::Function(function) => (tree, Part::Function(function)),
        })
    });
    let mut below = Vec::new();
    Outline::of_program("typed tree", source, items, |(tree, part), children| {
        let node = Expander { tree, table, source, below: &mut below }.part(part);
        children.extend(below.drain(..).map(|part| (tree, part)));
        node
    })
}

/// Describes one part, and leaves the parts under it in `below`.
struct Expander<'a, 'b> {
    tree: &'a Tree,
    table: &'a SymbolTable,
    source: &'a Source,
    below: &'b mut Vec<Part<'a>>,
}

impl<'a> Expander<'a, '_> {
    fn part(&mut self, part: Part<'a>) -> Node {
        match part {
            Part::Function(Function { id, parameters, body, span, .. }) => {
                self.below.extend(parameters.iter().copied().map(Part::Parameter));
                self.below.extend(body.iter().copied().map(Part::Stmt));
                let signature = &self.table.functions[*id];
                Node::new("function", format!("function {}", signature.name), *span)
                    .typed(signature)
            }
            Part::Parameter(id) => {
                let variable = &self.table.variables[id];
                Node::new("parameter", format!("parameter {}", variable.name), variable.span)
                    .typed(variable.ty)
            }
            Part::Stmt(id) => self.statement(id),
            Part::Expr(id) => self.expression(id),
            Part::If(arms, otherwise, span) => {
                let (condition, then) = arms[0];
                self.below.extend([Part::Expr(condition), Part::Stmt(then)]);
                self.below.extend(match &arms[1..] {
                    [] => otherwise.map(Part::Stmt),
                    rest => {
                        Some(Part::If(rest, otherwise, self.tree.exprs[rest[0].0].span.to(span)))
                    }
                });
                Node::plain("if", span)
            }
            Part::Labels(labels, body) => {
                let (span, rest) = (labels[0].1, &labels[1..]);
                self.below.push(if rest.is_empty() {
                    Part::Stmt(body)
                } else {
                    Part::Labels(rest, body)
                });
                let label = format!("{}:", spelling(self.source, span).trim_end_matches(':'));
                Node::new("label", label, span.to(self.tree.stmts[body].span))
            }
            Part::Definition(Definition { variable, values, .. }) => {
                self.below.extend(values.iter().copied().map(Part::Expr));
                let variable = &self.table.variables[*variable];
                Node::new("declarator", &*variable.name, variable.span).typed(variable.ty)
            }
            Part::Omitted(span) => Node::plain("empty", span.before()),
        }
    }

    fn statement(&mut self, id: StmtId) -> Node {
        use Part::{Expr, Stmt};
        let span = self.tree.stmts[id].span;
        let (kind, below) = match &self.tree.stmts[id].kind {
            StmtKind::Empty => ("empty", vec![]),
            StmtKind::Expression(id) => return self.expression(*id),
            StmtKind::Declaration(list) => {
                ("declaration", list.iter().map(Part::Definition).collect())
            }
            StmtKind::Block(body) => ("block", body.iter().copied().map(Stmt).collect()),
            StmtKind::If(arms, otherwise) => return self.part(Part::If(arms, *otherwise, span)),
            StmtKind::While(condition, body) => ("while", vec![Expr(*condition), Stmt(*body)]),
            StmtKind::Do(body, condition) => ("do", vec![Stmt(*body), Expr(*condition)]),
            StmtKind::For { start, condition, step, body } => {
                let [condition, step] =
                    [condition, step].map(|it| it.map_or(Part::Omitted(span), Expr));
                ("for", vec![Stmt(*start), condition, step, Stmt(*body)])
            }
            StmtKind::Switch(value, _, body) => ("switch", vec![Expr(*value), Stmt(*body)]),
            StmtKind::Labelled(labels, body) => return self.part(Part::Labels(labels, *body)),
            StmtKind::Break => ("break", vec![]),
            StmtKind::Continue => ("continue", vec![]),
            StmtKind::Goto(_) => {
                let text = span.text(self.source.text()).trim_end_matches(';');
                let label = text.split_whitespace().last().unwrap_or_default().escape_debug();
                return Node::new("goto", format!("goto {label}"), span);
            }
            StmtKind::Return(value) => ("return", value.map(Expr).into_iter().collect()),
        };
        self.below.extend(below);
        Node::plain(kind, span)
    }

    fn expression(&mut self, id: ExprId) -> Node {
        let Expr { kind, ty, span, .. } = self.tree.exprs[id];
        let mut node = |kind, label: &str, operands: &[ExprId]| {
            self.below.extend(operands.iter().copied().map(Part::Expr));
            Node::new(kind, label, span).typed(type_name(ty))
        };
        match kind {
            ExprKind::Constant(id) => node("constant", &self.tree.constants[id].to_string(), &[]),
            ExprKind::String(id) => node("string", &quoted(&self.table.strings[id]), &[]),
            ExprKind::Variable(id) => node("name", &self.table.variables[id].name, &[]),
            ExprKind::Convert(operand) => {
                let from = type_name(self.tree.exprs[operand].ty);
                node("conversion", &format!("{from}to{}", type_name(ty)), &[operand])
            }
            ExprKind::Unary(op, form, operand) => {
                node("unary", &format!("{} ({})", op.spelling(), Type::from(form)), &[operand])
            }
            ExprKind::Not(operand) => node("unary", "!", &[operand]),
            ExprKind::Binary(op, form, left, right) => node(
                "binary",
                &format!("{} ({1}, {1})", op.spelling(), Type::from(form)),
                &[left, right],
            ),
            ExprKind::Logical(op, left, right) => node("logical", op.spelling(), &[left, right]),
            ExprKind::Conditional(test, yes, no) => node("conditional", "?:", &[test, yes, no]),
            ExprKind::Comma(left, right) => node("comma", ",", &[left, right]),
            ExprKind::Assign(target, value) => node("assignment", "=", &[target, value]),
            ExprKind::Update(Update { op, ty: form, target, value, yields_old }) => {
                let when = if yields_old { "postfix " } else { "" };
                node(
                    "assignment",
                    &format!("{when}{}= ({1}, {1})", op.spelling(), Type::from(form)),
                    &[target, value],
                )
            }
            ExprKind::Index(array, index) => node("index", "[]", &[array, index]),
            ExprKind::Call(callee, arguments) => {
                let name = match callee {
                    Callee::Function(id) => &self.table.functions[id].name,
                    Callee::Builtin(builtin) => builtin.name(),
                };
                node("call", &format!("call {name}"), &self.tree.arguments[arguments])
            }
        }
    }
}

fn type_name(ty: ExprType) -> String {
    match ty {
        ExprType::Scalar(ty) => ty.to_string(),
        ExprType::Array(element) => format!("{element}[]"),
        ExprType::Void => String::from("void"),
    }
}
