//! Removes the needless jumps from a function's code.
//!
//! A jump to a jump goes straight to the end of the chain, a jump to a `ret` is that `ret`, a jump
//! to the next instruction goes, and a branch over a jump becomes the opposite branch. So do the
//! labels and the code that nothing reaches after that.

use super::code::{Action, Code, Line};
use crate::machine::{Operation, Target};

#[derive(Default)]
pub(super) struct Tidier {
    labels: Vec<LabelFacts>,
}

#[derive(Clone, Copy, Default)]
struct LabelFacts {
    /// Another label that comes to the same.
    forward: Option<Target>,
    /// Whether `ret` follows.
    returns: bool,
    references: u32,
}

impl Tidier {
    pub(super) fn tidy(&mut self, code: &mut Code) {
        if code.label_count == 0 {
            return;
        }
        self.labels.clear();
        self.labels.resize(code.label_count, LabelFacts::default());
        self.look_past_labels(&code.body);
        code.body.iter_mut().for_each(|line| self.shorten(line));
        self.sweep(&mut code.body);
    }

    fn look_past_labels(&mut self, body: &[Line]) {
        for pair in body.windows(2) {
            let Action::Label(label) = pair[0].action else { continue };
            match pair[1].action {
                Action::Label(next) | Action::Machine(Operation::Jump(next)) => {
                    // An endless loop of jumps must keep one of them.
                    let end = self.destination(next);
                    self.labels[label.index()].forward = Some(end).filter(|&end| end != label);
                }
                Action::Machine(Operation::Return) => self.labels[label.index()].returns = true,
                _ => {}
            }
        }
    }

    /// The end of the chain from `label`. The chain is halved on the way, as in union-find.
    fn destination(&mut self, mut label: Target) -> Target {
        while let Some(next) = self.labels[label.index()].forward {
            let further = self.labels[next.index()].forward.unwrap_or(next);
            self.labels[label.index()].forward = Some(further);
            label = further;
        }
        label
    }

    fn shorten(&mut self, line: &mut Line) {
        let Action::Machine(operation) = &mut line.action else { return };
        let always = !operation.falls_through();
        let Some(label) = operation.label_mut() else { return };
        *label = self.destination(*label);
        match &mut self.labels[label.index()] {
            LabelFacts { returns: true, .. } if always => *operation = Operation::Return,
            facts => facts.references += 1,
        }
    }

    /// Moves the lines that stay to the front.
    fn sweep(&mut self, body: &mut Vec<Line>) {
        let (mut kept, mut reachable) = (0, true);
        for at in 0..body.len() {
            let line = &body[at];
            if let Action::Label(label) = line.action {
                if self.labels[label.index()].references == 0 {
                    continue;
                }
                kept = self.drop_jumps_to(label, &mut body[..kept]);
                reachable = true;
                if self.labels[label.index()].references == 0 {
                    continue;
                }
            } else if reachable {
                reachable = line.falls_through();
            } else {
                if let Some(label) = line.jump_target() {
                    self.labels[label.index()].references -= 1;
                }
                continue;
            }
            if kept < at {
                body[kept] = body[at];
            }
            kept += 1;
        }
        body.truncate(kept);
    }

    /// `label` is about to follow `lines`. Returns how many of them are still needed.
    fn drop_jumps_to(&mut self, label: Target, mut lines: &mut [Line]) -> usize {
        while let [before @ .., last] = lines {
            if last.jump_target() != Some(label) && !absorb_jump(before.last_mut(), last, label) {
                return before.len() + 1;
            }
            self.labels[label.index()].references -= 1;
            lines = before;
        }
        0
    }
}

/// If `branch` goes to `label` just to skip `jump`, makes it do the work of both.
fn absorb_jump(branch: Option<&mut Line>, jump: &Line, label: Target) -> bool {
    if let Some(Line { action: Action::Machine(branch), .. }) = branch
        && let Action::Machine(Operation::Jump(target)) = jump.action
        && branch.label() == Some(label)
        && let Some(opposite) = branch.opposite_branch(target)
    {
        *branch = opposite;
        return true;
    }
    false
}
