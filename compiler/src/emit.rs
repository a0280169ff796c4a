//! Which printer prints which stage in which format, and how several stages stand together.

use std::io::{self, Write};

use lexspec::internal::diagnostic::HarmlessJson;
use lexspec::internal::draw::{self, Graph};

use crate::options::{Format, Options, Stage};
use crate::pipeline::{self, Results};
use crate::print::assembly::{Assembly, Registers};
use crate::print::json::JsonWriter;
use crate::print::tree::{self, Outline};
use crate::print::{
    cfg, html, ir, layout, live_ranges, liveness, names, passes, screened, symbols, tokens,
};
use crate::source::Source;

/// Prints the stages whose phases have passed.
pub(crate) struct Emitter<'a> {
    pub(crate) source: &'a Source,
    pub(crate) options: &'a Options,
    pub(crate) results: &'a Results,
}

impl<'a> Emitter<'a> {
    /// With `headings`, each stage is introduced by its name, in the way of the format.
    pub(crate) fn stages(
        &self,
        stages: &[Stage],
        format: Format,
        headings: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if stages.is_empty() {
            return Ok(());
        }
        if format == Format::Svg {
            return out.write_all(self.svg(stages)?.as_bytes());
        }
        for (index, &stage) in stages.iter().enumerate() {
            let gap = if index > 0 { "\n" } else { "" };
            match format {
                _ if !headings => {}
                Format::Json => {
                    write!(out, "{}\n\"{stage}\": ", if index > 0 { "," } else { "{" })?
                }
                Format::Dot => writeln!(out, "{gap}// {stage}")?,
                _ => writeln!(out, "{gap}== {stage} ==")?,
            }
            match format {
                Format::Json => self.json(stage, &mut HarmlessJson(&mut *out))?,
                Format::Dot => out.write_all(draw::dot(&self.graph(stage)).as_bytes())?,
                _ => self.text(stage, out)?,
            }
        }
        if format == Format::Json {
            writeln!(out, "{}", if headings { "\n}" } else { "" })?;
        }
        Ok(())
    }

    fn text(&self, stage: Stage, out: &mut dyn Write) -> io::Result<()> {
        let (source, keywords, program) =
            (self.source, self.options.keywords, &self.results.program);
        match stage {
            Stage::Tokens => tokens::text(source, keywords, out),
            Stage::Screened => screened::text(source, keywords, out),
            Stage::Names => names::text(source, keywords, out),
            Stage::ParseTree | Stage::Ast | Stage::Typed => self.outline(stage).text(out),
            Stage::Symbols => symbols::text(&program.table, source, out),
            Stage::Layout => layout::text(&program.table, self.results.layout(), out),
            Stage::Ir => ir::text(program, out),
            Stage::Quads => ir::quads_text(program, out),
            Stage::Cfg => cfg::text(program, out),
            Stage::Passes => passes::text(self.results.passes(), &program.table, source, out),
            Stage::Liveness => liveness::text(program, out),
            Stage::Vasm => self.assembly(Registers::Virtual).text(out),
            Stage::Asm => self.assembly(Registers::Machine).text(out),
            Stage::Html => out.write_all(self.page()?.as_bytes()),
        }
    }

    fn json(&self, stage: Stage, out: &mut dyn Write) -> io::Result<()> {
        let (source, keywords, program) =
            (self.source, self.options.keywords, &self.results.program);
        let (table, json) = (&program.table, JsonWriter::new);
        match stage {
            Stage::Tokens => tokens::json(source, keywords, out),
            Stage::Screened => screened::json(source, keywords, out),
            Stage::Names => names::json(source, keywords, out),
            Stage::ParseTree | Stage::Ast | Stage::Typed => self.outline(stage).json(source, out),
            Stage::Symbols => symbols::json(table, source, &mut json(out)),
            Stage::Layout => layout::json(table, self.results.layout(), source, &mut json(out)),
            Stage::Ir => ir::json(program, source, &mut json(out)),
            Stage::Quads => ir::quads_json(program, source, &mut json(out)),
            Stage::Cfg => cfg::json(program, source, &mut json(out)),
            Stage::Passes => passes::json(self.results.passes(), table, source, &mut json(out)),
            Stage::Liveness => liveness::json(program, source, &mut json(out)),
            Stage::Vasm => self.assembly(Registers::Virtual).json(source, &mut json(out)),
            Stage::Asm => self.assembly(Registers::Machine).json(source, &mut json(out)),
            Stage::Html => write!(out, "{:#}", serde_json::json!({ "html": self.page()? })),
        }
    }

    /// The page shows both levels of optimization, and opens on the one that was asked for.
    fn page(&self) -> io::Result<String> {
        let optimize = match self.results.has(Stage::Layout) {
            true => self.results.layout().settings.optimize,
            false => self.options.optimize.unwrap_or(false),
        };
        html::page(self.source, self.options.keywords, optimize, |optimize| {
            let options = Options { optimize: Some(optimize), ..self.options.clone() };
            pipeline::compile(self.source, &options, &[Stage::Html])
        })
    }

    fn svg(&self, stages: &[Stage]) -> io::Result<String> {
        let refusal = |reason: String| io::Error::new(io::ErrorKind::InvalidInput, reason);
        let picture = match *stages {
            [Stage::Liveness] => {
                return live_ranges::svg(&self.results.program)
                    .map_err(|it| refusal(it.to_string()));
            }
            [stage] => draw::svg(&self.graph(stage)),
            _ => {
                draw::svg_sheet(&stages.iter().map(|&stage| self.graph(stage)).collect::<Vec<_>>())
            }
        };
        picture.map_err(|too_large| refusal(too_large.to_string()))
    }

    fn graph(&self, stage: Stage) -> Graph {
        match stage {
            Stage::Cfg => cfg::graph(&self.results.program),
            Stage::Liveness => liveness::graph(&self.results.program),
            _ => self.outline(stage).graph(),
        }
    }

    fn outline(&self, stage: Stage) -> Outline {
        let Results { derivation, trees, typed, program, .. } = self.results;
        match stage {
            Stage::ParseTree => tree::derivation::outline(derivation, self.source),
            Stage::Typed => tree::typed::outline(typed, &program.table, self.source),
            _ => tree::ast::outline(trees, self.source),
        }
    }

    pub(crate) fn assembly(&self, registers: Registers) -> Assembly<'a> {
        let threads = self.options.thread_count(self.source.text().len());
        Assembly {
            program: &self.results.program,
            layout: self.results.layout(),
            registers,
            threads,
        }
    }
}
