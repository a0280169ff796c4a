//! An engine over any reader, through a buffer that is refilled.
//!
//! When the buffer is full, the symbol in hand moves to its front, and the buffer doubles if that
//! frees less than half of it. So the buffer stays within four times the longest symbol with its
//! look-ahead, and the work that an engine does again after a move is paid for by the new text.

use std::io::{self, ErrorKind, Read};

use super::plain::{Engine, Found, Window};

/// The size of the buffer, unless the caller chooses one.
pub const DEFAULT_CAPACITY: usize = 128 * 1024;

/// A reader and the part of its bytes that is in memory.
#[derive(Clone, Debug)]
pub struct Stream<R> {
    reader: R,
    buffer: Vec<u8>,
    /// The offset of the buffer in the whole input.
    offset: usize,
    /// The bytes that have been read.
    filled: usize,
    /// Those of them that are whole characters.
    whole: usize,
    /// The bytes from here to `whole` are characters of the alphabet.
    well_formed_from: usize,
    has_ended: bool,
}

impl<R: Read> Stream<R> {
    /// A stream whose buffer holds `capacity` bytes at first.
    pub fn new(reader: R, capacity: usize) -> Self {
        let buffer = vec![0; capacity.max(1)];
        Self {
            reader,
            buffer,
            offset: 0,
            filled: 0,
            whole: 0,
            well_formed_from: 0,
            has_ended: false,
        }
    }

    /// The next symbol, with its place in the window. After an error the call may be repeated.
    #[inline]
    pub fn next(&mut self, engine: &mut impl Engine) -> io::Result<Option<Found>> {
        loop {
            let found = engine.next(&self.window());
            if found.is_some() || self.has_ended {
                return Ok(found);
            }
            self.refill(engine)?;
        }
    }

    /// The text in memory.
    #[inline]
    pub fn window(&self) -> Window<'_> {
        Window {
            text: &self.buffer[..self.whole],
            offset: self.offset,
            is_last: self.has_ended,
            is_well_formed: self.well_formed_from == 0,
        }
    }

    /// Reads once. The text before the engine's position may leave the window.
    pub fn refill(&mut self, engine: &mut impl Engine) -> io::Result<()> {
        if self.filled == self.buffer.len() {
            self.make_room(engine)?;
        }
        let count = loop {
            match self.reader.read(&mut self.buffer[self.filled..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.filled += count;
        self.has_ended = count == 0;
        let (alphabet, text) = (&engine.tables().alphabet, &self.buffer[..self.filled]);
        let whole = if self.has_ended { text.len() } else { alphabet.whole_length(text) };
        if alphabet.is_unicode() && std::str::from_utf8(&text[self.whole..whole]).is_err() {
            self.well_formed_from = whole;
        }
        self.whole = whole;
        Ok(())
    }

    // ANCHOR: make_room
    fn make_room(&mut self, engine: &mut impl Engine) -> io::Result<()> {
        // One byte before the symbol stays, to tell whether it begins a line.
        let dropped = engine.position().saturating_sub(1);
        let capacity = self.buffer.len();
        if self.offset.checked_add(2 * capacity).is_none() {
            return Err(io::Error::other("the input is too long for this machine's offsets"));
        }
        if 2 * dropped < capacity {
            let too_long = "a symbol, with the text that is read beyond it, does not fit in memory";
            let reserved = self.buffer.try_reserve_exact(capacity);
            reserved.map_err(|_| io::Error::new(ErrorKind::OutOfMemory, too_long))?;
            self.buffer.resize(2 * capacity, 0);
        }
        self.buffer.copy_within(dropped..self.filled, 0);
        self.offset += dropped;
        self.filled -= dropped;
        self.whole -= dropped;
        self.well_formed_from = self.well_formed_from.saturating_sub(dropped);
        engine.move_to(engine.position() - dropped);
        Ok(())
    }
    // ANCHOR_END: make_room
}
