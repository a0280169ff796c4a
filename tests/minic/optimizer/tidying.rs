//! The passes that remove or merge instructions: where each fires, and where it must not.

use super::{Pass, items, json_of, optimized};

const TEMPORARIES: Pass = Pass("needless temporaries");
const DEAD_STORES: Pass = Pass("dead stores");
const UNREACHABLE: Pass = Pass("unreachable code");
const STATEMENTS: Pass = Pass("common statements");
const JUMPS: Pass = Pass("needless jumps");

#[test]
fn a_result_goes_straight_to_its_variable() {
    TEMPORARIES.fires("int g; void f(int a) { g = a + 1; }", "g = a + 1; return");
    TEMPORARIES.fires(
        "int f(void) { int c; if ((c = getchar()) > 0) return c; return 0; }",
        "c = call getchar(); ifnot c > 0 goto L1; return c; L1: return 0",
    );
}

#[test]
fn a_temporary_stays_if_it_is_read_again_after_a_top_level_variable_has_it() {
    TEMPORARIES.holds_back(
        "int g; int reset(void) { g = 0; return 1; } int f(int a) { return (g = a * 2) + reset(); }
         putchar(f(32));",
        "A, g = 0",
    );
}

#[test]
fn a_chain_of_dead_stores_goes_even_round_a_loop() {
    DEAD_STORES.fires("int f(int a) { int x = a * 2; int y = x + 1; return a; }", "return a");
    DEAD_STORES.fires("int g; void f(void) { g = 1; g = 2; }", "g = 2; return");
    DEAD_STORES.fires(
        "void f(int n) { int count = 0; do count++; while (n-- > 0); }",
        "L1: t1 = n; n = n - 1; if t1 > 0 goto L1; return",
    );
}

#[test]
fn a_call_only_loses_its_result() {
    DEAD_STORES.fires("void f(void) { int c = getchar(); }", "call getchar(); return");
}

#[test]
fn what_may_fail_is_not_dead() {
    DEAD_STORES.fires("void f(int a) { int x = a / 2; }", "return");
    DEAD_STORES.holds_back("void f(int a) { int x = 1 / a; } f(0);", "error at 1:25");
    DEAD_STORES.holds_back("void f(int a[]) { int x = a[1]; } int v[1]; f(v);", "error at 1:27");
    DEAD_STORES.holds_back("void f(int i) { int own[2]; own[i] = 1; } f(2);", "error at 1:29");
}

#[test]
fn what_others_can_read_is_not_dead() {
    DEAD_STORES.holds_back("int g; void f(void) { putchar(g); } g = 65; f(); g = 0;", "A, g = 0");
    DEAD_STORES.holds_back("void f(int a[]) { a[0] = 1; } int v[1]; f(v);", "v = {1}");
}

#[test]
fn a_loop_that_never_runs_overwrites_nothing() {
    DEAD_STORES.holds_back(
        "int f(int n) { int x = 1; while (n > 0) { x = n; n--; } return x; } int r = f(0);",
        "r = 1",
    );
}

#[test]
fn code_behind_a_false_test_goes() {
    UNREACHABLE
        .fires("int f(int a) { int debug = 0; if (debug) a = 1 / a; return a; }", "return a");
}

#[test]
fn a_goto_keeps_the_body_of_a_loop_that_is_never_entered_at_its_top() {
    UNREACHABLE
        .holds_back("void f(void) { goto in; while (0) { in: putchar('a'); return; } } f();", "a");
}

#[test]
fn a_statement_of_every_branch_is_merged_with_its_temporaries() {
    STATEMENTS.fires(
        "int x, y; void f(int a) { if (a) { x = a * 2 + 1; y = 1; } else { y = 2; x = a * 2 + 1; } }",
        "ifnot a != 0 goto L1; y = 1; goto L2; L1: y = 2; L2: t1 = a * 2; x = t1 + 1; return",
    );
}

