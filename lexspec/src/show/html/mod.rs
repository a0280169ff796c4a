//! The construction as a page: each stage to step through, and a word to run on its result.
//!
//! Everything but the run is worked out here and handed to `construction.js` as JSON. `stage` has
//! the shape of that data; `automata` and `tables` fill it.

mod automata;
mod machine;
mod stage;
mod tables;

use serde_json::json;

use super::explanation::{Explanation, Stage};
use crate::page::Page;
use crate::pattern::Alphabet;

/// The page with all stages up to the requested one. It is headed `subject` and opens on `first`.
pub fn html(explanation: &Explanation, subject: &str, first: Stage) -> String {
    let all = [Stage::Classes, Stage::Nfa, Stage::Dfa, Stage::Min, Stage::Table];
    let stages = all.into_iter().filter(|&stage| stage <= explanation.request.stage).map(|stage| {
        let (name, content) = match stage {
            Stage::Classes => ("Classes", tables::classes(explanation)),
            Stage::Nfa => ("NFA", automata::nfa(explanation)),
            Stage::Dfa => ("DFA", automata::subsets(explanation)),
            Stage::Min => ("Minimal DFA", automata::minimal(explanation)),
            Stage::Table => ("Table", tables::compression(explanation)),
        };
        content.json(name, explanation.title(stage))
    });
    let data = json!({
        "subject": subject,
        "bytes": explanation.classes.result.alphabet() == Alphabet::Bytes,
        "first": first as usize,
        "stages": Vec::from_iter(stages),
    });
    let page = Page {
        title: &format!("{subject} · lexspec"),
        body: include_str!("body.html"),
        style: include_str!("construction.css"),
        script: concat!(
            include_str!("pictures.js"),
            include_str!("word.js"),
            include_str!("construction.js")
        ),
        data: &data.to_string(),
    };
    page.html()
}
