//! A vector whose copies share their memory: the stuff that data-flow facts are made of.
//!
//! The items are the leaves of a tree with eight children a node. Copying a vector copies the
//! pointer to the root. Changing an item copies the nodes above it, unless no other vector has
//! them. A subtree that holds only default values is left out.
//!
//! Merging two vectors skips the subtrees that they share, and those that were merged before. So
//! it takes time for what is new, however long the vectors are.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

const BITS: u32 = 3;
const WIDTH: usize = 1 << BITS;

/// How many results a [`Merger`] remembers even for the shortest vectors.
const MIN_KNOWN: usize = 1024;

/// What a [`SharedVec`] can hold.
pub(crate) trait Item: Copy + Default + PartialEq {}
impl<T: Copy + Default + PartialEq> Item for T {}

#[derive(Clone, Debug)]
pub(crate) struct SharedVec<T> {
    root: Link<T>,
    /// The number of index bits below the root's: 0 if the root is a leaf.
    shift: u32,
}

type Link<T> = Option<Rc<Node<T>>>;

#[derive(Clone, Debug)]
enum Node<T> {
    Leaf([T; WIDTH]),
    Inner([Link<T>; WIDTH]),
}

impl<T: Item> SharedVec<T> {
    /// At least `len` default values.
    pub(crate) fn new(len: usize) -> Self {
        Self { root: None, shift: (len.max(2) - 1).ilog2() / BITS * BITS }
    }

    pub(crate) fn is_all_default(&self) -> bool {
        self.root.is_none()
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> T {
        let (mut link, mut shift) = (&self.root, self.shift);
        loop {
            match link.as_deref() {
                None => return T::default(),
                Some(Node::Leaf(items)) => return items[index % WIDTH],
                Some(Node::Inner(children)) => link = &children[(index >> shift) % WIDTH],
            }
            shift -= BITS;
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, item: T) {
        if self.get(index) != item {
            set_below(&mut self.root, self.shift, index, item);
        }
    }

    /// The last index in `range` whose item is not the default.
    pub(crate) fn last_in(&self, range: Range<usize>) -> Option<usize> {
        last_below(&self.root, self.shift, 0, &range)
    }

    /// Resets the items in `range`, dropping whole subtrees at once.
    pub(crate) fn clear(&mut self, range: Range<usize>) {
        if self.last_in(range.clone()).is_some() {
            clear_below(&mut self.root, self.shift, 0, &range);
        }
    }
}

impl<T: Item> Node<T> {
    fn empty(shift: u32) -> Self {
        if shift == 0 { Self::Leaf(Default::default()) } else { Self::Inner(Default::default()) }
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::Leaf(items) => items.iter().all(|&item| item == T::default()),
            Self::Inner(children) => children.iter().all(Option::is_none),
        }
    }

    /// Whether both hold the same items, or the very same children.
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Leaf(ours), Self::Leaf(theirs)) => ours == theirs,
            _ => (0..WIDTH).all(|slot| is_same(self.child(slot), other.child(slot))),
        }
    }

    fn child(&self, slot: usize) -> &Link<T> {
        match self {
            Self::Inner(children) => &children[slot],
            Self::Leaf(_) => &None,
        }
    }
}

fn is_same<T>(left: &Link<T>, right: &Link<T>) -> bool {
    left.as_ref().map(Rc::as_ptr) == right.as_ref().map(Rc::as_ptr)
}

fn set_below<T: Item>(link: &mut Link<T>, shift: u32, index: usize, item: T) {
    let node = Rc::make_mut(link.get_or_insert_with(|| Rc::new(Node::empty(shift))));
    let slot = (index >> shift) % WIDTH;
    match node {
        Node::Leaf(items) => items[slot] = item,
        Node::Inner(children) => set_below(&mut children[slot], shift - BITS, index, item),
    }
    if item == T::default() && node.is_empty() {
        *link = None;
    }
}

/// The slots of the node that begins at index `base` which overlap `range`.
fn slots(shift: u32, base: usize, range: &Range<usize>) -> Range<usize> {
    let end = range.end.saturating_sub(base).div_ceil(1 << shift);
    (range.start.saturating_sub(base) >> shift)..end.min(WIDTH)
}

