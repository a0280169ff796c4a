//! Traces a block of text: bytes in; the row after each byte and the ends of the symbols out.
//!
//! A step cannot begin before the step before it has loaded its entry, which leaves a processor
//! idle most of the time. So the block is cut into lanes that are stepped in one loop, each but the
//! first from a guessed row. The beginning of each lane is then redone from the true row, until
//! that meets the guessed trace: from there on the two are the same.

use super::folded::{ByteTable, Row, STUCK, is_flagged};

const LANES: usize = 8;

/// As many bytes as a word has bits.
pub const GROUP: usize = 64;

/// Not a power of two, or the lanes would compete for the same lines of the cache.
const LONG_LANE: usize = 4040;
const SHORT_LANE: usize = 120;

/// The most text that one block takes.
pub const LONG_BLOCK: usize = LANES * LONG_LANE;

/// The least text that is worth several lanes.
pub const SHORT_BLOCK: usize = LANES * SHORT_LANE;

/// The least text that is worth a trace.
pub const TINY_BLOCK: usize = 32;

/// The number of bytes before a lane on which a guess is tried out.
const PROBE: usize = 24;

/// The rows from which a lane may be started.
#[derive(Clone, Copy, Debug)]
pub struct Guesses<'t> {
    /// The likeliest: a row before a symbol.
    pub first: Row,
    /// The next likeliest: rows inside long symbols.
    pub others: &'t [Row],
}

/// The symbols' ends that are still to be read in [`GROUP`] bytes of a block.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    /// The offset of the first byte in the block.
    pub offset: usize,
    /// A bit for each byte before which a symbol ends.
    pub ends: u64,
}

impl Group {
    /// A group with no ends, which no other follows.
    pub const NONE: Self = Self { offset: LONG_BLOCK, ends: 0 };
}

/// The trace of the folded automaton over a stretch of text.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The position of the first byte.
    pub start: usize,
    /// The position after the last byte.
    pub end: usize,
    /// The row before each byte, and that after the last; then zeros to fill the last group.
    trace: Vec<Row>,
    ends: Vec<[u8; GROUP / 8]>,
}

impl Block {
    /// Traces as much as fits of `text[start..]`, which is not empty, from `row`.
    pub fn fill(
        &mut self,
        table: ByteTable<'_>,
        text: &[u8],
        start: usize,
        row: Row,
        guesses: Guesses<'_>,
    ) {
        let text = &text[start..];
        let sizes = [LONG_BLOCK, SHORT_BLOCK];
        let length = sizes.iter().copied().find(|&size| size <= text.len()).unwrap_or(text.len());
        let groups = length.div_ceil(GROUP);
        (self.start, self.end) = (start, start + length);
        self.trace.resize(groups * GROUP + 1, 0);
        self.trace[0] = row;
        self.trace[length + 1..].fill(0);
        match length {
            LONG_BLOCK => trace_lanes::<LONG_LANE>(table, text, guesses, &mut self.trace),
            SHORT_BLOCK => trace_lanes::<SHORT_LANE>(table, text, guesses, &mut self.trace),
            _ => trace_one_lane(table, text, &mut self.trace),
        }
        self.ends.resize(groups, [0; GROUP / 8]);
        gather_flags(&self.trace[1..], &mut self.ends);
    }

    /// The row before the byte at `position`, and those after it.
    #[inline]
    pub fn rows_from(&self, position: usize) -> &[Row] {
        &self.trace[position - self.start..]
    }

    /// The ends beyond `position` in its group; all of the first group if it lies before the block.
    pub fn group_at(&self, position: usize) -> Group {
        let offset = position.saturating_sub(self.start);
        let ends = u64::from_le_bytes(self.ends[offset / GROUP]);
        let ahead = if position < self.start { !0 } else { !1 << (offset % GROUP) };
        Group { offset: offset - offset % GROUP, ends: ends & ahead }
    }

    /// The group after `group`, if the block has one.
    #[inline(always)]
    pub fn group_after(&self, group: Group) -> Option<Group> {
        let offset = group.offset + GROUP;
        self.ends.get(offset / GROUP).map(|&ends| Group { offset, ends: u64::from_le_bytes(ends) })
    }

