//! The `human` form, by ariadne: the message, the marked lines of the source, and advice.
//!
//! ariadne sees only an [`Excerpt`], and so numbers its rows from 1. Afterwards the true line
//! numbers are put in their place.

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};
use lexspec::internal::diagnostic::shorten;

use super::excerpt::Excerpt;
use crate::diagnostics::{Diagnostic, Severity};
use crate::source::Source;

/// So few that the excerpt's row numbers have one digit, gaps included.
const MAX_RELATED: usize = 3;

/// Stands for the file's name until the true place is known. No escaped text has this character.
const FILE: &str = "\0";

pub(super) fn render(diagnostic: &Diagnostic, source: &Source, color: bool) -> String {
    let Diagnostic { code, message, span, label, related, notes, help } = diagnostic;
    let accent = if code.severity() == Severity::Error { Color::Red } else { Color::Yellow };
    let related = related.iter().take(MAX_RELATED).map(|(span, label)| (*span, label, Color::Blue));
    let mut marks: Vec<_> = related.chain([(*span, label, accent)]).collect();
    marks.sort_by_key(|&(span, ..)| span);
    let mut excerpt = Excerpt::default();
    let labels: Vec<_> = (marks.into_iter())
        .map(|(span, label, color)| {
            Label::new((FILE, excerpt.add(span, source)))
                .with_message(shorten(label))
                .with_color(color)
        })
        .collect();

    let heading = format!("{}[{}]", code.severity().name(), code.as_str());
    let kind = ReportKind::Custom(&heading, accent);
    let mut report = Report::build(kind, (FILE, 0..0))
        .with_config(Config::default().with_color(color).with_index_type(IndexType::Byte))
        .with_labels(labels);
    report.with_helps(help.as_deref().map(shorten));
    if !notes.is_empty() {
        report.add_note(notes.iter().map(|note| shorten(note)).collect::<Vec<_>>().join("\n"));
    }
    let mut drawing = Vec::new();
    (report.finish().write((FILE, ariadne::Source::from(&excerpt.text)), &mut drawing))
        .expect("writing to a vector can't fail");

    let heading =
        if color { ariadne::Fmt::fg(&heading, accent).to_string() } else { heading.clone() };
    let place = format!(
        "{}:{}:{}",
        shorten(source.name()),
        source.line(span.start),
        source.column(span.start)
    );
    let drawing = String::from_utf8_lossy(&drawing).replacen(&format!("{FILE}:1:1"), &place, 1);
    // ariadne colours a heading of our own even when told not to, so its first row is left out.
    let rows = drawing.lines().skip(1).map(|row| renumbered(row, &excerpt.lines));
    format!("{heading}: {}\n{}", shorten(message), rows.collect::<String>())
}

/// One row of the drawing, with a margin as wide as the true line numbers need.
fn renumbered(row: &str, lines: &[usize]) -> String {
    let width = lines.iter().max().map_or(1, |last| last.to_string().len());
    let numbered = row.split_once(" │").and_then(|(margin, rest)| {
        let digit = margin.chars().next_back()?.to_digit(10)?;
        let line = lines.get((digit as usize).checked_sub(1)?)?;
        Some(format!("{}{line:>width$} │{rest}", &margin[..margin.len() - 1]))
    });
    let row = numbered.unwrap_or_else(|| match row.split_once("─╯") {
        Some((rule, rest)) if !rule.contains('│') => {
            format!("{rule}{}╯{rest}", "─".repeat(width))
        }
        _ => format!("{:1$}{row}", "", width - 1),
    });
    format!("{}\n", row.trim_end())
}
