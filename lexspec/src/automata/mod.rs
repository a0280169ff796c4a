//! From a spec to its minimal automaton, and on to a compressed table.
//!
//! ```text
//! sets -> character classes -> NFA -> subset construction -> minimization -> compression
//! ```
//!
//! [`build`] runs the stages for a real scanner. To explain them, call the same stages on a
//! [`Builder`] one by one, each with a [`Log`] that keeps its steps.

mod automaton;
mod builder;
mod classes;
mod closure;
mod compress;
mod detour;
mod dfa;
mod draft;
mod edge_splitting;
mod hopcroft;
mod incoming;
mod limits;
mod log;
mod minimize;
mod moore;
mod nfa;
mod operations;
mod reach;
mod refinement;
mod rules;
mod subset;
mod thompson;
mod words;

pub use automaton::{Automaton, Split};
pub use builder::{Builder, Options, build};
pub use classes::{CharClassId, CharClasses, PartitionStep};
pub use closure::Run;
pub use compress::{CompressedTable, TableSizes, compress};
pub use dfa::{Dfa, StateId};
pub use draft::{NfaEvent, NfaStep, Piece};
pub use limits::DEFAULT_MAX_STATES;
pub use log::Log;
pub use minimize::{Minimal, Minimizer};
pub use nfa::{Label, Nfa, NfaEdge, NfaStateId};
pub use operations::DetourStage;
pub(crate) use reach::reachable;
pub use refinement::{Part, RefinementStep, Target};
pub use rules::Construction;
pub use subset::{SubsetStep, Subsets};
pub use words::{ShortestWords, sample_character};
