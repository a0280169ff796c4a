//! Nothing lies about in the book: each page is in `SUMMARY.md`, and each picture is in use.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::page::{Page, Step};
use crate::{files_in, links, root};

pub(crate) fn check(pages: &[Page]) -> Vec<String> {
    let book = root().join("book/src");
    let summary = Page::read(&book.join("SUMMARY.md")).unwrap();
    let listed: HashSet<_> = linked_files(&summary).collect();
    let linked: HashSet<_> = pages.iter().flat_map(linked_files).collect();
    let steps = pages.iter().flat_map(|page| &page.steps);
    let generated: HashSet<_> = steps
        .filter_map(
            |(_, step)| if let Step::Generate { file, .. } = step { Some(file) } else { None },
        )
        .collect();

    let fault = |file: &PathBuf| match file.extension()?.to_str()? {
        "md" if *file != summary.path && !listed.contains(file) => {
            Some("SUMMARY.md does not list it")
        }
        "svg" | "html" if !linked.contains(file) => Some("no page shows it"),
        _ if file.starts_with(book.join("pictures")) && !generated.contains(file) => {
            Some("no page generates it; a drawing of our own belongs in figures/")
        }
        _ => None,
    };
    files_in(&book)
        .iter()
        .filter_map(|file| Some(format!("{}: {}", file.display(), fault(file)?)))
        .collect()
}

fn linked_files(page: &Page) -> impl Iterator<Item = PathBuf> {
    links::targets(&page.text).into_iter().map(|link| page.resolve(link.split('#').next().unwrap()))
}
