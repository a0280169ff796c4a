//! `minic --run -O1` beside Lua 5.4, on the pairs of programs in `programs/`.

use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::race::Race;
use crate::tools::{self, PACKAGE, Tools, process_lap};

const PROGRAMS: [(&str, &str); 6] = [
    ("calls", "recursive calls"),
    ("arrays", "array loops"),
    ("floats", "floating-point loops"),
    ("search", "recursive calls over arrays: queens and quicksort"),
    ("tables", "array loops: a knapsack and an edit distance"),
    ("bodies", "floating-point loops over arrays: springs and a power iteration"),
];

pub(super) fn run(_: &Tools) -> Result<()> {
    let minic = tools::our_program("minic")?;
    let has_lua = tools::is_installed("lua5.4");
    for (name, title) in PROGRAMS {
        let file = Path::new(PACKAGE).join("programs").join(name);
        let with = |options: &[&str]| {
            let mut command = Command::new(&minic);
            command.arg(file.with_extension("src")).arg("--run").args(options);
            move || process_lap(&mut command)
        };
        let mut race = Race::new(title, 0, 1.0);
        race.ours("minic --run -O1", with(&["-O1"]));
        race.aside("with --addressing byte", with(&["-O1", "--addressing", "byte"]));
        race.aside("with -O0", with(&["-O0"]));
        if has_lua {
            let mut lua = Command::new("lua5.4");
            lua.arg(file.with_extension("lua"));
            race.peer("lua5.4", move || process_lap(&mut lua));
        }
        race.run()?;
    }
    Ok(())
}
