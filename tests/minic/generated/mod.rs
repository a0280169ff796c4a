//! Seeded random programs over the whole language, held against an evaluator and against gcc.
//!
//! `MINIC_SEEDS=0..5000` chooses the programs. One that fails is shrunk before it is shown.

mod evaluator;
mod gcc;
mod generator;
mod shrink;
mod text;
mod tree;

use std::collections::BTreeSet;
use std::ops::Range;

use crate::configurations::{Behavior, Configuration, Subject};
use evaluator::evaluate;
use generator::generate;
use shrink::shrink;
use tree::{Dialect, Program};

/// What `getchar` reads.
const INPUT: &[u8] = b"in\n\0\xff\xc3\xa9put";

/// Far more than any generated program needs, so that wrong code can't hang a test.
const STEP_LIMIT: &str = "--max-steps=50000000";

#[test]
fn programs_beyond_c_do_what_the_evaluator_does() {
    // The last has a compound assignment whose right side changes the target in a call.
    for seed in seeds(0..40).chain([7037]) {
        let program = generate(seed, Dialect::Minic);
        let expected = evaluate(&program).unwrap();
        assert_agreement(&program, &expected, &Way::all(&["--vars"]), evaluate);
    }
}

#[test]
fn c_programs_do_the_same_in_every_configuration() {
    let plain = |program: &Program| Some(Way::all(&[])[0].run(&subject(program)));
    for seed in seeds(0..20) {
        let program = generate(seed, Dialect::C);
        let expected = plain(&program).unwrap();
        assert_eq!(
            (expected.status, &expected.error),
            (evaluate(&program).unwrap().status, &None),
            "{program}"
        );
        assert_agreement(&program, &expected, &Way::all_with_assembly(seed)[1..], plain);
    }
}

#[test]
#[ignore = "needs gcc"]
fn c_programs_do_what_gcc_makes_them_do() {
    let seeds: Vec<_> = seeds(100..200).collect();
    for batch in seeds.chunks(100) {
        let programs: Vec<_> = batch.iter().map(|&seed| generate(seed, Dialect::C)).collect();
        for (program, expected) in programs.iter().zip(gcc::run(&programs)) {
            let alone = |program: &Program| gcc::run(std::slice::from_ref(program)).pop();
            assert_agreement(program, &expected, &Way::all_with_assembly(program.seed), alone);
        }
    }
}

#[test]
fn the_generator_reaches_the_whole_language() {
    let wanted = "bool,char,float,double,const,void,[] = {,[] = \",[]),if (,else,while (,do ,for (,;; ,\
        switch (,case ,default:,break;,continue;,goto ,return;, ? ,&&,||,<<=,>>=,%=,^=,++,--,~,(char) ,\
        0x,'\\x,true,λ,getchar(),putchar(,puts(";
    for dialect in [Dialect::C, Dialect::Minic] {
        let text: String = (0..60).map(|seed| generate(seed, dialect).to_string()).collect();
        let text = text.replace("; ;", ";;");
        let missing: Vec<_> = wanted.split(',').filter(|&piece| !text.contains(piece)).collect();
        assert!(missing.is_empty(), "{dialect:?} lacks {missing:?}");
    }
    let errors = (0..200).filter_map(|seed| evaluate(&generate(seed, Dialect::Minic))?.error);
    assert_eq!(errors.collect::<BTreeSet<_>>(), ["E0701".into(), "E0702".into()].into());
}

pub(crate) fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(chosen) = std::env::var("MINIC_SEEDS") else { return usual };
    let (start, end) = chosen.split_once("..").expect("MINIC_SEEDS is a range such as 0..5000");
    start.parse().unwrap()..end.parse().unwrap()
}

#[derive(Clone, Copy, Debug)]
enum Way {
    /// `--run`, with more options.
    Direct(Configuration, &'static [&'static str]),
    ThroughAssembly(Configuration),
}

impl Way {
    fn all(options: &'static [&'static str]) -> Vec<Self> {
        Configuration::all().into_iter().map(|it| Self::Direct(it, options)).collect()
    }

    /// The configurations take turns at going through a file of assembly.
    fn all_with_assembly(seed: u64) -> Vec<Self> {
        let all = Configuration::all();
        [Self::all(&[]), vec![Self::ThroughAssembly(all[seed as usize % all.len()])]].concat()
    }

    fn run(self, subject: &Subject) -> Behavior {
        match self {
            Self::Direct(configuration, options) => {
                subject.run(configuration, &[options, &[STEP_LIMIT]].concat())
            }
            Self::ThroughAssembly(configuration) => {
                subject.run_assembly(configuration, &[STEP_LIMIT])
            }
        }
    }
}

fn subject(program: &Program) -> Subject {
    Subject::new(program.to_string(), INPUT)
}

/// `expected` is what the `oracle` says of `program`.
fn assert_agreement(
    program: &Program,
    expected: &Behavior,
    ways: &[Way],
    oracle: impl Fn(&Program) -> Option<Behavior>,
) {
    let whole = subject(program);
    let Some(way) = ways.iter().find(|way| way.run(&whole) != *expected) else { return };
    let still_fails = |smaller: &Program| {
        evaluate(smaller).is_some()
            && oracle(smaller).is_some_and(|it| it != way.run(&subject(smaller)))
    };
    let small = shrink(program.clone(), still_fails);
    let (expected, found) = (oracle(&small).unwrap(), way.run(&subject(&small)));
    panic!("seed {}, {way:?}:\n{small}\nexpected {expected:?}\nfound {found:?}", program.seed);
}
