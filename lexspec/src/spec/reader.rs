//! The reader of `.lexspec` files.
use super::Spec;
use crate::diagnostic::Diagnostic;

/// Reads a `.lexspec` file, or reports every faulty line.
pub fn read(_text: &str) -> Result<Spec, Vec<Diagnostic>> {
    todo!()
}
