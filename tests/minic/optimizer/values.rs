//! The passes that know a value already: where each fires, and where it must not.

use super::{Pass, assert_result, optimized};

const CONVERSIONS: Pass = Pass("conversions of constants");
const CONSTANTS: Pass = Pass("constant propagation");
const FOLDING: Pass = Pass("constant folding");
const IDENTITIES: Pass = Pass("algebraic identities");
const IMPLIED_TESTS: Pass = Pass("implied tests");
const SUBEXPRESSIONS: Pass = Pass("common subexpressions");
const COPIES: Pass = Pass("copy propagation");

#[test]
fn a_constant_is_converted_as_the_machine_would() {
    CONVERSIONS.fires("double f(double x) { return x * 3; }", "t1 = x * 3.0; return t1");
    CONVERSIONS.fires("int f(void) { return (int) 1e30; }", "return 2147483647");
    CONVERSIONS.fires("int f(void) { return (char) 200; }", "return -56");
    CONVERSIONS.holds_back("int f(double x) { return x; } int r = f(2.9);", "r = 2");
}

#[test]
fn a_constant_passes_a_join_if_all_paths_agree() {
    CONSTANTS.fires("int f(int c) { int x; if (c) x = 5; else x = 5; return x; }", "return 5");
    CONSTANTS
        .holds_back("int f(int c) { int x = 1; if (c) x = 2; return x; } int r = f(1);", "r = 2");
}

#[test]
fn a_path_that_never_runs_spoils_no_constant() {
    CONSTANTS.fires(
        "int f(int n) { int x = 1; do { if (x != 1) x = 2; n--; } while (n > 0); return x; }",
        "L1: n = n - 1; if n > 0 goto L1; return 1",
    );
}

#[test]
fn a_call_may_change_a_top_level_variable_but_a_built_in_may_not() {
    CONSTANTS.holds_back("int g, r; void f(void) { g = 2; } g = 1; f(); r = g;", "g = 2, r = 2");
    CONSTANTS.fires(
        "int g; int f(void) { g = 1; getchar(); return g; }",
        "g = 1; call getchar(); return 1",
    );
}

#[test]
fn zero_and_negative_zero_are_different_constants() {
    CONSTANTS.holds_back(
        "double f(int c) { double x = 0.0; if (c) x = -0.0; return 1.0 / x; } double r = f(1);",
        "r = -inf",
    );
}

#[test]
fn a_goto_into_a_loop_brings_its_own_value() {
    CONSTANTS.holds_back(
        "int f(int n) { int x = 7; if (n > 2) goto in; do { x = 1; in: n = n - x; } while (n > 0);
         return n; } int r = f(3);",
        "r = -4",
    );
}

#[test]
fn folding_wraps_and_rounds_as_the_machine_does() {
    FOLDING.fires("int f(void) { return 2147483647 + 1; }", "return -2147483648");
    FOLDING.fires("int f(void) { return -2147483648 / -1; }", "return -2147483648");
    FOLDING.fires("int f(void) { return 1 << 33; }", "return 2");
    FOLDING.fires("float f(void) { return 16777216.0f + 1.0f; }", "return 16777216.0");
    FOLDING.fires("int f(void) { double x = 0.0 / 0.0; return x == x; }", "return 0");
}

#[test]
fn a_division_by_zero_is_not_folded() {
    FOLDING.holds_back("int z = 0; putchar('a'); int r = 1 / z;", "a, error at 1:34");
    FOLDING.holds_back("int z = 0; int r = 1 % z;", "error at 1:20");
}

#[test]
fn identities_of_ints() {
    for (expression, body) in [
        ("(0 + x) * 1 - 0", "return x"),
        ("(x | 0) & -1", "return x"),
        ("x * 0 + (x - x) + (x ^ x) + x % 1", "return 0"),
        ("x / -1", "t1 = -x; return t1"),
        ("x <= x ? x : 7", "return x"),
    ] {
        IDENTITIES.fires(&format!("int f(int x) {{ return {expression}; }}"), body);
    }
}

#[test]
fn the_result_of_a_test_needs_no_conversion_to_bool() {
    IDENTITIES.fires("bool f(int n) { return n % 2 == 0; }", "t1 = n % 2; t2 = t1 == 0; return t2");
    IDENTITIES.fires("bool b; void f(double x) { b = x < 1.0; }", "b = x < 1.0; return");
    IDENTITIES.holds_back("bool f(int n) { return n ? 2 : 0; } int r = f(1);", "r = 1");
}

#[test]
fn a_division_that_may_fail_has_no_identity() {
    IDENTITIES.holds_back("int f(int x) { return 0 / x; } int r = f(0);", "error at 1:23");
    IDENTITIES.holds_back("int f(int x) { return x / x; } int r = f(0);", "error at 1:23");
    assert_result("int f(int x) { return 1 / x * 0; } int r = f(0);", "error at 1:23");
}

