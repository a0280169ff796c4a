//! A scanner's specification, whichever kind of file it came from.

mod bare;
mod model;
mod reader;

pub use bare::BarePatterns;
pub use model::{Action, Rule, RuleId, ScannerState, ScannerStateId, Spec, SymbolClassId};
pub use reader::read;
