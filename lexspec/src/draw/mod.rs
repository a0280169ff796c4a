//! Pictures: a [`Graph`] in, DOT or SVG out.
//!
//! DOT leaves the layout to Graphviz. For SVG, `tree` or `layered` turns the graph into a `Layout`,
//! in which everything has its place, and `svg` writes that down.

mod dot;
mod geometry;
mod graph;
mod layered;
mod layout;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod tree;

pub use dot::dot;
pub use graph::{Edge, Graph, Kind, Node, NodeId, Shape};
pub use layout::TooLarge;
pub use svg::{svg, svg_sheet};
pub use text::escape_markup;
