//! Does what a page says, from top to bottom, and compares what comes out with what the page shows.

use std::path::Path;
use std::{env, fs};

use similar::TextDiff;

use crate::page::{Console, Page, Step};
use crate::shell::Shell;
use crate::{includes, patch, transcript};

/// When this variable is set, what is stale gets rewritten.
const UPDATE: &str = "UPDATE_BOOK";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Leave out the blocks that need other programs.
    Plain,
    Everything,
}

pub(crate) fn check(page: &Page, scope: Scope) -> Vec<String> {
    let mut replay = Replay {
        shell: Shell::new(),
        updates: env::var_os(UPDATE).is_some(),
        rewritten: Vec::new(),
    };
    let mut faults = Vec::new();
    for (offset, step) in &page.steps {
        let outcome = match step {
            Step::Save { name, text } => {
                includes::expand(page, text).map(|text| replay.shell.save(Path::new(name), text))
            }
            Step::Patch { name, text } => replay.patch(Path::new(name), text),
            Step::Run(console) if scope == Scope::Plain && !console.needs.is_empty() => Ok(()),
            Step::Run(console) => replay.run(console),
            Step::Generate { file, command } => replay.generate(file, command),
            Step::Malformed(fault) => Err(fault.clone()),
        };
        faults.extend(outcome.err().map(|fault| format!("{}: {fault}", page.place(*offset))));
    }
    replay.rewrite(page);
    faults
}

struct Replay<'a> {
    shell: Shell,
    updates: bool,
    /// The stale blocks, each with its new text.
    rewritten: Vec<(&'a Console, String)>,
}

impl<'a> Replay<'a> {
    fn run(&mut self, console: &'a Console) -> Result<(), String> {
        let exchanges = transcript::read(&console.text)?;
        let mut fresh = String::new();
        let mut has_failed = false;
        for (index, exchange) in exchanges.iter().enumerate() {
            let output = self.shell.run(&exchange.command);
            let shows_status =
                exchanges.get(index + 1).is_some_and(|next| next.command.contains("$?"));
            let is_broken = output.contains("panicked at") || matches!(self.shell.status, -1 | 127);
            has_failed |= self.shell.status != 0;
            if is_broken || self.shell.status != 0 && !console.may_fail && !shows_status {
                return Err(self.failure(&exchange.command, &output)
                    + "If that is meant, write ```console,fails");
            }
            fresh += &format!("$ {}\n", exchange.command);
            fresh.extend(exchange.excerpt(&output).iter().map(|line| format!("{line}\n")));
        }
        if console.may_fail && !has_failed {
            return Err("the block is marked `fails`, but all its commands succeed".to_owned());
        }
        if fresh.lines().map(str::trim_end).eq(console.text.lines().map(str::trim_end)) {
            return Ok(());
        }
        if !self.updates {
            let difference = TextDiff::from_lines(&console.text, &fresh).unified_diff().to_string();
            return Err(format!("stale output; {UPDATE}=1 rewrites it\n{difference}"));
        }
        self.rewritten.push((console, fresh));
        Ok(())
    }

    fn patch(&mut self, name: &Path, text: &str) -> Result<(), String> {
        let source = fs::read_to_string(self.shell.own_checkout().join(name));
        let source = source.map_err(|error| format!("{}: {error}", name.display()))?;
        patch::apply(text, &source).map(|changed| self.shell.save(name, changed))
    }

    fn generate(&mut self, file: &Path, command: &str) -> Result<(), String> {
        let fresh = self.shell.run(command);
        if self.shell.status != 0 || !fresh.starts_with('<') {
            return Err(self.failure(command, &fresh)
                + "It should print a picture or a page, and nothing else");
        }
        if fs::read_to_string(file).is_ok_and(|stored| stored == fresh) {
            return Ok(());
        }
        if !self.updates {
            return Err(format!("{} is stale; {UPDATE}=1 rewrites it", file.display()));
        }
        fs::create_dir_all(file.parent().unwrap())
            .and_then(|()| fs::write(file, fresh))
            .map_err(|e| e.to_string())
    }

    fn failure(&self, command: &str, output: &str) -> String {
        let start: String = output.lines().take(30).map(|line| format!("{line}\n")).collect();
        format!("`{}` ends with status {}:\n{start}", command.trim(), self.shell.status)
    }

    fn rewrite(&self, page: &Page) {
        let mut text = page.text.clone();
        for (console, fresh) in self.rewritten.iter().rev() {
            let lines = fresh
                .lines()
                .map(|line| format!("{}{line}", console.margin).trim_end().to_owned() + "\n");
            text.replace_range(console.range.clone(), &lines.collect::<String>());
        }
        if text != page.text {
            // Other tests follow links into this page, and must never see half of it.
            let draft = tempfile::NamedTempFile::new_in(crate::root().join("book")).unwrap();
            fs::write(&draft, text).unwrap();
            fs::set_permissions(&draft, page.path.metadata().unwrap().permissions()).unwrap();
            draft.persist(&page.path).unwrap();
        }
    }
}
