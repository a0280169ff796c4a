//! Assembly, then a zero byte and its input: `minic FILE.asm --run`, with and without `--trace`.

#![no_main]

use fuzz::{halves, programs};
use minic::{Options, Program, Source};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (file, input) = halves(data);
    let Ok(source) = Source::new("input.asm", file) else { return };
    match Program::assemble(&source, &Options::default()) {
        Err(errors) => assert!(programs::report(&errors).is_some()),
        Ok(program) => {
            // A trace takes the plain simulator, and any other run the fast one.
            let fast = programs::run(&program, input, false);
            let traced = programs::run(&program, input, true);
            assert!(traced.is_none() || traced == fast, "{traced:?}\n{fast:?}");
        }
    }
});
