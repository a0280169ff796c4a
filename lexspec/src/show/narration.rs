//! The recorded steps in words, for a student to hold their homework against.

use std::collections::BTreeMap;
use std::fmt;

use super::diagram::Diagram;
use super::explanation::{Explanation, Stage};
use super::names::{dfa_set, letters, nfa_set};
use crate::automata::{
    CharClasses, DetourStage, NfaEvent, NfaStep, Part, Piece, RefinementStep, StateId, SubsetStep,
    Target,
};
use crate::diagnostic::listed;
use crate::pattern::set_label;
use crate::spec::RuleId;

/// One text for each step in the log of `stage`. The table has a step for each row.
pub(super) fn steps(explanation: &Explanation, stage: Stage) -> Vec<String> {
    match stage {
        Stage::Classes => (explanation.classes.log.steps().iter())
            .map(|step| {
                let set = set_label(&step.set, step.classes.alphabet());
                format!("cut by {set}:  {}", class_labels(&step.classes).join("  "))
            })
            .collect(),
        Stage::Nfa => {
            let diagram = Diagram::of_nfa(explanation);
            let steps = explanation.nfa().log.steps().iter();
            steps.map(|step| nfa_step(explanation, &diagram, step)).collect()
        }
        Stage::Dfa => {
            let steps = explanation.subsets().log.steps().iter();
            steps.map(|step| subset_step(explanation, step)).collect()
        }
        Stage::Min => {
            let steps = explanation.minimal().log.steps().iter();
            steps.map(|step| refinement_step(explanation, step)).collect()
        }
        Stage::Table => {
            let rows = explanation.minimal().result.dfa.states();
            rows.map(|state| row_step(explanation, state)).collect()
        }
    }
}

/// Where the subset construction begins: a line for each start state.
pub(super) fn start_closures(explanation: &Explanation) -> Vec<String> {
    let subsets = &explanation.subsets().result;
    let starts = explanation.nfa().result.starts.iter().zip(subsets.dfa.starts());
    let mut lines: Vec<String> = starts
        .map(|(start, &state)| {
            let closure = nfa_set(&subsets.sets[state.index()]);
            format!("start: ε-closure of {{{}}} = {closure} = {} (new)", start.0, letters(state))
        })
        .collect();
    lines.dedup();
    lines
}

/// For each step of the minimization, all blocks after it, if it ends a round of Moore's algorithm
/// or is a split of Hopcroft's. A large automaton gets none, as they would fill pages.
pub(super) fn partitions(explanation: &Explanation) -> Vec<Option<String>> {
    const MAX_STATES: usize = 52;
    if explanation.subsets().result.dfa.state_count() > MAX_STATES {
        return Vec::new();
    }
    let round_of = |step: &RefinementStep| match step {
        RefinementStep::Split { round, .. } => *round,
        _ => None,
    };
    let steps = explanation.minimal().log.steps();
    let mut blocks: BTreeMap<StateId, &[StateId]> = BTreeMap::new();
    let mut texts = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        // One of a block's parts has its first state, and so takes its place.
        blocks.extend(step.new_blocks().into_iter().map(|block| (block[0], block)));
        let list = || Vec::from_iter(blocks.values().map(|block| dfa_set(block))).join(" ");
        texts.push(match (step, round_of(step)) {
            (RefinementStep::Split { .. }, None) => Some(format!("blocks: {}", list())),
            (_, Some(round)) if steps.get(index + 1).and_then(round_of) != Some(round) => {
                Some(format!("blocks after round {round}: {}", list()))
            }
            _ => None,
        });
    }
    texts
}

/// A rule's class, and all else that keeps its states apart from those of other rules.
pub(super) fn outcome(explanation: &Explanation, id: RuleId) -> String {
    let (spec, rule) = (explanation.spec, explanation.spec.rule(id));
    let context = (rule.pattern.trailing_context)
        .map(|tail| format!("gives back {}", explanation.pattern_text(tail)));
    let actions = rule.actions.iter().map(|&action| spec.action_text(action));
    match Vec::from_iter(context.into_iter().chain(actions)).as_slice() {
        [] => spec.rule_name(id).to_owned(),
        effects => format!("{} ({})", spec.rule_name(id), effects.join(", ")),
    }
}

/// The other classes that a state of the subset construction accepts, if there are any.
pub(super) fn losers(explanation: &Explanation, state: StateId) -> Option<String> {
    let (&winner, others) = explanation.subsets().result.dfa.accepted(state).split_first()?;
    let name = |&rule: &RuleId| explanation.spec.rule_name(rule).to_owned();
    let names = Vec::from_iter(others.iter().map(name).filter(|other| *other != name(&winner)));
    (!names.is_empty()).then(|| format!("which beats {}", listed(&names)))
}

/// The label of each class, with the characters that no pattern names called "the rest".
pub(super) fn class_labels(classes: &CharClasses) -> Vec<String> {
    let label = |class| match classes.rest() {
        Some(rest) if rest == class && classes.count() > 1 => "the rest".to_owned(),
        _ => set_label(classes.members(class), classes.alphabet()),
    };
    classes.ids().map(label).collect()
}

/// An edge of an NFA, or one that is yet to be split.
struct Arrow {
    from: usize,
    label: String,
    to: usize,
}

