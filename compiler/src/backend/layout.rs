//! The memory allocator: the symbol table comes in, an address for every variable goes out.
//!
//! Memory holds, from the data base up: the top-level variables, the string pool, the locals of
//! top-level blocks, and the stack. Each function has a frame there for its parameters and locals.
//! Within each area, variables follow in declaration order, each at the next address that suits
//! its alignment.

use super::Settings;
use crate::arithmetic::Type;
use crate::diagnostics::{Code, Diagnostic};
use crate::ids::IdVec;
use crate::ir::{Declaration, DeclarationId, FunctionId, Shape, Storage, StringId, SymbolTable};
use crate::machine::{Address, Addressing, Base, MEMORY_WORDS, Width};
use crate::source::Span;

#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) settings: Settings,
    /// `None` for a variable that is left to the register allocator.
    pub(crate) places: IdVec<DeclarationId, Option<Place>>,
    pub(crate) strings: IdVec<StringId, Place>,
    top_level: Area,
    frames: IdVec<FunctionId, Frame>,
}

/// Where a scalar is, or an array's first element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) address: Address,
    pub(crate) width: Width,
}

/// A stretch of memory that is being filled from its low end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    addressing: Addressing,
    base: Base,
    end: u64,
    scalars: u64,
}

#[derive(Clone, Debug)]
struct Frame {
    area: Area,
    parameter_count: usize,
    /// The parameters that no register is left for. The caller stores them.
    stored_parameters: Vec<Place>,
}

pub(crate) fn allocate(
    table: &SymbolTable,
    settings: &Settings,
) -> Result<Layout, Box<Diagnostic>> {
    let addressing = settings.addressing;
    let area = |base, end| Area { addressing, base, end, scalars: 0 };
    let frame =
        Frame { area: area(Base::Frame, 0), parameter_count: 0, stored_parameters: Vec::new() };
    let mut layout = Layout {
        settings: *settings,
        places: IdVec::filled(None, table.variables.len()),
        strings: IdVec::default(),
        top_level: area(Base::Zero, settings.data_base.min(addressing.limit())),
        frames: IdVec::filled(frame, table.functions.len()),
    };
    for (id, global) in table.globals() {
        layout.place_variable(id, global)?;
    }
    for string in table.strings.iter() {
        let place = layout.top_level.reserve(addressing.width(Type::Char), string.len() as u32 + 1);
        layout.strings.push(place);
        if layout.top_level.overflows() {
            let last_global = table.globals().last().map(|(_, global)| global.span);
            return Err(layout.out_of_memory("the string pool", last_global.unwrap_or_default()));
        }
    }
    for (id, variable) in table.variables.enumerate() {
        if variable.storage != Storage::Global {
            layout.place_variable(id, variable)?;
        }
    }
    Ok(layout)
}

impl Layout {
    /// The area that holds the locals of a function, or of the top-level code.
    pub(crate) fn area(&self, function: Option<FunctionId>) -> Area {
        function.map_or(self.top_level, |function| self.frames[function].area)
    }

    /// The places of the arguments that don't go in registers, as the callee sees them.
    pub(super) fn stored_parameters(&self, function: FunctionId) -> &[Place] {
        &self.frames[function].stored_parameters
    }

    fn place_variable(
        &mut self,
        id: DeclarationId,
        variable: &Declaration,
    ) -> Result<(), Box<Diagnostic>> {
        let settings = self.settings;
        let mut frame = variable.function.map(|function| &mut self.frames[function]);
        let mut is_stored = false;
        if let (Some(frame), Storage::Parameter) = (&mut frame, variable.storage) {
            frame.parameter_count += 1;
            is_stored = frame.parameter_count > settings.argument_registers();
        }
        let fits_register =
            variable.storage != Storage::Global && !matches!(variable.ty.shape, Shape::Array(_));
        if settings.optimize && fits_register && !is_stored {
            return Ok(());
        }
        let area = frame.as_mut().map_or(&mut self.top_level, |frame| &mut frame.area);
        let (width, length) = extent(variable, settings.addressing);
        let place = area.reserve(width, length);
        if area.overflows() {
            return Err(self.out_of_memory(&format!("`{}`", variable.name), variable.span));
        }
        if let (Some(frame), true) = (frame, is_stored) {
            frame.stored_parameters.push(place);
        }
        self.places[id] = Some(place);
        Ok(())
    }

    #[cold]
    fn out_of_memory(&self, what: &str, span: Span) -> Box<Diagnostic> {
        let limit = MEMORY_WORDS >> 20;
        let message =
            format!("{what} doesn't fit: the machine's memory is limited to {limit} Mi scalars");
        let help = if self.settings.data_base > u64::from(MEMORY_WORDS / 2) {
            "choose a lower --data-base"
        } else {
            "make the arrays shorter"
        };
        let error = Diagnostic::new(Code::OutOfMemory, span, message);
        error.label("the memory is full here").help(help).into()
    }
}

/// The width of a variable's elements, and their number.
pub(crate) fn extent(variable: &Declaration, addressing: Addressing) -> (Width, u32) {
    match variable.ty.shape {
        Shape::Scalar => (addressing.width(variable.ty.scalar), 1),
        Shape::Array(length) => (addressing.width(variable.ty.scalar), length),
        Shape::Reference => (addressing.full_width(), 1),
    }
}

impl Area {
    // ANCHOR: reserve
    /// Makes room for `length` elements, after whatever padding aligns the first.
    pub(super) fn reserve(&mut self, width: Width, length: u32) -> Place {
        let start = self.end.next_multiple_of(self.addressing.size(width));
        self.end = self.addressing.element(width, start, length);
        self.scalars += u64::from(length);
        Place { address: Address { base: self.base, offset: start as i32 }, width }
    }

    /// The first address after the area where a frame can start, aligned for every type.
    pub(crate) fn end(&self) -> u32 {
        self.end.next_multiple_of(self.addressing.size(Width::Double)) as u32
    }
    // ANCHOR_END: reserve

    /// Makes room for whatever a register may hold.
    pub(super) fn reserve_slot(&mut self) -> Place {
        self.reserve(self.addressing.full_width(), 1)
    }

    /// Which of the slots that will follow this area is at `address`, if any is.
    pub(super) fn slot_number(&self, address: Address) -> Option<usize> {
        let distance = (address.offset as u32).checked_sub(self.end())?;
        let number = u64::from(distance) / self.addressing.size(Width::Double);
        (address.base == self.base).then_some(number as usize)
    }

    fn overflows(&self) -> bool {
        self.end > self.addressing.limit() || self.scalars > u64::from(MEMORY_WORDS)
    }
}

impl Default for Area {
    fn default() -> Self {
        Self { addressing: Addressing::Word, base: Base::Zero, end: 0, scalars: 0 }
    }
}
