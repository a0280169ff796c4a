//! The steps of partition refinement, as both minimizers record them.

use super::classes::CharClassId;
use super::dfa::StateId;

/// One step of a minimization. All lists of states are ascending.
#[derive(Clone, Debug)]
pub enum RefinementStep {
    /// These states can never reach an accepting one, so they join the error state.
    Dead(Vec<StateId>),
    /// The first partition: one block for each outcome.
    Start(Vec<Vec<StateId>>),
    /// A block falls apart, because its states disagree on where a character leads.
    Split {
        /// The round of Moore's algorithm, from 1. Hopcroft's has no rounds.
        round: Option<usize>,
        /// The class of the characters that tell the parts apart.
        class: CharClassId,
        /// The new blocks.
        parts: Vec<Part>,
    },
}

impl RefinementStep {
    /// The blocks that this step makes.
    pub fn new_blocks(&self) -> Vec<&[StateId]> {
        match self {
            Self::Dead(_) => Vec::new(),
            Self::Start(blocks) => blocks.iter().map(Vec::as_slice).collect(),
            Self::Split { parts, .. } => parts.iter().map(|part| part.states.as_slice()).collect(),
        }
    }
}

/// One of the blocks that a split leaves.
#[derive(Clone, Debug)]
pub struct Part {
    /// Its states.
    pub states: Vec<StateId>,
    /// Where the splitting class leads them.
    pub target: Target,
}

/// Where a class leads the states of a [`Part`].
#[derive(Clone, Debug)]
pub enum Target {
    /// Into this block.
    Block(Vec<StateId>),
    /// To the error state.
    Error,
    /// Anywhere but into the block of the other part.
    Elsewhere,
}
