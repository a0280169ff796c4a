//! `lexspec scan --count` beside programs that count with re2c, logos and flex. Each is timed as a
//! whole process, so ours also pays for building its automaton.

use std::process::Command;

use crate::race::{Lap, Race};
use crate::tools::{self, Tools, process_lap};
use crate::{Result, logos_peer, scanners};

pub(super) fn run(tools: &Tools) -> Result<()> {
    let lexspec = tools::our_program("lexspec")?;
    for (title, language, text) in scanners::tasks()? {
        let file = tools.write("input", &text)?;
        let mut race = Race::new(format!("{title}, counting symbols"), text.len(), 1.5);
        let mut ours = Command::new(&lexspec);
        ours.args(["scan", "--count"]).arg(scanners::spec_path(language.name)).arg(&file);
        let class_names = &language.class_names;
        race.ours("lexspec scan --count", move || {
            let lap = process_lap(&mut ours)?;
            Ok(Lap { result: with_numbers(&lap.result, class_names)?, ..lap })
        });
        let mut logos = Command::new(std::env::current_exe()?);
        logos.args([logos_peer::COUNT_FLAG, language.name]).arg(&file);
        race.peer("logos", move || process_lap(&mut logos));
        for (name, program) in scanners::c_peers(tools, language.name, &[])? {
            let mut peer = Command::new(program);
            peer.arg(&file);
            race.peer(&name, move || process_lap(&mut peer));
        }
        race.run()?;
    }
    Ok(())
}

/// The lines `Class N`, with the classes as the numbers that the peers print.
fn with_numbers(counts: &str, class_names: &[&str]) -> Result<String> {
    let numbered = |line: &str| {
        let (class, count) = line.split_once(' ')?;
        Some(format!("{} {count}\n", class_names.iter().position(|&name| name == class)?))
    };
    Ok(counts.lines().map(numbered).collect::<Option<_>>().ok_or("a line is not `Class N`")?)
}
