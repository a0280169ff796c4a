//! The screener: the scanner's symbols come in, and the ones that the parser needs go out.
//!
//! Names become numbers, keywords are told apart, and constants become values. Separators and
//! comments are dropped, and pragmas are handed on apart from the symbols.

pub(crate) mod constants;
mod directives;
mod memo;
mod names;
mod symbol;

pub(crate) use directives::Pragma;
pub(crate) use names::Names;
pub(crate) use symbol::{FloatId, Kind, LiteralId, Logical, Name, Symbol};

use crate::arithmetic::{BinaryOp, Value};
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::ids::IdVec;
use crate::scanner::mistakes::Mistakes;
use crate::scanner::{Class, Keywords, Scanned, Scanner};
use crate::source::Span;
use directives::Directives;
use memo::{Key, Memo};

/// How many symbols are screened at a time: enough to keep the loops hot.
const BLOCK: usize = 512;

pub(crate) struct Screener<'a> {
    text: &'a str,
    scanner: Scanner<'a>,
    pub(crate) names: Names,
    pub(crate) literals: IdVec<LiteralId, Vec<u8>>,
    pub(crate) floats: IdVec<FloatId, Value>,
    memo: Memo,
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
            floats: IdVec::default(),
            memo: Memo::new(text.len()),
            macros: Vec::new(),
            directives: Directives::default(),
            mistakes: Mistakes::default(),
            damage: Vec::new(),
            previous: Span::default(),
            has_ended: false,
        }
    }

    /// Screens some more symbols onto the end of `symbols`. Returns whether the text goes on.
    ///
    /// This is the tuned form of [`Iterator::next`]: two short loops over a block, in which a
    /// separator, or a symbol that the memo knows, meets no branch that could go either way.
    pub(crate) fn extend(&mut self, symbols: &mut Vec<Symbol>) -> bool {
        let mut block = [(Scanned::Class(Class::Error), Span::default()); BLOCK];
        let len = self.scanner.fill(&mut block, is_separator);
        let (mut rest, first) = (&block[..len], symbols.len());
        loop {
            if !self.directives.is_passing_over() {
                rest = &rest[self.memo.recall(rest, self.text, symbols)..];
            }
            let Some(&(scanned, span)) = rest.split_off_first() else { break };
            let kind = self.learn(scanned, span, symbols[first..].last());
            symbols.extend(kind.map(|kind| Symbol { kind, span }));
        }
        self.previous = symbols[first..].last().map_or(self.previous, |symbol| symbol.span);
        if len < BLOCK {
            self.end();
        }
        len == BLOCK
    }

    /// Judges a symbol that the memo doesn't know, and notes its kind if that holds everywhere.
    #[cold]
    fn learn(&mut self, scanned: Scanned, span: Span, previous: Option<&Symbol>) -> Option<Kind> {
        self.previous = previous.map_or(self.previous, |symbol| symbol.span);
        let kind = self.judge(scanned, span)?;
        // An error is reported each time, a string has bytes of its own, and 2147483648 needs a `-`.
        if !matches!(kind, Kind::Error | Kind::Stringconst(_) | Kind::Intconst(i32::MIN))
            && let Some(key) = Key::new(scanned, span, self.text)
        {
            self.memo.insert(key, kind);
        }
        Some(kind)
    }

    fn judge(&mut self, scanned: Scanned, span: Span) -> Option<Kind> {
        let is_directive = matches!(scanned, Scanned::Class(Class::Directive));
        match scanned {
            _ if self.directives.is_passing_over() && !is_directive => None,
            Scanned::Class(class) => self.screen(class, span),
            Scanned::Keyword(keyword) => Some(Kind::Keyword(keyword)),
        }
    }

    // ANCHOR: screen
    /// What a symbol of the scanner means to the parser, if anything.
    fn screen(&mut self, class: Class, span: Span) -> Option<Kind> {
        let spelling = &self.text.as_bytes()[span.start as usize..span.end as usize];
        Some(match class {
            _ if is_separator(class) => return None,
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
                let value = constants::floating(span.text(self.text), span);
                let float = value.map(|value| self.floats.push(value));
                self.constant(float.map(Kind::Floatconst))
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

    /// Reports what is still open at the end of the text.
    fn end(&mut self) {
        let was_ended = std::mem::replace(&mut self.has_ended, true);
        if !was_ended && (self.mistakes.end(&self.scanner) || self.directives.is_passing_over()) {
            self.damage.push(self.text.len() as u32);
        }
    }

    /// Whether a mistake that was reported here may have upset the symbols in `span`.
    #[inline]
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

/// Blanks and comments only keep other symbols apart.
#[inline(always)]
fn is_separator(class: Class) -> bool {
    use Class::{CommentEnd, CommentInit, CommentText, LineComment, Sep};
    matches!(class, Sep | LineComment | CommentInit | CommentText | CommentEnd)
}

impl Iterator for Screener<'_> {
    type Item = Symbol;

    fn next(&mut self) -> Option<Symbol> {
        while let Some((scanned, span)) = self.scanner.next() {
            if let Some(kind) = self.judge(scanned, span) {
                self.previous = span;
                return Some(Symbol { kind, span });
            }
        }
        self.end();
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_hold_the_same_symbols_as_the_plain_loop() {
        let pieces = "int|x|a_name_of_15_ch|a_name_of_16_cha|größe|1|2147483648|0x80000000|-|+=|'a'|''|'|\"s\"|\
            \"\\q\"|09|1x| | | |\n|\n|/*|*/|*/|// x|@|\0|\u{2212}|;|\n#if 0\n|\n#endif\n|\n#endif\n|\
            #define x|\n#pragma minic optimize(1)\n";
        let pieces: Vec<_> = pieces.split('|').collect();
        let mut random = fastrand::Rng::with_seed(1);
        for keywords in [Keywords::Screener, Keywords::Scanner].repeat(20) {
            let text: String = (0..3000).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let (mut plain, mut tuned) =
                (Screener::new(&text, keywords), Screener::new(&text, keywords));
            let mut symbols = Vec::new();
            while tuned.extend(&mut symbols) {}
            assert_eq!(symbols, plain.by_ref().collect::<Vec<_>>(), "{text}");
            let rest =
                |it: &Screener| format!("{:?}", (it.diagnostics(), &it.damage, it.pragmas()));
            assert_eq!(rest(&tuned), rest(&plain), "{text}");
        }
    }
}