    /// The position of the first end in `group`, and the row in which that symbol ends.
    #[inline(always)]
    pub fn first_end(&self, group: Group) -> (usize, Row) {
        let offset = group.offset + group.ends.trailing_zeros() as usize;
        (self.start + offset, self.trace[offset])
    }

    /// The ends and the rows of each group, from that at `offset`.
    #[inline(always)]
    pub fn groups_from(&self, offset: usize) -> impl Iterator<Item = (u64, &[Row; GROUP])> {
        let ends = self.ends[offset / GROUP..].iter().map(|&ends| u64::from_le_bytes(ends));
        ends.zip(self.trace[offset..].as_chunks().0)
    }
}

// ANCHOR: one_lane
fn trace_one_lane(table: ByteTable<'_>, text: &[u8], trace: &mut [Row]) {
    let mut row = trace[0];
    for (&byte, traced) in text.iter().zip(&mut trace[1..]) {
        row = table.step(row, byte);
        *traced = row;
    }
}
// ANCHOR_END: one_lane

/// Fills in `trace` from its first row.
fn trace_lanes<const LANE: usize>(
    table: ByteTable<'_>,
    text: &[u8],
    guesses: Guesses<'_>,
    trace: &mut [Row],
) {
    let mut rows = [trace[0]; LANES];
    for (lane, row) in rows.iter_mut().enumerate().skip(1) {
        *row = guess_row(table, guesses, &text[lane * LANE - PROBE..lane * LANE]);
    }
    step_lanes::<LANE>(table, text, rows, &mut trace[1..]);
    for (lane, &guessed) in rows.iter().enumerate().skip(1) {
        let trace = &mut trace[lane * LANE..=(lane + 1) * LANE];
        if trace[0] != guessed {
            redo(table, &text[lane * LANE..][..LANE], trace);
        }
    }
}

#[inline(never)]
fn step_lanes<const LANE: usize>(
    table: ByteTable<'_>,
    text: &[u8],
    mut rows: [Row; LANES],
    trace: &mut [Row],
) {
    let (text, trace) = (&text[..LANES * LANE], &mut trace[..LANES * LANE]);
    for round in 0..LANE / 4 {
        // Two steps of a lane at a time: two stores side by side cost little more than one.
        for half in 0..2 {
            for (lane, row) in rows.iter_mut().enumerate() {
                for step in 0..2 {
                    let position = lane * LANE + 4 * round + 2 * half + step;
                    *row = table.step(*row, text[position]);
                    trace[position] = *row;
                }
            }
        }
    }
}

/// The row after `probe`, from the guess that gets stuck least on it. Without this test, a lane
/// that began inside a string would take strings for code, and code for strings, to its end.
fn guess_row(table: ByteTable<'_>, guesses: Guesses<'_>, probe: &[u8]) -> Row {
    let try_out = |guess: Row| {
        probe[1..].iter().fold((0, table.step(guess, probe[0])), |(stuck, row), &byte| {
            let next = table.step(row, byte);
            (stuck + u32::from(is_flagged(next) & (table.outcome(row) == STUCK)), next)
        })
    };
    let mut best = try_out(guesses.first);
    for &guess in guesses.others {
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
#[inline(never)]
fn redo(table: ByteTable<'_>, text: &[u8], trace: &mut [Row]) {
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

/// Makes the flags of each eight rows the bits of a byte, without a branch.
#[inline(never)]
fn gather_flags(trace: &[Row], ends: &mut [[u8; GROUP / 8]]) {
    for (rows, bytes) in trace.chunks_exact(GROUP).zip(ends) {
        let mut flags = [0; GROUP];
        for (flag, &row) in flags.iter_mut().zip(rows) {
            *flag = u8::from(is_flagged(row));
        }
        // Kept apart from the loop below, the one above becomes a few vector instructions.
        let flags = std::hint::black_box(&flags);
        for (byte, &eight) in bytes.iter_mut().zip(flags.as_chunks().0) {
            // The product holds eight shifted copies of the flags, and its top byte one of each.
            *byte = (u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
        }
    }
}
