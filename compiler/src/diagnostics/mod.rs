//! Errors and warnings, as data.
//!
//! Every phase reports into a [`Diagnostics`] list and goes on. How a diagnostic looks on a
//! terminal is the business of `print::diagnostics`.

mod codes;
pub(crate) mod pasted;
pub(crate) mod spelling;

pub(crate) use codes::Code;
pub use codes::explain;

use crate::source::Span;

/// How many errors, and how many warnings, one report shows.
const MAX_SHOWN: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// One message: what is wrong, where, and what to do about it.
#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) span: Span,
    /// A few words to stand under `span`.
    pub(crate) label: String,
    /// Other places that have a part in it.
    pub(crate) related: Vec<(Span, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            span,
            label: String::from("here"),
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    /// The refusal of a `feature` that C has and this language hasn't.
    pub(crate) fn outside(code: Code, span: Span, feature: &str) -> Self {
        Self::new(code, span, format!("{feature} is outside the language"))
    }

    /// The refusal of anything that takes a pointer.
    pub(crate) fn pointer(span: Span, label: &str) -> Self {
        Self::new(Code::Pointer, span, "pointers are outside the language").label(label)
    }

    pub(crate) fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// The first few errors and warnings, and the number of all.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    shown: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    #[cold]
    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        // A missing feature is one mistake, however often the program uses it.
        let is_repeat = |shown: &Diagnostic| shown.message == diagnostic.message;
        if diagnostic.code.is_missing_feature() && self.shown.iter().any(is_repeat) {
            return;
        }
        let count = match diagnostic.code.severity() {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
        };
        *count += 1;
        if *count <= MAX_SHOWN {
            self.shown.push(diagnostic);
        }
    }

    /// Adds what another phase found, and keeps those that come first in the source.
    pub(crate) fn merge(&mut self, other: Diagnostics) {
        let unshown = |count: fn(&Self) -> usize| {
            count(self).saturating_sub(MAX_SHOWN) + count(&other).saturating_sub(MAX_SHOWN)
        };
        let (errors, warnings) = (unshown(|list| list.errors), unshown(|list| list.warnings));
        let mut all = std::mem::take(self).shown;
        all.extend(other.shown);
        all.sort_by_key(|diagnostic| diagnostic.span.start);
        all.into_iter().for_each(|diagnostic| self.push(diagnostic));
        self.errors += errors;
        self.warnings += warnings;
    }

    pub(crate) fn count(&self, severity: Severity) -> usize {
        match severity {
            Severity::Error => self.errors,
            Severity::Warning => self.warnings,
        }
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether one more error would only be counted, so that costly advice is wasted on it.
    pub(crate) fn is_full(&self) -> bool {
        self.errors >= MAX_SHOWN
    }

    pub(crate) fn shown(&self) -> &[Diagnostic] {
        &self.shown
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut diagnostics = Self::default();
        diagnostics.push(diagnostic);
        diagnostics
    }
}
