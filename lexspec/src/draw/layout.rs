//! A graph in which everything has its size and its place.

use std::fmt;

use super::geometry::{Curve, Point, Rect, point};
use super::graph::{Edge, Kind, Node, Shape, Start};
use super::text::{Role, Text};

pub(super) const STATE_RADIUS: f64 = 18.0;
const SIGN_RADIUS: f64 = 13.0;
pub(super) const BLOCK_PADDING: Point = point(10.0, 6.0);
pub(super) const ARROWHEAD_LENGTH: f64 = 9.0;

/// The places of a graph's parts, in the graph's order.
#[derive(Debug, Default)]
pub(super) struct Layout {
    pub(super) nodes: Vec<Figure>,
    /// The edges, and after them the start arrows.
    pub(super) arrows: Vec<Arrow>,
}

/// The place of a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Figure {
    pub(super) outline: Rect,
    /// Where the caption is, if it stands outside the outline.
    pub(super) caption: Option<Rect>,
}

/// The course of an edge or a start arrow.
#[derive(Clone, Debug, Default)]
pub(super) struct Arrow {
    /// One after the other, from outline to outline.
    pub(super) curves: Vec<Curve>,
    pub(super) label: Option<Rect>,
}

impl Layout {
    pub(super) fn bounds(&self) -> Rect {
        let labels = self.arrows.iter().flat_map(|arrow| arrow.label);
        let rects = self.nodes.iter().flat_map(Figure::rects).chain(labels);
        let corners = rects.flat_map(|rect| [rect.top_left(), rect.bottom_right()]);
        let curves = self.arrows.iter().flat_map(|arrow| &arrow.curves);
        let courses = curves.flat_map(|curve| (0..=8).map(|step| curve.at(f64::from(step) / 8.0)));
        Rect::around(corners.chain(courses))
    }

    /// Swaps the axes, so that left to right becomes top down.
    pub(super) fn transpose(&mut self) {
        for figure in &mut self.nodes {
            figure.outline = figure.outline.transposed();
            figure.caption = figure.caption.map(Rect::transposed);
        }
        for arrow in &mut self.arrows {
            arrow.label = arrow.label.map(Rect::transposed);
            for curve in &mut arrow.curves {
                curve.0 = curve.0.map(Point::transposed);
            }
        }
    }
}

impl Figure {
    /// The room that `node` needs, with each part centred on the origin.
    pub(super) fn measure(node: &Node) -> Self {
        let (name, caption) = (node.label_text().size(), node.caption_text().size());
        let both = point(name.x.max(caption.x), name.y + caption.y);
        let (size, radius) = match node.shape {
            Shape::State | Shape::Accepting => {
                let height = (name.y + 20.0).max(2.0 * STATE_RADIUS);
                let fits = name.x < if node.shape == Shape::State { 27.0 } else { 20.0 };
                let width = if fits { height } else { name.x + 24.0 };
                (point(width, height), STATE_RADIUS)
            }
            Shape::Plain if node.is_sign() => (point(SIGN_RADIUS, SIGN_RADIUS) * 2.0, SIGN_RADIUS),
            Shape::Plain => (both + point(14.0, 6.0), 5.0),
            Shape::Leaf => (both + point(14.0, 8.0), 5.0),
            Shape::Block => {
                let bands = f64::from(u8::from(name.y > 0.0) + u8::from(caption.y > 0.0));
                let padding = point(BLOCK_PADDING.x, BLOCK_PADDING.y * bands) * 2.0;
                (point(both.x.max(50.0), both.y.max(8.0)) + padding, 4.0)
            }
        };
        let is_state = matches!(node.shape, Shape::State | Shape::Accepting);
        Self {
            outline: Rect { center: Point::default(), size, radius },
            caption: room_for(&node.caption_text()).filter(|_| is_state),
        }
    }

    pub(super) fn rects(&self) -> impl Iterator<Item = Rect> + use<> {
        [self.outline].into_iter().chain(self.caption)
    }
}

/// The room that `text` needs, centred on the origin, unless it is empty.
pub(super) fn room_for(text: &Text) -> Option<Rect> {
    (!text.lines.is_empty()).then(|| Rect::new(Point::default(), text.size()))
}

impl Node {
    /// Whether this is an inner node such as `-`, which needs a ring not to be taken for an edge.
    pub(super) fn is_sign(&self) -> bool {
        let is_short = matches!(self.label.len(), 1 | 2) && self.caption.is_empty();
        self.shape == Shape::Plain
            && is_short
            && self.label.bytes().all(|it| it.is_ascii_punctuation())
    }

    pub(super) fn label_text(&self) -> Text {
        let role = if self.shape == Shape::Block { Role::Code } else { Role::Name };
        Text::new(&self.label, role)
    }

    pub(super) fn caption_text(&self) -> Text {
        Text::new(&self.caption, Role::Caption)
    }
}

impl Edge {
    /// Only a character that is read gets the full size; the labels of other edges are remarks.
    pub(super) fn label_text(&self, kind: Kind) -> Text {
        let reads = kind == Kind::Automaton && !self.dashed;
        Text::new(&self.label, if reads { Role::Label } else { Role::Caption })
    }
}

impl Start {
    pub(super) fn label_text(&self) -> Text {
        Text::new(&self.label, Role::Caption)
    }
}

/// A graph with more in it than a picture can show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooLarge {
    what: &'static str,
    count: usize,
    limit: usize,
}

impl TooLarge {
    pub(super) fn check(count: usize, what: &'static str, limit: usize) -> Result<(), Self> {
        if count > limit { Err(Self { what, count, limit }) } else { Ok(()) }
    }
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { what, count, limit } = self;
        write!(
            f,
            "too large to draw: {count} {what}, and the limit of a picture is {limit}; \
             `--format dot` has no limit"
        )
    }
}

impl std::error::Error for TooLarge {}
