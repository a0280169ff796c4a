//! The passes that work on loops: where each fires, and where it must not.

use super::{Pass, assert_result, optimized};

const INVERSION: Pass = Pass("loop inversion");
const INVARIANTS: Pass = Pass("loop-invariant code motion");
const GLOBALS: Pass = Pass("top-level variables in loops");

#[test]
fn a_loop_tests_at_its_bottom() {
    INVERSION.fires(
        "int f(int n) { while (n > 9) n = n - 10; return n; }",
        "ifnot n > 9 goto L1; L2: n = n - 10; if n > 9 goto L2; L1: return n",
    );
    INVERSION.holds_back("int n = 25; do n = n - 10; while (n > 9);", "n = 5");
}

#[test]
fn an_inverted_test_runs_as_often_as_before() {
    assert_result(
        "int n = 0; while (putchar('a') && n < 3) { n++; if (n == 2) continue; putchar('b'); }",
        "abaaba, n = 3",
    );
    assert_result("double x = 3.0; while (x > 1.0) x = (x - x) / (x - x);", "x = nan");
}

#[test]
fn the_body_of_one_loop_may_begin_where_another_ends() {
    assert_result(
        "int f(int n) {
             int k = 0;
             while (n < 5) {
                 if (++n == 1) goto side;
                 test: if (k != 7) { continue; side: k++; goto test; }
                 break;
             }
             return n * 10 + k;
         }
         int r = f(0);",
        "r = 51",
    );
}

#[test]
fn an_invariant_moves_before_the_loop_but_behind_its_first_test() {
    INVARIANTS.fires(
        "int f(int a, int b, int n) { while (n > 0) n = n - (a * b + 1); return n; }",
        "ifnot n > 0 goto L1; t1 = a * b; t2 = t1 + 1; L2: n = n - t2; if n > 0 goto L2; L1: return n",
    );
}

#[test]
fn an_invariant_leaves_every_loop_that_it_can() {
    INVARIANTS.fires(
        "void f(int a, int i, int j) { do { j--; do j = j + a * a + i * i; while (j < 9); } while (++i < 9); }",
        "t1 = a * a; L1: j = j - 1; t2 = i * i; L2: t3 = j + t1; j = t3 + t2; if j < 9 goto L2; \
         i = i + 1; if i < 9 goto L1; return",
    );
}

#[test]
fn a_loop_that_never_runs_neither_fails_nor_assigns() {
    let source = "int f(int a, int n) { int x = 5; while (n > 0) { x = 9 / a; n--; } return x; }";
    assert!(optimized(source).contains("t1 = 9 / a; L2:"), "{}", optimized(source));
    assert_result(
        &format!("{source} int r = f(0, 0), s = f(3, 0), t = f(3, 2);"),
        "r = 5, s = 5, t = 3",
    );
}

#[test]
fn a_division_that_may_fail_passes_neither_a_test_nor_output() {
    INVARIANTS.holds_back(
        "int f(int a, int n) { while (n > 0) { if (a != 0) n = n - 9 / a; n--; } return n; }
         int r = f(0, 3);",
        "r = 0",
    );
    INVARIANTS.holds_back(
        "void f(int a, int n) { while (n > 0) { putchar('a'); n = n - 9 / a; } } f(0, 3);",
        "a, error at 1:62",
    );
}

#[test]
fn a_store_through_an_alias_makes_a_load_vary() {
    INVARIANTS.holds_back(
        "void f(int a[], int b[]) { for (int i = 0; i < 3; i++) a[i] = b[0] + 1; }
         int v[3]; f(v, v);",
        "v = {1, 2, 2}",
    );
}

#[test]
fn a_call_makes_a_top_level_variable_vary() {
    let source = "int g = 1, sum = 0; void bump(void) { g++; }
                  for (int i = 0; i < 3; i++) { sum = sum + g * 2; bump(); }";
    INVARIANTS.holds_back(source, "g = 4, sum = 12");
    GLOBALS.holds_back(source, "g = 4, sum = 12");
}

#[test]
fn a_loop_with_a_side_entrance_has_no_before() {
    let source = "int sum = 0;
                  void f(int a, int n) {
                      if (n > 1) goto in;
                      do { n--; in: sum = sum + a * a; } while (n-- > 0);
                  }
                  f(3, 2);";
    INVARIANTS.holds_back(source, "sum = 18");
    GLOBALS.holds_back(source, "sum = 18");
}

#[test]
fn a_change_that_takes_more_turns_to_arrive_than_the_analysis_follows_is_not_missed() {
    let declarations: String = (0..=300).map(|i| format!("int v{i} = 0; ")).collect();
    let shifts: String = (0..300).map(|i| format!("v{i} = v{0} * v{0}; ", i + 1)).collect();
    let source = format!(
        "int f(int n) {{ {declarations} while (n-- > 0) {{ {shifts} v300 = 1; }} return v0; }}
         int early = f(300), late = f(301);"
    );
    assert_result(&source, "early = 0, late = 1");
}

#[test]
fn a_loop_keeps_a_top_level_variable_in_a_temporary() {
    GLOBALS.fires(
        "int g; void f(int n) { do g = g + n; while (g < 99); }",
        "t1 = g; L1: t1 = t1 + n; if t1 < 99 goto L1; g = t1; return",
    );
}

#[test]
fn the_variable_is_written_back_on_every_way_out() {
    for way_out in ["break;", "return;", "goto end;"] {
        let source = format!(
            "int g = 0; void f(int n) {{ while (g < 9) {{ g++; if (g == n) {way_out} }} n++; end: ; }} f(4);"
        );
        assert!(optimized(&source).contains("t1 = t1 + 1"), "{}", optimized(&source));
        assert_result(&source, "g = 4");
    }
}
