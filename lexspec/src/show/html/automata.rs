//! The three stages whose results are automata: the NFA, the subsets and the minimal DFA.
//!
//! Each automaton is laid out once. A step only marks parts of it, so nothing jumps about.

use super::machine::machine;
use super::stage::{Content, Parts, PictureId, View};
use crate::automata::{CharClassId, Construction, NfaEvent, NfaStep, RefinementStep, StateId};
use crate::diagnostic::counted;
use crate::show::diagram::{Diagram, Edge};
use crate::show::explanation::{Explanation, Stage};
use crate::show::{frames, narration};

/// How many edges may be laid out for pictures that belong to a single step.
const MAX_EDGES_OF_STEPS: usize = 2000;

/// An automaton and its picture.
struct Drawn {
    diagram: Diagram,
    picture: PictureId,
}

impl Drawn {
    fn new(content: &mut Content, explanation: &Explanation, diagram: Diagram, name: &str) -> Self {
        Self { picture: content.add_graph(name, &diagram.graph(explanation, name)), diagram }
    }

    /// Begins the stage that makes `diagram`.
    fn result(explanation: &Explanation, diagram: Diagram, name: &str) -> (Content, Self) {
        let mut content = Content::new(counted(diagram.states.len(), "state"));
        let drawn = Self::new(&mut content, explanation, diagram, name);
        content.machine = machine(explanation, &drawn.diagram, &[drawn.picture]);
        (content, drawn)
    }

    /// The edges that leave the ascending `states` and read `character`, or else ε.
    fn edges_from(&self, states: &[usize], character: Option<u32>) -> Vec<usize> {
        let is_wanted = |edge: &Edge| {
            let reads = match (&edge.label.characters, character) {
                (Some(set), Some(character)) => set.contains(character),
                (set, character) => set.is_none() && character.is_none(),
            };
            reads && states.binary_search(&edge.from).is_ok()
        };
        let edges = &self.diagram.edges;
        (0..edges.len()).filter(|&edge| is_wanted(&edges[edge])).collect()
    }

    fn view(&self) -> View {
        View::of(self.picture)
    }
}

pub(super) fn nfa(explanation: &Explanation) -> Content {
    let (mut content, nfa) = Drawn::result(explanation, Diagram::of_nfa(explanation), "NFA");
    let texts = content.narrate(explanation, Stage::Nfa);
    // The edges that are yet to be split are no part of the result, so each step has its picture.
    let has_frames = explanation.request.construction == Construction::EdgeSplitting
        && texts.len() * nfa.diagram.edges.len() <= 2 * MAX_EDGES_OF_STEPS;
    let frames = has_frames.then(|| frames::pictures(explanation, Stage::Nfa).ok()).flatten();
    let mut room = MAX_EDGES_OF_STEPS;
    for (index, (text, step)) in texts.iter().zip(explanation.nfa().log.steps()).enumerate() {
        let view = match (&frames, &step.event) {
            (_, NfaEvent::Detour { dfa, .. }) => {
                let detour = Diagram::of_detour(explanation, dfa);
                room = room.saturating_sub(detour.edges.len());
                match room {
                    0 => nfa.view(),
                    _ => Drawn::new(&mut content, explanation, detour, "A DFA on the way").view(),
                }
            }
            (Some(frames), _) => View::of(content.add_graph("NFA so far", &frames[index])),
            (None, _) => growth(&nfa, step),
        };
        content.add_step(text, [view]);
    }
    let size = counted(nfa.diagram.states.len(), "state");
    let text = format!("{size} and {}", counted(nfa.diagram.edges.len(), "edge"));
    content.add_last_step(&text, [nfa.view()]);
    content
}

/// What `step` adds to the NFA.
fn growth(nfa: &Drawn, step: &NfaStep) -> View {
    let lit = match &step.event {
        NfaEvent::Fragment(piece) | NfaEvent::Whole(piece) | NfaEvent::Split { piece, .. } => {
            vec![piece.from.index(), piece.to.index()]
        }
        NfaEvent::Rule { accepting, .. } => vec![accepting.index()],
        NfaEvent::Detour { .. } => Vec::new(),
    };
    let ends = nfa.diagram.edges[step.edges.clone()].iter().flat_map(|edge| [edge.from, edge.to]);
    View {
        made: Parts::nodes(ends.chain(lit.clone())).and_edges(step.edges.clone()),
        lit: Parts::nodes(lit).and_edges(step.edges.clone()),
        ..nfa.view()
    }
}

