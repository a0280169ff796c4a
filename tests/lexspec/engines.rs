//! Both engines and the stream, held against the oracle on random specs and against a clock that
//! counts steps.

use std::cell::Cell;
use std::io::{self, ErrorKind, Read};

use lexspec::internal::automata::{self, Options};
use lexspec::internal::runtime::alphabet::Alphabet;
use lexspec::internal::runtime::block::{LONG_BLOCK, SHORT_BLOCK};
use lexspec::internal::runtime::compressed::CompressedTable;
use lexspec::internal::runtime::fast::Fast;
use lexspec::internal::runtime::folded::FoldedTable;
use lexspec::internal::runtime::full::FullTable;
use lexspec::internal::runtime::plain::{Engine, Found, Plain, Window};
use lexspec::internal::runtime::stream::Stream;
use lexspec::internal::runtime::tables::{Run, Steps, Switch, Tables};
use lexspec::internal::{engine, spec};

use crate::random::{Random, RandomSpec, seeds};

/// The symbols, and the state that the input should not have ended in.
type Scan = (Vec<(String, usize, usize)>, Option<(usize, usize)>);

/// All that the engines need of a spec.
struct Built {
    names: Vec<String>,
    tables: Tables,
    steps: CompressedTable,
    full: FullTable,
    folded: FoldedTable,
}

impl Built {
    fn new(text: &str) -> Self {
        let spec = spec::read(text).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"));
        let automaton = automata::build(&spec, &Options::default()).unwrap();
        let tables = engine::tables(&spec, &automaton);
        Self {
            names: engine::class_names(&spec).into_iter().map(String::from).collect(),
            steps: engine::compressed_table(&automaton.dfa),
            full: engine::full_table(&automaton.dfa),
            folded: engine::fold(&automaton, &tables),
            tables,
        }
    }

    fn plain(&self) -> Plain<'_, &CompressedTable> {
        Plain::new(&self.tables, &self.steps)
    }

    fn fast(&self) -> Fast<'_, &FullTable> {
        Fast::new(&self.tables, &self.full, &self.folded)
    }

    fn named(&self, found: Found, offset: usize) -> (String, usize, usize) {
        (self.names[found.class as usize].clone(), offset + found.start, offset + found.end)
    }

    fn by_next(&self, mut engine: impl Engine, text: &str) -> Scan {
        let window = Window::whole(text);
        let symbols = std::iter::from_fn(|| engine.next(&window)).map(|found| self.named(found, 0));
        (symbols.collect(), unfinished(&engine, &window))
    }

    fn by_fold(&self, mut engine: impl Engine, text: &str) -> Scan {
        let (window, mut symbols) = (Window::whole(text), Vec::new());
        engine.fold(&window, (), |(), found| symbols.push(self.named(found, 0)));
        (symbols, unfinished(&engine, &window))
    }

    fn by_stream(&self, mut engine: impl Engine, reader: impl Read, capacity: usize) -> Scan {
        let (mut stream, mut symbols) = (Stream::new(reader, capacity), Vec::new());
        loop {
            match stream.next(&mut engine) {
                Ok(Some(found)) => symbols.push(self.named(found, stream.window().offset)),
                Ok(None) => return (symbols, unfinished(&engine, &stream.window())),
                Err(error) => assert_eq!(error.kind(), ErrorKind::WouldBlock),
            }
        }
    }
}

fn unfinished(engine: &impl Engine, window: &Window<'_>) -> Option<(usize, usize)> {
    engine.unfinished(window).map(|visit| (visit.state as usize, visit.entered))
}

/// A reader that gives at most `most` bytes at a time, and now and then fails in a passing way.
struct Trickle<'a> {
    rest: &'a [u8],
    most: usize,
    random: Random,
}

fn trickle(bytes: &[u8], most: usize) -> Trickle<'_> {
    Trickle { rest: bytes, most, random: Random(most as u64) }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.random.one_in(10) {
            return Err(self.random.pick(&[ErrorKind::Interrupted, ErrorKind::WouldBlock]).into());
        }
        let length = buffer.len().min(1 + self.random.below(self.most));
        self.rest.read(&mut buffer[..length])
    }
}

/// As `assert_eq!`, but shows only where two long scans part.
#[track_caller]
fn assert_same(found: &Scan, expected: &Scan, spec: &str) {
    let same = found.0.iter().zip(&expected.0).take_while(|(left, right)| left == right).count();
    assert_eq!((found.0.get(same), found.1), (expected.0.get(same), expected.1), "\n{spec}");
}

