//! The memory `M`, addressed by word or by byte.
//!
//! It starts as zeros. Only the part up to the highest address written takes room on the host, so
//! a small program starts at once.

use super::word::Word;
use crate::arithmetic::Type;

/// The size of the memory, in words of 8 bytes.
pub(crate) const MEMORY_WORDS: u32 = 64 << 20;

/// What an address counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Addressing {
    /// Every scalar takes one address.
    #[default]
    Word,
    /// A scalar has its size in C, and its address is a multiple of that size.
    Byte,
}

/// How much a load or store moves. With word addressing, each moves a whole word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Width {
    /// One byte, with its sign.
    Byte,
    /// Four bytes.
    Int,
    /// Four bytes.
    Float,
    /// Eight bytes: a `double`, a reference, or whatever a register holds.
    Double,
}

impl Addressing {
    /// How many addresses the memory has.
    #[inline]
    pub(crate) fn limit(self) -> u64 {
        u64::from(MEMORY_WORDS) * self.size(Width::Double)
    }

    /// How many addresses a value takes. That is its alignment too.
    #[inline]
    pub(crate) fn size(self, width: Width) -> u64 {
        match (self, width) {
            (Self::Word, _) | (Self::Byte, Width::Byte) => 1,
            (Self::Byte, Width::Int | Width::Float) => 4,
            (Self::Byte, Width::Double) => 8,
        }
    }

    /// The width for a value of type `ty`. Where all do the same, it is that of the plain `load`.
    #[inline]
    pub(crate) fn width(self, ty: Type) -> Width {
        match (self, ty) {
            (Self::Word, _) | (Self::Byte, Type::Int) => Width::Int,
            (Self::Byte, Type::Bool | Type::Char) => Width::Byte,
            (Self::Byte, Type::Float) => Width::Float,
            (Self::Byte, Type::Double) => Width::Double,
        }
    }

    /// The width that moves a whole register.
    pub(crate) fn full_width(self) -> Width {
        self.width(Type::Double)
    }

    /// The address of element `index` of the array at `start`.
    #[inline]
    pub(crate) fn element(self, width: Width, start: u64, index: u32) -> u64 {
        start.wrapping_add(u64::from(index) * self.size(width))
    }

    /// The same for the array that `reference` refers to, if it has such an element.
    #[inline]
    pub(super) fn checked_element(self, width: Width, reference: Word, index: i32) -> Option<u64> {
        let (start, length) = reference.array();
        let index = u32::try_from(index).ok().filter(|&index| index < length)?;
        Some(self.element(width, start.into(), index))
    }

    /// Loads from `bytes`, if the address is aligned and lies within them.
    #[inline]
    pub(super) fn read(self, bytes: &[u8], width: Width, address: u64) -> Option<Word> {
        Some(match (self, width) {
            (Self::Word, _) | (_, Width::Double) => {
                Word(u64::from_le_bytes(self.cell(bytes, address)?))
            }
            (_, Width::Float) => f32::from_le_bytes(self.cell(bytes, address)?).into(),
            (_, Width::Int) => i32::from_le_bytes(self.cell(bytes, address)?).into(),
            (_, Width::Byte) => i32::from(i8::from_le_bytes(self.cell(bytes, address)?)).into(),
        })
    }

    /// Stores into `bytes`, if the address is aligned and lies within them.
    #[inline]
    pub(super) fn write(
        self,
        bytes: &mut [u8],
        width: Width,
        address: u64,
        word: Word,
    ) -> Option<()> {
        match (self, width) {
            (Self::Word, _) | (_, Width::Double) => self.fill(bytes, address, word.0.to_le_bytes()),
            (_, Width::Int | Width::Float) => self.fill(bytes, address, word.int().to_le_bytes()),
            (_, Width::Byte) => self.fill(bytes, address, [word.int() as u8]),
        }
    }

    #[inline]
    fn cell<const N: usize>(self, bytes: &[u8], address: u64) -> Option<[u8; N]> {
        bytes.as_chunks().0.get(self.index::<N>(address)?).copied()
    }

    #[inline]
    fn fill<const N: usize>(self, bytes: &mut [u8], address: u64, value: [u8; N]) -> Option<()> {
        *bytes.as_chunks_mut().0.get_mut(self.index::<N>(address)?)? = value;
        Some(())
    }

    /// How many cells of `N` bytes lie before `address`, if it is aligned.
    #[inline]
    fn index<const N: usize>(self, address: u64) -> Option<usize> {
        let address = usize::try_from(address).ok()?;
        match self {
            Self::Word => Some(address),
            Self::Byte => address.is_multiple_of(N).then_some(address / N),
        }
    }
}

/// An access that the memory refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BadAccess {
    Outside { address: i64, limit: u64 },
    Misaligned { address: u64, size: u64 },
}

pub(crate) struct Memory {
    pub(crate) addressing: Addressing,
    /// The part that has been written to. All beyond it is zero.
    pub(super) bytes: Vec<u8>,
}

impl Memory {
    pub(super) fn new(addressing: Addressing) -> Self {
        Self { addressing, bytes: Vec::new() }
    }

    pub(crate) fn load(&self, width: Width, address: u64) -> Result<Word, BadAccess> {
        self.check(width, address, 1)?;
        Ok(self.addressing.read(&self.bytes, width, address).unwrap_or_default())
    }

    pub(super) fn store(
        &mut self,
        width: Width,
        address: u64,
        word: Word,
    ) -> Result<(), BadAccess> {
        let end = self.check(width, address, 1)?;
        self.grow(self.byte_offset(end));
        self.addressing.write(&mut self.bytes, width, address, word);
        Ok(())
    }

    /// Sets `length` elements to zero.
    pub(super) fn clear(
        &mut self,
        width: Width,
        address: u64,
        length: u32,
    ) -> Result<(), BadAccess> {
        let end = self.check(width, address, length)?;
        let written = |address| self.byte_offset(address).min(self.bytes.len());
        let range = written(address)..written(end);
        self.bytes[range].fill(0);
        Ok(())
    }

    /// The address after `length` elements, if the memory has them.
    fn check(&self, width: Width, address: u64, length: u32) -> Result<u64, BadAccess> {
        let (size, limit) = (self.addressing.size(width), self.addressing.limit());
        let end = self.addressing.element(width, address, length);
        if address >= limit {
            Err(BadAccess::Outside { address: address as i64, limit })
        } else if !address.is_multiple_of(size) {
            Err(BadAccess::Misaligned { address, size })
        } else if end > limit {
            Err(BadAccess::Outside { address: limit as i64, limit })
        } else {
            Ok(end)
        }
    }

    fn byte_offset(&self, address: u64) -> usize {
        (address * 8 / self.addressing.size(Width::Double)) as usize
    }

    fn grow(&mut self, needed: usize) {
        const PAGE: usize = 4096;
        if needed <= self.bytes.len() {
            return;
        }
        // Fresh zeros cost the host nothing until they are written, so pages of zeros aren't copied.
        let mut bytes = vec![0; needed.next_power_of_two().max(PAGE)];
        for (new, old) in bytes.chunks_mut(PAGE).zip(self.bytes.chunks(PAGE)) {
            if old != [0; PAGE] {
                new.copy_from_slice(old);
            }
        }
        self.bytes = bytes;
    }
}
