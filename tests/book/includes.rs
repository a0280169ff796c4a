//! mdBook's `{{#include FILE:ANCHOR}}`, but a missing file or anchor is an error.

use std::fs;

use crate::page::Page;

/// `text`, a part of `page`, with all that it includes.
pub(crate) fn expand(page: &Page, text: &str) -> Result<String, String> {
    let mut expanded = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("{{#include ") {
        let (argument, after) = after.split_once("}}").ok_or("an include lacks its `}}`")?;
        expanded += before;
        if !before.ends_with('\\') {
            expanded += &include(page, argument.trim())
                .map_err(|why| format!("include {argument}: {why}"))?;
        }
        rest = after;
    }
    Ok(expanded + rest)
}

fn include(page: &Page, argument: &str) -> Result<String, String> {
    let (file, anchor) = argument.split_once(':').unwrap_or((argument, ""));
    let text = fs::read_to_string(page.resolve(file)).map_err(|error| error.to_string())?;
    let lines: Vec<_> = text.lines().collect();
    if anchor.is_empty() {
        return Ok(lines.join("\n"));
    }
    if anchor.starts_with(|first: char| first.is_ascii_digit() || first == ':') {
        return Err("line numbers go stale; mark the lines with an anchor".to_owned());
    }
    let find = |marker: &str| {
        let names_anchor = |line: &str| {
            line.split_once(marker)
                .is_some_and(|(_, rest)| rest.split_whitespace().next() == Some(anchor))
        };
        match (0..lines.len()).filter(|&index| names_anchor(lines[index])).collect::<Vec<_>>()[..] {
            [index] => Ok(index),
            [] => Err(format!("the file has no `{marker} {anchor}`")),
            _ => Err(format!("the file has `{marker} {anchor}` more than once")),
        }
    };
    let listing =
        lines.get(find("ANCHOR:")? + 1..find("ANCHOR_END:")?).filter(|listing| !listing.is_empty());
    Ok(listing.ok_or("the anchor holds no line")?.join("\n"))
}
