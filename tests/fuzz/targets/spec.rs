//! A spec, then a zero byte and an input: `lexspec check`, `scan`, `show` and `gen`.

#![no_main]

use fuzz::{choose, halves, specs};
use lexspec::Style;
use lexspec::internal::{decode, rust, spec};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (file, input) = halves(data);
    let Ok(text) = decode(file.to_vec()) else { return };
    let source = text.as_bytes();
    let spec = match spec::read(&text) {
        Ok(spec) => spec,
        Err(errors) => return specs::report(source, &errors),
    };
    if let Some(automaton) = specs::check_and_scan(source, &spec, input) {
        let style = choose(data, &[Style::Fast, Style::Direct, Style::Table]);
        rust::write("input", &spec, &automaton, style);
        specs::show(source, &spec, false);
    }
});
