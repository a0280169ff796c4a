//! Register allocation: code over virtual registers comes in, code over `r1`..`rN` goes out.
//!
//! It works on two levels. *Between* basic blocks, [`ranges`] finds where each value is live, and
//! [`coloring`] gives the most valuable live ranges a register each; the others rest in the frame.
//! *Within* a block, [`block`] is free to move any value anywhere, as long as it leaves each where
//! the next block expects it. So no register is set aside for spilling, and three are enough.
//!
//! Here a *value* is a virtual register, and a *register* one of the machine's.

mod block;
mod coloring;
mod crossings;
mod future;
mod moves;
mod pressure;
mod ranges;
mod set;
mod slots;
mod splitting;
mod survey;

use super::Settings;
use super::code::{Action, Code, Line, Vasm};
use crate::flow::graph::{Control, FlowGraph};
use crate::ids::Id;
use crate::ir::Label;
use block::{BlockAllocator, Buffers};

#[derive(Default)]
pub(super) struct Allocator {
    buffers: Buffers,
}

impl Allocator {
    // ANCHOR: allocate
    pub(super) fn allocate(&mut self, vasm: &Vasm, settings: &Settings, out: &mut Code) {
        let count = settings.register_count();
        let mut blocks = BlockAllocator::new(vasm, count, &mut self.buffers, out);
        if !vasm.registers.iter().any(|value| value.crosses_blocks) {
            // No register is in use at any label or jump, so it doesn't matter where they are.
            return blocks.allocate(0..vasm.code.body.len(), &[], &[]);
        }
        let graph = FlowGraph::build(vasm.code.body.iter().map(control), vasm.code.label_count);
        let survey = survey::survey(vasm, &graph);
        let ranges = ranges::find(vasm, &survey, &graph, count);
        let pressures = pressure::measure(vasm, &graph, &ranges.outliving);
        let crossings = coloring::color(&ranges, &survey, pressures, &graph, count);
        for (id, block) in graph.blocks.enumerate() {
            blocks.allocate(block.range(), crossings.entering(id), crossings.leaving(id));
        }
    }
    // ANCHOR_END: allocate
}

fn control(line: &Line) -> Control {
    match (line.action, line.jump_target(), line.falls_through()) {
        (Action::Label(label), ..) => Control::Label(Label::new(label.index())),
        (_, Some(label), true) => Control::Branch(Label::new(label.index())),
        (_, Some(label), false) => Control::Jump(Label::new(label.index())),
        (_, None, true) => Control::Next,
        (_, None, false) => Control::Exit,
    }
}
