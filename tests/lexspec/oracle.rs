//! What patterns and specs mean, written from the definitions and sharing no code with lexspec.
//!
//! Languages are taken apart by Brzozowski's derivatives: the derivative of L by c is the set of
//! words w with cw in L. Terms are kept in a normal form, so each has finitely many derivatives,
//! and remembering them makes long inputs affordable.

use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Debug)]
pub(crate) enum Regex {
    Word(String),
    OneOf(Vec<char>),
    NoneOf(Vec<char>),
    Concatenation(Box<Regex>, Box<Regex>),
    Or(Box<Regex>, Box<Regex>),
    And(Box<Regex>, Box<Regex>),
    Not(Box<Regex>),
    Repeat(Box<Regex>, u32, Option<u32>),
    Until(Box<Regex>, Box<Regex>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    Skip,
    Begin(usize),
    Push(usize),
    Pop,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) class: String,
    pub(crate) state: usize,
    pub(crate) at_line_start: bool,
    pub(crate) head: Regex,
    pub(crate) context: Option<Regex>,
    pub(crate) actions: Vec<Action>,
}

/// The outcome of scanning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scan {
    /// The class and the byte span of each symbol that is not skipped.
    pub(crate) symbols: Vec<(String, usize, usize)>,
    /// The scanner state at the end, and the offset of the symbol that entered it.
    pub(crate) last_state: (usize, usize),
}

/// Takes the longest match, of equal ones that of the earliest rule, again and again.
pub(crate) fn scan(rules: &[Rule], input: &str) -> Scan {
    let mut terms = Terms::default();
    let languages: Vec<_> = rules.iter().map(|rule| terms.of_rule(rule)).collect();
    let mut symbols = Vec::new();
    let (mut state, mut stack) = ((0, 0), Vec::new());
    let mut start = 0;
    while let Some(first) = input[start..].chars().next() {
        let rest = &input[start..];
        let at_line_start = start == 0 || input[..start].ends_with('\n');
        let mut best: Option<(usize, usize)> = None;
        for (index, rule) in rules.iter().enumerate() {
            if rule.state == state.0 && (at_line_start || !rule.at_line_start) {
                let length = terms.prefixes(languages[index].whole, rest).pop().unwrap_or(0);
                if length > best.map_or(0, |(longest, _)| longest) {
                    best = Some((length, index));
                }
            }
        }
        let (class, length, actions) = match best {
            None => ("Error", first.len_utf8(), &[][..]),
            Some((length, index)) => {
                let length = terms.head_length(&languages[index], &rest[..length]);
                (rules[index].class.as_str(), length, rules[index].actions.as_slice())
            }
        };
        if !actions.iter().any(|action| matches!(action, Action::Skip)) {
            symbols.push((class.to_owned(), start, start + length));
        }
        for &action in actions {
            match action {
                Action::Begin(next) if next != state.0 => state = (next, start),
                Action::Push(next) => stack.push(std::mem::replace(&mut state, (next, start))),
                Action::Pop => state = stack.pop().unwrap_or((0, 0)),
                Action::Begin(_) | Action::Skip => {}
            }
        }
        start += length;
    }
    Scan { symbols, last_state: state }
}

/// Tells which rules match a whole word, their context included.
pub(crate) struct Matcher {
    terms: Terms,
    languages: Vec<TermId>,
}

impl Matcher {
    pub(crate) fn new(rules: &[Rule]) -> Self {
        let mut terms = Terms::default();
        let languages = rules.iter().map(|rule| terms.of_rule(rule).whole).collect();
        Self { terms, languages }
    }

    pub(crate) fn matches(&mut self, rule: usize, word: &str) -> bool {
        self.terms.matches(self.languages[rule], word)
    }
}

pub(crate) fn matches_empty(regex: &Regex) -> bool {
    let mut terms = Terms::default();
    let term = terms.of(regex);
    terms.has_empty_word[term]
}

type TermId = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    EmptyWord,
    /// One character that is among these, or if the flag is false, is not.
    Character(Vec<char>, bool),
    Concatenation(TermId, TermId),
    /// With no members, the empty language.
    Or(BTreeSet<TermId>),
    And(TermId, TermId),
    Not(TermId),
    Star(TermId),
    /// The words of a language that have no shorter prefix in it.
    Shortest(TermId),
}

struct RuleLanguages {
    whole: TermId,
    head_and_context: Option<(TermId, TermId)>,
}

#[derive(Default)]
struct Terms {
    terms: Vec<Term>,
    has_empty_word: Vec<bool>,
    ids: HashMap<Term, TermId>,
    derivatives: Vec<Vec<(char, TermId)>>,
}

impl Terms {
    fn of_rule(&mut self, rule: &Rule) -> RuleLanguages {
        let head = self.of(&rule.head);
        let Some(context) = &rule.context else {
            return RuleLanguages { whole: head, head_and_context: None };
        };
        let empty_word = self.add(Term::EmptyWord);
        let not_empty = self.add(Term::Not(empty_word));
        let (head, context) = (self.add(Term::And(head, not_empty)), self.of(context));
        let whole = self.add(Term::Concatenation(head, context));
        RuleLanguages { whole, head_and_context: Some((head, context)) }
    }

