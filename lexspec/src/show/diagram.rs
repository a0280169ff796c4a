//! One shape for all automata, with the names and labels that a reader sees.

use std::rc::Rc;

use foldhash::HashMap;

use super::explanation::{Explanation, Stage};
use super::names;
use crate::automata::{CharClassId, CharClasses, Dfa, Label, NfaStateId, StateId};
use crate::draw::{self, Graph, Kind, Node, NodeId, Shape};
use crate::pattern::{CharSet, set_label};
use crate::spec::{Action, RuleId, ScannerStateId};

/// Sets with more members than this would crowd a picture.
const MAX_MEMBERS_DRAWN: usize = 10;

/// An automaton, ready to be printed or drawn.
#[derive(Clone)]
pub(super) struct Diagram {
    pub(super) states: Vec<State>,
    /// Those of an NFA in the order in which they were made, those of a DFA state by state.
    pub(super) edges: Vec<Edge>,
    pub(super) starts: Vec<Start>,
}

#[derive(Clone)]
pub(super) struct State {
    pub(super) name: String,
    pub(super) members: Members,
    pub(super) is_accepting: bool,
    /// The rule that wins here. The automaton of a single pattern names none.
    pub(super) rule: Option<RuleId>,
}

/// The states of the automaton before, which a state stands for.
#[derive(Clone)]
pub(super) enum Members {
    None,
    OfNfa(Rc<[NfaStateId]>),
    OfDfa(Vec<StateId>),
}

impl Members {
    pub(super) fn text(&self) -> Option<String> {
        match self {
            Self::None => None,
            Self::OfNfa(states) => Some(names::nfa_set(states)),
            Self::OfDfa(states) => Some(names::dfa_set(states)),
        }
    }

    fn fit_a_picture(&self) -> bool {
        match self {
            Self::None => true,
            Self::OfNfa(states) => states.len() <= MAX_MEMBERS_DRAWN,
            Self::OfDfa(states) => states.len() <= MAX_MEMBERS_DRAWN,
        }
    }
}

#[derive(Clone)]
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: Rc<EdgeLabel>,
}

pub(super) struct EdgeLabel {
    pub(super) text: String,
    /// What the edge reads; `None` for ε.
    pub(super) characters: Option<CharSet>,
}

#[derive(Clone)]
pub(super) struct Start {
    pub(super) state: usize,
    pub(super) scanner_state: ScannerStateId,
    /// Whether this is the extra start for the beginning of a line, which `^` rules need.
    pub(super) at_line_start: bool,
    /// Empty if there is only one start.
    pub(super) label: String,
}

impl Diagram {
    /// The automaton of `stage`, if its result is one.
    pub(super) fn of_stage(explanation: &Explanation, stage: Stage) -> Option<Self> {
        match stage {
            Stage::Nfa => Some(Self::of_nfa(explanation)),
            Stage::Dfa => Some(Self::of_subsets(explanation)),
            Stage::Min => Some(Self::of_minimal(explanation)),
            Stage::Classes | Stage::Table => None,
        }
    }

    pub(super) fn of_nfa(explanation: &Explanation) -> Self {
        let nfa = &explanation.nfa().result;
        let mut labels = Labels::new(&explanation.classes.result);
        let epsilon = Rc::new(EdgeLabel { text: "ε".to_owned(), characters: None });
        let states = (nfa.accepted.iter().enumerate())
            .map(|(index, &rule)| state(explanation, index.to_string(), Members::None, rule));
        let edges = nfa.edges.iter().map(|edge| Edge {
            from: edge.from.index(),
            to: edge.to.index(),
            label: match &edge.label {
                Label::Epsilon => Rc::clone(&epsilon),
                Label::Classes(classes) => labels.of(classes),
            },
        });
        let starts = starts(explanation, nfa.starts.iter().map(|start| start.index()).collect());
        Self { states: states.collect(), edges: edges.collect(), starts }
    }

    pub(super) fn of_subsets(explanation: &Explanation) -> Self {
        let subsets = &explanation.subsets().result;
        Self::of_dfa(explanation, &subsets.dfa, |id| {
            let members = Members::OfNfa(Rc::clone(&subsets.sets[id.index()]));
            state(explanation, names::letters(id), members, subsets.dfa.winner(id))
        })
    }

    pub(super) fn of_minimal(explanation: &Explanation) -> Self {
        let minimal = &explanation.minimal().result;
        Self::of_dfa(explanation, &minimal.dfa, |id| {
            let members = Members::OfDfa(minimal.blocks[id.index()].clone());
            state(explanation, id.0.to_string(), members, minimal.dfa.winner(id))
        })
    }

    /// An intermediate DFA on the way to `~`, `&` or `until`.
    pub(super) fn of_detour(explanation: &Explanation, dfa: &Dfa) -> Self {
        Self::of_dfa(explanation, dfa, |id| State {
            name: format!("q{}", id.0),
            members: Members::None,
            is_accepting: dfa.is_accepting(id),
            rule: None,
        })
    }

