//! The generated Rust scanner beside re2c, logos and flex, on text that is in memory.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::race::{Lap, Race};
use crate::scanners::{self, storing};
use crate::tools::{self, Tools};
use crate::{Result, logos_peer};

pub(super) fn run(tools: &Tools) -> Result<()> {
    for (title, language, text) in scanners::tasks()? {
        let file = tools.write("input", &text)?;
        let mut race = Race::new(format!("{title}, storing each symbol"), text.len(), 1.5);
        race.ours("fast style, for loop", storing(&text, language.fast));
        race.ours("fast style, fold", storing(&text, language.fast_fold));
        race.aside("direct style", storing(&text, language.direct));
        race.aside("table style", storing(&text, language.table));
        race.peer(
            "logos",
            storing(&text, |text, records| logos_peer::store(language.name, text, records)),
        );
        for (name, program) in scanners::c_peers(tools, language.name, &["-DSTORE"])? {
            let file = &file;
            race.peer(&name, move || self_timed(&program, file));
        }
        race.run()?;
    }
    Ok(())
}

/// Runs a peer that prints its time, and then its result.
fn self_timed(program: &Path, file: &Path) -> Result<Lap> {
    let output = tools::output(Command::new(program).arg(file))?;
    let (seconds, result) = output.trim_end().split_once('\n').ok_or("a peer printed no time")?;
    Ok(Lap { time: Duration::from_secs_f64(seconds.parse()?), result: result.to_owned() })
}