    fn of(&mut self, regex: &Regex) -> TermId {
        let term = match regex {
            Regex::Word(word) => {
                let letters = word.chars().map(|letter| self.of(&Regex::OneOf(vec![letter])));
                let letters = letters.collect();
                return self.sequence(letters);
            }
            Regex::OneOf(members) => Term::Character(members.clone(), true),
            Regex::NoneOf(others) => Term::Character(others.clone(), false),
            Regex::Concatenation(left, right) => Term::Concatenation(self.of(left), self.of(right)),
            Regex::Or(left, right) => Term::Or([self.of(left), self.of(right)].into()),
            Regex::And(left, right) => Term::And(self.of(left), self.of(right)),
            Regex::Not(body) => Term::Not(self.of(body)),
            Regex::Repeat(body, min, max) => {
                let body = self.of(body);
                let mut powers = |count| self.sequence(vec![body; count as usize]);
                match max {
                    Some(max) => Term::Or((*min..=*max).map(powers).collect()),
                    None => Term::Concatenation(powers(*min), self.add(Term::Star(body))),
                }
            }
            Regex::Until(opening, closer) => {
                let any = Regex::Repeat(Box::new(Regex::NoneOf(Vec::new())), 0, None);
                let ends_in_closer = self.of(&Regex::Concatenation(Box::new(any), closer.clone()));
                Term::Concatenation(self.of(opening), self.add(Term::Shortest(ends_in_closer)))
            }
        };
        self.add(term)
    }

    fn sequence(&mut self, factors: Vec<TermId>) -> TermId {
        let end = self.add(Term::EmptyWord);
        factors.into_iter().rfold(end, |rest, factor| self.add(Term::Concatenation(factor, rest)))
    }

    fn nothing(&mut self) -> TermId {
        self.add(Term::Or(BTreeSet::new()))
    }

    fn is_nothing(&self, term: TermId) -> bool {
        matches!(&self.terms[term], Term::Or(members) if members.is_empty())
    }

    fn add(&mut self, term: Term) -> TermId {
        let term = match term {
            Term::Concatenation(left, right) | Term::And(left, right)
                if self.is_nothing(left) || self.is_nothing(right) =>
            {
                return self.nothing();
            }
            Term::Concatenation(left, right) if self.terms[left] == Term::EmptyWord => {
                return right;
            }
            Term::Or(members) => {
                let flattened = members.into_iter().flat_map(|member| match &self.terms[member] {
                    Term::Or(inner) => inner.clone(),
                    _ => BTreeSet::from([member]),
                });
                let members: BTreeSet<TermId> = flattened.collect();
                match members.first() {
                    Some(&only) if members.len() == 1 => return only,
                    _ => Term::Or(members),
                }
            }
            other => other,
        };
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let has = |term: &TermId| self.has_empty_word[*term];
        let has_empty_word = match &term {
            Term::EmptyWord | Term::Star(_) => true,
            Term::Character(..) => false,
            Term::Concatenation(left, right) | Term::And(left, right) => has(left) && has(right),
            Term::Or(members) => members.iter().any(has),
            Term::Not(body) => !has(body),
            Term::Shortest(body) => has(body),
        };
        self.has_empty_word.push(has_empty_word);
        self.derivatives.push(Vec::new());
        self.ids.insert(term.clone(), self.terms.len());
        self.terms.push(term);
        self.terms.len() - 1
    }

    fn derivative(&mut self, id: TermId, by: char) -> TermId {
        if let Some(&(_, known)) = self.derivatives[id].iter().find(|known| known.0 == by) {
            return known;
        }
        let nothing = Term::Or(BTreeSet::new());
        let term = match self.terms[id].clone() {
            Term::Character(set, is_among) if set.contains(&by) == is_among => Term::EmptyWord,
            Term::Character(..) | Term::EmptyWord => nothing,
            Term::Concatenation(left, right) => {
                let within_left = Term::Concatenation(self.derivative(left, by), right);
                let mut ways = BTreeSet::from([self.add(within_left)]);
                if self.has_empty_word[left] {
                    ways.insert(self.derivative(right, by));
                }
                Term::Or(ways)
            }
            Term::Or(members) => {
                Term::Or(members.into_iter().map(|member| self.derivative(member, by)).collect())
            }
            Term::And(left, right) => {
                Term::And(self.derivative(left, by), self.derivative(right, by))
            }
            Term::Not(body) => Term::Not(self.derivative(body, by)),
            Term::Star(body) => Term::Concatenation(self.derivative(body, by), id),
            Term::Shortest(body) if self.has_empty_word[body] => nothing,
            Term::Shortest(body) => Term::Shortest(self.derivative(body, by)),
        };
        let derivative = self.add(term);
        self.derivatives[id].push((by, derivative));
        derivative
    }

    fn matches(&mut self, term: TermId, word: &str) -> bool {
        match word {
            "" => self.has_empty_word[term],
            _ => self.prefixes(term, word).last() == Some(&word.len()),
        }
    }

    /// The lengths in bytes of the prefixes of `text`, other than the empty one, in the language.
    fn prefixes(&mut self, mut term: TermId, text: &str) -> Vec<usize> {
        let mut lengths = Vec::new();
        for (offset, character) in text.char_indices() {
            term = self.derivative(term, character);
            if self.is_nothing(term) {
                break;
            }
            if self.has_empty_word[term] {
                lengths.push(offset + character.len_utf8());
            }
        }
        lengths
    }

    /// The symbol of `r/s` is the longest r that leaves an s.
    fn head_length(&mut self, languages: &RuleLanguages, matched: &str) -> usize {
        let Some((head, context)) = languages.head_and_context else { return matched.len() };
        let heads = self.prefixes(head, matched);
        heads.into_iter().rfind(|&length| self.matches(context, &matched[length..])).unwrap()
    }
}
