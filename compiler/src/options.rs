//! What a caller can ask of the compiler: the settings, the stages, and their formats.

use std::num::NonZero;

use crate::machine::Addressing;
use crate::scanner::Keywords;

/// Below this many bytes of source, starting a thread costs more than it saves.
const SMALL_SOURCE: usize = 64 << 10;

/// The settings of a compilation. Start from `Options::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether to optimize. `None` leaves it to the program's pragmas; without one, no.
    pub optimize: Option<bool>,
    /// How many registers the machine has; fewer than 3 count as 3. `None` leaves it to the
    /// program's pragmas; without one, 8.
    pub registers: Option<usize>,
    /// The address of the first variable.
    pub data_base: u64,
    /// What an address counts.
    pub addressing: Addressing,
    /// The phase that tells keywords from names.
    pub keywords: Keywords,
    /// How many threads to use. `None` is one a core. The results are the same for any number.
    pub threads: Option<NonZero<usize>>,
}

impl Default for Options {
    fn default() -> Self {
        let (addressing, keywords) = Default::default();
        Self { optimize: None, registers: None, data_base: 1, addressing, keywords, threads: None }
    }
}

impl Options {
    pub(crate) fn thread_count(&self, source_len: usize) -> usize {
        /// Each thread reserves a large stack, and the parser can't feed more than these.
        const MOST: usize = 8;
        let cores = || (source_len >= SMALL_SOURCE).then(std::thread::available_parallelism)?.ok();
        self.threads.or_else(cores).map_or(1, NonZero::get).min(MOST)
    }
}

/// A phase's result that can be printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Stage {
    /// The scanner's symbols
    Tokens,
    /// The symbols after the screener
    Screened,
    /// The screener's table of names
    Names,
    /// The derivation, with every symbol and nonterminal
    ParseTree,
    /// The abstract syntax tree
    Ast,
    /// The tree with types, resolved operators and conversions
    Typed,
    /// The symbol table
    Symbols,
    /// The address of each variable
    Layout,
    /// Three-address code
    Ir,
    /// Three-address code as quadruples
    Quads,
    /// The control-flow graph
    Cfg,
    /// What each pass of the optimizer changes, and why
    Passes,
    /// The live variables at each instruction
    Liveness,
    /// Assembly over as many registers as it likes
    Vasm,
    /// Assembly for the machine
    Asm,
    /// A page that shows the phases side by side
    Html,
}

/// The form of a printed stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
    /// A tree or graph for Graphviz
    Dot,
    /// A picture of a tree or graph
    Svg,
}

impl Stage {
    /// Whether the stage can be printed in `format`.
    pub fn has_format(self, format: Format) -> bool {
        match format {
            Format::Text | Format::Json => true,
            Format::Dot | Format::Svg => {
                matches!(
                    self,
                    Self::ParseTree | Self::Ast | Self::Typed | Self::Cfg | Self::Liveness
                )
            }
        }
    }
}

/// The name that the command line has for it, such as `parse-tree`.
impl std::fmt::Display for Stage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let value = clap::ValueEnum::to_possible_value(self);
        f.write_str(value.as_ref().map_or("", |value| value.get_name()))
    }
}