pub(super) fn subsets(explanation: &Explanation) -> Content {
    let (mut content, dfa) = Drawn::result(explanation, Diagram::of_subsets(explanation), "DFA");
    let nfa = Drawn::new(&mut content, explanation, Diagram::of_nfa(explanation), "NFA");
    let subsets = explanation.subsets();
    let members = |state: usize| -> Vec<usize> {
        subsets.result.sets[state].iter().map(|member| member.index()).collect()
    };
    let closure = |states: Vec<usize>, moves: Vec<usize>| {
        let edges = moves.into_iter().chain(nfa.edges_from(&states, None));
        Parts::nodes(states).and_edges(edges)
    };

    let starts = Parts::nodes(dfa.diagram.starts.iter().map(|start| start.state));
    let mut reached: Vec<usize> = starts.nodes.iter().flat_map(|&start| members(start)).collect();
    reached.sort_unstable();
    let views = [
        View { lit: closure(reached, Vec::new()), ..nfa.view() },
        View { made: starts.clone(), lit: starts, ..dfa.view() },
    ];
    content.add_step(&narration::start_closures(explanation).join("\n"), views);

    for (text, step) in content.narrate(explanation, Stage::Dfa).iter().zip(subsets.log.steps()) {
        let (from, to) = (step.from.index(), step.to.index());
        let character = member_of(explanation, step.class);
        let mut views = [nfa.view(), dfa.view()];
        if content.is_drawn(nfa.picture) {
            views[0].lit = closure(members(to), nfa.edges_from(&members(from), character));
            views[0].source = Parts::nodes(members(from));
        }
        if content.is_drawn(dfa.picture) {
            views[1].lit = Parts::nodes([to]).and_edges(dfa.edges_from(&[from], character));
            views[1].made = views[1].lit.clone();
            views[1].source = Parts::nodes([from]);
        }
        content.add_step(text, views);
    }
    let size = counted(dfa.diagram.states.len(), "state");
    content.add_last_step(&format!("{size}, and each has been visited"), [nfa.view(), dfa.view()]);
    content
}

pub(super) fn minimal(explanation: &Explanation) -> Content {
    let (mut content, minimal) =
        Drawn::result(explanation, Diagram::of_minimal(explanation), "Minimal DFA");
    let diagram = Diagram::of_subsets(explanation);
    let dfa = Drawn::new(&mut content, explanation, diagram, "DFA, with a colour for each block");
    let mut colours = Colours { of_states: vec![0; dfa.diagram.states.len()], count: 0 };
    let (log, partitions) = (&explanation.minimal().log, narration::partitions(explanation));
    for (index, text) in content.narrate(explanation, Stage::Min).iter().enumerate() {
        let step = &log.steps()[index];
        let mut view = View { grouped: colours.after(step), ..dfa.view() };
        match step {
            RefinementStep::Dead(states) => view.lit = Parts::nodes(indices(states)),
            RefinementStep::Split { class, .. } if content.is_drawn(dfa.picture) => {
                let block = indices(&step.new_blocks().concat());
                let edges = dfa.edges_from(&block, member_of(explanation, *class));
                view.lit = Parts::nodes(block).and_edges(edges);
            }
            _ => {}
        }
        match partitions.get(index) {
            Some(Some(blocks)) => content.add_step(&format!("{text}\n{blocks}"), [view]),
            _ => content.add_step(text, [view]),
        }
    }
    let mut views = [dfa.view(), minimal.view()];
    for (state, block) in explanation.minimal().result.blocks.iter().enumerate() {
        let Some(first) = block.first() else { continue };
        views[1].grouped.push((state, colours.of_states[first.index()]));
    }
    content.add_last_step("no character splits a block, so each block becomes one state", views);
    content
}

/// A number for each block of the partition, from which the page makes its colour.
struct Colours {
    of_states: Vec<usize>,
    count: usize,
}

impl Colours {
    /// The states that `step` gives a new colour. The first part of a split keeps the old one.
    fn after(&mut self, step: &RefinementStep) -> Vec<(usize, usize)> {
        let kept = usize::from(matches!(step, RefinementStep::Split { .. }));
        let mut changes = Vec::new();
        for block in step.new_blocks().into_iter().skip(kept) {
            for state in indices(block) {
                self.of_states[state] = self.count;
                changes.push((state, self.count));
            }
            self.count += 1;
        }
        changes
    }
}

fn indices(states: &[StateId]) -> Vec<usize> {
    let mut indices: Vec<usize> = states.iter().map(|state| state.index()).collect();
    indices.sort_unstable();
    indices
}

/// Any one character of `class`: an edge reads all of them or none.
fn member_of(explanation: &Explanation, class: CharClassId) -> Option<u32> {
    explanation.classes.result.members(class).ranges().first().map(|&(first, _)| first)
}
