//! What the page knows of one stage: pictures, and steps that mark parts of them.
//!
//! A picture has numbered nodes and edges. In a table, those are its rows and its entries.

use serde_json::{Value, json};

use crate::diagnostic::counted;
use crate::draw::{self, Graph};
use crate::show::explanation::{Explanation, Stage};
use crate::show::narration;

const MAX_STEPS: usize = 1000;
const MAX_STEP_BYTES: usize = 600;

/// An index into the pictures of a [`Content`].
pub(super) type PictureId = usize;

pub(super) struct Content {
    size: String,
    pictures: Vec<Value>,
    steps: Vec<Value>,
    omitted_steps: usize,
    /// What a word runs on, unless it is too large.
    pub(super) machine: Option<Value>,
}

/// How one step shows one picture.
#[derive(Default)]
pub(super) struct View {
    pub(super) picture: PictureId,
    /// What appears with this step, and stays.
    pub(super) made: Parts,
    /// What the step starts from.
    pub(super) source: Parts,
    /// What the step is about.
    pub(super) lit: Parts,
    /// Nodes, each with the block that it belongs to from this step on.
    pub(super) grouped: Vec<(usize, usize)>,
}

#[derive(Clone, Default)]
pub(super) struct Parts {
    pub(super) nodes: Vec<usize>,
    pub(super) edges: Vec<usize>,
}

impl Content {
    /// `size` says how large the stage's result is.
    pub(super) fn new(size: String) -> Self {
        Self { size, pictures: Vec::new(), steps: Vec::new(), omitted_steps: 0, machine: None }
    }

    /// The texts of as many steps of `stage` as a page holds.
    pub(super) fn narrate(&mut self, explanation: &Explanation, stage: Stage) -> Vec<String> {
        let mut texts = narration::steps(explanation, stage);
        self.omitted_steps =
            explanation.omitted_steps(stage) + texts.len().saturating_sub(MAX_STEPS);
        texts.truncate(MAX_STEPS);
        texts
    }

    /// Adds a picture of the kind `svg`, `grid`, `strips` or `refusal`, as `pictures.js` has them.
    pub(super) fn add_picture(&mut self, title: &str, kind: &str, body: Value) -> PictureId {
        self.pictures.push(json!({"title": title, kind: body}));
        self.pictures.len() - 1
    }

    pub(super) fn add_graph(&mut self, title: &str, graph: &Graph) -> PictureId {
        match draw::svg(graph) {
            Ok(svg) => self.add_picture(title, "svg", svg.into()),
            Err(refusal) => self.add_picture(title, "refusal", format!("It is {refusal}.").into()),
        }
    }

    pub(super) fn is_drawn(&self, picture: PictureId) -> bool {
        self.pictures[picture].get("refusal").is_none()
    }

    pub(super) fn add_step(&mut self, text: &str, views: impl IntoIterator<Item = View>) {
        let end = text.floor_char_boundary(MAX_STEP_BYTES);
        let text = format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" });
        let views = views.into_iter().map(|view| {
            if self.is_drawn(view.picture) { view.json() } else { View::of(view.picture).json() }
        });
        let step = json!({"text": text, "views": Vec::from_iter(views)});
        self.steps.push(step);
    }

    /// Adds the step that shows the result, and that owns up to the steps left out.
    pub(super) fn add_last_step(&mut self, text: &str, views: impl IntoIterator<Item = View>) {
        let opening = match self.omitted_steps {
            0 => "done".to_owned(),
            omitted => format!("after {}, too many for this page", counted(omitted, "more step")),
        };
        self.add_step(&format!("{opening}: {text}"), views);
    }

    pub(super) fn json(self, name: &str, method: &str) -> Value {
        let Self { size, pictures, steps, machine, .. } = self;
        json!({
            "name": name,
            "method": method,
            "size": size,
            "pictures": pictures,
            "steps": steps,
            "machine": machine,
        })
    }
}

impl View {
    /// The picture with no new marks.
    pub(super) fn of(picture: PictureId) -> Self {
        Self { picture, ..Self::default() }
    }

    fn json(self) -> Value {
        let mut view = json!({"picture": self.picture});
        for (name, parts) in [("made", self.made), ("source", self.source), ("lit", self.lit)] {
            if !parts.nodes.is_empty() || !parts.edges.is_empty() {
                view[name] = json!({"nodes": runs(&parts.nodes), "edges": runs(&parts.edges)});
            }
        }
        if !self.grouped.is_empty() {
            view["grouped"] = json!(self.grouped);
        }
        view
    }
}

/// `1-4,7`. A thousand steps may each mark a thousand states, mostly in runs.
fn runs(numbers: &[usize]) -> String {
    let runs = numbers.chunk_by(|&number, &next| next == number + 1).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    Vec::from_iter(runs).join(",")
}

impl Parts {
    pub(super) fn nodes(nodes: impl IntoIterator<Item = usize>) -> Self {
        Self { nodes: nodes.into_iter().collect(), edges: Vec::new() }
    }

    pub(super) fn and_edges(self, edges: impl IntoIterator<Item = usize>) -> Self {
        Self { edges: edges.into_iter().collect(), ..self }
    }
}