fn last_below<T: Item>(
    link: &Link<T>,
    shift: u32,
    base: usize,
    range: &Range<usize>,
) -> Option<usize> {
    let node = link.as_deref()?;
    slots(shift, base, range).rev().find_map(|slot| match node {
        Node::Leaf(items) => (items[slot] != T::default()).then_some(base + slot),
        Node::Inner(children) => {
            last_below(&children[slot], shift - BITS, base + (slot << shift), range)
        }
    })
}

fn clear_below<T: Item>(link: &mut Link<T>, shift: u32, base: usize, range: &Range<usize>) {
    if range.start <= base && base + (WIDTH << shift) <= range.end {
        *link = None;
    }
    let Some(node) = link.as_mut().map(Rc::make_mut) else { return };
    for slot in slots(shift, base, range) {
        match node {
            Node::Leaf(items) => items[slot] = T::default(),
            Node::Inner(children) => {
                clear_below(&mut children[slot], shift - BITS, base + (slot << shift), range);
            }
        }
    }
    if node.is_empty() {
        *link = None;
    }
}

/// What becomes of an item that is merged with the default value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lone {
    /// As in a union.
    Stays,
    /// As in an intersection.
    Goes,
}

/// Merges vectors of one length item by item, and remembers its results.
pub(crate) struct Merger<T> {
    /// Must give `x` for `x` and `x`, and agree with `lone`.
    combine: fn(T, T) -> T,
    lone: Lone,
    /// By the addresses of the two nodes.
    known: HashMap<[*const Node<T>; 2], Merged<T>>,
    steps: usize,
}

/// A result, and the two nodes that gave it. They are held so that they neither change nor give
/// their addresses to others.
type Merged<T> = (Link<T>, [Rc<Node<T>>; 2]);

impl<T: Item> Merger<T> {
    pub(crate) fn new(combine: fn(T, T) -> T, lone: Lone) -> Self {
        Self { combine, lone, known: HashMap::default(), steps: 0 }
    }

    /// How many pairs of leaves all merges so far have combined.
    pub(crate) fn steps(&self) -> usize {
        self.steps
    }

    /// Merges `other` into `vector`, and says whether that changed it.
    pub(crate) fn merge(&mut self, vector: &mut SharedVec<T>, other: &SharedVec<T>) -> bool {
        // Old results are seldom asked for again, and keep their nodes from being reused. Finding
        // the useful ones anew takes a step a leaf, which this many results have paid for.
        if self.known.len() > MIN_KNOWN + (1 << vector.shift) {
            self.known.clear();
        }
        let merged = self.merge_links(&vector.root, &other.root);
        let changed = !is_same(&merged, &vector.root);
        vector.root = merged;
        changed
    }

    /// Returns `left` itself whenever the result is equal to it.
    fn merge_links(&mut self, left: &Link<T>, right: &Link<T>) -> Link<T> {
        let nodes = match (left, right) {
            (Some(left), Some(right)) if Rc::ptr_eq(left, right) => return Some(left.clone()),
            (Some(left), Some(right)) => [left, right],
            _ if self.lone == Lone::Stays => return left.clone().or_else(|| right.clone()),
            _ => return None,
        };
        if let [Node::Leaf(left), Node::Leaf(right)] = nodes.map(Rc::as_ref) {
            self.steps += 1;
            let items = std::array::from_fn(|slot| (self.combine)(left[slot], right[slot]));
            return share(Node::Leaf(items), nodes);
        }
        let key = nodes.map(Rc::as_ptr);
        if let Some((merged, _)) = self.known.get(&key) {
            return merged.clone();
        }
        let child = |slot| self.merge_links(nodes[0].child(slot), nodes[1].child(slot));
        let merged = share(Node::Inner(std::array::from_fn(child)), nodes);
        self.known.insert(key, (merged.clone(), nodes.map(Rc::clone)));
        merged
    }
}

/// A link to `node`, or to the first of `old` that is like it.
fn share<T: Item>(node: Node<T>, old: [&Rc<Node<T>>; 2]) -> Link<T> {
    match old.into_iter().find(|old| old.is_like(&node)) {
        Some(old) => Some(old.clone()),
        None => (!node.is_empty()).then(|| Rc::new(node)),
    }
}