#[test]
fn a_statement_does_not_pass_what_depends_on_it() {
    STATEMENTS.holds_back(
        "int x = 2, y; void f(void) { if (x > 0) { x = x * x; y = x + 1; } else x = x * x; } f();",
        "x = 4, y = 5",
    );
    STATEMENTS.holds_back(
        "int x, y; void look(void) { y = x; }
         void f(int a) { if (a > 0) { look(); x = 2; look(); } else x = 2; } f(1);",
        "x = 2, y = 2",
    );
    STATEMENTS.holds_back(
        "int x, v[1]; void f(int a[], int c) { if (c) { a[0] = 1; x = v[0]; a[0] = 7; } else x = v[0]; } f(v, 1);",
        "x = 1, v = {7}",
    );
    STATEMENTS.holds_back(
        "void f(int c) { if (c) { puts(\"\"); putchar('a'); putchar('b'); } else putchar('a'); } f(1);",
        ", ab",
    );
}

#[test]
fn a_statement_that_both_branches_need_first_moves_before_their_test() {
    STATEMENTS.fires(
        "int x, y; void f(int a) { if (a) { x = a * a + 1; y = x * 2; } else { y = 3; x = a * a + 1; y = y - x; } }",
        "t1 = a * a; x = t1 + 1; ifnot a != 0 goto L1; y = x * 2; goto L2; L1: y = 3 - x; L2: return",
    );
    STATEMENTS.fires(
        "int x, y; void f(int a) { if (a) { x = 2; if (y) y = 3; } else { y = 4; x = 2; } }",
        "x = 2; ifnot a != 0 goto L1; ifnot y != 0 goto L2; y = 3; goto L2; L1: y = 4; L2: return",
    );
}

#[test]
fn a_branch_that_two_tests_lead_to_keeps_its_first_statement() {
    STATEMENTS.holds_back(
        "int x, y; void f(int a, int b) { if (a && b) { x++; y = x * 2; } else { x++; y = x * 3; } } f(0, 1);",
        "x = 1, y = 3",
    );
}

#[test]
fn printing_a_literal_is_merged_unless_it_may_have_lost_its_end() {
    let branches = r#"if (a) { x = 1; puts("hi"); } else { x = 2; puts("hi"); }"#;
    STATEMENTS.fires(
        &format!("int x; void f(int a) {{ {branches} }}"),
        r#"ifnot a != 0 goto L1; x = 1; goto L2; L1: x = 2; L2: call puts("hi"); return"#,
    );
    STATEMENTS.holds_back(
        &format!("int x, a; void spoil(char s[]) {{ s[2] = 1; }} spoil(\"hi\");\n{branches}"),
        "error at 2:45",
    );
}

#[test]
fn a_statement_that_may_fail_keeps_its_line() {
    STATEMENTS.holds_back(
        "int x; void f(int a) {\nif (a) x = 1 / a;\nelse x = 1 / a; } f(0);",
        "error at 3:10",
    );
}

#[test]
fn a_branch_over_a_jump_is_turned_round() {
    JUMPS.fires(
        "int f(double x) { if (x < 1.0) goto end; putchar('a'); end: return 0; }",
        "if x < 1.0 goto L1; call putchar(97); L1: return 0",
    );
    JUMPS.fires("void f(int c) { if (c) goto a; a: goto b; b: return; }", "return");
}

#[test]
fn a_circle_of_jumps_still_runs_for_ever() {
    JUMPS.fires("void f(void) { a: goto b; b: goto a; }", "L1: goto L1");
    JUMPS.holds_back("for (;;);", "error at 1:1");
}

#[test]
fn functions_that_no_run_calls_are_removed() {
    let source =
        "int odd(int n); int even(int n) { return odd(n); } int odd(int n) { return even(n); }
                  int leaf(void) { return 1; } int used(void) { return leaf(); }
                  int guarded(void) { return 2; }
                  int main(void) { int debug = 0; return debug ? guarded() : used(); }";
    let names = |list| items(list).iter().filter_map(|it| it["name"].as_str()).collect::<Vec<_>>();
    let report = json_of(source, "passes");
    assert_eq!(names(&report["unused_functions"]), ["even", "odd", "guarded"]);
    let code = optimized(source);
    assert!(code.contains("function leaf") && !code.contains("guarded"), "{code}");
}

#[test]
fn a_file_of_nothing_but_functions_keeps_them() {
    assert_eq!(optimized("int one(void) { return 1; }"), "function one(): return 1");
}