#[test]
fn the_engines_agree_with_the_oracle() {
    for seed in seeds(120) {
        let mut random = RandomSpec::new(seed);
        let built = Built::new(random.text());
        for length in [0, 1, 3, 10, 50, SHORT_BLOCK] {
            let input = random.input(length);
            let (expected, spec) = (random.scan_to_end(&input), random.text());
            assert_same(&built.by_next(built.plain(), &input), &expected, spec);
            assert_same(&built.by_next(built.fast(), &input), &expected, spec);
            assert_same(&built.by_fold(built.fast(), &input), &expected, spec);
            for capacity in [1, 2, 3, 4, 7, 64, 4096] {
                let reader = || trickle(input.as_bytes(), capacity);
                assert_same(&built.by_stream(built.plain(), reader(), capacity), &expected, spec);
                assert_same(&built.by_stream(built.fast(), reader(), capacity), &expected, spec);
            }
        }
    }
}

/// The oracle is quadratic where a spec reads far ahead, so it gets the specs that do not.
#[test]
fn the_engines_agree_on_long_inputs() {
    let mut shown_to_oracle = 0;
    for seed in seeds(40) {
        let mut random =
            if seed % 2 == 0 { RandomSpec::new(seed) } else { RandomSpec::plain(seed) };
        let built = Built::new(random.text());
        let input = random.input(LONG_BLOCK * 3 / 2);
        let (expected, spec) = (built.by_next(built.plain(), &input), random.text());
        assert_same(&built.by_next(built.fast(), &input), &expected, spec);
        assert_same(&built.by_fold(built.fast(), &input), &expected, spec);
        for (capacity, most) in [(1, usize::MAX), (2 * LONG_BLOCK, 3 * SHORT_BLOCK)] {
            let reader = trickle(input.as_bytes(), most);
            assert_same(&built.by_stream(built.fast(), reader, capacity), &expected, spec);
        }
        if !spec.contains(['~', '^', '.']) && !spec.contains("until") {
            assert_same(&expected, &random.scan_to_end(&input), spec);
            shown_to_oracle += 1;
        }
    }
    assert!(shown_to_oracle > 0);
}

/// Random specs back up so often that the fast engine mostly rests. On this one it does not.
const LANGUAGE: &str = r#"
normal:
    Blank   = [ \n]+                -> skip
    Title   = ^ "=" [^\n]*
    Word    = \p{L}+
    Call    = \p{L}+ / "("
    Number  = [0-9]+ ("." [0-9]+)?
    String  = \" ([^"\\] | \\ .)* \"
    Block   = "/*" until "*/"
    Sign    = [=().*/] | ".."
    Open    = "{"                   -> push nested
    Raw     = "`"                   -> begin raw
nested:
    Open    = "{"                   -> skip, push nested
    Close   = "}"                   -> pop
    Text    = [^{}]+
