//! Allocates the registers within one basic block, in one pass from its start to its end.
//!
//! A value gets a register when it is written, or read while it has none, and gives it up after
//! its last use. When none is free, the value that is needed furthest ahead makes way (Belady's
//! rule), with a preference for one that needs no store.

use std::ops::Range;

use super::crossings::Crossing;
use super::future::{Future, Futures, Outlook, hint_before, is_needless};
use super::moves;
use super::set::RegisterSet;
use super::slots::Slots;
use crate::backend::code::{Action, Code, Line, Origin, Vasm};
use crate::backend::layout::Place;
use crate::machine::{Operation, Register};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Buffers {
    futures: Futures,
    registers: Vec<Register>,
    slots: Slots,
    demands: Vec<Demand>,
}

pub(super) struct BlockAllocator<'a> {
    vasm: &'a Vasm,
    out: &'a mut Code,
    futures: &'a mut Futures,
    /// By value. `NONE` for one that is in no register.
    registers: &'a mut [Register],
    slots: &'a mut Slots,
    /// What the coming call, return or end of the block wants in which register.
    demands: &'a mut Vec<Demand>,
    /// By register. It means nothing for a free one.
    occupants: [Occupant; Register::COUNT + 1],
    all: RegisterSet,
    free: RegisterSet,
    /// The registers that values must be in at the end of the block.
    reserved: RegisterSet,
    /// The line in hand.
    at: usize,
    span: Span,
}

#[derive(Clone, Copy)]
struct Occupant {
    value: Register,
    future: Future,
    /// Whether the value's slot lacks it.
    dirty: bool,
}

#[derive(Clone, Copy)]
struct Demand {
    register: Register,
    value: Register,
    origin: Option<Origin>,
    is_last_use: bool,
}

impl<'a> BlockAllocator<'a> {
    pub(super) fn new(
        vasm: &'a Vasm,
        count: usize,
        buffers: &'a mut Buffers,
        out: &'a mut Code,
    ) -> Self {
        let Buffers { futures, registers, slots, demands } = buffers;
        futures.reset(vasm.registers.len());
        slots.reset(vasm);
        registers.clear();
        registers.resize(vasm.registers.len(), Register::NONE);
        out.body.clear();
        *out = Code { body: std::mem::take(&mut out.body), ..vasm.code };
        let nobody = Occupant { value: Register::NONE, future: Future::DEAD, dirty: false };
        let all = RegisterSet::first(count);
        Self {
            vasm,
            out,
            futures,
            registers,
            slots,
            demands,
            occupants: [nobody; Register::COUNT + 1],
            all,
            free: all,
            reserved: RegisterSet::EMPTY,
            at: 0,
            span: Span::default(),
        }
    }

    pub(super) fn allocate(
        &mut self,
        lines: Range<usize>,
        entering: &[Crossing],
        leaving: &[Crossing],
    ) {
        self.futures.look_ahead(self.vasm, lines.clone(), leaving);
        self.reserved = leaving.iter().map(|crossing| crossing.register).collect();
        for &Crossing { value, register, dirty } in entering {
            let future = self.futures.take(value);
            self.occupy(register, Occupant { value, future, dirty });
            self.update(register, value, future);
        }
        let body = &self.vasm.code.body[lines.clone()];
        // The values must be in their places before the jump that leaves the block.
        let jump = body.last().filter(|last| !leaving.is_empty() && last.jump_target().is_some());
        let outlooks = std::mem::take(&mut self.futures.outlooks);
        let straight = &body[..body.len() - usize::from(jump.is_some())];
        for (at, (line, outlook)) in (lines.start..).zip(straight.iter().zip(&outlooks)) {
            (self.at, self.span) = (at, line.span);
            self.line(line, outlook);
        }
        self.futures.outlooks = outlooks;
        self.leave(leaving, jump.map(|_| lines.end - 1));
        if lines.end < self.vasm.code.body.len() {
            self.futures.forget(body, leaving);
        }
    }

    #[inline(always)]
    fn line(&mut self, line: &Line, outlook: &Outlook) {
        match line.action {
            _ if is_needless(line, outlook.result) => {}
            Action::Pass(register) => self.pass(register, line.inputs[0], outlook.inputs[0]),
            Action::Receive(register) => self.write(register, line.result, outlook.result),
            Action::Machine(Operation::Call(_) | Operation::Return) => {
                self.meet_demands(|occupant| occupant.future.is_irreplaceable());
                self.out.body.push(*line);
            }
            // A parameter that arrives in its slot can wait there until it is read.
            Action::Machine(Operation::Load(width, address))
                if self.slots.find(line.result) == Some(Place { address, width }) => {}
            _ => self.instruction(line, outlook),
        }
    }