#[test]
fn few_identities_hold_of_a_nan_and_of_negative_zero() {
    IDENTITIES.fires("double f(double x) { return x * 1.0 - 0.0; }", "return x");
    for (expression, x, result) in [
        ("x + 0.0", "-0.0", "0.0"),
        ("x - -0.0", "-0.0", "0.0"),
        ("0.0 - x", "0.0", "0.0"),
        ("x * 0.0", "-1.0", "-0.0"),
        ("x * 0.0", "0.0 / 0.0", "nan"),
        ("x - x", "1.0 / 0.0", "nan"),
        ("x == x", "0.0 / 0.0", "0.0"),
        ("x >= x ? 1.0 : 2.0", "0.0 / 0.0", "2.0"),
    ] {
        let source = format!("double f(double x) {{ return {expression}; }} double r = f({x});");
        IDENTITIES.holds_back(&source, &format!("r = {result}"));
    }
}

#[test]
fn a_test_is_implied_by_a_narrower_or_a_mirrored_one() {
    IMPLIED_TESTS.fires(
        "int f(int x) { if (x > 5) { if (x > 3) return 1; return 2; } return 3; }",
        "ifnot x > 5 goto L1; return 1; L1: return 3",
    );
    IMPLIED_TESTS.fires(
        "int f(double x, double y) { if (x < y) { if (y > x) return 1; return 2; } return 3; }",
        "ifnot x < y goto L1; return 1; L1: return 3",
    );
}

#[test]
fn a_test_is_not_implied_by_a_wider_one_or_after_a_change() {
    for (body, result) in [
        ("if (g > 3) { if (g > 5) return 1; return 2; }", "g = 4, r = 2"),
        ("if (g > 3) { g--; if (g > 3) return 1; return 2; }", "g = 3, r = 2"),
        ("if (g > 3) { reset(); if (g > 3) return 1; return 2; }", "g = 0, r = 2"),
        (
            "if (g < 9) goto in; while (g > 9) { in: if (g > 9) return 1; return 2; }",
            "g = 4, r = 2",
        ),
    ] {
        let source = format!(
            "int g = 4; void reset(void) {{ g = 0; }} int f(void) {{ {body} return 3; }} int r = f();"
        );
        IMPLIED_TESTS.holds_back(&source, result);
    }
}

#[test]
fn a_failed_test_of_floats_does_not_imply_its_opposite() {
    IMPLIED_TESTS.holds_back(
        "int f(double x) { if (x < 1.0) return 1; if (x >= 1.0) return 2; return 3; }
         int r = f(0.0 / 0.0);",
        "r = 3",
    );
}

#[test]
fn an_expression_is_computed_once() {
    SUBEXPRESSIONS.fires(
        "int f(int a, int b) { return (a * b + 1) - (b * a + 1) * 2; }",
        "t1 = a * b; t2 = t1 + 1; t3 = t2 * 2; t4 = t2 - t3; return t4",
    );
    SUBEXPRESSIONS.fires(
        "int f(int a, int b) { int x = a / b; x++; return x * (a / b); }",
        "t1 = a / b; x = t1 + 1; t2 = x * t1; return t2",
    );
}

#[test]
fn a_stored_element_is_not_loaded() {
    SUBEXPRESSIONS.fires("int f(int a[], int i) { a[i] = 5; return a[i]; }", "a[i] = 5; return 5");
    SUBEXPRESSIONS.fires(
        "int f(int a[]) { int own[1] = {1}; a[0] = 2; return own[0]; }",
        "a[0] = 2; return 1",
    );
}

#[test]
fn an_array_parameter_may_be_any_array_from_outside() {
    for body in [
        "a[0] = 1; b[0] = 2; return a[0];",
        "a[0] = 1; v[0] = 2; return a[0];",
        "v[0] = 1; a[0] = 2; return v[0];",
    ] {
        let source = format!("int v[1]; int f(int a[], int b[]) {{ {body} }} int r = f(v, v);");
        SUBEXPRESSIONS.holds_back(&source, "v = {2}, r = 2");
    }
}

#[test]
fn a_call_spoils_expressions_of_what_it_can_reach() {
    SUBEXPRESSIONS.holds_back(
        "int g = 1; void bump(void) { g++; }
         int f(void) { int x = g * 3; bump(); return x + g * 3; } int r = f();",
        "g = 2, r = 9",
    );
    SUBEXPRESSIONS.holds_back(
        "void set(int a[]) { a[0] = 2; }
         int f(void) { int own[1] = {1}; set(own); return own[0]; } int r = f();",
        "r = 2",
    );
}

#[test]
fn an_expression_of_a_loop_that_never_runs_is_not_available() {
    SUBEXPRESSIONS.holds_back(
        "int f(int a, int n) { while (n > 0) n = n - a * a; return a * a; } int r = f(3, 0);",
        "r = 9",
    );
}

#[test]
fn a_chain_of_copies_reads_its_original() {
    COPIES.fires("int f(int a) { int b = a; int c = b; return c * b; }", "t1 = a * a; return t1");
    assert_eq!(optimized("int g; g = g;"), "");
}

#[test]
fn a_copy_ends_when_either_side_may_change() {
    COPIES.holds_back("int f(int a) { int b = a; a++; return b * a; } int r = f(2);", "r = 6");
    COPIES.holds_back(
        "int g = 1, h; void bump(void) { g++; } int f(void) { h = g; bump(); return h; } int r = f();",
        "g = 2, h = 1, r = 1",
    );
}
