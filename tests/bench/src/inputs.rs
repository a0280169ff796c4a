//! The texts that the scanners run on. The made-up ones are the same in every run.

use fastrand::Rng;

use crate::{Result, tools};

const SIZE: usize = 16_000_000;

/// SQLite's source as one file: real C, with many comments.
pub(crate) fn real_c() -> Result<String> {
    Ok(std::fs::read_to_string(tools::crate_source("libsqlite3-sys")?.join("sqlite3/sqlite3.c"))?)
}

/// Random assignments, at little more than two bytes a symbol.
pub(crate) fn dense_code() -> String {
    let mut random = Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < SIZE {
        text += &format!("{} = {};\n", name(&mut random), expression(&mut random, 3));
    }
    text
}

fn name(random: &mut Rng) -> String {
    (0..random.usize(1..=9)).map(|_| random.lowercase()).collect()
}

fn expression(random: &mut Rng, depth: u32) -> String {
    match if depth == 0 { random.u32(0..3) } else { random.u32(0..10) } {
        0 | 1 => name(random),
        2 => random.u32(0..10_000).to_string(),
        3 => format!("({})", expression(random, depth - 1)),
        _ => {
            let operator = ["+", "-", "*", "/", "%"][random.usize(0..5)];
            format!(
                "{} {operator} {}",
                expression(random, depth - 1),
                expression(random, depth - 1)
            )
        }
    }
}

/// Records as a web service sends them: the same keys in each, and all on one line.
pub(crate) fn json() -> String {
    let mut random = Rng::with_seed(2);
    let mut text = format!("[{}", record(&mut random));
    while text.len() < SIZE {
        text += &format!(",{}", record(&mut random));
    }
    text + "]\n"
}

fn record(random: &mut Rng) -> serde_json::Value {
    let word = |random: &mut Rng| match random.u32(0..60) {
        0 => "\"quoted\"".to_owned(),
        1 => "Zürich".to_owned(),
        _ => name(random),
    };
    let words = |random: &mut Rng, most| {
        (0..random.usize(0..=most)).map(|_| word(random)).collect::<Vec<_>>()
    };
    let coordinate = |random: &mut Rng| f64::from(random.i32(-900_000..900_000)) / 1e4;
    serde_json::json!({
        "id": random.u32(..),
        "name": name(random),
        "active": random.bool(),
        "text": words(random, 16).join(" "),
        "tags": words(random, 4),
        "position": [coordinate(random), coordinate(random)],
        "parent": random.bool().then(|| random.u32(0..100_000)),
    })
}
