//! Explaining a spec: the stages and their recorded steps in, text, JSON, pictures or a page out.
//!
//! `explanation` runs the real construction with its logs on. `diagram` gives every automaton one
//! shape with names and labels, `narration` words the steps, and `frames` draws them.

mod diagram;
mod explanation;
mod frames;
mod html;
mod json;
mod names;
mod narration;
mod table;
mod text;

pub use explanation::{Explanation, Request, Stage};
pub use frames::{TooManyFrames, pictures};
pub use html::html;
pub use json::write_json;
pub use text::write_text;
