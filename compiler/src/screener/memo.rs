//! The screener's memory of the symbols that it has met.
//!
//! Programs repeat themselves, and what a symbol means nearly always follows from its class and
//! spelling alone. One look-up then stands in for all the screener's choices: of the class, the
//! operator, the name. A processor cannot predict those, and loses more time on them than on work.
//!
//! Each symbol has one place in the table, and drives out whatever was there.

use super::symbol::{Kind, Symbol};
use crate::scanner::Scanned;
use crate::source::Span;

/// A key has a byte for the class, and the others for the spelling.
const KEY_BYTES: usize = 16;

/// A table of this many entries stays in the processor's second cache.
const MOST_ENTRIES: usize = 8192;

/// For each length of a spelling, the bits of a key that it fills.
const MASKS: [u128; KEY_BYTES] = {
    let (mut masks, mut len) = ([0; KEY_BYTES], 0);
    while len < KEY_BYTES {
        masks[len] = (1 << (8 * len)) - 1;
        len += 1;
    }
    masks
};

/// A symbol's class and spelling, as one number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key(u128);

pub(super) struct Memo {
    /// Its length is a power of two.
    entries: Vec<(Key, Kind)>,
}

impl Key {
    /// No symbol has this key, since the byte 0xFF is no part of UTF-8.
    const NONE: Self = Self(u128::MAX);

    /// The key of a symbol, unless it is too long or too near the end of the text.
    #[inline(always)]
    pub(super) fn new(scanned: Scanned, span: Span, text: &str) -> Option<Self> {
        let bytes = text.as_bytes().get(span.start as usize..)?.first_chunk()?;
        let spelling = u128::from_le_bytes(*bytes) & MASKS.get((span.end - span.start) as usize)?;
        let class = match scanned {
            Scanned::Class(class) => class as u8,
            Scanned::Keyword(_) => u8::MAX,
        };
        Some(Self(spelling | u128::from(class) << (8 * (KEY_BYTES - 1))))
    }

    /// Multiplying by 2⁶⁴ over the golden ratio spreads similar keys over the upper bits.
    #[inline(always)]
    fn hash(self) -> usize {
        let folded = (self.0 >> 64) as u64 ^ self.0 as u64;
        (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - MOST_ENTRIES.ilog2())) as usize
    }
}

impl Memo {
    /// A table that is worth its setting up for a text of `len` bytes.
    pub(super) fn new(len: usize) -> Self {
        let entries = (len / 16).next_power_of_two().min(MOST_ENTRIES);
        Self { entries: vec![(Key::NONE, Kind::End); entries] }
    }

    /// Adds the `scanned` symbols to `symbols`, up to the first unknown one. Returns how many.
    #[inline(never)]
    pub(super) fn recall(
        &self,
        scanned: &[(Scanned, Span)],
        text: &str,
        symbols: &mut Vec<Symbol>,
    ) -> usize {
        let before = symbols.len();
        for &(scanned, span) in scanned {
            let Some(key) = Key::new(scanned, span, text) else { break };
            let (stored, kind) = self.entries[self.place(key)];
            if stored != key {
                break;
            }
            symbols.push(Symbol { kind, span });
        }
        symbols.len() - before
    }

    pub(super) fn insert(&mut self, key: Key, kind: Kind) {
        let place = self.place(key);
        self.entries[place] = (key, kind);
    }

    #[inline(always)]
    fn place(&self, key: Key) -> usize {
        key.hash() & (self.entries.len() - 1)
    }
}
