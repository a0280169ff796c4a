//! The places in the frame where values wait while they have no register.

use crate::backend::code::Vasm;
use crate::backend::layout::{Area, Place};
use crate::machine::Register;

#[derive(Default)]
pub(super) struct Slots {
    /// By value. It grows as far as needed, which in most functions is not at all.
    of_value: Vec<Option<Slot>>,
    /// The places of values that have died.
    spare: Vec<Place>,
}

#[derive(Clone, Copy)]
struct Slot {
    place: Place,
    /// Whether it stays this value's for the whole function.
    is_kept: bool,
}

impl Slots {
    pub(super) fn reset(&mut self, vasm: &Vasm) {
        self.of_value.clear();
        self.spare.clear();
        for &(value, place) in &vasm.stored_parameters {
            *self.entry(value) = Some(Slot { place, is_kept: true });
        }
    }

    #[inline]
    pub(super) fn find(&self, value: Register) -> Option<Place> {
        Some((*self.of_value.get(value.index())?)?.place)
    }

    /// The value's slot. If it has none yet, it gets a spare one, or a new one in `frame`.
    pub(super) fn get(&mut self, value: Register, vasm: &Vasm, frame: &mut Area) -> Place {
        self.find(value).unwrap_or_else(|| {
            let is_kept = vasm.registers[value.index()].crosses_blocks;
            let place = self.spare.pop_if(|_| !is_kept).unwrap_or_else(|| frame.reserve_slot());
            *self.entry(value) = Some(Slot { place, is_kept });
            place
        })
    }

    /// The value has died.
    #[inline]
    pub(super) fn release(&mut self, value: Register) {
        let entry = self.of_value.get_mut(value.index());
        if let Some(slot) = entry.and_then(|entry| entry.take_if(|slot| !slot.is_kept)) {
            self.spare.push(slot.place);
        }
    }

    fn entry(&mut self, value: Register) -> &mut Option<Slot> {
        if value.index() >= self.of_value.len() {
            self.of_value.resize(value.index() + 1, None);
        }
        &mut self.of_value[value.index()]
    }
}
