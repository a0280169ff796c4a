//! Traces a block of text: bytes in; the row after each byte and the ends of the symbols out.
//!
//! A step cannot begin before the step before it has loaded its entry, which leaves a processor
//! idle most of the time. So the block is cut into lanes that are stepped in one loop, each but the
//! first from a guessed row. The beginning of each lane is then redone from the true row, until
//! that meets the guessed trace: from there on the two are the same.

use super::folded::{FoldedTable, Row, STUCK, is_flagged};

const LANES: usize = 8;

/// Not a power of two, or the lanes would compete for the same lines of the cache.
const LONG_LANE: usize = 1984;
const SHORT_LANE: usize = 120;

/// The most text that one block takes.
pub const LONG_BLOCK: usize = LANES * LONG_LANE;

/// The least text that is worth a block.
pub const SHORT_BLOCK: usize = LANES * SHORT_LANE;

/// The number of bytes before a lane on which a guess is tried out.
const PROBE: usize = 24;

/// The trace of the folded automaton over a stretch of text.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The position of the first byte.
    pub start: usize,
    /// The number of bytes.
    pub length: usize,
    /// The row before each byte, and that after the last.
    pub trace: Vec<Row>,
    /// The bytes, counted from `start`, that lead to a flagged row. Only `end_count` are in use.
    pub ends: Vec<u16>,
    /// The number of such bytes.
    pub end_count: usize,
}

impl Block {
    /// Traces as much as fits of `text[start..]`, which is at least a [`SHORT_BLOCK`], from `row`.
    pub fn fill(&mut self, table: &FoldedTable, text: &[u8], start: usize, row: Row, guess: Row) {
        self.start = start;
        if text.len() - start >= LONG_BLOCK {
            self.trace_lanes::<LONG_LANE>(table, &text[start..], row, guess);
        } else {
            self.trace_lanes::<SHORT_LANE>(table, &text[start..], row, guess);
        }
        self.end_count = find_ends(&self.trace[1..=self.length], &mut self.ends);
    }

    /// The position after the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.start + self.length
    }

    fn trace_lanes<const LANE: usize>(
        &mut self,
        table: &FoldedTable,
        text: &[u8],
        row: Row,
        guess: Row,
    ) {
        self.length = LANES * LANE;
        if self.ends.len() < self.length {
            self.ends.resize(self.length, 0);
            self.trace.resize(self.length + 1, 0);
        }
        let mut rows = [row; LANES];
        for (lane, row) in rows.iter_mut().enumerate().skip(1) {
            *row = guess_row(table, guess, &text[lane * LANE - PROBE..lane * LANE]);
        }
        self.trace[0] = row;
        step_lanes::<LANE>(table, text, rows, &mut self.trace[1..]);
        for (lane, &guessed) in rows.iter().enumerate().skip(1) {
            let trace = &mut self.trace[lane * LANE..=(lane + 1) * LANE];
            if trace[0] != guessed {
                redo(table, &text[lane * LANE..][..LANE], trace);
            }
        }
    }
}

// ANCHOR: lanes
#[inline(never)]
fn step_lanes<const LANE: usize>(
    table: &FoldedTable,
    text: &[u8],
    mut rows: [Row; LANES],
    trace: &mut [Row],
) {
    let (text, trace) = (&text[..LANES * LANE], &mut trace[..LANES * LANE]);
    for index in 0..LANE {
        for (lane, row) in rows.iter_mut().enumerate() {
            *row = table.step(*row, text[lane * LANE + index]);
            trace[lane * LANE + index] = *row;
        }
    }
}
// ANCHOR_END: lanes

/// The row after `probe`, from the guess that gets stuck least on it. Without this test, a lane
/// that began inside a string would take strings for code, and code for strings, to its end.
fn guess_row(table: &FoldedTable, first_guess: Row, probe: &[u8]) -> Row {
    let try_out = |guess: Row| {
        probe.iter().fold((0, guess), |(stuck, row), &byte| {
            let next = table.step(row, byte);
            (stuck + u32::from(is_flagged(next) & (table.outcome(row) == STUCK)), next)
        })
    };
    let mut best = try_out(first_guess);
    for &guess in table.other_guesses.iter() {
        if best.0 == 0 {
            break;
        }
        let other = try_out(guess);
        if other.0 < best.0 {
            best = other;
        }
    }
    best.1
}

/// Corrects the trace of a lane, from the true row in `trace[0]`.
fn redo(table: &FoldedTable, text: &[u8], trace: &mut [Row]) {
    let mut row = trace[0];
    let mut steps = text.iter().zip(&mut trace[1..]);
    loop {
        // What is redone is mostly the rest of a comment. While the row stays the same, no step
        // has to wait for the one before it.
        let (next, traced) = loop {
            let Some((&byte, traced)) = steps.next() else {
                return;
            };
            let next = table.step(row, byte);
            if next != row {
                break (next, traced);
            }
            *traced = row;
        };
        if *traced == next {
            return;
        }
        *traced = next;
        row = next;
    }
}

/// Lists the flagged rows of `trace` in `ends`, eight rows at a time and without a branch.
#[inline(never)]
fn find_ends(trace: &[Row], ends: &mut [u16]) -> usize {
    let mut count = 0;
    let mut base = [0; 8];
    for rows in trace.chunks_exact(8) {
        let flags = usize::from(gather_flags(rows));
        let found: [u16; 8] = std::array::from_fn(|index| base[index] + SET_BITS[flags][index]);
        ends[count..count + 8].copy_from_slice(&found);
        count += usize::from(BIT_COUNTS[flags]);
        base = base.map(|position| position + 8);
    }
    count
}

/// The flags of eight rows, as the bits of a byte.
#[inline(always)]
fn gather_flags(rows: &[Row]) -> u8 {
    let flags_of = |four: &[Row]| {
        let word = four.iter().rev().fold(0, |word, &row| (word << 16) | u64::from(row));
        word & 0x0001_0001_0001_0001
    };
    let flags = flags_of(&rows[..4]) | (flags_of(&rows[4..]) << 4);
    // The product holds each group of sixteen bits four times, and the top byte one bit of each.
    (flags.wrapping_mul(0x0100_0200_0400_0800) >> 56) as u8
}

/// For each byte, the numbers of its set bits in ascending order.
static SET_BITS: [[u16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut rest, mut index) = (byte, 0);
        while rest != 0 {
            table[byte][index] = usize::trailing_zeros(rest) as u16;
            rest &= rest - 1;
            index += 1;
        }
        byte += 1;
    }
    table
};

/// For each byte, how many bits are set. Not every processor has an instruction for it.
static BIT_COUNTS: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        table[byte] = table[byte & (byte - 1)] + 1;
        byte += 1;
    }
    table
};
