//! A Lex file, then a zero byte and an input: `lexspec gen`, `check` and `scan`.

#![no_main]

use fuzz::{halves, specs};
use lexspec::internal::{c, lex};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (bytes, input) = halves(data);
    let file = match lex::read(bytes, lex::Options::default()) {
        Ok(file) => file,
        Err(errors) => return specs::report(bytes, &errors),
    };
    let source = c::Source { name: "input.l", bytes, file: &file };
    let (Ok((_, diagnostics)) | Err(diagnostics)) =
        c::scanner(source, "lex.yy.c", &specs::limits());
    specs::report(bytes, &diagnostics);
    c::header(source, "lex.yy.h");
    file.unfollowed_notice();
    specs::check_and_scan(bytes, &file.spec, input);
});
