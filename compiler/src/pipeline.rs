//! The way through the compiler: a source comes in, and each phase's result goes out.
//!
//! This is the one place that calls the phases, in order, and only as far as it is asked to. The
//! parser hands on a few items at a time, so a long program's trees never exist all at once.

use crate::backend::Settings;
use crate::backend::layout::{self, Layout};
use crate::checker::{Checker, typed};
use crate::diagnostics::Diagnostics;
use crate::flow::warnings::Warnings;
use crate::ir::lower::Lowering;
use crate::ir::{Function, FunctionId, Program, SymbolTable};
use crate::optimizer;
use crate::options::{Options, Stage};
use crate::parallel;
use crate::parser::derivation::Derivation;
use crate::parser::{Parser, ast};
use crate::scanner::{Scanner, mistakes};
use crate::screener::{Pragma, Screener};
use crate::source::{Source, Span};

const DEFAULT_REGISTERS: usize = 8;

/// How far a compilation goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Scanner,
    /// The scanner and the screener go on whatever the mistakes, so every program gets this far.
    #[default]
    Screener,
    Parser,
    Checker,
    Allocator,
}

impl Phase {
    /// The last phase that must have found no error before `stage` can be printed.
    fn before(stage: Stage) -> Self {
        match stage {
            Stage::Tokens => Self::Scanner,
            Stage::Screened | Stage::Names => Self::Screener,
            Stage::ParseTree | Stage::Ast => Self::Parser,
            Stage::Typed
            | Stage::Symbols
            | Stage::Ir
            | Stage::Quads
            | Stage::Cfg
            | Stage::Passes
            | Stage::Liveness => Self::Checker,
            Stage::Layout | Stage::Vasm | Stage::Asm | Stage::Html => Self::Allocator,
        }
    }
}

/// What the phases made. Only the parts that the requested stages print are kept.
#[derive(Default)]
pub(crate) struct Results {
    pub(crate) diagnostics: Diagnostics,
    /// The last phase whose result is whole.
    passed: Phase,
    pub(crate) derivation: Derivation,
    pub(crate) trees: Vec<ast::Tree>,
    pub(crate) typed: Vec<typed::Tree>,
    /// After the optimizer, if that is switched on.
    pub(crate) program: Program,
    passes: Option<optimizer::Report>,
    layout: Option<Layout>,
}

impl Results {
    /// Whether the phases that `stage` needs have passed.
    pub(crate) fn has(&self, stage: Stage) -> bool {
        Phase::before(stage) <= self.passed
    }

    pub(crate) fn passes(&self) -> &optimizer::Report {
        self.passes.as_ref().expect("only a requested stage that has passed is printed")
    }

    pub(crate) fn layout(&self) -> &Layout {
        self.layout.as_ref().expect("only a requested stage that has passed is printed")
    }
}

/// Runs the phases that `stages` need. With no stage, it runs all that can find an error.
pub(crate) fn compile(source: &Source, options: &Options, stages: &[Stage]) -> Results {
    let last = stages.iter().copied().map(Phase::before).max().unwrap_or(Phase::Allocator);
    let (text, keywords) = (source.text(), options.keywords);
    let diagnostics = match last {
        Phase::Scanner => mistakes::find(text, Scanner::new(text, keywords)),
        Phase::Screener => {
            let mut screener = Screener::new(text, keywords);
            screener.by_ref().for_each(drop);
            screener.diagnostics().clone()
        }
        _ => return parallel::with_large_stack(|| from_the_parser_on(text, options, stages, last)),
    };
    Results { diagnostics, ..Results::default() }
}

fn from_the_parser_on(text: &str, options: &Options, stages: &[Stage], last: Phase) -> Results {
    let mut results = Results::default();
    let pragmas = front_end(text, options, stages, last, &mut results);
    if results.passed < Phase::Checker {
        return results;
    }

    let settings = settings(options, &pragmas);
    if stages.contains(&Stage::Passes) {
        let mut program = results.program.clone();
        results.passes = Some(optimizer::explain(&mut program));
    }
    if settings.optimize && needs_code(stages) {
        optimizer::optimize(&mut results.program, options.thread_count(text.len()));
    }

    if last == Phase::Allocator {
        match layout::allocate(&results.program.table, &settings) {
            Ok(layout) => (results.layout, results.passed) = (Some(layout), Phase::Allocator),
            Err(error) => results.diagnostics.merge((*error).into()),
        }
    }
    results
}