    fn of_dfa(explanation: &Explanation, dfa: &Dfa, state: impl Fn(StateId) -> State) -> Self {
        let mut labels = Labels::new(&explanation.classes.result);
        let mut edges = Vec::new();
        for from in dfa.states() {
            edges.extend(dfa.edges(from).into_iter().map(|(to, classes)| Edge {
                from: from.index(),
                to: to.index(),
                label: labels.of(&classes),
            }));
        }
        let starts = starts(explanation, dfa.starts().iter().map(|start| start.index()).collect());
        Self { states: dfa.states().map(state).collect(), edges, starts }
    }

    /// For each state, the edges that leave it.
    pub(super) fn outgoing(&self) -> Vec<Vec<&Edge>> {
        let mut outgoing = vec![Vec::new(); self.states.len()];
        self.edges.iter().for_each(|edge| outgoing[edge.from].push(edge));
        outgoing
    }

    /// The picture. Node i is state i and edge i is edge i; the dashed edges of actions follow.
    pub(super) fn graph(&self, explanation: &Explanation, title: &str) -> Graph {
        let mut graph = Graph::new(Kind::Automaton, title);
        for (state, caption) in self.states.iter().zip(self.captions(explanation)) {
            graph.add_node(state.node().caption(caption));
        }
        for Edge { from, to, label } in &self.edges {
            graph
                .add_edge(draw::Edge::new(NodeId::new(*from), NodeId::new(*to)).label(&label.text));
        }
        self.action_edges(explanation).into_iter().for_each(|edge| graph.add_edge(edge));
        for start in &self.starts {
            graph.add_start(NodeId::new(start.state), &start.label);
        }
        graph
    }

    /// Below a spec's states stand their symbol classes; below a pattern's, their sets.
    pub(super) fn captions(&self, explanation: &Explanation) -> Vec<String> {
        let shows_members = explanation.request.is_bare
            && self.states.iter().all(|state| state.members.fit_a_picture());
        let caption = |state: &State| match state.rule {
            Some(rule) if explanation.spec.rule(rule).actions.contains(&Action::Pop) => {
                format!("{}, pop", explanation.spec.rule_name(rule))
            }
            Some(rule) => explanation.spec.rule_name(rule).to_owned(),
            None if shows_members => state.members.text().unwrap_or_default(),
            None => String::new(),
        };
        self.states.iter().map(caption).collect()
    }

    /// An edge from each state whose rule switches the scanner state, to where scanning goes on.
    fn action_edges(&self, explanation: &Explanation) -> Vec<draw::Edge> {
        let mut edges = Vec::new();
        for (index, state) in self.states.iter().enumerate() {
            for action in state.rule.iter().flat_map(|&rule| &explanation.spec.rule(rule).actions) {
                let (Action::Begin(target) | Action::Push(target)) = *action else { continue };
                let start = self.starts.partition_point(|start| start.scanner_state < target);
                let label = explanation.spec.action_text(*action);
                let edge =
                    draw::Edge::new(NodeId::new(index), NodeId::new(self.starts[start].state));
                edges.push(edge.label(label).dashed(true));
            }
        }
        edges
    }
}

impl State {
    pub(super) fn node(&self) -> Node {
        Node::new(if self.is_accepting { Shape::Accepting } else { Shape::State }, &self.name)
    }
}

fn state(
    explanation: &Explanation,
    name: String,
    members: Members,
    winner: Option<RuleId>,
) -> State {
    let rule = winner.filter(|_| !explanation.request.is_bare);
    State { name, members, is_accepting: winner.is_some(), rule }
}

/// `states` has two entries for each scanner state, which differ only if it has a `^` rule.
fn starts(explanation: &Explanation, states: Vec<usize>) -> Vec<Start> {
    let mut starts = Vec::new();
    for (index, pair) in states.chunks(2).enumerate() {
        let scanner_state = ScannerStateId::new(index);
        let name = if states.len() > 2 { &explanation.spec.states[index].name } else { "" };
        starts.push(Start {
            state: pair[0],
            scanner_state,
            at_line_start: false,
            label: name.to_owned(),
        });
        if let Some(&state) = pair.get(1).filter(|&&state| state != pair[0]) {
            let label = format!("{name} ^").trim_start().to_owned();
            starts.push(Start { state, scanner_state, at_line_start: true, label });
        }
    }
    starts
}

/// Many edges read the same classes, and a label can have hundreds of ranges, so they share it.
pub(super) struct Labels<'a> {
    classes: &'a CharClasses,
    known: HashMap<Vec<CharClassId>, Rc<EdgeLabel>>,
}

impl<'a> Labels<'a> {
    pub(super) fn new(classes: &'a CharClasses) -> Self {
        Self { classes, known: HashMap::default() }
    }

    pub(super) fn of(&mut self, classes: &[CharClassId]) -> Rc<EdgeLabel> {
        let label = self.known.entry(classes.to_vec()).or_insert_with(|| {
            let characters = self.classes.union(classes);
            let text = set_label(&characters, self.classes.alphabet());
            Rc::new(EdgeLabel { text, characters: Some(characters) })
        });
        Rc::clone(label)
    }
}
