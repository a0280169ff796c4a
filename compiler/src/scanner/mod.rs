//! The scanner: text comes in, symbols go out, each a class and a span.
//!
//! The automaton is generated from `minic.lexspec`. Nothing is dropped or converted here: blanks
//! and comments are symbols like any other, and the screener decides what each one means.

mod keywords;
pub(crate) mod mistakes;

mod generated {
    include!(concat!(env!("OUT_DIR"), "/minic.rs"));
}

mod generated_with_keywords {
    include!(concat!(env!("OUT_DIR"), "/minic_keywords.rs"));
}

pub(crate) use generated::Class;
pub(crate) use keywords::Keyword;

use crate::source::Span;

/// The phase that tells keywords from names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Keywords {
    /// The screener looks each name up in a table.
    #[default]
    Screener,
    /// The scanner runs a larger automaton, with one class for each keyword.
    Scanner,
}

/// What the scanner says of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scanned {
    Class(Class),
    /// Only with [`Keywords::Scanner`].
    Keyword(Keyword),
}

pub(crate) enum Scanner<'a> {
    Plain(generated::Scanner<'a>),
    /// The second automaton, and what each of its classes stands for.
    WithKeywords(generated_with_keywords::Scanner<'a>, Vec<Scanned>),
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str, keywords: Keywords) -> Self {
        match keywords {
            Keywords::Screener => Self::Plain(generated::Scanner::new(text)),
            Keywords::Scanner => {
                let classes = generated_with_keywords::Class::ALL.iter();
                let meanings = classes.map(|class| Scanned::named(class.name())).collect();
                Self::WithKeywords(generated_with_keywords::Scanner::new(text), meanings)
            }
        }
    }

    /// Scans on until `block` is full or the text ends, leaving out the classes that `skips` picks.
    /// Returns the number of symbols in the block.
    #[inline]
    pub(crate) fn fill(
        &mut self,
        block: &mut [(Scanned, Span)],
        skips: impl Fn(Class) -> bool,
    ) -> usize {
        // Asked for each symbol, `skips` would be a branch, and one that is hard to predict.
        let kept = Class::ALL.map(|class| !skips(class));
        match self {
            Self::Plain(scanner) => fill(scanner.map(plain_symbol), block, &kept),
            Self::WithKeywords(..) => fill(self, block, &kept),
        }
    }

    /// After the last symbol: the `/*` of a comment that never ended.
    pub(crate) fn open_comment(&self) -> Option<Span> {
        let start = match self {
            Self::Plain(scanner) => scanner.unfinished()?.1,
            Self::WithKeywords(scanner, _) => scanner.unfinished()?.1,
        };
        Some(span(start, start + "/*".len()))
    }
}

impl Iterator for Scanner<'_> {
    type Item = (Scanned, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Plain(scanner) => scanner.next().map(plain_symbol),
            Self::WithKeywords(scanner, meanings) => {
                let symbol = scanner.next()?;
                Some((meanings[symbol.class as usize], span(symbol.start, symbol.end)))
            }
        }
    }
}

impl Scanned {
    /// The name of the class, as the spec has it.
    pub(crate) fn name(self) -> String {
        match self {
            Self::Class(class) => class.name().to_owned(),
            Self::Keyword(keyword) => format!("{keyword:?}"),
        }
    }

    fn named(name: &str) -> Self {
        let classes = Class::ALL.iter().copied().map(Self::Class);
        let mut all = classes.chain(Keyword::ALL.iter().copied().map(Self::Keyword));
        all.find(|scanned| scanned.name() == name).unwrap_or(Self::Class(Class::Error))
    }
}

/// Writes every symbol and then overwrites a skipped one, which is cheaper than to choose first.
#[inline(never)]
fn fill(
    mut symbols: impl Iterator<Item = (Scanned, Span)>,
    block: &mut [(Scanned, Span)],
    kept: &[bool; Class::ALL.len()],
) -> usize {
    let mut len = 0;
    while len < block.len()
        && let Some((scanned, span)) = symbols.next()
    {
        block[len] = (scanned, span);
        len += match scanned {
            Scanned::Class(class) => usize::from(kept[class as usize]),
            Scanned::Keyword(_) => 1,
        };
    }
    len
}

#[inline(always)]
fn plain_symbol(symbol: generated::Symbol) -> (Scanned, Span) {
    (Scanned::Class(symbol.class), span(symbol.start, symbol.end))
}

#[inline]
fn span(start: usize, end: usize) -> Span {
    Span::new(start as u32, end as u32)
}
