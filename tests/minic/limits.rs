//! Each limit is refused by name, and length alone is no limit, within 4 GB of address space.
#![cfg(unix)]

use std::process::Command;

use crate::process::{Outcome, run};
use crate::shapes::{self, in_main, parts};

const TREES_AND_GRAPHS: &str = "parse-tree,ast,typed,cfg,liveness";
const OTHER_STAGES: &str = "tokens,screened,names,symbols,layout,ir,quads,passes,vasm,asm";

/// The printers run on the main thread, so with a small stack none can recurse on the length.
fn confined(arguments: &str, source: &str) -> Outcome {
    // Not every system can limit the address space.
    let limits = "ulimit -v 4000000 2>/dev/null; ulimit -s 256";
    let script = format!("{limits}; exec \"$0\" --error-format short {arguments}");
    run(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_minic")]), source)
}

#[track_caller]
fn assert_prints(options: &str, source: &str, expected: usize) {
    let Outcome { status, stdout, stderr } = confined(&format!("- --run {options}"), source);
    assert_eq!((status, stdout), (0, expected.to_string()), "{options} {source:.200}\n{stderr}");
}

#[track_caller]
fn assert_refused(arguments: &str, source: &str, status: i32, limit: &str) {
    let outcome = confined(arguments, source);
    let context = format!("{source:.200}\n{}", outcome.stderr);
    assert_eq!((outcome.status, outcome.stdout.as_str()), (status, ""), "{context}");
    let errors: Vec<_> = outcome.stderr.lines().filter(|line| line.contains("error")).collect();
    assert!(matches!(errors[..], [only] if only.contains(limit)), "{context}");
}

/// Each way to nest, `depth` deep, in a program that prints 1.
fn nested(depth: usize) -> impl Iterator<Item = String> {
    let ways = [
        ("a = ", "(", "one", ")"),
        ("a = ", "one || one && one | one ^ one & one == one < one << one + one * -(", "1", ")"),
        ("a = ", "ones[", "one", "]"),
        ("a = ", "same(", "one", ")"),
        ("a = ", "one ? ", "one", " : 0"),
        ("", "{", "a = 1;", "}"),
        ("", "if (one) ", "a = 1;", ""),
        ("", "if (!one) ; else {", "a = 1;", "}"),
        ("", "while (!a) ", "a = 1;", ""),
        ("", "do ", "a = 1;", " while (!a);"),
        ("", "for (; a < one;) {", "a = 1;", "}"),
        ("", "switch (one) case 1: ", "a = 1;", ""),
    ];
    ways.into_iter().map(move |(start, opener, core, closer)| {
        let statement = [start, &opener.repeat(depth), core, &closer.repeat(depth), ";"].concat();
        format!("int ones[] = {{1, 1}}; int same(int x) {{ return x; }}\n{}", in_main(&statement))
    })
}

#[test]
fn an_endless_file_is_not_read_to_its_end() {
    assert_refused("/dev/zero", "", 1, "larger than the limit of 256 MiB");
}

#[test]
fn a_thousand_levels_of_nesting_are_taken() {
    for source in nested(1000) {
        assert_prints("-O0", &source, 1);
        assert_prints("-O1", &source, 1);
    }
}

#[test]
fn deeper_nesting_gets_one_message() {
    for source in nested(1001).chain(nested(10_000)) {
        assert_refused("-", &source, 1, "deeper than the limit of 1,000");
    }
}

#[test]
fn the_memory_holds_64_mi_scalars_and_no_more() {
    let last = (64 << 20) - 1;
    for addressing in ["word", "byte"] {
        let options = format!("--data-base 0 --addressing {addressing}");
        let full = format!("double a[{last} + 1]; a[{last}] = 7; putchar('0' + a[{last}]);");
        assert_prints(&options, &full, 7);
        for source in [
            format!("{full} char one_more;"),
            String::from("char a[2147483647], b[2147483647], c[2];"),
            in_main("char first[40000000], second[40000000];"),
        ] {
            assert_refused(&format!("- {options}"), &source, 1, "limited to 64 Mi scalars");
        }
    }
}

#[test]
fn an_endless_run_ends_at_the_limit_that_it_meets() {
    for (options, source, limit) in [
        ("", "void f() { f(); } f();", "more than 1048576 nested calls"),
        ("", "void f() { int a[30000000]; a[9] = 1; f(); } f();", "the frames fill the memory"),
        ("--max-steps 1000", "for (;;);", "limit"),
    ] {
        assert_refused(&format!("- --run {options}"), source, 70, limit);
    }
}

#[test]
fn a_million_terms_and_ten_thousand_else_ifs_run() {
    assert_prints("-O0", &shapes::else_if_chain(10_000), 10_000);
    assert_prints("-O0", &shapes::sum(1_000_000), 1_000_000);
}

#[test]
fn every_shape_of_long_program_runs() {
    for (_, shape) in shapes::VALID {
        assert_prints("-O0", &shape(1200), 1200);
        assert_prints("-O1 --registers 3", &shape(1200), 1200);
    }
}

#[test]
fn no_chain_counts_as_nesting() {
    for (start, link, end) in [
        ("a = ", "one && ", "one;"),
        ("a = ", "!one || ", "one;"),
        ("a = ", "one == 0 ? # : ", "one;"),
        ("a = ", "- -~~!!(char) ", "one;"),
        ("", "a = ", "one;"),
        ("", "a = #, ", "a = one;"),
        ("", "label#: ", "a = one;"),
    ] {
        let source = in_main(&[start, &parts(1200, link), end].concat());
        assert_prints("-O0", &source, 1);
        assert_prints("-O1", &source, 1);
    }
}

#[test]
fn every_shape_of_flood_is_cut_short() {
    for (name, shape) in shapes::INVALID {
        let Outcome { status, stderr, .. } = confined("-", &shape(2000));
        assert_eq!((status, stderr.lines().count()), (1, 21), "{name}");
        assert!(stderr.ends_with("… and 1,980 more errors not shown\n"), "{name}: {stderr}");
    }
}

/// The benchmark `minic-stages` does the same with a million terms.
#[test]
fn long_chains_are_printed_in_every_stage_and_format() {
    for source in [shapes::sum(2000), shapes::else_if_chain(2000)] {
        let all = format!("{TREES_AND_GRAPHS},{OTHER_STAGES}");
        for (stages, format) in [(&*all, "text"), (&all, "json"), (TREES_AND_GRAPHS, "dot")] {
            let outcome = confined(&format!("- --emit {stages} --format {format}"), &source);
            assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{format}");
            assert!(outcome.stdout.matches("one").count() > 4, "{format}");
            assert!(outcome.stdout.len() > 10 * source.len(), "{format}");
        }
    }
}

#[test]
fn a_long_chain_is_too_large_for_a_picture_or_a_page() {
    let source = shapes::else_if_chain(10_000);
    for stage in TREES_AND_GRAPHS.split(',') {
        assert_refused(&format!("- --emit {stage} --format svg"), &source, 2, "too large");
    }
    assert_refused("- --emit html", &source, 2, "the limit is 256 KiB");
}
