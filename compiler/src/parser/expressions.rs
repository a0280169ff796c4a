//! The grammar of expressions.

use super::ast::{BaseType, Expr, ExprId, ExprKind, Expression, Logical, Prefix};
use super::declarations::starts_type;
use super::{Parsed, Parser};
use crate::arithmetic::{BinaryOp, Relation, UnaryOp, Value};
use crate::ids::List;
use crate::scanner::Keyword;
use crate::screener::{Kind, constants};
use crate::source::Span;

// ANCHOR: precedence
/// How tightly a binary operator binds, from 1 up; 0 for any other symbol.
#[inline(never)]
fn precedence(kind: Kind) -> u8 {
    match kind {
        Kind::Operator(BinaryOp::Compare(Relation::Eq | Relation::Ne)) => 6,
        Kind::Operator(op) => match op {
            BinaryOp::Mul | BinaryOp::Div | BinaryOp::Mod => 10,
            BinaryOp::Add | BinaryOp::Sub => 9,
            BinaryOp::Shl | BinaryOp::Shr => 8,
            BinaryOp::Compare(_) => 7,
            BinaryOp::And => 5,
            BinaryOp::Xor => 4,
            BinaryOp::Or => 3,
        },
        Kind::Logop(Logical::And) => 2,
        Kind::Logop(Logical::Or) => 1,
        _ => 0,
    }
}
// ANCHOR_END: precedence

