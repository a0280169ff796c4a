//! Errors and warnings as data: the place, the cause, and how to mend it.

mod harmless;
mod render;
mod wording;

pub use harmless::HarmlessJson;
pub use render::{escape, render, shorten};
pub use wording::{closest, counted, grouped, listed};

/// A range of byte offsets in the text of a spec.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// The bytes `start..end`.
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }
}

/// How bad a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// No scanner can be made.
    Error,
    /// The scanner works, but probably not as its author meant.
    Warning,
    /// Worth knowing, and not a fault.
    Note,
}

/// A place that a diagnostic points at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// What to say there; may be empty.
    pub message: String,
}

/// One error, warning or note.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// How bad it is.
    pub severity: Severity,
    /// The cause, in one line.
    pub message: String,
    /// The place of the fault first, then related places. Never empty.
    pub labels: Vec<Label>,
    /// The lines below the excerpt: examples, and how to mend the fault.
    pub notes: Vec<String>,
}

impl Diagnostic {
    /// A finding of any severity at `span`.
    pub fn new(severity: Severity, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity,
            message: message.into(),
            labels: vec![Label { span, message: String::new() }],
            notes: Vec::new(),
        }
    }

    /// An error at `span`.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, span, message)
    }

    /// A warning at `span`.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, span, message)
    }

    /// Points at a related place too.
    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    /// Adds a fact, such as an example word.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Says how to mend the fault.
    pub fn with_help(self, help: impl AsRef<str>) -> Self {
        self.with_note(format!("help: {}", help.as_ref()))
    }

    /// The place of the fault.
    pub fn span(&self) -> Span {
        self.labels[0].span
    }
}
