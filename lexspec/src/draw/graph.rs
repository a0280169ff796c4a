//! What a picture shows: nodes, edges and start arrows, with no positions yet.

/// A node's place in its [`Graph`]: nodes are numbered from 0 as they are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    /// The id of the node that was added as number `index`.
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The node's number, which SVG carries as `data-node`.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a graph stands for, which decides how it is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// States in layers, from left to right.
    Automaton,
    /// Basic blocks in layers, from the top down. The first node is the entry.
    FlowGraph,
    /// An ordered tree from the top down. Children stand in the order of their edges.
    Tree,
}

/// The outline of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A circle.
    State,
    /// A double circle.
    Accepting,
    /// An inner node of a tree: bare text, or an operator in a ring.
    Plain,
    /// Text on a tinted ground: a leaf of a tree.
    Leaf,
    /// A box of left-aligned lines: a basic block.
    Block,
}

/// A node. Its texts may hold any characters; `\n` starts a new line.
#[derive(Clone, Debug)]
pub struct Node {
    pub(super) shape: Shape,
    pub(super) label: String,
    pub(super) caption: String,
    pub(super) highlighted: bool,
}

impl Node {
    /// A node with `label` inside it.
    pub fn new(shape: Shape, label: impl Into<String>) -> Self {
        Self { shape, label: label.into(), caption: String::new(), highlighted: false }
    }

    /// Adds a note: the symbol class below a state, the type below a tree node, a block's heading.
    pub fn caption(mut self, caption: impl Into<String>) -> Self {
        self.caption = caption.into();
        self
    }

    /// Draws the node in the accent colour, or not.
    pub fn highlighted(mut self, highlighted: bool) -> Self {
        self.highlighted = highlighted;
        self
    }
}

/// A directed edge. Edges are numbered from 0 as they are added; SVG carries that as `data-edge`.
#[derive(Clone, Debug)]
pub struct Edge {
    pub(super) from: NodeId,
    pub(super) to: NodeId,
    pub(super) label: String,
    pub(super) dashed: bool,
    pub(super) highlighted: bool,
}

impl Edge {
    /// An edge without a label.
    pub fn new(from: NodeId, to: NodeId) -> Self {
        Self { from, to, label: String::new(), dashed: false, highlighted: false }
    }

    /// Writes `label` beside the edge.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    /// Draws the edge dashed, or not: for a step that reads nothing, such as a `begin` action.
    pub fn dashed(mut self, dashed: bool) -> Self {
        self.dashed = dashed;
        self
    }

    /// Draws the edge in the accent colour, or not.
    pub fn highlighted(mut self, highlighted: bool) -> Self {
        self.highlighted = highlighted;
        self
    }
}

/// An arrow from nowhere to a start state.
#[derive(Clone, Debug)]
pub(super) struct Start {
    pub(super) node: NodeId,
    pub(super) label: String,
}

/// A graph to draw.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(super) kind: Kind,
    pub(super) title: String,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) starts: Vec<Start>,
}

impl Graph {
    /// An empty graph. The title is not drawn; it names the picture for screen readers.
    pub fn new(kind: Kind, title: impl Into<String>) -> Self {
        Self { kind, title: title.into(), nodes: Vec::new(), edges: Vec::new(), starts: Vec::new() }
    }

    /// Adds a node.
    pub fn add_node(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    /// Adds an edge. Its nodes may be added later.
    pub fn add_edge(&mut self, edge: Edge) {
        self.edges.push(edge);
    }

    /// Adds a start arrow, with a label such as the name of a scanner state, or an empty one.
    pub fn add_start(&mut self, node: NodeId, label: impl Into<String>) {
        let label = label.into();
        self.starts.push(Start { node, label });
    }
}