impl Parser<'_> {
    /// An expression that is no part of another, by the given `rule`.
    #[inline]
    pub(super) fn whole(&mut self, rule: fn(&mut Self) -> Parsed<ExprId>) -> Parsed<Expression> {
        let first = self.tree.exprs.next_id();
        Ok(Expression { first, root: rule(self)? })
    }

    /// Stands for an expression that couldn't be parsed.
    pub(super) fn error_expression(&mut self) -> Expression {
        let root =
            self.tree.exprs.push(Expr { kind: ExprKind::Error, span: self.cursor.previous() });
        Expression { first: root, root }
    }

    /// `expression = assignment { "," assignment }`
    pub(super) fn expression(&mut self) -> Parsed<ExprId> {
        let start = self.cursor.span();
        let mut left = self.assignment()?;
        while self.cursor.eat(Kind::Com) {
            let right = self.assignment()?;
            left = self.add_expr("expression", ExprKind::Comma(left, right), start);
        }
        Ok(left)
    }

    /// `assignment = conditional [ ( "=" | "+=" | … ) assignment ]`
    ///
    /// Whether the left side can be assigned is the checker's question.
    pub(super) fn assignment(&mut self) -> Parsed<ExprId> {
        // The operators group from the right, so their left sides wait until the chain has ended.
        let mut outer = Vec::new();
        let mut innermost = None;
        let mut value = loop {
            let operand = self.conditional()?;
            let op = match self.cursor.kind() {
                Kind::Bec => None,
                Kind::Opbec(op) => Some(op),
                _ => break operand,
            };
            self.cursor.bump();
            outer.extend(innermost.replace((op, operand)));
        };
        while let Some((op, target)) = innermost.take().or_else(|| outer.pop()) {
            value = self.add_expr(
                "assignment",
                ExprKind::Assign(op, target, value),
                self.span_of(target),
            );
        }
        Ok(value)
    }

    /// `conditional = binary [ "?" expression ":" conditional ]`
    #[inline(always)]
    pub(super) fn conditional(&mut self) -> Parsed<ExprId> {
        let mut waiting = Vec::new();
        let mut last = self.binary(1)?;
        while self.cursor.at(Kind::Quest) {
            let question = self.cursor.bump();
            let then = self.nested_expression(Self::expression)?;
            self.expect_partner(Kind::Colon, ":", question)?;
            waiting.push((last, then));
            last = self.binary(1)?;
        }
        while let Some((condition, then)) = waiting.pop() {
            let kind = ExprKind::Conditional(condition, then, last);
            last = self.add_expr("conditional", kind, self.span_of(condition));
        }
        Ok(last)
    }

    // ANCHOR: binary
    /// `binary = unary | binary operator binary`
    ///
    /// Takes the operators that bind at least as tightly as `weakest`. A right operand takes only
    /// tighter ones, which makes `a - b - c` group from the left.
    fn binary(&mut self, weakest: u8) -> Parsed<ExprId> {
        let start = self.cursor.span();
        let mut left = self.unary()?;
        loop {
            let operator = self.cursor.kind();
            let strength = precedence(operator);
            if strength < weakest {
                return Ok(left);
            }
            self.cursor.bump();
            let right = self.binary(strength + 1)?;
            let kind = match operator {
                Kind::Operator(op) => ExprKind::Binary(op, left, right),
                Kind::Logop(op) => ExprKind::Logical(op, left, right),
                _ => unreachable!("only operators have a precedence"),
            };
            left = self.add_expr("binary", kind, start);
        }
    }
    // ANCHOR_END: binary

    /// `unary = postfix | ( "+" | "-" | "~" | "!" | "++" | "--" | "(" specifiers ")" ) unary`
    #[inline(always)]
    fn unary(&mut self) -> Parsed<ExprId> {
        // Most operands have no prefix, and are spared the search for one.
        let start = self.cursor.span();
        let operand = match self.cursor.kind() {
            Kind::Id(name) => self.leaf(ExprKind::Name(name)),
            Kind::Intconst(value @ 0..) => self.leaf(ExprKind::Constant(Value::Int(value))),
            _ => return self.prefixed(),
        };
        self.postfix(operand, start)
    }

    fn prefixed(&mut self) -> Parsed<ExprId> {
        let mut prefixes = Vec::new();
        loop {
            let start = self.cursor.span();
            let Some(prefix) = self.prefix()? else { break };
            prefixes.push((prefix, start));
        }
        let has_sign = matches!(prefixes.last(), Some((Prefix::Unary(UnaryOp::Neg), _)));
        if self.cursor.at(Kind::Intconst(i32::MIN)) && !has_sign {
            let span = self.cursor.span();
            self.report(constants::integer_too_large(span.text(self.cursor.text), span));
        }
        let (start, primary) = (self.cursor.span(), self.primary()?);
        let mut operand = self.postfix(primary, start)?;
        while let Some((prefix, start)) = prefixes.pop() {
            operand = self.add_expr("unary", ExprKind::Prefix(prefix, operand), start);
        }
        Ok(operand)
    }

    fn prefix(&mut self) -> Parsed<Option<Prefix>> {
        let prefix = match self.cursor.kind() {
            Kind::Operator(BinaryOp::Add) => Prefix::Plus,
            Kind::Operator(BinaryOp::Sub) => Prefix::Unary(UnaryOp::Neg),
            Kind::Compl => Prefix::Unary(UnaryOp::Complement),
            Kind::Not => Prefix::Not,
            Kind::Incop(op) => Prefix::Step(op),
            Kind::Operator(BinaryOp::Mul | BinaryOp::And) if self.at_pointer_operator() => {
                Prefix::Pointer
            }
            Kind::Lpar
                if starts_type(self.cursor.ahead(1).kind) || self.at_cast_to_unknown_type() =>
            {
                return self.cast().map(Some);
            }
            _ => return Ok(None),
        };
        self.cursor.bump();
        Ok(Some(prefix))
    }

    fn cast(&mut self) -> Parsed<Prefix> {
        let opener = self.cursor.bump();
        let base: BaseType = self.specifiers().base;
        let star = self.stars();
        self.refuse_compound_literal(opener)?;
        self.expect_partner(Kind::Rpar, ")", opener)?;
        Ok(if star.is_some() { Prefix::Pointer } else { Prefix::Cast(base) })
    }

    /// `postfix = primary | postfix ( "[" expression "]" | "(" [ arguments ] ")" | "++" | "--" )`
    ///
    /// The primary has been read: it is `operand`, and began at `start`.
    #[inline(always)]
    fn postfix(&mut self, operand: ExprId, start: Span) -> Parsed<ExprId> {
        match self.cursor.kind() {
            Kind::Lbrack | Kind::Lpar | Kind::Incop(_) | Kind::Member => {
                self.suffixes(operand, start)
            }
            _ => Ok(operand),
        }
    }

    fn suffixes(&mut self, mut operand: ExprId, start: Span) -> Parsed<ExprId> {
        loop {
            let kind = match self.cursor.kind() {
                Kind::Lbrack => ExprKind::Index(operand, self.index()?),
                Kind::Lpar => {
                    let arguments = self.parenthesized(Self::arguments)?;
                    ExprKind::Call(operand, self.tree.arguments.push(arguments))
                }
                Kind::Incop(op) if !self.at_step_of_next_line() => {
                    self.cursor.bump();
                    ExprKind::Postfix(op, operand)
                }
                Kind::Member => self.refuse_member()?,
                _ => return Ok(operand),
            };
            operand = self.add_expr("postfix", kind, start);
        }
    }

    fn index(&mut self) -> Parsed<ExprId> {
        let opener = self.cursor.bump();
        let index = self.nested_expression(Self::expression)?;
        self.expect_partner(Kind::Rbrack, "]", opener)?;
        Ok(index)
    }

    /// `arguments = assignment { "," assignment }`
    fn arguments(&mut self) -> Parsed<List<ExprId>> {
        let start = self.cursor.span();
        if matches!(self.cursor.kind(), Kind::Rpar | Kind::Sem) {
            return Ok(List::new());
        }
        let mut arguments = List::from_slice(&[self.assignment()?]);
        while self.cursor.eat(Kind::Com) {
            arguments.push(self.assignment()?);
        }
        self.refuse_missing_comma()?;
        self.cursor.finish("arguments", start);
        Ok(arguments)
    }

    /// `primary = name | constant | string { string } | "(" expression ")"`
    #[inline]
    fn primary(&mut self) -> Parsed<ExprId> {
        let start = self.cursor.span();
        let kind = match self.cursor.kind() {
            Kind::Id(name) => ExprKind::Name(name),
            Kind::Intconst(value) => ExprKind::Constant(Value::Int(value)),
            Kind::Charconst(value) => ExprKind::Constant(Value::Int(value.into())),
            Kind::Floatconst(id) => ExprKind::Constant(self.cursor.screener.floats[id]),
            Kind::Keyword(Keyword::True) => ExprKind::Truth(true),
            Kind::Keyword(Keyword::False) => ExprKind::Truth(false),
            Kind::Error => ExprKind::Error,
            Kind::Stringconst(_) => return Ok(self.string()),
            Kind::Lpar => {
                let inner = self.parenthesized(Self::expression)?;
                return Ok(self.add_expr("primary", ExprKind::Parenthesized(inner), start));
            }
            _ => {
                self.refuse_keyword_as_operand()?;
                return Err(self.expected_expression());
            }
        };
        Ok(self.leaf(kind))
    }

    /// A primary that is the current symbol alone.
    #[inline(always)]
    fn leaf(&mut self, kind: ExprKind) -> ExprId {
        let span = self.cursor.bump();
        self.add_expr("primary", kind, span)
    }

    /// Strings that stand side by side are one string.
    fn string(&mut self) -> ExprId {
        let start = self.cursor.span();
        let mut bytes = Vec::new();
        while let Kind::Stringconst(literal) = self.cursor.kind() {
            bytes.append(&mut self.cursor.screener.literals[literal]);
            self.cursor.screener.literals[literal].shrink_to_fit();
            self.cursor.bump();
        }
        let kind = ExprKind::String(self.tree.strings.push(bytes));
        self.add_expr("primary", kind, start)
    }

    /// `"(" rule ")"`
    fn parenthesized<T>(&mut self, rule: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opener = self.cursor.bump();
        self.nesting.parentheses += 1;
        let inner = self.nested_expression(rule)?;
        self.expect_partner(Kind::Rpar, ")", opener)?;
        self.nesting.parentheses -= 1;
        Ok(inner)
    }

    fn nested_expression<T>(&mut self, rule: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nesting.expressions += 1;
        self.check_depth(self.nesting.expressions, "expressions")?;
        let inner = rule(self)?;
        self.nesting.expressions -= 1;
        Ok(inner)
    }

    #[inline(always)]
    fn add_expr(&mut self, nonterminal: &'static str, kind: ExprKind, start: Span) -> ExprId {
        let span = self.cursor.finish(nonterminal, start);
        self.tree.exprs.push(Expr { kind, span })
    }

    fn span_of(&self, expr: ExprId) -> Span {
        self.tree.exprs[expr].span
    }
}
