//! `lexspec gen` beside flex, on 500 rules: keywords, and the usual rules of a language.

use std::collections::BTreeSet;
use std::process::Command;

use crate::Result;
use crate::race::Race;
use crate::tools::{self, Tools, process_lap};

const RULES: usize = 500;

/// Written so that they mean the same in both dialects.
const USUAL_PATTERNS: [&str; 8] = [
    r"[A-Za-z_][A-Za-z0-9_]*",
    r"[0-9]+",
    r#"[0-9]+"."[0-9]*([eE][+-]?[0-9]+)?"#,
    r#"["]([^"\\\n]|\\.)*["]"#,
    r#""/*"([^*]|"*"+[^*/])*"*"+"/""#,
    r#""--"[^\n]*"#,
    r"[-+*/<>=]=?",
    r"[ \t\n]+",
];

pub(super) fn run(tools: &Tools) -> Result<()> {
    let mut spec = String::from("normal:\n");
    let mut lex = String::from("%%\n");
    let patterns = keywords().into_iter().chain(USUAL_PATTERNS.map(String::from));
    for (number, pattern) in (1..).zip(patterns) {
        spec += &format!("    Class{number} = {pattern}\n");
        lex += &format!("{pattern} return {number};\n");
    }
    let (spec_file, lex_file) = (tools.write("many.lexspec", &spec)?, tools.write("many.l", lex)?);
    let lexspec = tools::our_program("lexspec")?;
    let generating = |program: &_, options: &[&str], file: &_| {
        let mut command = Command::new::<&std::path::Path>(program);
        command.args(options).arg("-o").arg(tools.path("scanner")).arg::<&std::path::Path>(file);
        move || {
            let lap = process_lap(&mut command)?;
            // Some file systems write a file out at once if it replaces another.
            std::fs::remove_file(tools.path("scanner"))?;
            Ok(lap)
        }
    };
    let mut race = Race::new(format!("generating a scanner of {RULES} rules"), spec.len(), 1.0);
    race.ours("lexspec gen, Rust", generating(&lexspec, &["gen"], &spec_file));
    race.ours("lexspec gen, C", generating(&lexspec, &["gen"], &lex_file));
    if tools::is_installed("flex") {
        race.peer("flex", generating("flex".as_ref(), &[], &lex_file));
    }
    race.run()
}

fn keywords() -> BTreeSet<String> {
    let mut random = fastrand::Rng::with_seed(3);
    let mut keywords = BTreeSet::new();
    while keywords.len() + USUAL_PATTERNS.len() < RULES {
        keywords.insert((0..random.usize(3..=10)).map(|_| random.lowercase()).collect());
    }
    keywords
}
