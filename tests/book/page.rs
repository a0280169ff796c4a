//! A Markdown page in, the steps that it asks for out: files to save, commands to run.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

pub(crate) struct Page {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    /// Each step with the offset at which it stands.
    pub(crate) steps: Vec<(usize, Step)>,
}

pub(crate) enum Step {
    /// A code block marked `file=NAME`.
    Save { name: String, text: String },
    /// A `diff` block marked `file=NAME`.
    Patch { name: String, text: String },
    /// A `console` block.
    Run(Console),
    /// `<!-- generate FILE: COMMAND -->`
    Generate { file: PathBuf, command: String },
    /// Something that was meant as a step, and what is wrong with it.
    Malformed(String),
}

pub(crate) struct Console {
    pub(crate) text: String,
    /// The lines between the fences.
    pub(crate) range: Range<usize>,
    /// What stands before each of them in a list or a quotation.
    pub(crate) margin: String,
    pub(crate) may_fail: bool,
    pub(crate) needs: Vec<String>,
}

impl Page {
    pub(crate) fn read(path: &Path) -> io::Result<Self> {
        let text = fs::read_to_string(path)?;
        let mut page = Self { path: path.to_owned(), text, steps: Vec::new() };
        let step = |(event, range): (Event, Range<usize>)| {
            let step = match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                    page.block(&info, &range)
                }
                Event::Html(html) | Event::InlineHtml(html) => page.comment(&html),
                _ => None,
            };
            Some((range.start, step?))
        };
        page.steps = parse(&page.text).into_offset_iter().filter_map(step).collect();
        Ok(page)
    }

    fn block(&self, info: &str, range: &Range<usize>) -> Option<Step> {
        let whole = &self.text[range.clone()];
        let inside =
            range.start + whole.find('\n')? + 1..range.start + whole.trim_end().rfind('\n')? + 1;
        let before_fence = self.text[..range.start].rsplit('\n').next()?;
        let margin = before_fence.replace(|character| character != '>', " ");
        let lines = self.text[inside.clone()].lines();
        let text: String =
            lines.map(|line| format!("{}\n", line.get(margin.len()..).unwrap_or(""))).collect();

        let mut words = info.split([',', ' ']).filter(|word| !word.is_empty());
        let language = words.next()?;
        if let Some(file) = words.clone().find_map(|word| word.strip_prefix("from=")) {
            let fault = || Step::Malformed(format!("the listing is not included from {file}"));
            return (!text.contains(&format!("../{file}"))).then(fault);
        }
        if language != "console" {
            let name = words.find_map(|word| word.strip_prefix("file="))?.to_owned();
            return Some(match language {
                "diff" => Step::Patch { name, text },
                _ => Step::Save { name, text },
            });
        }
        let mut console =
            Console { text, range: inside, margin, may_fail: false, needs: Vec::new() };
        for word in words {
            match word.split_once('=') {
                None if word == "ignore" => return None,
                None if word == "fails" => console.may_fail = true,
                Some(("needs", program)) => console.needs.push(program.to_owned()),
                _ => {
                    return Some(Step::Malformed(format!(
                        "`{word}` is not `fails`, `needs=…` or `ignore`"
                    )));
                }
            }
        }
        Some(Step::Run(console))
    }

    fn comment(&self, html: &str) -> Option<Step> {
        let rest = html.trim().strip_prefix("<!-- generate ")?;
        Some(match rest.strip_suffix("-->").and_then(|inside| inside.split_once(": ")) {
            Some((file, command)) => {
                Step::Generate { file: self.resolve(file), command: command.to_owned() }
            }
            None => {
                Step::Malformed("expected `<!-- generate FILE: COMMAND -->` on one line".to_owned())
            }
        })
    }

    /// The other programs that the page's commands call.
    pub(crate) fn needs(&self) -> Vec<&str> {
        let mut needs = Vec::new();
        for (_, step) in &self.steps {
            if let Step::Run(console) = step {
                needs.extend(console.needs.iter().map(String::as_str));
            }
        }
        needs.sort_unstable();
        needs.dedup();
        needs
    }

    /// The file that this page means by `relative`.
    pub(crate) fn resolve(&self, relative: &str) -> PathBuf {
        let mut path = self.path.parent().unwrap().to_owned();
        for part in relative.split('/') {
            match part {
                ".." => _ = path.pop(),
                "." | "" => {}
                _ => path.push(part),
            }
        }
        path
    }

    pub(crate) fn name(&self) -> String {
        self.path.strip_prefix(crate::root()).unwrap().display().to_string()
    }

    pub(crate) fn place(&self, offset: usize) -> String {
        format!("{}:{}", self.name(), self.text[..offset].matches('\n').count() + 1)
    }
}

/// Reads Markdown in mdBook's dialect.
pub(crate) fn parse(text: &str) -> Parser<'_> {
    Parser::new_ext(text, dialect())
}

pub(crate) fn dialect() -> Options {
    Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_GFM
}
