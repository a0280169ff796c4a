//! The parser's view of the screened symbols: the current one, and as many more as it asks for.

use super::derivation::Derivation;
use crate::scanner::Keyword;
use crate::screener::{Kind, Screener, Symbol};
use crate::source::Span;

pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    pub(super) screener: Screener<'a>,
    pub(super) derivation: Option<Derivation>,
    /// A copy of `window[position]`.
    current: Symbol,
    window: Vec<Symbol>,
    position: usize,
    previous: Span,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(
        text: &'a str,
        screener: Screener<'a>,
        derivation: Option<Derivation>,
    ) -> Self {
        let (window, previous) = (Vec::new(), Span::default());
        let current = Symbol { kind: Kind::End, span: previous };
        let mut cursor =
            Self { text, screener, derivation, current, window, position: 0, previous };
        cursor.refill();
        cursor
    }

    #[inline]
    pub(super) fn kind(&self) -> Kind {
        self.current.kind
    }

    #[inline]
    pub(super) fn span(&self) -> Span {
        self.current.span
    }

    /// The span of the latest symbol that was consumed.
    #[inline]
    pub(super) fn previous(&self) -> Span {
        self.previous
    }

    // ANCHOR: cursor
    #[inline(always)]
    pub(super) fn at(&self, kind: Kind) -> bool {
        self.kind() == kind
    }

    /// Consumes the current symbol, and returns its span.
    #[inline(always)]
    pub(super) fn bump(&mut self) -> Span {
        self.previous = self.span();
        if let Some(derivation) = &mut self.derivation {
            derivation.leaf(self.previous);
        }
        self.position += 1;
        match self.window.get(self.position) {
            Some(&next) => self.current = next,
            None => self.refill(),
        }
        self.previous
    }

    /// Consumes the current symbol if it is a `kind`.
    #[inline(always)]
    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }
    // ANCHOR_END: cursor

    /// The symbol `distance` places after the current one.
    #[inline]
    pub(super) fn ahead(&mut self, distance: usize) -> Symbol {
        while self.position + distance >= self.window.len() {
            self.refill();
        }
        self.window[self.position + distance]
    }

    /// Ends a `nonterminal` that began at `start`, and returns its span.
    #[inline(always)]
    pub(super) fn finish(&mut self, nonterminal: &'static str, start: Span) -> Span {
        let span = start.to(self.previous);
        if let Some(derivation) = &mut self.derivation {
            derivation.adopt(nonterminal, span);
        }
        span
    }

    /// Reads the current symbol, a misspelling, as `keyword`.
    pub(super) fn correct_to(&mut self, keyword: Keyword) {
        self.current.kind = Kind::Keyword(keyword);
        self.window[self.position] = self.current;
    }

    /// Whether a line ends between the previous symbol and the current one.
    pub(super) fn at_new_line(&self) -> bool {
        self.has_line_end(self.previous, self.span())
    }

    pub(super) fn has_line_end(&self, before: Span, after: Span) -> bool {
        Span::new(before.end, after.start.max(before.end)).text(self.text).contains('\n')
    }

    /// The current symbol, as a message names it.
    pub(super) fn describe(&self) -> String {
        let text = self.span().text(self.text);
        match self.kind() {
            Kind::End => String::from("the end of the file"),
            Kind::Keyword(_) => format!("the keyword `{text}`"),
            _ => format!("`{text}`"),
        }
    }

    #[cold]
    #[inline(never)]
    fn refill(&mut self) {
        self.window.drain(..self.position);
        self.position = 0;
        let kept = self.window.len();
        while self.window.len() == kept {
            if !self.screener.extend(&mut self.window) {
                let end = self.text.len() as u32;
                self.window.push(Symbol { kind: Kind::End, span: Span::new(end, end) });
            }
        }
        self.current = self.window[0];
    }
}
