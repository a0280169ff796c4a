//! The fast style beside the table style, where its trace is of no use.

use std::hint::black_box;

use crate::race::Race;
use crate::scanners::{Record, Store, backing_up, c, storing};
use crate::tools::Tools;
use crate::{Result, inputs};

const GOAL: f64 = 0.8;

pub(super) fn run(_: &Tools) -> Result<()> {
    let text = "ab".repeat(2_000_000);
    compare(
        "backing up at every symbol",
        &text,
        backing_up::fast::by_next,
        backing_up::table::by_next,
    )?;
    let (fast, table) = (backing_up::fast::switching, backing_up::table::switching);
    compare("a caller that switches states at every symbol", &text, fast, table)?;
    let text = &inputs::dense_code()[..4_000_000];
    compare("inputs of 100 bytes", text, in_pieces(c::fast::by_next), in_pieces(c::table::by_next))
}

fn compare<F, T>(title: &str, text: &str, fast: F, table: T) -> Result<()>
where
    F: Fn(&str, &mut [Record]) -> usize,
    T: Fn(&str, &mut [Record]) -> usize,
{
    let mut race = Race::new(title, text.len(), GOAL);
    race.ours("fast style", storing(text, fast));
    race.peer("table style", storing(text, table));
    race.run()
}

/// Gives each 100 bytes of an ASCII text to a new scanner.
fn in_pieces(store: Store) -> impl Fn(&str, &mut [Record]) -> usize {
    move |text, records| {
        let pieces = (0..text.len()).step_by(100).map(|start| &text[start..start + 100]);
        pieces.fold(0, |count, piece| count + store(black_box(piece), &mut records[count..]))
    }
}
