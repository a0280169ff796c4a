//! Ten times the input on rules that make flex quadratic: at most twelve times the time.

use crate::race::timed;
use crate::scanners::{Record, Store, backing_up};
use crate::tools::Tools;
use crate::{Result, growth};

const SMALL: usize = 100_000;

/// The rules of `specs/backing_up.lexspec` that are at work, what is repeated, and what follows.
const SHAPES: [(&str, &str, &str); 3] = [
    ("x | x+ \"!\"", "x", ""),
    ("[pq] | (pq)+ \"!\" | (qp)+ \"?\"", "pq", ""),
    ("(y | y+ \"!\") / y* z", "y", "z"),
];

const STYLES: [(&str, Store); 3] = [
    ("fast", backing_up::fast::by_next),
    ("direct", backing_up::direct::by_next),
    ("table", backing_up::table::by_next),
];

pub(super) fn run(_: &Tools) -> Result<()> {
    for (rules, repeated, last) in SHAPES {
        println!("\n{rules}, on {SMALL} bytes and on ten times as many");
        for (style, store) in STYLES {
            growth::measure(style, SMALL, |size| {
                let text = repeated.repeat(size / repeated.len()) + last;
                let mut records = vec![Record::default(); text.len()];
                Ok(move || {
                    let (time, count) = timed(|| store(&text, &mut records));
                    let is_right = count == text.len();
                    is_right.then_some(time).ok_or("a symbol is not one character".into())
                })
            })?;
        }
    }
    Ok(())
}
