//! Every stage from NFA to compressed table, held against the oracle on random specs.

use std::collections::BTreeSet;

use lexspec::internal::automata::{
    self, Automaton, Builder, CharClasses, Construction, Dfa, Label, Log, Minimizer, Nfa,
    NfaStateId, Options, Split, StateId, compress,
};
use lexspec::internal::spec::{self, RuleId, Spec};

use crate::oracle::Matcher;
use crate::random::{RandomSpec, seeds};

fn read(random: &RandomSpec) -> Spec {
    spec::read(random.text()).unwrap_or_else(|errors| panic!("{errors:?}\n{}", random.text()))
}

#[test]
fn all_automata_accept_what_the_oracle_does() {
    let options = Options { all_rules: true, ..Options::default() };
    for seed in seeds(150) {
        let mut random =
            if seed % 2 == 0 { RandomSpec::new(seed) } else { RandomSpec::plain(seed) };
        let spec = read(&random);
        let words: Vec<String> = (0..40).map(|index| random.input(index % 7)).collect();
        let mut matcher = Matcher::new(&random.rules);
        let mut minimal_dfas = Vec::new();
        for construction in [Construction::Thompson, Construction::EdgeSplitting] {
            let mut builder = Builder::new(&spec, &options, &mut Log::off()).unwrap();
            let nfa = builder.nfa(construction, &mut Log::off()).unwrap();
            let dfa = builder.subsets(&nfa, &mut Log::off()).unwrap().dfa;
            let [hopcroft, moore] = [Minimizer::Hopcroft, Minimizer::Moore].map(|minimizer| {
                builder.minimize(dfa.clone(), minimizer, &mut Log::off()).unwrap().dfa
            });
            assert_eq!(hopcroft, moore, "{}", random.text());
            for (index, word) in words.iter().enumerate() {
                let start = index % nfa.starts.len();
                let expected: Vec<RuleId> = (random.rules.iter().enumerate())
                    .filter(|(_, rule)| {
                        rule.state == start / 2 && (start % 2 == 1 || !rule.at_line_start)
                    })
                    .filter(|&(rule, _)| matcher.matches(rule, word))
                    .map(|(rule, _)| RuleId::new(rule))
                    .collect();
                let classes = builder.classes();
                let found = [
                    run_nfa(&nfa, classes, start, word),
                    run_dfa(&dfa, classes, start, word.chars()),
                    run_dfa(&hopcroft, classes, start, word.chars()),
                ];
                assert_eq!(
                    found,
                    [(); 3].map(|()| expected.clone()),
                    "{word:?}\n{}",
                    random.text()
                );
            }
            minimal_dfas.push(hopcroft);
        }
        assert_eq!(
            minimal_dfas[0].state_count(),
            minimal_dfas[1].state_count(),
            "{}",
            random.text()
        );
    }
}

#[test]
fn no_two_states_of_a_minimal_automaton_are_alike() {
    for seed in seeds(60) {
        let random = RandomSpec::new(seed);
        let Automaton { dfa, classes, .. } =
            automata::build(&read(&random), &Options::default()).unwrap();
        // The table-filling algorithm; the last row and column are the error state.
        let states: Vec<Option<StateId>> = dfa.states().map(Some).chain([None]).take(80).collect();
        if states.last() != Some(&None) {
            continue;
        }
        let next = |state: usize, class| {
            states[state]
                .and_then(|state| dfa.next(state, class))
                .map_or(states.len() - 1, StateId::index)
        };
        let winner = |state: usize| states[state].and_then(|state| dfa.winner(state));
        let pairs =
            (0..states.len()).flat_map(|first| (0..first).map(move |second| (first, second)));
        let mut alike: BTreeSet<_> = pairs.filter(|&(p, q)| winner(p) == winner(q)).collect();
        while let Some(&pair) = alike.iter().find(|&&(p, q)| {
            let mut targets = classes.ids().map(|class| (next(p, class), next(q, class)));
            targets.any(|(p, q)| p != q && !alike.contains(&(p.max(q), p.min(q))))
        }) {
            alike.remove(&pair);
        }
        // A start state is kept even if it is as hopeless as the error state.
        alike.retain(|&(p, q)| states[p].is_some() || !dfa.starts().contains(&StateId::new(q)));
        assert_eq!(alike, BTreeSet::new(), "{}", random.text());
    }
}

