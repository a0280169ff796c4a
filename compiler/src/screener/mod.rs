//! The screener: the scanner's symbols come in, and the ones that the parser needs go out.
//!
//! Names become numbers, keywords are told apart, and constants become values. Separators and
//! comments are dropped, and pragmas are handed on apart from the symbols.

pub(crate) mod constants;
mod directives;
mod names;
mod symbol;

pub(crate) use directives::Pragma;
pub(crate) use names::Names;
pub(crate) use symbol::{Kind, LiteralId, Logical, Name, Symbol};

use crate::arithmetic::BinaryOp;
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::ids::IdVec;
use crate::scanner::mistakes::Mistakes;
use crate::scanner::{Class, Keywords, Scanned, Scanner};
use crate::source::Span;
use directives::Directives;

pub(crate) struct Screener<'a> {
    text: &'a str,
    scanner: Scanner<'a>,
    pub(crate) names: Names,
    pub(crate) literals: IdVec<LiteralId, Vec<u8>>,
    /// The names of refused macros, until the parser takes them.
    pub(crate) macros: Vec<Name>,
    directives: Directives,
    mistakes: Mistakes,
    /// Where each mistake starts, in ascending order.
    damage: Vec<u32>,
    /// The latest symbol that was handed on.
    previous: Span,
    has_ended: bool,
}

impl<'a> Screener<'a> {
    pub(crate) fn new(text: &'a str, keywords: Keywords) -> Self {
        Self {
            text,
            scanner: Scanner::new(text, keywords),
            names: Names::new(),
            literals: IdVec::default(),
            macros: Vec::new(),
            directives: Directives::default(),
            mistakes: Mistakes::default(),
            damage: Vec::new(),
            previous: Span::default(),
            has_ended: false,
        }
    }

    // ANCHOR: screen
    /// What a symbol of the scanner means to the parser, if anything.
    #[inline(always)]
    fn screen(&mut self, class: Class, span: Span) -> Option<Kind> {
        let spelling = &self.text.as_bytes()[span.start as usize..span.end as usize];
        Some(match class {
            Class::Sep | Class::LineComment => return None,
            Class::CommentInit | Class::CommentText | Class::CommentEnd => return None,
            Class::Id => self.names.screen(span.text(self.text)),
            Class::Intconst => {
                let after_minus = self.previous.text(self.text) == "-";
                let value = constants::integer(span.text(self.text), span, after_minus);
                self.constant(value.map(Kind::Intconst))
            }
            Class::Aop | Class::Mop | Class::Relop | Class::Bitop => {
                match symbol::operator(spelling) {
                    Some(op) => Kind::Operator(op),
                    None => return self.mistake(class, span),
                }
            }
            Class::Bec => Kind::Bec,
            Class::Com => Kind::Com,
            Class::Sem => Kind::Sem,
            // ANCHOR_END: screen
            Class::Opbec => match symbol::operator(&spelling[..spelling.len() - 1]) {
                Some(op) => Kind::Opbec(op),
                None => return self.mistake(class, span),
            },
            Class::Incop => {
                Kind::Incop(if spelling == b"++" { BinaryOp::Add } else { BinaryOp::Sub })
            }
            Class::Logop => Kind::Logop(if spelling == b"&&" { Logical::And } else { Logical::Or }),
            Class::Not => Kind::Not,
            Class::Compl => Kind::Compl,
            Class::Quest => Kind::Quest,
            Class::Colon => Kind::Colon,
            Class::Lpar => Kind::Lpar,
            Class::Rpar => Kind::Rpar,
            Class::Lbrack => Kind::Lbrack,
            Class::Rbrack => Kind::Rbrack,
            Class::Lbrace => Kind::Lbrace,
            Class::Rbrace => Kind::Rbrace,
            Class::Ellipsis => Kind::Ellipsis,
            Class::Member => Kind::Member,
            Class::Floatconst => {
                self.constant(constants::floating(span.text(self.text), span).map(Kind::Floatconst))
            }
            Class::Charconst => {
                self.constant(constants::character(span.text(self.text), span).map(Kind::Charconst))
            }
            Class::Stringconst => {
                let literal = constants::string(span.text(self.text), span)
                    .map(|bytes| self.literals.push(bytes));
                self.constant(literal.map(Kind::Stringconst))
            }
            Class::Directive => return self.directive(span),
            _ => return self.mistake(class, span),
        })
    }

    #[inline]
    fn constant(&mut self, converted: Result<Kind, Box<Diagnostic>>) -> Kind {
        converted.unwrap_or_else(|diagnostic| {
            self.mistakes.diagnostics.push(*diagnostic);
            Kind::Error
        })
    }

    /// Reports a symbol with no meaning. What was meant as a constant still counts as an operand.
    #[cold]
    fn mistake(&mut self, class: Class, span: Span) -> Option<Kind> {
        self.mistakes.symbol(class, span, self.text);
        self.damage.push(span.start);
        matches!(class, Class::Badnumber | Class::Openquote | Class::Curlyquoted)
            .then_some(Kind::Error)
    }

    #[cold]
    fn directive(&mut self, span: Span) -> Option<Kind> {
        let since_previous = Span::new(self.previous.end, span.start).text(self.text);
        if !self.previous.is_empty() && !since_previous.contains('\n') {
            return self.mistake(Class::Error, span.part(0, 1));
        }
        let name =
            self.directives.read(span.text(self.text), span, &mut self.mistakes.diagnostics)?;
        if let Kind::Id(name) = self.names.screen(name) {
            self.macros.push(name);
        }
        None
    }

    /// Whether a mistake that was reported here may have upset the symbols in `span`.
    pub(crate) fn is_damaged(&self, span: Span) -> bool {
        let next = self.damage.partition_point(|&start| start < span.start);
        self.damage.get(next).is_some_and(|&start| start <= span.end)
    }

    /// Whether an open quote or comment has taken in text before `end` that was meant as symbols.
    pub(crate) fn has_swallowed_text(&self, end: u32) -> bool {
        let swallows = |code| matches!(code, Code::OpenQuote | Code::OpenComment);
        self.diagnostics()
            .shown()
            .iter()
            .any(|shown| swallows(shown.code) && shown.span.start < end)
    }

    pub(crate) fn pragmas(&self) -> &[(Pragma, Span)] {
        &self.directives.pragmas
    }

    pub(crate) fn diagnostics(&self) -> &Diagnostics {
        &self.mistakes.diagnostics
    }
}

impl Iterator for Screener<'_> {
    type Item = Symbol;

    #[inline]
    fn next(&mut self) -> Option<Symbol> {
        while let Some((scanned, span)) = self.scanner.next() {
            let kind = match scanned {
                Scanned::Class(class) => self.screen(class, span),
                Scanned::Keyword(keyword) => Some(Kind::Keyword(keyword)),
            };
            if let Some(kind) = kind.filter(|_| !self.directives.is_passing_over()) {
                self.previous = span;
                return Some(Symbol { kind, span });
            }
        }
        let was_ended = std::mem::replace(&mut self.has_ended, true);
        if !was_ended && (self.mistakes.end(&self.scanner) || self.directives.is_passing_over()) {
            self.damage.push(self.text.len() as u32);
        }
        None
    }
}
