//! Holds the book and the README against the programs and their source, one test a page.
//!
//! `book/README.md` says what a page may contain, and how to bring its outputs up to date.

mod contents;
mod includes;
mod links;
mod page;
mod patch;
mod replay;
mod shell;
mod transcript;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use libtest_mimic::{Arguments, Failed, Trial};

use page::Page;
use replay::Scope;

fn main() -> ExitCode {
    let mut paths = files_in(&root().join("book/src"));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths.extend(["README.md", "book/README.md"].map(|name| root().join(name)));
    let pages: Arc<[Page]> = paths.iter().filter_map(|path| Page::read(path).ok()).collect();

    let mut trials = Vec::new();
    for page in pages.iter() {
        trials.push(trial(page.name(), page, Scope::Plain));
        let needs = page.needs();
        if !needs.is_empty() {
            let name = format!("{} (needs {})", page.name(), needs.join(", "));
            trials.push(trial(name, page, Scope::Everything).with_ignored_flag(true));
        }
    }
    trials.push(Trial::test("contents", move || verdict(contents::check(&pages))));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trial(name: String, page: &Page, scope: Scope) -> Trial {
    let path = page.path.clone();
    Trial::test(name, move || {
        let page = Page::read(&path)?;
        // Pictures are made first, so that a link to a new one is not taken for dead.
        let mut faults = replay::check(&page, scope);
        faults.extend(links::check(&page));
        verdict(faults)
    })
}

fn verdict(faults: Vec<String>) -> Result<(), Failed> {
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n\n").into()) }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// The files in `folder` and below it, in order, without what cargo has built.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let entries = entries.filter(|path| !path.ends_with("target"));
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}
