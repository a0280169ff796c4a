//! The pattern parser.
#![allow(unused)]
use super::{Alphabet, Patterns, RulePattern};
use crate::diagnostic::{Diagnostic, Span};

/// The syntax that a pattern is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Our own, on Unicode.
    Lexspec,
    /// That of flex, on bytes.
    Lex,
}

impl Dialect {
    /// What a character is in this dialect.
    pub fn alphabet(self) -> Alphabet {
        match self {
            Self::Lexspec => Alphabet::Unicode,
            Self::Lex => Alphabet::Bytes,
        }
    }
}

/// Reads the patterns of one file into one arena.
pub struct PatternParser<'a> {
    source: &'a [u8],
}

impl<'a> PatternParser<'a> {
    /// `source` is the whole file: all offsets and spans refer to it.
    pub fn new(source: &'a [u8], dialect: Dialect) -> Self {
        Self { source }
    }
    /// Makes the patterns parsed from now on match letters of either case.
    pub fn ignore_case(&mut self, ignore: bool) {}
    /// Defines `{name}`. The body is parsed where it is used. Fails on a second definition.
    pub fn define(&mut self, name: Span, body: Span) -> Result<(), Diagnostic> {
        todo!()
    }
    /// Parses the rule pattern that begins at `start`; its span tells where it ended.
    pub fn rule(&mut self, start: usize) -> Result<RulePattern, Diagnostic> {
        todo!()
    }
    /// The arena, and the warnings about the patterns in it.
    pub fn finish(self) -> (Patterns, Vec<Diagnostic>) {
        todo!()
    }
}