impl fmt::Display for Arrow {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} ─{}→ {}", self.from, self.label, self.to)
    }
}

fn nfa_step(explanation: &Explanation, nfa: &Diagram, step: &NfaStep) -> String {
    let piece_arrow = |piece: &Piece| Arrow {
        from: piece.from.index(),
        label: explanation.pattern_text(piece.pattern),
        to: piece.to.index(),
    };
    let made = &nfa.edges[step.edges.clone()];
    let mut edges: Vec<Arrow> = (made.iter())
        .map(|edge| Arrow { from: edge.from, label: edge.label.text.clone(), to: edge.to })
        .collect();
    let head = match &step.event {
        NfaEvent::Fragment(Piece { from, pattern, to }) => {
            format!("fragment {} from {} to {}", explanation.pattern_text(*pattern), from.0, to.0)
        }
        NfaEvent::Whole(piece) => return format!("begin with {}", piece_arrow(piece)),
        NfaEvent::Split { piece, parts } => {
            edges.extend(parts.iter().map(piece_arrow));
            format!("split {}", piece_arrow(piece))
        }
        NfaEvent::Detour { pattern, stage, .. } => {
            return detour_step(&explanation.pattern_text(*pattern), *stage);
        }
        NfaEvent::Rule { accepting, .. } if explanation.request.is_bare => {
            format!("state {} accepts", accepting.0)
        }
        NfaEvent::Rule { rule, accepting } => {
            format!("state {} accepts {}", accepting.0, explanation.spec.rule_name(*rule))
        }
    };
    // New states are numbered from left to right, and after the state that they hang on.
    edges.sort_by_key(|edge| edge.from);
    let edges: Vec<String> = edges.iter().map(Arrow::to_string).collect();
    if edges.is_empty() { head } else { format!("{head}:  {}", edges.join(",  ")) }
}

fn detour_step(pattern: &str, stage: DetourStage) -> String {
    match stage {
        DetourStage::Operand => format!("the DFA of the operand {pattern}"),
        DetourStage::Complement => {
            format!("{pattern}: add the error state, then swap accepting and other states")
        }
        DetourStage::Product => {
            format!("{pattern}: run the operands side by side, in pairs of states")
        }
        DetourStage::EndsInCloser => {
            format!("until {pattern}: the DFA of all words that end in {pattern}")
        }
        DetourStage::FirstCloser => {
            format!("until {pattern}: drop the edges out of accepting states, to stop at the first")
        }
        DetourStage::NonEmpty => {
            format!("{pattern} without the empty word, as a symbol is never empty")
        }
    }
}

fn subset_step(explanation: &Explanation, step: &SubsetStep) -> String {
    let closure = nfa_set(&explanation.subsets().result.sets[step.to.index()]);
    format!(
        "{} on {}: move = {}, ε-closure = {closure} = {}{}",
        letters(step.from),
        explanation.class_label(step.class),
        nfa_set(&step.moved),
        letters(step.to),
        if step.is_new { " (new)" } else { "" }
    )
}

fn refinement_step(explanation: &Explanation, step: &RefinementStep) -> String {
    match step {
        RefinementStep::Dead(states) => {
            format!(
                "no word leads from {} to an accepting state: that is the error state",
                dfa_set(states)
            )
        }
        RefinementStep::Start(blocks) => {
            let blocks: Vec<String> =
                blocks.iter().map(|block| first_block(explanation, block)).collect();
            format!("begin with {}", blocks.join(", "))
        }
        RefinementStep::Split { round, class, parts } => {
            let mut block: Vec<StateId> =
                parts.iter().flat_map(|part| &part.states).copied().collect();
            block.sort_unstable();
            format!(
                "{}{} splits {}: it leads {}",
                round.map_or(String::new(), |round| format!("round {round}: ")),
                explanation.class_label(*class),
                dfa_set(&block),
                parts.iter().map(destination).collect::<Vec<_>>().join(", ")
            )
        }
    }
}

fn first_block(explanation: &Explanation, block: &[StateId]) -> String {
    let outcome = match explanation.subsets().result.dfa.winner(block[0]) {
        None => "not accepting".to_owned(),
        Some(_) if explanation.request.is_bare => "accepting".to_owned(),
        Some(rule) => outcome(explanation, rule),
    };
    format!("{} ({outcome})", dfa_set(block))
}

fn destination(Part { states, target }: &Part) -> String {
    match target {
        Target::Block(block) => format!("{} into {}", dfa_set(states), dfa_set(block)),
        Target::Error => format!("{} to the error state", dfa_set(states)),
        Target::Elsewhere => format!("{} elsewhere", dfa_set(states)),
    }
}

fn row_step(explanation: &Explanation, state: StateId) -> String {
    let (row, place) = (state.0, explanation.table().row_ptr[state.index()]);
    let entries: Vec<String> = (explanation.minimal().result.dfa.transitions(state))
        .map(|(class, to)| format!("Delta[{place}+{}] = {}", class.0, to.0))
        .collect();
    if entries.is_empty() {
        format!("row {row} is empty and fits anywhere: RowPtr[{row}] = {place}")
    } else {
        format!("row {row} first fits at RowPtr[{row}] = {place}:  {}", entries.join(",  "))
    }
}
