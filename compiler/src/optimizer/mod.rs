//! The optimizer: three-address code in, code that does the same with fewer instructions out.
//!
//! "The same" means the output, the exit status, the run-time errors, and the final values of the
//! top-level variables. Each pass is a file whose function `run` reads a function's
//! [`code`] and asks for [`edits`], each with its [`reason`]. One pass makes work for another, so
//! they take turns until none finds any.

mod code;
mod common_statements;
mod common_subexpressions;
mod constant_conversions;
mod constant_folding;
mod constant_propagation;
mod copy_propagation;
mod dead_stores;
mod edits;
mod identities;
mod implied_tests;
mod jumps;
mod loop_globals;
mod loop_invariants;
mod loop_inversion;
mod reason;
mod temporaries;
mod unreachable_code;
mod unused_functions;
mod verify;

pub(crate) use edits::Change;
pub(crate) use reason::Reason;

use crate::ir::{Function, FunctionId, Program};
use crate::parallel;
use code::{Code, Findings, Surroundings};
use edits::Edits;

/// Real programs settle in three or four rounds. The limit keeps the time linear for all others.
const MAX_ROUNDS: usize = 8;

/// Optimizes each function, on up to `threads` threads.
pub(crate) fn optimize(program: &mut Program, threads: usize) {
    let Program { table, functions } = &mut *program;
    let around = Surroundings::new(table, functions);
    parallel::for_each_mut(functions, threads, |function| {
        optimize_function(around, function, None)
    });
    unused_functions::run(program);
}

/// Does what [`optimize`] does, and says what that is.
pub(crate) fn explain(program: &mut Program) -> Report {
    let Program { table, functions } = &mut *program;
    let around = Surroundings::new(table, functions);
    let histories = functions.iter_mut().map(|function| {
        let (mut before, mut steps) = (function.clone(), Vec::new());
        optimize_function(around, function, Some(&mut steps));
        before.variables = function.variables.clone();
        History { before, steps, instructions_after: function.instruction_count() }
    });
    let histories = histories.collect();
    Report { histories, unused_functions: unused_functions::run(program) }
}

/// What the optimizer did to a program.
#[derive(Debug)]
pub(crate) struct Report {
    pub(crate) histories: Vec<History>,
    pub(crate) unused_functions: Vec<FunctionId>,
}

/// What the optimizer did to one function.
#[derive(Debug)]
pub(crate) struct History {
    /// The code as it came in. Its variables include those that the passes made.
    pub(crate) before: Function,
    pub(crate) steps: Vec<Step>,
    pub(crate) instructions_after: usize,
}

/// One run of a pass that changed something.
#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) pass: &'static str,
    pub(crate) changes: Vec<Change>,
}

/// Each pass's file has one, named `PASS`.
#[derive(Clone, Copy)]
struct Pass {
    name: &'static str,
    run: fn(&Code, &mut Edits),
}

// ANCHOR: passes
/// These need code that still has the shape of the source.
const OPENING: [Pass; 2] = [temporaries::PASS, loop_inversion::PASS];

const ROUND: [Pass; 13] = [
    constant_conversions::PASS,
    constant_propagation::PASS,
    constant_folding::PASS,
    identities::PASS,
    implied_tests::PASS,
    unreachable_code::PASS,
    common_subexpressions::PASS,
    copy_propagation::PASS,
    dead_stores::PASS,
    temporaries::PASS,
    common_statements::PASS,
    jumps::PASS,
    loop_invariants::PASS,
];

/// These clear up after [`loop_globals`], whose work copy propagation would undo.
const CLOSING: [Pass; 4] =
    [constant_propagation::PASS, dead_stores::PASS, unreachable_code::PASS, jumps::PASS];

fn optimize_function(around: Surroundings, function: &mut Function, steps: Option<&mut Vec<Step>>) {
    let mut optimizer = Optimizer { around, function, findings: Findings::default(), steps };
    optimizer.verify("lowering");
    for pass in OPENING {
        optimizer.run(pass);
    }
    let mut idle = 0;
    for &pass in ROUND.iter().cycle().take(MAX_ROUNDS * ROUND.len()) {
        idle = if optimizer.run(pass) { 0 } else { idle + 1 };
        if idle == ROUND.len() {
            break;
        }
    }
    if optimizer.run(loop_globals::PASS) {
        for pass in CLOSING {
            optimizer.run(pass);
        }
    }
}
// ANCHOR_END: passes

struct Optimizer<'a> {
    around: Surroundings<'a>,
    function: &'a mut Function,
    findings: Findings,
    steps: Option<&'a mut Vec<Step>>,
}

impl Optimizer<'_> {
    /// Runs one pass, and says whether it changed anything.
    fn run(&mut self, Pass { name, run }: Pass) -> bool {
        let mut edits = Edits::new(self.function, self.steps.is_some());
        run(&Code::new(self.around, self.function, &self.findings), &mut edits);
        let Some(patch) = edits.finish() else { return false };
        let changes = patch.apply(self.function);
        self.findings = Findings::default();
        self.verify(name);
        if let Some(steps) = &mut self.steps
            && !changes.is_empty()
        {
            steps.push(Step { pass: name, changes });
        }
        true
    }

    fn verify(&self, after: &str) {
        if cfg!(debug_assertions)
            && let Err(fault) =
                verify::check(&Code::new(self.around, self.function, &self.findings))
        {
            panic!("the code is broken after {after}: {fault}");
        }
    }
}