/// Parses, and if `last` is past the parser, checks and lowers. Returns the pragmas.
fn front_end(
    text: &str,
    options: &Options,
    stages: &[Stage],
    last: Phase,
    results: &mut Results,
) -> Vec<(Pragma, Span)> {
    let wants = |stage| stages.contains(&stage) || stages.contains(&Stage::Html);
    let derivation = stages.contains(&Stage::ParseTree).then(Derivation::default);
    let mut parser = Parser::new(text, Screener::new(text, options.keywords), derivation);
    let mut checker = Checker::new(text);
    let mut code = CodeSoFar { keeps_functions: needs_code(stages), ..CodeSoFar::default() };
    parallel::pipe(&mut parser, options.thread_count(text.len()), |tree| {
        if last >= Phase::Checker {
            let typed = checker.check(tree);
            if !tree.has_errors && !checker.has_errors() {
                code.add(checker.table(), &typed);
            }
            results.typed.extend(wants(Stage::Typed).then_some(typed));
        }
        results.trees.extend(wants(Stage::Ast).then(|| std::mem::take(tree)));
    });

    let parsed = parser.finish();
    results.derivation = parsed.derivation.unwrap_or_default();
    results.diagnostics.merge(parsed.screener.diagnostics().clone());
    results.diagnostics.merge(parsed.diagnostics);
    if !results.diagnostics.has_errors() {
        results.passed = Phase::Parser;
    }
    if last >= Phase::Checker {
        let checked = checker.finish();
        results.diagnostics.merge(checked.diagnostics);
        if !results.diagnostics.has_errors() {
            let (functions, warnings) = code.finish(&checked.table, checked.main);
            results.diagnostics.merge(checked.unused);
            results.diagnostics.merge(warnings);
            results.program = Program { table: checked.table, functions };
            results.passed = Phase::Checker;
        }
    }
    parsed.screener.pragmas().to_vec()
}

/// The three-address code of the trees so far, and what the flow of control warns of in it.
#[derive(Default)]
struct CodeSoFar {
    lowering: Lowering,
    warnings: Warnings,
    diagnostics: Diagnostics,
    keeps_functions: bool,
    functions: Vec<Function>,
}

impl CodeSoFar {
    fn add(&mut self, table: &SymbolTable, tree: &typed::Tree) {
        self.lowering.add(table, tree, |function| {
            self.warnings.function(table, &function, &mut self.diagnostics);
            self.functions.extend(self.keeps_functions.then_some(function));
        });
    }

    fn finish(
        mut self,
        table: &SymbolTable,
        main: Option<FunctionId>,
    ) -> (Vec<Function>, Diagnostics) {
        let top_level = self.lowering.finish(table, main);
        self.warnings.function(table, &top_level, &mut self.diagnostics);
        self.warnings.finish(table, &mut self.diagnostics);
        self.functions.insert(0, top_level);
        (self.functions, self.diagnostics)
    }
}

fn needs_code(stages: &[Stage]) -> bool {
    let prints_no_code = |stage: &Stage| {
        Phase::before(*stage) < Phase::Checker
            || matches!(stage, Stage::Typed | Stage::Symbols | Stage::Layout)
    };
    !stages.iter().all(prints_no_code)
}

/// What the options say; where they are silent, what the pragmas say.
fn settings(options: &Options, pragmas: &[(Pragma, Span)]) -> Settings {
    let (mut optimize, mut registers) = (false, DEFAULT_REGISTERS);
    for &(pragma, _) in pragmas {
        match pragma {
            Pragma::Optimize(level) => optimize = level,
            Pragma::Registers(count) => registers = count as usize,
        }
    }
    Settings {
        optimize: options.optimize.unwrap_or(optimize),
        registers: options.registers.unwrap_or(registers),
        data_base: options.data_base,
        addressing: options.addressing,
    }
}
