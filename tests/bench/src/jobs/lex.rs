//! The C of `lexspec gen` beside that of flex. Both get the same Lex file and the same compiler,
//! and are timed as whole processes.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::race::Race;
use crate::tools::{self, PACKAGE, Tools, process_lap};
use crate::{Result, scanners};

pub(super) fn run(tools: &Tools) -> Result<()> {
    if !(tools::is_installed("flex") && tools::is_installed("cc")) {
        return Ok(());
    }
    let lexspec = tools::our_program("lexspec")?;
    for (title, language, text) in scanners::tasks()? {
        let input = tools.write("input", &text)?;
        let in_memory = peer_file(language.name)?;
        let rules = in_memory.split("%%").nth(1).ok_or("a Lex file has no rules")?;
        let by_calls = peer_file("calls")?.replace("/* RULES */", rules);
        for (manner, program) in [("in memory", &in_memory), ("a call a symbol", &by_calls)] {
            let lex_file = tools.write("scanner.l", program)?;
            let scanner = |name: &str, generator: &Path, argument: &str| -> Result<_> {
                let source = tools.path("scanner.c");
                let mut generate = Command::new(generator);
                tools::output(generate.args([argument, "-o"]).arg(&source).arg(&lex_file))?;
                let mut command = Command::new(tools.compile_c(name, &source, &[])?);
                command.arg(&input);
                Ok(move || process_lap(&mut command))
            };
            let mut race = Race::new(format!("{title}, a Lex file, {manner}"), text.len(), 1.0);
            race.ours("lexspec gen", scanner("ours", &lexspec, "gen")?);
            race.peer("flex -Cf", scanner("full", Path::new("flex"), "-Cf")?);
            race.aside("flex", scanner("compressed", Path::new("flex"), "-Cem")?);
            race.run()?;
        }
    }
    Ok(())
}

fn peer_file(name: &str) -> Result<String> {
    Ok(fs::read_to_string(Path::new(PACKAGE).join(format!("peers/{name}.l")))?)
}
