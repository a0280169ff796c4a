//! `--emit passes`: what each pass of the optimizer changed, and why, by source line.
//!
//! Temporaries and labels have the names that `--emit ir` gives them at `-O0`.

use std::io::{self, Write};

use serde_json::json;

use super::json::JsonWriter;
use super::notation::Notation;
use super::span_json;
use crate::ir::{FunctionId, Operand, SymbolTable};
use crate::optimizer::{Change, History, Reason, Report, Step};
use crate::source::{Source, Span};

const UNUSED_FUNCTIONS: &str = "unused functions";

pub(crate) fn text(
    report: &Report,
    table: &SymbolTable,
    source: &Source,
    out: &mut dyn Write,
) -> io::Result<()> {
    // Empty top-level code is only worth a line if there is nothing else.
    let is_shown =
        |history: &&History| !history.before.code.is_empty() || report.histories.len() == 1;
    for (index, history) in report.histories.iter().filter(is_shown).enumerate() {
        let History { before, steps, instructions_after } = history;
        let notation = Notation::new(table, before);
        let heading = notation.heading().unwrap_or(String::from("top level"));
        let gap = if index > 0 { "\n" } else { "" };
        if steps.is_empty() {
            writeln!(out, "{gap}{heading}: nothing to improve")?;
        } else {
            let before = before.instruction_count();
            writeln!(
                out,
                "{gap}{heading}: {before} instructions before, {instructions_after} after"
            )?;
        }
        steps.iter().try_for_each(|step| write_step(step, &notation, source, out))?;
    }
    if !report.unused_functions.is_empty() {
        writeln!(out, "\n{UNUSED_FUNCTIONS}")?;
    }
    report.unused_functions.iter().try_for_each(|&id| {
        let (span, why) = unused_function(table, id);
        writeln!(out, "  line {}: {why}", source.line(span.start))
    })
}

fn write_step(
    step: &Step,
    notation: &Notation,
    source: &Source,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "  {}", step.pass)?;
    for Change { span, reason, before, after } in &step.changes {
        writeln!(out, "    line {}: {}", source.line(span.start), why(*reason, notation, source))?;
        let old = notation.instruction(before);
        match after {
            None => writeln!(out, "      {old}  =>  (removed)")?,
            Some(after) if after == before => writeln!(out, "      {old}")?,
            Some(after) => writeln!(out, "      {old}  =>  {}", notation.instruction(after))?,
        }
    }
    Ok(())
}

pub(crate) fn json(
    report: &Report,
    table: &SymbolTable,
    source: &Source,
    json: &mut JsonWriter,
) -> io::Result<()> {
    let unused = report.unused_functions.iter().map(|&id| {
        let (span, why) = unused_function(table, id);
        json!({ "name": &*table.functions[id].name, "why": why, "span": span_json(source, span) })
    });
    json.object(|json| {
        json.key("functions")?.array(&report.histories, |json, history| {
            json.object(|json| history_fields(history, table, source, json))
        })?;
        json.key("unused_functions")?.values(unused)
    })
}

fn history_fields(
    history: &History,
    table: &SymbolTable,
    source: &Source,
    json: &mut JsonWriter,
) -> io::Result<()> {
    let notation = Notation::new(table, &history.before);
    let change_json = |Change { span, reason, before, after }: &Change| {
        json!({
            "why": why(*reason, &notation, source),
            "before": notation.instruction(before),
            "after": after.as_ref().map(|after| notation.instruction(after)),
            "span": span_json(source, *span),
        })
    };
    json.field("name", notation.function_name())?;
    json.field("instructions_before", history.before.instruction_count())?;
    json.field("instructions_after", history.instructions_after)?;
    json.key("steps")?.array(&history.steps, |json, step| {
        json.object(|json| {
            json.field("pass", step.pass)?;
            json.key("changes")?.values(step.changes.iter().map(change_json))
        })
    })
}

fn unused_function(table: &SymbolTable, id: FunctionId) -> (Span, String) {
    let signature = &table.functions[id];
    (signature.span, format!("no run calls `{}`, so it is removed", signature.name))
}

fn why(reason: Reason, notation: &Notation, source: &Source) -> String {
    let name = |variable| notation.variable(variable);
    let line = |span: Span| source.line(span.start);
    match reason {
        Reason::Constant(variable, value) => {
            format!("`{}` is {} here", name(variable), notation.operand(value))
        }
        Reason::ConvertedConstant => "a constant is converted when compiling".into(),
        Reason::ConstantOperands => "the operands are constants".into(),
        Reason::ConstantTest(holds) => format!("the test is always {holds}"),
        Reason::Identity(law) => law.into(),
        Reason::Implied { holds, earlier } => {
            format!("after the test in line {}, this one is always {holds}", line(earlier))
        }
        Reason::Unreachable => "no path leads here".into(),
        Reason::Computed { holder: Operand::Variable(holder), earlier } => {
            format!("`{}` has had this value since line {}", name(holder), line(earlier))
        }
        Reason::Computed { holder: constant, earlier } => {
            format!("line {} has stored {} there", line(earlier), notation.operand(constant))
        }
        Reason::Copy(copy, original) => {
            format!("`{}` is a copy of `{}` here", name(copy), name(original))
        }
        Reason::Unchanged(variable) => format!("`{}` already has this value", name(variable)),
        Reason::NeverRead(variable) => format!("this value of `{}` is never read", name(variable)),
        Reason::HandedOn(variable) => format!("the result can go straight to `{}`", name(variable)),
        Reason::HandedBack(variable) => format!("`{}` now has the result first", name(variable)),
        Reason::InEveryBranch => "every branch does this, so it is done once, after them".into(),
        Reason::InBothBranches => "both branches do this, so it is done once, before them".into(),
        Reason::TestAtBottom => {
            "a copy of the test at the loop's bottom saves a jump each turn".into()
        }
        Reason::Invariant => "this is the same in every turn, so it moves before the loop".into(),
        Reason::KeptInTemporary(global, temporary) => {
            format!(
                "the loop calls no function, so it keeps `{}` in `{}`",
                name(global),
                name(temporary)
            )
        }
        Reason::JumpToNext => "this leads to the next instruction either way".into(),
        Reason::JumpToJump => "this can go straight to where it ends up".into(),
        Reason::BranchOverJump => "the opposite branch does the work of the jump after it".into(),
    }
}
