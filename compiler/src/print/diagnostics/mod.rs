//! Diagnostics come in; a report for a person, an editor or a program goes out.

mod excerpt;
mod human;
mod short;

use lexspec::internal::diagnostic::{counted, shorten};
use serde_json::{Value, json};

use super::span_json;
use crate::diagnostics::{Diagnostic, Diagnostics, Severity};
use crate::source::Source;

/// The form of errors and warnings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum ErrorFormat {
    /// With the lines of the source, and advice.
    #[default]
    Human,
    /// One line each: `file:line:column: error[code]: message`.
    Short,
    /// One JSON object a line.
    Json,
}

pub(crate) fn report(
    diagnostics: &Diagnostics,
    source: &Source,
    format: ErrorFormat,
    color: bool,
) -> String {
    let one = |diagnostic| match format {
        ErrorFormat::Human => human::render(diagnostic, source, color) + "\n",
        ErrorFormat::Short => short::render(diagnostic, source, color),
        ErrorFormat::Json => format!("{}\n", json(diagnostic, source)),
    };
    let mut report: String = diagnostics.shown().iter().map(one).collect();
    for severity in [Severity::Error, Severity::Warning] {
        let shown = diagnostics.shown().iter().filter(|it| it.code.severity() == severity);
        let left_out = diagnostics.count(severity) - shown.count();
        if left_out > 0 && format != ErrorFormat::Json {
            report += &format!(
                "… and {} not shown\n",
                counted(left_out, &format!("more {}", severity.name()))
            );
        }
    }
    let first = diagnostics.shown().iter().min_by_key(|it| it.code.severity() != Severity::Error);
    if let (Some(first), ErrorFormat::Human) = (first, format) {
        report +=
            &format!("For the longer story, try `minic --explain {}`.\n", first.code.as_str());
    }
    report
}

pub(crate) fn json(diagnostic: &Diagnostic, source: &Source) -> Value {
    let Diagnostic { code, message, span, label, related, notes, help } = diagnostic;
    let related = related
        .iter()
        .map(|(span, label)| json!({ "span": span_json(source, *span), "label": shorten(label) }));
    json!({
        "severity": code.severity().name(),
        "code": code.as_str(),
        "message": shorten(message),
        "file": source.name(),
        "line": source.line(span.start),
        "column": source.column(span.start),
        "span": span_json(source, *span),
        "label": shorten(label),
        "related": related.collect::<Value>(),
        "notes": notes.iter().map(|note| shorten(note)).collect::<Value>(),
        "help": help.as_deref().map(shorten),
    })
}
