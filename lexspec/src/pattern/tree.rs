//! The pattern tree, and the arena that holds all trees of a spec.
//!
//! Definitions are shared, so a tree can be exponentially larger than its arena. What is asked
//! about a whole tree is therefore worked out once for each node, when the node is added.

use std::ops::Index;

use foldhash::HashMap;

use super::charset::CharSet;
use crate::diagnostic::Span;
use crate::id::define_id;

define_id! {
    /// A node in [`Patterns`]. A node's parts have smaller ids than the node.
    PatternId
}
define_id! {
    /// A character set in [`Patterns`]. Equal sets have the same id.
    SetId
}

// ANCHOR: pattern
/// One node of a pattern tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// `ε`, the empty word.
    Empty,
    /// One character of a set. The empty set gives `∅`, the empty language.
    Set(SetId),
    /// `r s …`, with two parts or more.
    Concatenation(Vec<PatternId>),
    /// `r | s | …`, with two parts or more.
    Alternative(Vec<PatternId>),
    /// `r & s & …`, with two parts or more.
    Intersection(Vec<PatternId>),
    /// `~r`.
    Complement(PatternId),
    /// `r*`, `r+`, `r?` and `r{min,max}`.
    Repetition {
        /// What is repeated.
        body: PatternId,
        /// How often at least.
        min: u32,
        /// How often at most, if there is a bound.
        max: Option<u32>,
    },
    /// `r until s`: r, then everything up to and including the first s.
    Until(PatternId, PatternId),
}
// ANCHOR_END: pattern

/// The pattern of a whole rule, which may have a context on either side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RulePattern {
    /// `^r`: the rule holds only at the start of a line.
    pub at_line_start: bool,
    /// What the symbol consists of.
    pub head: PatternId,
    /// `r/s`: what must follow, and is not part of the symbol. `r$` is `r/\n`.
    pub trailing_context: Option<PatternId>,
    /// Where the pattern stands in the source.
    pub span: Span,
}

/// The arena of pattern nodes and their character sets.
#[derive(Clone, Debug, Default)]
pub struct Patterns {
    nodes: Vec<Node>,
    sets: Vec<CharSet>,
    set_ids: HashMap<CharSet, SetId>,
    range_count: usize,
}

/// The nodes that [`Patterns::visit`] has handed out.
#[derive(Debug, Default)]
pub struct Visited(Vec<bool>);

#[derive(Clone, Debug)]
struct Node {
    pattern: Pattern,
    matches_empty: bool,
    fixed_length: Option<u32>,
}

impl Patterns {
    /// Adds a node whose parts have been added before.
    pub fn add(&mut self, pattern: Pattern) -> PatternId {
        self.nodes.push(Node {
            matches_empty: self.derive_matches_empty(&pattern),
            fixed_length: self.derive_fixed_length(&pattern),
            pattern,
        });
        PatternId::new(self.nodes.len() - 1)
    }

    /// Adds the pattern for one character of `set`.
    pub fn add_set(&mut self, set: CharSet) -> PatternId {
        self.range_count += set.ranges().len();
        let id = *self.set_ids.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            SetId::new(self.sets.len() - 1)
        });
        self.add(Pattern::Set(id))
    }

    /// The number of ranges in all sets together, with a set counted each time it was added.
    pub(super) fn range_count(&self) -> usize {
        self.range_count
    }

    /// Whether the empty word is in the language of `pattern`.
    pub fn matches_empty(&self, pattern: PatternId) -> bool {
        self.nodes[pattern.index()].matches_empty
    }

    /// Whether `pattern` is `\n`, which is the trailing context that `$` stands for.
    pub fn is_newline(&self, pattern: PatternId) -> bool {
        matches!(self[pattern], Pattern::Set(set) if self[set].only_character() == Some('\n'.into()))
    }

    /// The length in characters that all words of `pattern` share, if its shape shows one.
    pub fn fixed_length(&self, pattern: PatternId) -> Option<u32> {
        self.nodes[pattern.index()].fixed_length
    }

    /// The nodes under `root` that are not yet `visited`, which they are afterwards. The body of
    /// `r{0}` is passed over, as it has no bearing on any automaton.
    pub fn visit(&self, root: PatternId, visited: &mut Visited) -> Vec<PatternId> {
        visited.0.resize(self.nodes.len(), false);
        let mut pending = vec![root];
        let mut nodes = Vec::new();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut visited.0[id.index()], true) {
                nodes.push(id);
                match &self[id] {
                    Pattern::Empty | Pattern::Set(_) | Pattern::Repetition { max: Some(0), .. } => {
                    }
                    Pattern::Complement(body) | Pattern::Repetition { body, .. } => {
                        pending.push(*body)
                    }
                    Pattern::Until(opening, closer) => pending.extend([*opening, *closer]),
                    Pattern::Concatenation(parts)
                    | Pattern::Alternative(parts)
                    | Pattern::Intersection(parts) => pending.extend(parts),
                }
            }
        }
        nodes
    }

    fn derive_matches_empty(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Empty => true,
            Pattern::Set(_) | Pattern::Until(..) => false,
            Pattern::Concatenation(parts) | Pattern::Intersection(parts) => {
                parts.iter().all(|&part| self.matches_empty(part))
            }
            Pattern::Alternative(parts) => parts.iter().any(|&part| self.matches_empty(part)),
            Pattern::Complement(body) => !self.matches_empty(*body),
            Pattern::Repetition { body, min, .. } => *min == 0 || self.matches_empty(*body),
        }
    }

    fn derive_fixed_length(&self, pattern: &Pattern) -> Option<u32> {
        match pattern {
            Pattern::Empty => Some(0),
            Pattern::Set(_) => Some(1),
            Pattern::Concatenation(parts) => {
                parts.iter().try_fold(0u32, |sum, &part| sum.checked_add(self.fixed_length(part)?))
            }
            Pattern::Alternative(parts) => self.fixed_length(parts[0]).filter(|&length| {
                parts.iter().all(|&part| self.fixed_length(part) == Some(length))
            }),
            Pattern::Intersection(parts) => parts.iter().find_map(|&part| self.fixed_length(part)),
            Pattern::Repetition { body, min, max } if Some(*min) == *max => {
                self.fixed_length(*body)?.checked_mul(*min)
            }
            Pattern::Repetition { .. } | Pattern::Complement(_) | Pattern::Until(..) => None,
        }
    }
}

impl Index<PatternId> for Patterns {
    type Output = Pattern;

    fn index(&self, id: PatternId) -> &Pattern {
        &self.nodes[id.index()].pattern
    }
}

impl Index<SetId> for Patterns {
    type Output = CharSet;

    fn index(&self, id: SetId) -> &CharSet {
        &self.sets[id.index()]
    }
}
