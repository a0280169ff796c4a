//! Reads the operands of one line of assembly, for the assembler.

use std::str::FromStr;

use super::instruction::{Address, Array, Base, Register};
use crate::arithmetic::{Numeric, Value};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

/// A place in a line. Spans count from the start of the whole text.
pub(super) struct Cursor<'a> {
    rest: &'a str,
    /// The offset of `rest` in the text.
    offset: u32,
    /// Whether an operand has been read, so that a comma comes before the next.
    after_operand: bool,
    /// How many registers there are.
    registers: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(line: &'a str, offset: u32, registers: usize) -> Self {
        Self { rest: line, offset, after_operand: false, registers }
    }

    /// The end of what has been read.
    pub(super) fn here(&self) -> Span {
        Span::new(self.offset, self.offset)
    }

    /// Whether only blanks and a comment are left.
    pub(super) fn at_end(&self) -> bool {
        let rest = self.rest.trim_start();
        rest.is_empty() || rest.starts_with([';', '#']) || rest.starts_with("//")
    }

    /// A mnemonic, label, register or number; else one character, or at the end nothing.
    pub(super) fn token(&mut self) -> (&'a str, Span) {
        if self.at_end() {
            return ("", self.here());
        }
        self.advance(self.rest.len() - self.rest.trim_start().len());
        let ends_token = |c: char| c.is_whitespace() || ",:;#/\"".contains(c);
        let len = self.rest.find(ends_token).unwrap_or(self.rest.len()).max(1);
        let span = self.here().part(0, len);
        (self.advance(len), span)
    }

    pub(super) fn eat(&mut self, wanted: char) -> bool {
        let after = self.rest.trim_start().strip_prefix(wanted);
        after.map(|after| self.advance(self.rest.len() - after.len())).is_some()
    }

    pub(super) fn end(&mut self) -> Parsed<()> {
        if self.at_end() { Ok(()) } else { Err(unexpected("the end of the line", self.token())) }
    }

    pub(super) fn register(&mut self) -> Parsed<Register> {
        let token = self.operand()?;
        if !is_register(token.0) {
            return Err(unexpected("a register", token));
        }
        match token.0[1..].parse() {
            Ok(number @ 1..) if number as usize <= self.registers => Ok(Register(number)),
            _ => Err(unexpected(&format!("a register from r1 to r{}", self.registers), token)),
        }
    }

    pub(super) fn value(&mut self, ty: Numeric) -> Parsed<Value> {
        match ty {
            Numeric::Int => self.parse("an integer of 32 bits").map(Value::Int),
            Numeric::Float => self.parse("a number").map(Value::Float),
            Numeric::Double => self.parse("a number").map(Value::Double),
        }
    }

    pub(super) fn parse<T: FromStr>(&mut self, expected: &str) -> Parsed<T> {
        let token = self.operand()?;
        token.0.parse().map_err(|_| unexpected(expected, token))
    }

    /// address = number | ("fp" | "sp") ("+" | "-") number
    pub(super) fn address(&mut self) -> Parsed<Address> {
        let token = self.operand()?;
        let (base, offset) = match token.0.split_at_checked(2) {
            Some(("fp", offset)) if !is_number(offset) => (Base::Frame, offset),
            Some(("sp", offset)) if !is_number(offset) => (Base::Stack, offset),
            _ => (Base::Zero, token.0),
        };
        let offset = offset.parse().map_err(|_| unexpected("an address", token))?;
        Ok(Address { base, offset })
    }

    /// array = address ":" number
    pub(super) fn array(&mut self) -> Parsed<Array> {
        let start = self.address()?;
        if !self.eat(':') {
            return Err(unexpected("`:` and the array's length", self.token()));
        }
        self.after_operand = false;
        Ok(Array { start, length: self.parse("the array's length")? })
    }

    pub(super) fn label(&mut self) -> Parsed<(&'a str, Span)> {
        let token = self.operand()?;
        if is_label(token.0) { Ok(token) } else { Err(unexpected("a label", token)) }
    }

    pub(super) fn string(&mut self) -> Parsed<Vec<u8>> {
        let quote = self.operand()?;
        if quote.0 != "\"" {
            return Err(unexpected("a string in quotes", quote));
        }
        let mut bytes = Vec::new();
        loop {
            let Some(plain) = self.rest.find(['"', '\\']) else {
                self.advance(self.rest.len());
                return Err(unexpected("a closing quote", self.token()));
            };
            bytes.extend(self.advance(plain).bytes());
            if self.advance(1) == "\"" {
                return Ok(bytes);
            }
            bytes.push(self.escape()?);
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Parsed<u8> {
        let hex = |digit: u8| char::from(digit).to_digit(16);
        let (byte, len) = match *self.rest.as_bytes() {
            [b'n', ..] => (b'\n', 1),
            [b'r', ..] => (b'\r', 1),
            [b't', ..] => (b'\t', 1),
            [byte @ (b'\\' | b'"' | b'\''), ..] => (byte, 1),
            [b'x', high, low, ..] if let (Some(high), Some(low)) = (hex(high), hex(low)) => {
                ((high * 16 + low) as u8, 3)
            }
            _ => return Err(unexpected(r#"`n`, `r`, `t`, `\`, `"` or `xHH`"#, self.token())),
        };
        self.advance(len);
        Ok(byte)
    }

    fn operand(&mut self) -> Parsed<(&'a str, Span)> {
        let needs_comma = std::mem::replace(&mut self.after_operand, true);
        if needs_comma && !self.at_end() && !self.eat(',') {
            return Err(unexpected("`,`", self.token()));
        }
        Ok(self.token())
    }

    fn advance(&mut self, len: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(len);
        self.rest = rest;
        self.offset += len as u32;
        passed
    }
}

pub(super) fn is_label(text: &str) -> bool {
    let is_part = |c: char| !c.is_ascii() || c.is_ascii_alphanumeric() || "_.$".contains(c);
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_part)
}

pub(super) fn is_register(text: &str) -> bool {
    text.strip_prefix('r').is_some_and(is_number)
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cold]
pub(super) fn unexpected(expected: &str, (found, span): (&str, Span)) -> Box<Diagnostic> {
    let found = if found.is_empty() { "the end of the line".into() } else { quote(found) };
    let message = format!("expected {expected}, found {found}");
    Diagnostic::new(Code::BadOperand, span, message).label(format!("expected {expected}")).into()
}

/// `text` as a message shows it: in backticks, and cut short if it is long.
pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}
