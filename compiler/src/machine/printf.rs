//! `printf` and `puts`: strings and numbers in memory come in, the bytes that glibc writes go out.
//!
//! Every conversion becomes a [`Field`], which is then padded to its width. Runs of blanks and
//! zeros are counted, never stored, so a huge width or precision takes no memory.

use std::io::{self, Read, Write};

use super::fault::{Fault, Stop};
use super::memory::{Memory, Width};
use super::word::Word;
use crate::format::{self, Conversion, Count, Flags, Kind, Piece};

/// Beyond this many digits, the decimal form of a `double` has only zeros.
const MAX_DIGITS: usize = 1100;

/// Prints the string that `reference` refers to, and a line end. Returns the number of bytes.
pub(super) fn put_string(
    memory: &Memory,
    reference: Word,
    out: &mut dyn Write,
) -> Result<i32, Stop> {
    let mut line = read_string(memory, reference, None)?;
    line.push(b'\n');
    out.write_all(&line)?;
    Ok(line.len() as i32)
}

/// Prints the words from address `arguments` on. Returns the number of bytes, or -1 if too many.
pub(super) fn print(
    memory: &Memory,
    format: Word,
    arguments: u64,
    out: &mut dyn Write,
) -> Result<i32, Stop> {
    let format = read_string(memory, format, None)?;
    let mut printer = Printer { memory, arguments, taken: 0, out };
    let mut count = 0;
    for piece in format::parse(&format) {
        count += match piece.map_err(|_| Fault::BadFormat)? {
            Piece::Text(text) => printer.out.write_all(text).map(|()| text.len())?,
            Piece::Conversion(conversion) => printer.convert(&conversion)?,
        };
    }
    Ok(i32::try_from(count).unwrap_or(-1))
}

/// The characters before the first zero, but no more than `limit`.
fn read_string(memory: &Memory, reference: Word, limit: Option<usize>) -> Result<Vec<u8>, Stop> {
    let (start, length) = reference.array();
    let mut bytes = Vec::new();
    while Some(bytes.len()) != limit {
        if bytes.len() == length as usize {
            return Err(Fault::OpenString { length }.into());
        }
        match memory.load(Width::Byte, u64::from(start) + bytes.len() as u64)?.int() as u8 {
            0 => break,
            byte => bytes.push(byte),
        }
    }
    Ok(bytes)
}

struct Printer<'a> {
    memory: &'a Memory,
    arguments: u64,
    taken: u32,
    out: &'a mut dyn Write,
}

impl Printer<'_> {
    fn convert(&mut self, conversion: &Conversion) -> Result<usize, Stop> {
        let width = self.count(conversion.width)?.unwrap_or(0);
        let precision = self.count(conversion.precision)?.and_then(|it| usize::try_from(it).ok());
        let flags = Flags { left: conversion.flags.left || width < 0, ..conversion.flags };
        let argument = self.argument()?;
        let field = match conversion.kind {
            Kind::Decimal | Kind::Hex => integer(argument.int(), conversion.kind, flags, precision),
            Kind::Character => Field::text(vec![argument.int() as u8]),
            Kind::String => Field::text(read_string(self.memory, argument, precision)?),
            kind => floating(argument.double(), kind, flags, precision.unwrap_or(6)),
        };
        Ok(field.write(width.unsigned_abs() as usize, flags, self.out)?)
    }

    fn count(&mut self, count: Option<Count>) -> Result<Option<i32>, Stop> {
        Ok(match count {
            None => None,
            Some(Count::Given(count)) => Some(count),
            Some(Count::FromArgument) => Some(self.argument()?.int()),
        })
    }

    fn argument(&mut self) -> Result<Word, Stop> {
        let address = self.memory.addressing.element(Width::Double, self.arguments, self.taken);
        self.taken += 1;
        Ok(self.memory.load(Width::Double, address)?)
    }
}

/// A converted value, in the order in which its parts are printed.
#[derive(Default)]
struct Field {
    /// A sign or `0x`.
    prefix: &'static str,
    leading_zeros: usize,
    body: Vec<u8>,
    trailing_zeros: usize,
    exponent: String,
    /// Whether the flag `0` applies.
    takes_zeros: bool,
}

