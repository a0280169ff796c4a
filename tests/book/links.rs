//! Every include, link and picture of a page leads somewhere, fragments too.

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use crate::includes;
use crate::page::{self, Page};

pub(crate) fn check(page: &Page) -> Vec<String> {
    let faults = match includes::expand(page, &page.text) {
        Ok(text) => {
            let dead =
                |link: String| Some(format!("link to {link}: {}", follow(page, &link).err()?));
            targets(&text).into_iter().filter_map(dead).chain(undefined_references(&text)).collect()
        }
        Err(fault) => vec![fault],
    };
    faults.iter().map(|fault| format!("{}: {fault}", page.name())).collect()
}

/// Where the links and pictures of `text` lead, but for other sites.
pub(crate) fn targets(text: &str) -> Vec<String> {
    let mut targets = Vec::new();
    for event in page::parse(text) {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                targets.push(dest_url.into_string());
            }
            Event::Html(html) | Event::InlineHtml(html) => {
                targets.extend(attributes(&html, "href").chain(attributes(&html, "src")));
            }
            _ => {}
        }
    }
    targets.retain(|target| !target.contains("://") && !target.starts_with("mailto:"));
    targets
}

fn undefined_references(text: &str) -> Vec<String> {
    let mut faults = Vec::new();
    let note = |link: pulldown_cmark::BrokenLink| {
        if link.link_type == pulldown_cmark::LinkType::Reference {
            faults.push(format!("the reference [{}] is not defined", link.reference));
        }
        None
    };
    Parser::new_with_broken_link_callback(text, page::dialect(), Some(note)).for_each(drop);
    faults
}

fn follow(page: &Page, link: &str) -> Result<(), String> {
    let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
    let path = if file.is_empty() { page.path.clone() } else { page.resolve(file) };
    let book = crate::root().join("book/src");
    if !path.exists() {
        return Err("no such file".to_owned());
    }
    if page.path.starts_with(&book) && !path.starts_with(&book) {
        return Err("the file is not part of the built book".to_owned());
    }
    if fragment.is_empty() || path.extension().is_none_or(|extension| extension != "md") {
        return Ok(());
    }
    let target = Page::read(&path).map_err(|error| error.to_string())?;
    let ids = ids(&includes::expand(&target, &target.text)?);
    if ids.iter().any(|id| id == fragment) {
        return Ok(());
    }
    Err(format!("no such heading; the page has {}", ids.join(", ")))
}

/// The ids that mdBook gives to the headings of `text`, and those that its HTML sets.
fn ids(text: &str) -> Vec<String> {
    let mut ids = Vec::new();
    let mut heading = None;
    for event in page::parse(text) {
        match event {
            Event::Start(Tag::Heading { id: Some(id), .. }) => ids.push(id.into_string()),
            Event::Start(Tag::Heading { .. }) => heading = Some(String::new()),
            Event::Text(words) | Event::Code(words) => {
                heading = heading.map(|start| start + &words)
            }
            Event::End(TagEnd::Heading(_)) => {
                let id = heading.take().map(|title| unused_id(&title, &ids));
                ids.extend(id);
            }
            Event::Html(html) | Event::InlineHtml(html) => ids.extend(attributes(&html, "id")),
            _ => {}
        }
    }
    ids
}

fn unused_id(title: &str, taken: &[String]) -> String {
    let mut plain = title.trim().to_lowercase().replace(char::is_whitespace, "-");
    plain.retain(|character| character.is_alphanumeric() || matches!(character, '-' | '_'));
    let numbered = (1..).map(|number| format!("{plain}-{number}"));
    [plain.clone()].into_iter().chain(numbered).find(|id| !taken.contains(id)).unwrap()
}

fn attributes(html: &str, name: &str) -> impl Iterator<Item = String> {
    let opening = format!(" {name}=\"");
    let values = html.split(&opening).skip(1).filter_map(|rest| rest.split_once('"'));
    values.map(|(value, _)| value.to_owned()).collect::<Vec<_>>().into_iter()
}
