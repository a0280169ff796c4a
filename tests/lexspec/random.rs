//! Seeded random specs that use every operator in every spelling, and inputs for them.
//!
//! Each pattern is made twice over: as text for lexspec, and as a tree for the oracle.

use std::ops::Range;

use crate::oracle::{self, Action, Regex, Rule, Scan};

/// Few letters, so that patterns often match; UTF-8 of every length; and two that fold.
const LETTERS: [char; 14] =
    ['a', 'a', 'a', 'a', 'b', 'b', 'b', 'c', 'A', '\n', 'é', 'É', '€', '😀'];

/// The seeds of a property test. `LEXSPEC_SEEDS=N` runs N times as many.
pub(crate) fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("LEXSPEC_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

/// The generator SplitMix64.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub(crate) fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

/// Its scanner states are named `s0`, `s1`, …, and its classes `C0`, `C1`, …
pub(crate) struct RandomSpec {
    random: Random,
    text: String,
    definitions: Vec<Regex>,
    pub(crate) rules: Vec<Rule>,
    /// For each scanner state, whether the input may end in it.
    pub(crate) is_final: Vec<bool>,
}

/// A pattern's text, and how tightly its outermost operator binds.
struct Written {
    regex: Regex,
    text: String,
    binding: Binding,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Or,
    And,
    Until,
    Concatenation,
    Not,
    Postfix,
}

impl Written {
    /// The text as an operand, with parentheses only where precedence needs them.
    fn at(&self, place: Binding) -> String {
        if self.binding < place { format!("({})", self.text) } else { self.text.clone() }
    }
}

impl RandomSpec {
    /// A spec with states, actions, anchors and trailing context.
    pub(crate) fn new(seed: u64) -> Self {
        Self::generate(seed, true)
    }

    /// A spec without anchors, trailing context, `push` and `pop`.
    pub(crate) fn plain(seed: u64) -> Self {
        Self::generate(seed, false)
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// A new input of `length` characters, some of them in runs.
    pub(crate) fn input(&mut self, length: usize) -> String {
        let mut input = Vec::new();
        while input.len() < length {
            let run = if self.random.one_in(12) {
                1 + self.random.below(1 + length / 8).min(150)
            } else {
                1
            };
            input.extend(std::iter::repeat_n(self.random.pick(&LETTERS), run));
        }
        input[..length].iter().collect()
    }

    /// The symbols of `input` by the oracle: class, start and end.
    pub(crate) fn scan(&self, input: &str) -> Vec<(String, usize, usize)> {
        self.scan_to_end(input).0
    }

    /// The symbols; and if the input ends in a state that is not final, its number and the offset
    /// where it was entered.
    pub(crate) fn scan_to_end(&self, input: &str) -> (Symbols, Option<(usize, usize)>) {
        let Scan { symbols, last_state } = oracle::scan(&self.rules, input);
        (symbols, (!self.is_final[last_state.0]).then_some(last_state))
    }

    fn generate(seed: u64, with_context: bool) -> Self {
        let mut spec = Self {
            random: Random(seed),
            text: format!("# seed {seed}\n"),
            definitions: Vec::new(),
            rules: Vec::new(),
            is_final: Vec::new(),
        };
        for index in 0..spec.random.below(3) {
            let Written { regex, text, .. } = spec.pattern(2);
            spec.text += &format!("d{index} = {text}\n");
            spec.definitions.push(regex);
        }
        let state_count = spec.random.pick(&[1, 1, 2, 3]);
        for state in 0..state_count {
            let marked = spec.random.one_in(3);
            spec.is_final.push(marked || state == 0);
            spec.text += &format!("s{state}{}:\n", if marked { " (final)" } else { "" });
            for _ in 0..1 + spec.random.below(5) {
                spec.add_rule(state, state_count, with_context);
            }
        }
        spec
    }

    fn add_rule(&mut self, state: usize, state_count: usize, with_context: bool) {
        let class = format!("C{}", self.random.below(6));
        let at_line_start = with_context && self.random.one_in(8);
        let depth = self.random.below(4);
        let head = self.pattern(depth);
        let (context, context_text) = match self.random.below(10) {
            0 if with_context => (Some(Regex::OneOf(vec!['\n'])), "$".to_owned()),
            1 | 2 if with_context => {
                let context = self.pattern(2);
                (Some(context.regex), format!(" / {}", context.text))
            }
            _ => (None, String::new()),
        };
        let mut actions = Vec::from_iter(self.random.one_in(6).then_some(Action::Skip));
        let target = self.random.below(state_count);
        match self.random.below(6) {
            _ if state_count == 1 => {}
            0 | 1 => actions.push(Action::Begin(target)),
            2 if with_context => actions.push(Action::Push(target)),
            3 if with_context => actions.push(Action::Pop),
            _ => {}
        }
        let anchor = if at_line_start { "^" } else { "" };
        let comment = self.random.pick(&["", "", " # a comment"]);
        let (pattern, arrow) = (head.text, actions_text(&actions));
        self.text += &format!("    {class} = {anchor}{pattern}{context_text}{arrow}{comment}\n");
        self.rules.push(Rule { class, state, at_line_start, head: head.regex, context, actions });
    }

    fn pattern(&mut self, depth: usize) -> Written {
        if depth == 0 || self.random.one_in(8) {
            let (regex, text) = self.leaf();
            return Written { regex, text, binding: Binding::Postfix };
        }
        let left = self.pattern(depth - 1);
        match self.random.below(14) {
            0..4 => self.repetition(left),
            4 => Written {
                text: format!("~{}", left.at(Binding::Not)),
                regex: Regex::Not(Box::new(left.regex)),
                binding: Binding::Not,
            },
            choice => {
                let right = self.pattern(depth - 1);
                let (operator, binding, right_place, join): (_, _, _, fn(_, _) -> _) = match choice
                {
                    5 => (" & ", Binding::And, Binding::And, Regex::And),
                    6 if !oracle::matches_empty(&right.regex) => {
                        (" until ", Binding::Until, Binding::Concatenation, Regex::Until)
                    }
                    6..10 => (self.random.pick(&["|", " | "]), Binding::Or, Binding::Or, Regex::Or),
                    _ => {
                        let blank = self.random.pick(&["", " "]);
                        (
                            blank,
                            Binding::Concatenation,
                            Binding::Concatenation,
                            Regex::Concatenation,
                        )
                    }
                };
                let text = format!("{}{operator}{}", left.at(binding), right.at(right_place));
                Written { regex: join(Box::new(left.regex), Box::new(right.regex)), text, binding }
            }
        }
    }

    fn repetition(&mut self, body: Written) -> Written {
        let (low, high) = (self.random.below(3) as u32, 2 + self.random.below(2) as u32);
        let mark = self.random.pick(&[',', '-']);
        let (min, max, suffix) = match self.random.below(10) {
            0 | 1 => (0, None, "*".to_owned()),
            2..5 => (1, None, "+".to_owned()),
            5 => (0, Some(1), "?".to_owned()),
            6 => (low, Some(low), format!("{{{low}}}")),
            7 => (low, None, format!("{{{low}{mark}}}")),
            8 => (0, Some(high), format!("{{{mark}{high}}}")),
            _ => (low, Some(high), format!("{{{low}{mark}{high}}}")),
        };
        let text = body.at(Binding::Postfix) + &suffix;
        Written {
            regex: Regex::Repeat(Box::new(body.regex), min, max),
            text,
            binding: Binding::Postfix,
        }
    }

    /// A named class stands for just those of its members that can occur in an input.
    fn leaf(&mut self) -> (Regex, String) {
        let one_of = |members: &str| Regex::OneOf(members.chars().collect());
        let none_of = |others: &str| Regex::NoneOf(others.chars().collect());
        let (first, second) = (self.random.pick(&LETTERS), self.random.pick(&LETTERS));
        let spelled = self.spell(first);
        match self.random.below(10) {
            0..3 => (Regex::OneOf(vec![first]), spelled),
            3 => (
                Regex::Word(format!("{first}{second}")),
                format!("\"{spelled}{}\"", self.spell(second)),
            ),
            4 => (Regex::OneOf(vec![first, second]), format!("[{spelled}{}]", self.spell(second))),
            5 => (Regex::NoneOf(vec![first]), format!("[^{spelled}]")),
            6 if !self.definitions.is_empty() => {
                let index = self.random.below(self.definitions.len());
                (self.definitions[index].clone(), format!("{{d{index}}}"))
            }
            _ => {
                let (regex, text) = self.random.pick(&[
                    (none_of("\n"), "."),
                    (none_of(""), "(?s:.)"),
                    (one_of("abc"), "[a-c]"),
                    (one_of("abc"), "[[:lower:]]"),
                    (one_of("ac"), "[a-z]{-}[b]"),
                    (one_of("b€"), "[b]{+}[€]"),
                    (one_of("aA"), "(?i:a)"),
                    (none_of("éÉ"), "(?i:[^é])"),
                    (one_of("AÉ"), r"\p{Lu}"),
                    (one_of("\n€😀"), r"\P{L}"),
                    (Regex::Word("ab".to_owned()), "(?x: a /* and */ b )"),
                    (Regex::Word(String::new()), "ε"),
                    (Regex::Word(String::new()), "()"),
                    (one_of(""), "∅"),
                ]);
                (regex, text.to_owned())
            }
        }
    }

    fn spell(&mut self, letter: char) -> String {
        match (self.random.below(8), u32::from(letter)) {
            (0, code) => format!("\\u{{{code:X}}}"),
            (1, code @ ..0x100) => format!("\\x{code:02x}"),
            (2, code @ ..0x100) => format!("\\{code:03o}"),
            _ if letter == '\n' => "\\n".to_owned(),
            _ => letter.to_string(),
        }
    }
}

type Symbols = Vec<(String, usize, usize)>;

fn actions_text(actions: &[Action]) -> String {
    let words = actions.iter().map(|action| match action {
        Action::Skip => "skip".to_owned(),
        Action::Begin(state) => format!("begin s{state}"),
        Action::Push(state) => format!("push s{state}"),
        Action::Pop => "pop".to_owned(),
    });
    let words: Vec<String> = words.collect();
    if words.is_empty() { String::new() } else { format!(" -> {}", words.join(", ")) }
}