#[test]
fn compression_keeps_every_step_and_takes_the_first_fit() {
    for seed in seeds(60) {
        let random = RandomSpec::new(seed);
        let Automaton { dfa, classes, .. } =
            automata::build(&read(&random), &Options::default()).unwrap();
        let table = compress(&dfa);
        let mut taken = BTreeSet::new();
        for state in dfa.states() {
            assert!(classes.ids().all(|class| table.next(state, class) == dfa.next(state, class)));
            let cells = |place| dfa.transitions(state).map(move |(class, _)| place + class.index());
            let first_fit =
                (0..).find(|&place| cells(place).all(|cell| !taken.contains(&cell))).unwrap();
            assert_eq!(table.row_ptr[state.index()], first_fit, "{}", random.text());
            taken.extend(cells(first_fit));
        }
    }
}

#[test]
fn trailing_context_is_split_where_the_oracle_splits_it() {
    let mut splits_seen = [0; 3];
    for seed in seeds(200) {
        let mut random = RandomSpec::new(seed);
        let automaton = automata::build(&read(&random), &Options::default()).unwrap();
        let Automaton { dfa, classes, splits } = &automaton;
        for _ in 0..10 {
            let input = random.input(8);
            let characters: Vec<char> = input.chars().collect();
            let accepts =
                |dfa, start, word: &[char]| run_dfa(dfa, classes, start, word.iter().copied());
            let mut matches =
                (1..=8).rev().map(|length| (length, accepts(dfa, 1, &characters[..length])));
            let Some((length, rules)) = matches.find(|(_, rules)| !rules.is_empty()) else {
                continue;
            };
            let (kind, head_length) = match &splits[rules[0].index()] {
                None => continue,
                Some(Split::HeadLength(head)) => (0, *head),
                Some(Split::TailLength(tail)) => (1, length - tail),
                Some(Split::Search { head, reversed_tail }) => {
                    let fits = |&at: &usize| {
                        let tail = characters[at..length].iter().rev().copied();
                        !accepts(head, 0, &characters[..at]).is_empty()
                            && !run_dfa(reversed_tail, classes, 0, tail).is_empty()
                    };
                    (2, (1..=length).rfind(fits).unwrap())
                }
            };
            let end: usize =
                characters[..head_length].iter().map(|character| character.len_utf8()).sum();
            // A skipped symbol leaves no trace at offset 0.
            if let Some((_, 0, expected)) = random.scan(&input).first() {
                assert_eq!(*expected, end, "{input:?}\n{}", random.text());
                splits_seen[kind] += 1;
            }
        }
    }
    assert!(splits_seen.iter().all(|&count| count >= 10), "{splits_seen:?}");
}

fn run_dfa(
    dfa: &Dfa,
    classes: &CharClasses,
    start: usize,
    mut word: impl Iterator<Item = char>,
) -> Vec<RuleId> {
    let step = |state, character: char| dfa.next(state, classes.class_of(character.into()));
    word.try_fold(dfa.starts()[start], step)
        .map_or(Vec::new(), |state| dfa.accepted(state).to_vec())
}

/// Searches the pairs of a state and a position that the start leads to.
fn run_nfa(nfa: &Nfa, classes: &CharClasses, start: usize, word: &str) -> Vec<RuleId> {
    let word: Vec<_> = word.chars().map(|character| classes.class_of(character.into())).collect();
    let mut edges = vec![Vec::new(); nfa.state_count()];
    nfa.edges.iter().for_each(|edge| edges[edge.from.index()].push(edge));
    let mut reached: BTreeSet<(NfaStateId, usize)> = BTreeSet::new();
    let mut pending = vec![(nfa.starts[start], 0)];
    while let Some((state, position)) = pending.pop() {
        if reached.insert((state, position)) {
            pending.extend(edges[state.index()].iter().filter_map(|edge| match &edge.label {
                Label::Epsilon => Some((edge.to, position)),
                Label::Classes(read) => {
                    read.contains(word.get(position)?).then_some((edge.to, position + 1))
                }
            }));
        }
    }
    let at_end = reached.into_iter().filter(|&(_, position)| position == word.len());
    at_end.filter_map(|(state, _)| nfa.accepted[state.index()]).collect()
}
