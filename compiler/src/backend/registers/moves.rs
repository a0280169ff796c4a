//! Copies between registers that are meant to happen all at once, put in an order that works.

use super::set::RegisterSet;
use crate::backend::code::{Action, Line};
use crate::machine::{Operation, Register};
use crate::source::Span;

/// Emits the copies `(to, from)`. No two have the same `to`.
pub(super) fn copy_at_once(
    copies: impl Iterator<Item = (Register, Register)>,
    span: Span,
    out: &mut Vec<Line>,
) {
    let mut pending: Vec<_> = copies.filter(|(to, from)| to != from).collect();
    while !pending.is_empty() {
        let sources: RegisterSet = pending.iter().map(|&(_, from)| from).collect();
        if let Some(ready) = pending.iter().position(|&(to, _)| !sources.contains(to)) {
            let (to, from) = pending.remove(ready);
            out.push(Line::new(Operation::Move, to, from, span));
            continue;
        }
        // Only cycles are left. A swap completes one copy, and moves the source of the next.
        let (to, from) = pending.remove(0);
        let (action, inputs) = (Action::Machine(Operation::Swap), [to, from, Register::NONE]);
        out.push(Line { action, result: Register::NONE, inputs, span });
        pending
            .iter_mut()
            .filter(|(_, source)| *source == to)
            .for_each(|(_, source)| *source = from);
        pending.retain(|(to, from)| to != from);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_set_of_copies_among_four_registers_comes_out_right() {
        for choice in 0..4_u32.pow(4) {
            let source = |to: u32| choice / 4_u32.pow(to - 1) % 4 + 1;
            let mut lines = Vec::new();
            copy_at_once(
                (1..=4).map(|to| (Register(to), Register(source(to)))),
                Span::default(),
                &mut lines,
            );
            let mut registers = [0, 1, 2, 3, 4];
            for Line { result, inputs: [first, second, _], .. } in &lines {
                match result.index() {
                    0 => registers.swap(first.index(), second.index()),
                    to => registers[to] = registers[first.index()],
                }
            }
            assert_eq!(registers[1..], [1, 2, 3, 4].map(source));
            assert!(lines.len() <= (1..=4).filter(|&to| source(to) != to).count());
        }
    }
}
