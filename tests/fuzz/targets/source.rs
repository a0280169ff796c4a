//! A program, then a zero byte and its input: every `--emit`, and `--run` at both levels.

#![no_main]

use fuzz::{choose, halves, programs};
use minic::{Addressing, Compilation, Format, Keywords, Options, Source, Stage};

const STAGES: [Stage; 16] = {
    use Stage::*;
    [
        Tokens, Screened, Names, ParseTree, Ast, Typed, Symbols, Layout, Ir, Quads, Cfg, Passes,
        Liveness, Vasm, Asm, Html,
    ]
};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // A file in UTF-16 has zero bytes of its own.
    let (file, input) = if data.starts_with(b"\xff\xfe") { (data, &[][..]) } else { halves(data) };
    let Ok(source) = Source::new("input.src", file) else { return };

    let mut options = Options::default();
    options.optimize = Some(choose(data, &[false, true]));
    options.keywords = choose(data, &[Keywords::Screener, Keywords::Scanner]);
    let stage = choose(data, &STAGES);
    let shown = Compilation::new(&source, &options, &[stage]);
    programs::report(&shown.report());
    let format = choose(data, &[Format::Text, Format::Json, Format::Dot, Format::Svg]);
    let format = if stage.has_format(format) { format } else { Format::Text };
    shown.emit(&[stage], format, &mut [0; 1 << 16].as_mut_slice()).ok();

    let mut run = |optimize, registers, addressing| {
        (options.optimize, options.registers) = (Some(optimize), Some(registers));
        options.addressing = addressing;
        let program = Compilation::new(&source, &options, &[Stage::Asm]).program()?;
        programs::run(&program, input, false)
    };
    let Some(plain) = run(false, 8, Addressing::Word) else { return };
    let addressing = choose(data, &[Addressing::Word, Addressing::Byte]);
    if let Some(optimized) = run(true, choose(data, &[3, 4, 8]), addressing) {
        assert_eq!(plain, optimized);
    }
});