raw:
    Raw     = "`"                   -> begin normal
    Text    = [^`]+                 -> skip
"#;

fn text_of_language(random: &mut Random, length: usize) -> Vec<u8> {
    let pieces = "x|name|Zürich|ж| |  |\n|12|3.5|=|)|*|.|\"a b\"|\"\\\"€\"|/* a*b */|{a{b}c}|`{`";
    let (pieces, rare): (Vec<_>, Vec<_>) =
        (pieces.split('|').collect(), "1..2|f(|\"|/*|*/|{|}|`|€".split('|').collect());
    let mut text = String::new();
    while text.len() < length {
        let choices = if random.one_in(150) { &rare } else { &pieces };
        let count = if random.one_in(500) { random.below(2000) } else { 1 };
        text += &random.pick(choices).repeat(count);
    }
    text.into_bytes()
}

#[test]
fn the_trace_is_right_through_strings_comments_and_states() {
    let built = Built::new(LANGUAGE);
    for seed in seeds(8) {
        let mut random = Random(seed);
        let mut bytes = text_of_language(&mut random, 3 * LONG_BLOCK);
        let text = str::from_utf8(&bytes).unwrap();
        let expected = built.by_next(built.plain(), text);
        assert_same(&built.by_next(built.fast(), text), &expected, LANGUAGE);
        assert_same(&built.by_fold(built.fast(), text), &expected, LANGUAGE);
        for _ in 0..seed * seed {
            let place = random.below(bytes.len());
            bytes[place] = random.pick(&[0x80, 0xC3, 0xE2, 0xF0, 0xFF, 0]);
        }
        let expected = built.by_stream(built.plain(), trickle(&bytes, 9), 1);
        assert_same(&built.by_stream(built.fast(), &bytes[..], LONG_BLOCK), &expected, LANGUAGE);
    }
}

#[test]
fn a_caller_may_switch_states_anywhere() {
    let built = Built::new(LANGUAGE);
    for (seed, one_in) in seeds(6).zip([2, 50, 3000].into_iter().cycle()) {
        let mut random = Random(seed);
        let text = String::from_utf8(text_of_language(&mut random, 2 * LONG_BLOCK)).unwrap();
        let (window, mut plain, mut fast) = (Window::whole(&text), built.plain(), built.fast());
        while let Some(found) = plain.next(&window) {
            assert_eq!((fast.next(&window), fast.position()), (Some(found), found.end));
            assert_eq!(fast.states().current, plain.states().current);
            if random.one_in(one_in) {
                let state = random.below(3) as u32;
                let switch = random.pick(&[Switch::Begin(state), Switch::Push(state), Switch::Pop]);
                plain.switch(switch, found.start);
                fast.switch(switch, found.start);
            }
        }
        assert_eq!(fast.next(&window), None);
    }
}

#[test]
fn an_automaton_may_outgrow_the_folded_table() {
    let mut random = Random(1);
    let mut word = |_| (0..8).map(|_| char::from(b'a' + random.below(26) as u8)).collect();
    let words: Vec<String> = (0..400).map(&mut word).collect();
    let rules: String = words.iter().map(|word| format!(" K{word} = {word}\n")).collect();
    let built = Built::new(&format!("normal:\n{rules} Id = [a-z]+\n Blank = \" \"\n"));
    let text = words.join(" a b c ");
    let scan = built.by_next(built.fast(), &text);
    assert_same(&scan, &built.by_next(built.plain(), &text), "keywords");
    assert_eq!(scan.0.iter().filter(|(class, ..)| class.starts_with('K')).count(), words.len());
}

/// Steps that count the bytes they read.
#[derive(Clone, Copy)]
struct Counting<'a>(&'a CompressedTable, &'a Cell<usize>);

impl Steps for Counting<'_> {
    fn advance(self, alphabet: &Alphabet, text: &[u8], limit: usize, run: Run) -> Run {
        let after = self.0.advance(alphabet, text, limit, run);
        self.1.set(self.1.get() + 1 + after.position - run.position);
        after
    }
}

#[test]
fn the_steps_grow_as_the_input_does() {
    let shapes = [
        ("X = x\n Y = x+ !", "x", ""),
        ("X = é\n Y = é+ !", "é", ""),
        ("X = x\n Y = (x{7})+ !", "x", ""),
        ("X = [pq]\n Y = (pq)+ ! | (qp)+ \\?", "pq", ""),
        ("X = y / y* z", "y", "z"),
        ("X = (y | y+ !) / y* z", "y", "z"),
        ("X = \"/*\" until \"*/\"", "/* ", ""),
        ("X = x -> begin other\n Y = x+ !\nother:\n X = x -> begin normal\n Y = x+ \\?", "x", ""),
    ];
    for (rules, repeated, last) in shapes {
        let built = Built::new(&format!("normal:\n {rules}\n"));
        let [small, large] = [2000, 20_000].map(|size| {
            let (text, count) = (repeated.repeat(size) + last, Cell::new(0));
            let (tables, steps) = (&built.tables, Counting(&built.steps, &count));
            let (plain, fast) =
                (Plain::new(tables, steps), Fast::new(tables, steps, &built.folded));
            let counted = |scan: Scan| {
                assert_eq!(scan.0.len(), text.chars().count(), "{rules}");
                count.take()
            };
            [
                counted(built.by_next(plain.clone(), &text)),
                counted(built.by_next(fast.clone(), &text)),
                counted(built.by_stream(plain, trickle(text.as_bytes(), 1), 1)),
                counted(built.by_stream(fast, trickle(text.as_bytes(), 5000), 1)),
            ]
        });
        for (small, large) in small.into_iter().zip(large) {
            assert!(large <= 12 * small, "{rules}: {small} steps, then {large}");
        }
    }
}

#[test]
fn the_buffer_grows_only_for_a_long_symbol() {
    let built = Built::new("normal:\n Word = [a-z]+\n Blank = \" \" -> skip\n");
    for longest in [5, 3000] {
        let text = format!("{0}{1} {0}", "word ".repeat(20_000), "a".repeat(longest));
        let (mut engine, mut stream) = (built.fast(), Stream::new(text.as_bytes(), 64));
        let mut count = 0;
        while stream.next(&mut engine).unwrap().is_some() {
            assert!(stream.window().text.len() <= 64.max(4 * longest));
            count += 1;
        }
        assert_eq!(count, 40_001);
    }
}