impl Field {
    fn text(body: Vec<u8>) -> Self {
        Self { body, ..Self::default() }
    }

    fn write(&self, width: usize, flags: Flags, out: &mut dyn Write) -> io::Result<usize> {
        let texts = self.prefix.len() + self.body.len() + self.exponent.len();
        let len = texts + self.leading_zeros + self.trailing_zeros;
        let padding = width.saturating_sub(len);
        let (before, zeros, after) = match flags {
            Flags { left: true, .. } => (0, 0, padding),
            Flags { zeros: true, .. } if self.takes_zeros => (0, padding, 0),
            _ => (padding, 0, 0),
        };
        repeat(b' ', before, out)?;
        out.write_all(self.prefix.as_bytes())?;
        repeat(b'0', zeros + self.leading_zeros, out)?;
        out.write_all(&self.body)?;
        repeat(b'0', self.trailing_zeros, out)?;
        out.write_all(self.exponent.as_bytes())?;
        repeat(b' ', after, out)?;
        Ok(len + padding)
    }
}

fn repeat(byte: u8, times: usize, out: &mut dyn Write) -> io::Result<()> {
    if times > 0 {
        io::copy(&mut io::repeat(byte).take(times as u64), out)?;
    }
    Ok(())
}

fn sign(negative: bool, flags: Flags) -> &'static str {
    match flags {
        _ if negative => "-",
        Flags { plus: true, .. } => "+",
        Flags { blank: true, .. } => " ",
        _ => "",
    }
}

fn integer(value: i32, kind: Kind, flags: Flags, precision: Option<usize>) -> Field {
    let (prefix, digits) = match kind {
        Kind::Hex if flags.alternate && value != 0 => ("0x", format!("{value:x}")),
        Kind::Hex => ("", format!("{value:x}")),
        _ => (sign(value < 0, flags), value.unsigned_abs().to_string()),
    };
    // The precision is the least number of digits, and zero itself needs none.
    let body = if value == 0 { Vec::new() } else { digits.into_bytes() };
    let leading_zeros = precision.unwrap_or(1).saturating_sub(body.len());
    Field { prefix, leading_zeros, body, takes_zeros: precision.is_none(), ..Field::default() }
}

fn floating(value: f64, kind: Kind, flags: Flags, precision: usize) -> Field {
    let prefix = sign(value.is_sign_negative(), flags);
    if !value.is_finite() {
        return Field {
            prefix,
            ..Field::text(if value.is_nan() { b"nan" } else { b"inf" }.into())
        };
    }
    let mut field = match kind {
        Kind::Fixed => fixed(value.abs(), precision),
        Kind::Scientific => scientific(value.abs(), precision).0,
        _ => general(value.abs(), precision.max(1), flags),
    };
    if flags.alternate && !field.body.contains(&b'.') {
        field.body.push(b'.');
    }
    Field { prefix, takes_zeros: true, ..field }
}

fn fixed(value: f64, precision: usize) -> Field {
    let digits = precision.min(MAX_DIGITS);
    Field { trailing_zeros: precision - digits, ..Field::text(format!("{value:.digits$}").into()) }
}

/// The field, and its power of ten.
fn scientific(value: f64, precision: usize) -> (Field, i64) {
    let digits = precision.min(MAX_DIGITS);
    let text = format!("{value:.digits$e}");
    let (mantissa, power) = text.split_once('e').expect("the form has an exponent");
    let power: i64 = power.parse().expect("the exponent is a number");
    let (trailing_zeros, exponent) = (precision - digits, format!("e{power:+03}"));
    (Field { trailing_zeros, exponent, ..Field::text(mantissa.into()) }, power)
}

/// `significant` digits, in the fixed form unless the value is very small or large.
fn general(value: f64, significant: usize, flags: Flags) -> Field {
    let (mut field, power) = scientific(value, significant - 1);
    if (-4..significant as i64).contains(&power) {
        field = fixed(value, (significant as i64 - 1 - power) as usize);
    }
    if !flags.alternate && field.body.contains(&b'.') {
        field.trailing_zeros = 0;
        while field.body.pop_if(|digit| *digit == b'0').is_some() {}
        field.body.pop_if(|last| *last == b'.');
    }
    field
}
