//! The textbook's examples of a middle end, whose results are exact.

use super::{assert_result, optimized};
use crate::program::{errors_in, on_source, output_of};

#[test]
fn the_conversion_of_60_is_explicit_and_then_done_when_compiling() {
    let source = "float position, initial, rate; position = initial + rate * 60;";
    assert_eq!(
        output_of(source, &["--emit", "ir"]),
        "t1 = inttofloat(60)\nt2 = rate * t1\nt3 = initial + t2\nposition = t3\n"
    );
    assert_eq!(
        output_of(source, &["--emit", "ir", "-O1"]),
        "t1 = rate * 60.0\nposition = initial + t1\n"
    );
}

#[test]
fn an_assignment_is_three_quadruples() {
    assert_eq!(
        output_of("int a, b, c, d; a = (b + c) * d;", &["--emit", "quads"]),
        "(ADD, b, c, T1)\n(MUL, T1, d, T2)\n(MOV, T2, , a)\n"
    );
}

#[test]
fn a_statement_of_both_branches_stands_once_after_them() {
    assert_eq!(
        optimized("int x, y; if (x > 0) { x = 2; y = 3; } else { y = 4; x = 2; }"),
        "ifnot x > 0 goto L1; y = 3; goto L2; L1: y = 4; L2: x = 2"
    );
}

const THREE_WAYS: &str = "if (x > 0) x = 2; else if (x <= 0) x = 3; else x = 4;";

#[test]
fn an_int_that_is_not_positive_needs_no_second_test() {
    assert_eq!(
        optimized(&format!("int x; {THREE_WAYS}")),
        "ifnot x > 0 goto L1; x = 2; goto L2; L1: x = 3; L2:"
    );
}

#[test]
fn a_float_does_for_it_may_be_a_nan() {
    assert_eq!(
        optimized(&format!("float x; {THREE_WAYS}")),
        "ifnot x > 0.0 goto L1; x = 2.0; goto L2; \
         L1: ifnot x <= 0.0 goto L3; x = 3.0; goto L2; L3: x = 4.0; L2:"
    );
    assert_result(&format!("float x; x = x / x; {THREE_WAYS}"), "x = 4.0");
}

#[test]
fn three_mistakes_are_errors_when_compiling() {
    for (source, column) in [
        ("int a, b, c; a = b + c = 3;", 18),
        ("int x[100]; x[1.5] = 1;", 15),
        ("int x; if (x > 0) x = 1 else x = 2;", 24),
    ] {
        let columns: Vec<_> = errors_in(source).iter().map(|error| error.column).collect();
        assert_eq!(columns, [column], "{source}");
    }
}

#[test]
fn two_mistakes_are_errors_when_running() {
    for (source, code) in [("int x[100]; x[100] = 1;", "E0702"), ("int x, a; x = x / a;", "E0701")]
    {
        assert!(errors_in(source).is_empty());
        for level in ["-O0", "-O1"] {
            let outcome = on_source(source, &[level, "--run"]);
            assert!(outcome.status == 70 && outcome.stderr.contains(code), "{outcome:?}");
        }
    }
}
