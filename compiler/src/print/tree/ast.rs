//! The outline of the abstract syntax tree.

use super::{Node, Outline, spelling};
use crate::arithmetic::BinaryOp;
use crate::parser::ast::{
    BaseType, Declarator, ExprId, ExprKind, Expression, Initializer, Label, Parameter, Prefix,
    Specifiers, StmtId, StmtKind, Suffix, Tree,
};
use crate::print::screened::quoted;
use crate::source::{Source, Span};

#[derive(Clone, Copy)]
enum Part<'a> {
    Stmt(StmtId),
    Expr(ExprId),
    /// What is left of an `if` chain: its tests with their branches, and the last `else`.
    If(&'a [(Expression, StmtId)], Option<StmtId>, Span),
    Labels(&'a [Label], StmtId),
    Body(&'a [StmtId], Span),
    Declarator(&'a Declarator),
    Parameter(&'a Parameter),
    Length(ExprId),
    List(&'a [Expression], Span),
    /// A part of a `for` that is left out.
    Omitted(Span),
}

pub(crate) fn outline(trees: &[Tree], source: &Source) -> Outline {
    let items =
        trees.iter().flat_map(|tree| tree.items.iter().map(move |&id| (tree, Part::Stmt(id))));
    let mut below = Vec::new();
    Outline::of_program("abstract syntax tree", source, items, |(tree, part), children| {
        let node = Expander { tree, source, below: &mut below }.part(part);
        children.extend(below.drain(..).map(|part| (tree, part)));
        node
    })
}

/// Describes one part, and leaves the parts under it in `below`.
struct Expander<'a, 'b> {
    tree: &'a Tree,
    source: &'a Source,
    below: &'b mut Vec<Part<'a>>,
}

impl<'a> Expander<'a, '_> {
    fn part(&mut self, part: Part<'a>) -> Node {
        match part {
            Part::Stmt(id) => self.statement(id),
            Part::Expr(id) => self.expression(id),
            Part::If(arms, otherwise, span) => {
                let (condition, then) = arms[0];
                self.below.extend([Part::Expr(condition.root), Part::Stmt(then)]);
                self.below.extend(match &arms[1..] {
                    [] => otherwise.map(Part::Stmt),
                    rest => Some(Part::If(rest, otherwise, self.span_of(rest[0].0).to(span))),
                });
                Node::plain("if", span)
            }
            Part::Labels(labels, body) => self.labels(labels, body),
            Part::Body(body, span) => {
                self.below.extend(body.iter().copied().map(Part::Stmt));
                Node::plain("block", span)
            }
            Part::Declarator(declarator) => self.declarator(declarator),
            Part::Parameter(Parameter { specifiers, star, identifier, suffix, span }) => {
                let name = identifier.map(|it| spelling(self.source, it.span)).unwrap_or_default();
                let declared = self.declared(*star, &name, suffix);
                let label = format!("parameter {} {declared}", type_name(*specifiers));
                Node::new("parameter", label.trim_end(), *span)
            }
            Part::Length(id) => {
                self.below.push(Part::Expr(id));
                Node::plain("length", self.tree.exprs[id].span)
            }
            Part::List(values, span) => {
                self.below.extend(values.iter().map(|value| Part::Expr(value.root)));
                Node::plain("list", span)
            }
            Part::Omitted(span) => Node::plain("empty", span.before()),
        }
    }

    fn statement(&mut self, id: StmtId) -> Node {
        let (stmt, root) = (&self.tree.stmts[id], |whole: &Expression| Part::Expr(whole.root));
        let span = stmt.span;
        let mut node = |kind, below: &[Part<'a>]| {
            self.below.extend(below);
            Node::plain(kind, span)
        };
        match &stmt.kind {
            StmtKind::Empty => node("empty", &[]),
            StmtKind::Expression(whole) => self.expression(whole.root),
            StmtKind::Declaration(specifiers, declarators) => {
                self.below.extend(declarators.iter().map(Part::Declarator));
                Node::new("declaration", format!("declaration {}", type_name(*specifiers)), span)
            }
            StmtKind::Function(function) => {
                let parameters = &function.parameters.list;
                let head = parameters.last().map_or(function.identifier.span, |last| last.span);
                self.below.extend(parameters.iter().map(Part::Parameter));
                self.below.push(Part::Body(&function.body, head.after().to(span)));
                let name = spelling(self.source, function.identifier.span);
                Node::new(
                    "function",
                    format!("function {} {name}", type_name(function.result)),
                    span,
                )
            }
            StmtKind::Block(body) => self.part(Part::Body(body, span)),
            StmtKind::If(arms, otherwise) => self.part(Part::If(arms, *otherwise, span)),
            StmtKind::While(condition, body) => {
                node("while", &[root(condition), Part::Stmt(*body)])
            }
            StmtKind::Do(body, condition) => node("do", &[Part::Stmt(*body), root(condition)]),
            StmtKind::For { start, condition, step, body } => {
                let [condition, step] =
                    [condition, step].map(|it| it.as_ref().map_or(Part::Omitted(span), root));
                node("for", &[Part::Stmt(*start), condition, step, Part::Stmt(*body)])
            }
            StmtKind::Switch(value, body) => node("switch", &[root(value), Part::Stmt(*body)]),
            StmtKind::Labelled(labels, body) => self.labels(labels, *body),
            StmtKind::Break => node("break", &[]),
            StmtKind::Continue => node("continue", &[]),
            StmtKind::Goto(label) => {
                Node::new("goto", format!("goto {}", spelling(self.source, label.span)), span)
            }
            StmtKind::Return(value) => node("return", value.as_ref().map(root).as_slice()),
        }
    }

    fn labels(&mut self, labels: &'a [Label], body: StmtId) -> Node {
        let node = match &labels[0] {
            Label::Named(name) => {
                Node::new("label", format!("{}:", spelling(self.source, name.span)), name.span)
            }
            Label::Case(value, span) => {
                self.below.push(Part::Expr(value.root));
                Node::plain("case", *span)
            }
            Label::Default(span) => Node::plain("default", *span),
        };
        self.below.push(if labels.len() > 1 {
            Part::Labels(&labels[1..], body)
        } else {
            Part::Stmt(body)
        });
        Node { span: node.span.to(self.tree.stmts[body].span), ..node }
    }

    fn declarator(&mut self, declarator: &'a Declarator) -> Node {
        let Declarator { identifier, star, suffix, initializer } = declarator;
        let label = self.declared(*star, &spelling(self.source, identifier.span), suffix);
        let (value, end) = match initializer {
            None => return Node::new("declarator", label, identifier.span),
            Some(Initializer::Single(value)) => (Part::Expr(value.root), self.span_of(*value)),
            Some(Initializer::List(values, span)) => (Part::List(values, *span), *span),
        };
        self.below.push(value);
        Node::new("declarator", label + " =", identifier.span.to(end))
    }

    /// A declared name with its marks, as in `a[]`. A length or parameters go below it.
    fn declared(&mut self, star: Option<Span>, name: &str, suffix: &'a Suffix) -> String {
        let marks = match suffix {
            Suffix::None | Suffix::Error => "",
            Suffix::Array(length) => {
                self.below.extend(length.map(|length| Part::Length(length.root)));
                "[]"
            }
            Suffix::Parameters(parameters) => {
                self.below.extend(parameters.list.iter().map(Part::Parameter));
                "()"
            }
        };
        format!("{}{name}{marks}", star.map_or("", |_| "*"))
    }

    fn expression(&mut self, mut id: ExprId) -> Node {
        while let ExprKind::Parenthesized(inner) = self.tree.exprs[id].kind {
            id = inner;
        }
        let span = self.tree.exprs[id].span;
        let mut node = |kind, label: &str, operands: &[ExprId]| {
            self.below.extend(operands.iter().copied().map(Part::Expr));
            Node::new(kind, label, span)
        };
        let step = |op: BinaryOp| op.spelling().repeat(2);
        match self.tree.exprs[id].kind {
            ExprKind::Constant(_) | ExprKind::Truth(_) => {
                node("constant", &spelling(self.source, span), &[])
            }
            ExprKind::String(id) => node("string", &quoted(&self.tree.strings[id]), &[]),
            ExprKind::Name(_) => node("name", &spelling(self.source, span), &[]),
            ExprKind::Prefix(prefix, operand) => match prefix {
                Prefix::Plus => node("unary", "+", &[operand]),
                Prefix::Unary(op) => node("unary", op.spelling(), &[operand]),
                Prefix::Not => node("unary", "!", &[operand]),
                Prefix::Pointer => node("unary", &span.text(self.source.text())[..1], &[operand]),
                Prefix::Step(op) => node("step", &format!("prefix {}", step(op)), &[operand]),
                Prefix::Cast(base) => node("cast", &format!("({})", base_name(base)), &[operand]),
            },
            ExprKind::Postfix(op, operand) => {
                node("step", &format!("postfix {}", step(op)), &[operand])
            }
            ExprKind::Binary(op, left, right) => node("binary", op.spelling(), &[left, right]),
            ExprKind::Logical(op, left, right) => node("logical", op.spelling(), &[left, right]),
            ExprKind::Conditional(test, yes, no) => node("conditional", "?:", &[test, yes, no]),
            ExprKind::Assign(op, target, value) => node(
                "assignment",
                &format!("{}=", op.map_or("", BinaryOp::spelling)),
                &[target, value],
            ),
            ExprKind::Comma(left, right) => node("comma", ",", &[left, right]),
            ExprKind::Index(array, index) => node("index", "[]", &[array, index]),
            ExprKind::Call(callee, arguments) => {
                node("call", "call", &[&[callee], &self.tree.arguments[arguments][..]].concat())
            }
            ExprKind::Parenthesized(_) | ExprKind::Error => node("error", "error", &[]),
        }
    }

    fn span_of(&self, whole: Expression) -> Span {
        self.tree.exprs[whole.root].span
    }
}

fn type_name(specifiers: Specifiers) -> String {
    format!("{}{}", if specifiers.is_const { "const " } else { "" }, base_name(specifiers.base))
}

fn base_name(base: BaseType) -> &'static str {
    match base {
        BaseType::Scalar(ty) => ty.name(),
        BaseType::Void => "void",
        BaseType::Error => "error",
    }
}
