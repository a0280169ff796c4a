//! A pattern, then a zero byte and a word: `lexspec match`, `equiv` and `show -e`.

#![no_main]

use fuzz::{halves, specs};
use lexspec::internal::check;
use lexspec::internal::spec::BarePatterns;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (pattern, word) = halves(data);
    let pattern = String::from_utf8_lossy(pattern);
    check::notation_hint(&[&pattern], |others| BarePatterns::new(others).read().is_ok());

    let once = BarePatterns::new(&[&pattern]);
    let source = once.text().as_bytes();
    let spec = match once.read() {
        Ok(spec) => spec,
        Err(errors) => return specs::report(source, &errors),
    };
    specs::report(source, &spec.warnings);
    let word: Vec<u32> = String::from_utf8_lossy(word).chars().map(u32::from).collect();
    check::run_word(&spec, &specs::limits(), &word).ok();
    specs::show(source, &spec, true);

    let twice = BarePatterns::new(&[&pattern, &pattern]).read().expect("it was read once");
    let difference = check::difference(&twice, &specs::limits());
    assert!(!matches!(difference, Ok(Some(_))), "a pattern is equivalent to itself");
});
