//! Adds up each line of its input: `echo 'MCMXC + 36' | cargo run -p roman` prints 2026.
//!
//! The scanner only cuts the text into symbols. The actions are ordinary Rust: they compute the
//! value of a numeral, and switch the scanner's state after `base 16`, which a rule cannot do
//! because it depends on that value.

use std::error::Error;
use std::io::{self, Read, Write};
use std::process::ExitCode;

// ANCHOR: include
mod scanner {
    include!(concat!(env!("OUT_DIR"), "/sums.rs"));
}

use scanner::{Class, State, StreamScanner};
// ANCHOR_END: include

fn main() -> ExitCode {
    match add_up(io::stdin().lock(), &mut io::stdout().lock()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// What the next symbol of a line may be.
#[derive(Clone, Copy)]
enum Expected {
    /// A number, `base` or `hex`, or nothing in an empty line.
    Start,
    Radix,
    Number {
        sign: i128,
    },
    Operator,
}

// ANCHOR: actions
fn add_up(input: impl Read, output: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let mut scanner = StreamScanner::new(input.chain("\n".as_bytes()));
    let (mut expected, mut sum, mut radix) = (Expected::Start, 0, 10);
    while let Some(symbol) = scanner.next().transpose()? {
        let text = scanner.text().into_owned();
        let mistake = || format!("at byte {}: {text:?} makes no sense here", symbol.start);
        let value = value(symbol.class, &text, radix);
        expected = match (expected, symbol.class, value) {
            (Expected::Start, Class::Base, _) => Expected::Radix,
            (Expected::Start, Class::Hex, _) => {
                radix = 16;
                Expected::Number { sign: 1 }
            }
            (Expected::Radix, _, Some(value @ 2..=36)) => {
                radix = value;
                scanner.begin(if radix > 10 { State::LetterDigits } else { State::Normal });
                Expected::Number { sign: 1 }
            }
            (Expected::Start, _, Some(value)) => {
                sum = i128::from(value);
                Expected::Operator
            }
            (Expected::Number { sign }, _, Some(value)) => {
                sum += sign * i128::from(value);
                Expected::Operator
            }
            (Expected::Operator, Class::Plus, _) => Expected::Number { sign: 1 },
            (Expected::Operator, Class::Minus, _) => Expected::Number { sign: -1 },
            (Expected::Operator, Class::LineEnd, _) => {
                writeln!(output, "{sum}")?;
                (sum, radix) = (0, 10);
                Expected::Start
            }
            (Expected::Start, Class::LineEnd, _) => Expected::Start,
            _ => return Err(mistake().into()),
        };
    }
    match scanner.unfinished() {
        Some((state, start)) => {
            Err(format!("at byte {start}: this {} never ends", state.name()).into())
        }
        None => Ok(()),
    }
}
// ANCHOR_END: actions

fn value(class: Class, text: &str, radix: u32) -> Option<u32> {
    match class {
        Class::Roman => Some(roman_value(text)),
        Class::Digits => u32::from_str_radix(text, radix).ok(),
        _ => None,
    }
}

/// The value of a well-formed numeral: a letter before a greater one is subtracted.
fn roman_value(numeral: &str) -> u32 {
    let (mut total, mut greatest) = (0, 0);
    for letter in numeral.chars().rev() {
        let value = match letter {
            'I' => 1,
            'V' => 5,
            'X' => 10,
            'L' => 50,
            'C' => 100,
            'D' => 500,
            _ => 1000,
        };
        total = if value < greatest { total - value } else { total + value };
        greatest = greatest.max(value);
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sums(input: &str) -> String {
        let mut output = Vec::new();
        match add_up(input.as_bytes(), &mut output) {
            Ok(()) => String::from_utf8(output).unwrap(),
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn every_numeral_has_its_value() {
        let letters = "M CM D CD C XC L XL X IX V IV I".split(' ');
        let parts: Vec<_> =
            letters.zip([1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1]).collect();
        let (mut input, mut expected) = (String::new(), String::new());
        for number in 1..4000 {
            let mut rest = number;
            for (letters, value) in &parts {
                input += &letters.repeat(rest / value);
                rest %= value;
            }
            input += "\n";
            expected += &format!("{number}\n");
        }
        assert_eq!(sums(&input), expected);
    }

    #[test]
    fn the_base_decides_what_letters_mean() {
        assert_eq!(sums("CD - 1\nbase XVI CD - 1\n\nbase 2 101 + V\nCD"), "399\n204\n10\n400\n");
        assert_eq!(sums("hex CD - 1\nCD"), "204\n400\n");
    }

    #[test]
    fn comments_nest() {
        assert_eq!(sums("MCMXC (* a (* nested *) one *) + 36"), "2026\n");
        assert_eq!(sums("I (* (* *)"), "at byte 2: this comment never ends");
    }

    #[test]
    fn a_wrong_numeral_is_one_mistake() {
        assert_eq!(sums("X + IIII"), "at byte 4: \"IIII\" makes no sense here");
    }
}
