//! Constants in every spelling, with a liking for the edges of their types.

use super::Generator;
use crate::generated::text::escaped;
use crate::generated::tree::{Dialect, Expression, Type, Value};

const EDGES: [i32; 12] =
    [31, 32, 127, 128, -128, 255, 256, 65_536, 16_777_217, i32::MAX, -i32::MAX, i32::MIN];
const FLOATING: [&str; 14] = [
    "0.0",
    "-0.0",
    "1.0",
    "-1.0",
    "2.",
    ".5",
    "0.1",
    "3.14",
    "5.1e3",
    "1e-3",
    "1E+10",
    "16777217.0",
    "3e38",
    "1e-37",
];
const ONLY_DOUBLE: [&str; 4] = ["1e308", "4.9e-324", "2147483647.5", "-2147483648.5"];

impl Generator {
    pub(super) fn constant(&mut self, ty: Type) -> Expression {
        let (number, spelling) = match ty {
            Type::Bool => self.pick(&[(0, "false"), (1, "true")]),
            Type::Char => return self.character(),
            Type::Int => {
                let number = self.number();
                return Expression::Constant(Value::int(number), self.spell(number));
            }
            Type::Float | Type::Double => return self.floating(ty),
        };
        Expression::Constant(Value::int(number), spelling.into())
    }

    pub(super) fn number(&mut self) -> i32 {
        match self.random.u8(..10) {
            0..3 => self.pick(&[0, 0, 1, 1, -1, 2]),
            3..7 => self.random.i32(-4..10),
            7 => self.random.i32(-1000..1000),
            8 => self.pick(&EDGES),
            _ => self.random.i32(..),
        }
    }

    pub(super) fn spell(&mut self, number: i32) -> String {
        let (sign, size) = (if number < 0 { "-" } else { "" }, number.unsigned_abs());
        match self.random.u8(..12) {
            // To C, the `2147483648` of `-2147483648` is a `long`.
            _ if number == i32::MIN && self.dialect == Dialect::C => "(-2147483647 - 1)".into(),
            _ if number == i32::MIN => number.to_string(),
            0 => format!("{sign}0x{size:x}"),
            1 => format!("{sign}0X{size:X}"),
            2 => format!("{sign}0{size:o}"),
            _ => number.to_string(),
        }
    }

    /// A case's value or an array's length, which must be a constant expression.
    pub(super) fn spell_constant(&mut self, number: i32) -> String {
        let known: Vec<_> = self.scopes.iter().flat_map(|it| it.constants.clone()).collect();
        let named = self.random.choice(known).filter(|(constant, _)| {
            self.dialect == Dialect::Minic && self.visible(|it| it.id == constant.id).is_some()
        });
        match named {
            Some((constant, value)) => {
                format!("{} ^ {}", constant.name, self.spell(number ^ value))
            }
            None if self.one_in(6) => format!("1 ? {} ^ 1 : 0", self.spell(number ^ 1)),
            None => self.spell(number),
        }
    }

    fn character(&mut self) -> Expression {
        let byte = self.byte();
        let inside = if self.one_in(6) { format!("\\x{byte:x}") } else { escaped(byte) };
        Expression::Constant(Value::int((byte as i8).into()), format!("'{inside}'"))
    }

    fn floating(&mut self, ty: Type) -> Expression {
        let digits = match self.random.u8(..12) {
            0 if ty == Type::Double => self.pick(&ONLY_DOUBLE).into(),
            0..8 => self.pick(&FLOATING).into(),
            _ => format!("{}.{}", self.random.i32(-99..100), self.random.u32(..1000)),
        };
        let (number, suffix) = match ty {
            Type::Float => (digits.parse::<f32>().unwrap().into(), self.pick(&["f", "F"])),
            _ => (digits.parse().unwrap(), ""),
        };
        Expression::Constant(Value { ty, number }, digits + suffix)
    }

    pub(super) fn text(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| self.byte()).collect()
    }

    fn byte(&mut self) -> u8 {
        match self.random.u8(..8) {
            0 => self.random.u8(..),
            1 => self.pick(b"\0\n\t\\'\"%;#,/* "),
            _ => self.random.u8(b'a'..=b'e'),
        }
    }
}