    // ANCHOR: instruction
    #[inline(always)]
    fn instruction(&mut self, line: &Line, outlook: &Outlook) {
        // An input that dies here frees its register in time for the result.
        let inputs = match line.inputs {
            [Register::NONE, ..] => line.inputs,
            [_, Register::NONE, _] => self.read::<1>(line, outlook),
            [_, _, Register::NONE] => self.read::<2>(line, outlook),
            _ => self.read::<3>(line, outlook),
        };
        let is_move = matches!(line.action, Action::Machine(Operation::Move));
        let mut result = Register::NONE;
        if is_move && self.free.contains(inputs[0]) {
            return self.write(inputs[0], line.result, outlook.result);
        } else if is_move && outlook.result.loses_register() {
            return self.store(line.result, inputs[0]);
        } else if line.result.is_some() {
            let hint = outlook.result.hint();
            if hint.is_some() {
                self.clear_the_way(hint, inputs);
            }
            result = self.choose(hint, RegisterSet::EMPTY);
            self.write(result, line.result, outlook.result);
        }
        if !(is_move && result == inputs[0]) {
            self.out.body.push(Line { result, inputs, ..*line });
        }
    }

    /// A register for a new value: the one it will be wanted in, or else the lowest free one.
    #[inline(always)]
    fn choose(&mut self, hint: Register, locked: RegisterSet) -> Register {
        if hint.is_some() && !locked.contains(hint) {
            if self.free.contains(hint) {
                return hint;
            } else if self.occupants[hint.index()].future.loses_register() {
                return self.evict(hint);
            }
        }
        let free = (self.free - self.reserved).lowest().or_else(|| self.free.lowest());
        free.unwrap_or_else(|| self.evict(self.cheapest_to_evict(locked)))
    }

    fn cheapest_to_evict(&self, locked: RegisterSet) -> Register {
        let relief = |register: &Register| {
            let Occupant { future, dirty, .. } = self.occupants[register.index()];
            let needs_store = dirty && future.is_irreplaceable();
            (u64::from(future.next_use()) - self.at as u64) << u32::from(!needs_store)
        };
        (self.all - locked).iter().max_by_key(relief).expect("an instruction reads at most three")
    }
    // ANCHOR_END: instruction

    /// If the value in `register` must move elsewhere anyway, it moves now, so that the next can
    /// be computed in place. The `inputs` of the line in hand must stay as they are.
    fn clear_the_way(&mut self, register: Register, inputs: [Register; 3]) {
        if self.free.contains(register) {
            return;
        }
        let occupant = self.occupants[register.index()];
        let goal = occupant.future.hint();
        if self.free.contains(goal) && !inputs.contains(&goal) {
            self.out.body.push(Line::new(Operation::Move, goal, register, self.span));
            self.vacate(register);
            self.occupy(goal, occupant);
        }
    }

    /// The registers that hold the line's `N` inputs.
    #[inline(always)]
    fn read<const N: usize>(&mut self, line: &Line, outlook: &Outlook) -> [Register; 3] {
        let mut inputs = [Register::NONE; 3];
        for (register, value) in inputs[..N].iter_mut().zip(&line.inputs) {
            *register = self.registers[value.index()];
        }
        if inputs[..N].iter().any(|register| !register.is_some()) {
            inputs = self.fetch(line, outlook, inputs);
        }
        for input in (0..N).rev() {
            self.update(inputs[input], line.inputs[input], outlook.inputs[input]);
        }
        inputs
    }

    /// Loads the line's inputs that are missing among `inputs`.
    #[inline(never)]
    fn fetch(
        &mut self,
        line: &Line,
        outlook: &Outlook,
        mut inputs: [Register; 3],
    ) -> [Register; 3] {
        for (input, value) in line.reads().enumerate() {
            if !self.registers[value.index()].is_some() {
                let future = outlook.inputs[input];
                let hint = hint_before(line, future, outlook.result);
                let register = self.choose(hint, inputs.into_iter().collect());
                self.load(register, value, self.vasm.origins[self.at][input]);
                self.occupy(register, Occupant { value, future, dirty: false });
            }
            inputs[input] = self.registers[value.index()];
        }
        inputs
    }

    fn load(&mut self, register: Register, value: Register, origin: Option<Origin>) {
        let operation = match origin {
            Some(origin) => self.vasm.reload(origin),
            None => self.slot(value).load(),
        };
        self.out.body.push(Line::new(operation, register, Register::NONE, self.span));
    }

