//! `lexspec man`: one manual page for the whole program, with a section for each command.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Command;
use clap_mangen::Man;

use crate::failure::Failure;
use crate::output;

pub(crate) fn run(program: Command) -> Result<ExitCode, Failure> {
    let mut program = program.disable_help_subcommand(true);
    program.build();
    output::write_with(None, |out| {
        let page = Man::new(program.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        writeln!(out, ".SH EXAMPLES")?;
        write_examples(out, &program)?;
        program.get_subcommands().try_for_each(|command| write_command(out, command))
    })?;
    Ok(ExitCode::SUCCESS)
}

fn write_command(out: &mut dyn Write, command: &Command) -> io::Result<()> {
    let page = Man::new(command.clone());
    let mut text = Vec::new();
    page.render_synopsis_section(&mut text)?;
    page.render_description_section(&mut text)?;
    page.render_options_section(&mut text)?;
    writeln!(out, ".SH \"LEXSPEC {}\"", command.get_name().to_uppercase())?;
    // What would be the sections of the command's own page become paragraphs.
    for line in String::from_utf8_lossy(&text).lines() {
        writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
    }
    write_examples(out, command)
}

/// The end of the command's `--help`: examples, whose lines are kept, then running text.
fn write_examples(out: &mut dyn Write, command: &Command) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let text = text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    for paragraph in text.split("\n\n") {
        match paragraph.strip_prefix("Examples:\n") {
            Some(examples) => writeln!(out, ".PP\n.nf\n{examples}\n.fi")?,
            None => writeln!(out, ".PP\n{paragraph}")?,
        }
    }
    Ok(())
}