    fn evict(&mut self, register: Register) -> Register {
        if self.occupants[register.index()].future.is_irreplaceable() {
            self.save(register);
        }
        self.vacate(register);
        register
    }

    /// Brings the slot of the register's value up to date.
    fn save(&mut self, register: Register) {
        let occupant = &mut self.occupants[register.index()];
        if std::mem::take(&mut occupant.dirty) {
            let value = occupant.value;
            self.store(value, register);
        }
    }

    fn store(&mut self, value: Register, from: Register) {
        let store = self.slot(value).store();
        self.out.body.push(Line::new(store, Register::NONE, from, self.span));
    }

    fn slot(&mut self, value: Register) -> Place {
        self.slots.get(value, self.vasm, &mut self.out.frame)
    }

    #[inline(always)]
    fn write(&mut self, register: Register, value: Register, future: Future) {
        if !future.is_dead() {
            self.occupy(register, Occupant { value, future, dirty: true });
        }
    }

    #[inline(always)]
    fn occupy(&mut self, register: Register, occupant: Occupant) {
        self.free.remove(register);
        self.occupants[register.index()] = occupant;
        self.registers[occupant.value.index()] = register;
    }

    #[inline]
    fn vacate(&mut self, register: Register) {
        self.free.insert(register);
        self.registers[self.occupants[register.index()].value.index()] = Register::NONE;
    }

    /// Notes that the value in `register` has been read.
    #[inline(always)]
    fn update(&mut self, register: Register, value: Register, future: Future) {
        self.occupants[register.index()].future = future;
        if future.is_dead() {
            self.free.insert(register);
            self.registers[value.index()] = Register::NONE;
            self.slots.release(value);
        }
    }

    fn pass(&mut self, register: Register, value: Register, future: Future) {
        let origin = self.vasm.origins[self.at][0];
        self.occupants[self.registers[value.index()].index()].future = future;
        self.demands.push(Demand { register, value, origin, is_last_use: future.is_dead() });
    }

    /// Puts each value where the next blocks expect it, and then emits the jump at line `jump`.
    fn leave(&mut self, leaving: &[Crossing], jump: Option<usize>) {
        for &Crossing { value, register, dirty } in leaving {
            let present = self.registers[value.index()];
            if present.is_some() && !(register.is_some() && dirty) {
                self.save(present);
            }
            if register.is_some() {
                self.demands.push(Demand { register, value, origin: None, is_last_use: false });
            }
        }
        let jump = jump.map(|at| {
            let mut line = self.vasm.code.body[at];
            for (input, origin) in line.inputs.iter_mut().zip(self.vasm.origins[at]) {
                if input.is_some() {
                    *input = self.demand_anywhere(*input, origin);
                }
            }
            line
        });
        self.meet_demands(|_| false);
        self.out.body.extend(jump);
    }

    /// A register for an operand of the final branch. The coloring has left room for it.
    fn demand_anywhere(&mut self, value: Register, origin: Option<Origin>) -> Register {
        if let Some(demand) = self.demands.iter().find(|demand| demand.value == value) {
            return demand.register;
        }
        let open = self.all - self.demands.iter().map(|demand| demand.register).collect();
        let present = Some(self.registers[value.index()]).filter(|&it| open.contains(it));
        let register = present.or((open - (self.all - self.free)).lowest()).or(open.lowest());
        let register = register.expect("room is left for the branch");
        self.demands.push(Demand { register, value, origin, is_last_use: true });
        register
    }

    /// Saves the values that `must_save`, fills the demanded registers, and forgets all registers.
    fn meet_demands(&mut self, must_save: impl Fn(&Occupant) -> bool) {
        let occupied = self.all - self.free;
        for register in occupied.iter() {
            if must_save(&self.occupants[register.index()]) {
                self.save(register);
            }
        }
        let demands = std::mem::take(self.demands);
        let source = |demand: &Demand| self.registers[demand.value.index()];
        let copies = demands.iter().map(|demand| (demand.register, source(demand)));
        moves::copy_at_once(
            copies.filter(|(_, from)| from.is_some()),
            self.span,
            &mut self.out.body,
        );
        for demand in &demands {
            if !self.registers[demand.value.index()].is_some() {
                self.load(demand.register, demand.value, demand.origin);
            }
        }
        occupied.iter().for_each(|register| self.vacate(register));
        *self.demands = demands;
        while let Some(demand) = self.demands.pop() {
            if demand.is_last_use {
                self.slots.release(demand.value);
            }
        }
    }
}
