//! The warnings that need the flow of control. A line that must get one ends in `// CODE`.

use crate::program::{messages, on_source};

/// Each marked line has its warning and no other line has any, however the program is compiled.
#[track_caller]
fn assert_marked(source: &str) {
    let marks = (1..).zip(source.lines());
    let marks = marks.filter_map(|(line, text)| Some((line, text.split_once("// ")?.1.to_owned())));
    let expected: Vec<_> = marks.collect();
    for mode in ["--check", "-O0", "-O1"] {
        let outcome = on_source(source, &[mode, "--error-format", "json"]);
        let found: Vec<_> = messages(&outcome).into_iter().map(|it| (it.line, it.code)).collect();
        assert_eq!((outcome.status, &found), (0, &expected), "{mode}: {}", outcome.stderr);
    }
}

/// The same for the body of a function that is called, and has the parameters `a` and `b`.
#[track_caller]
fn assert_marked_body(body: &str) {
    assert_marked(&format!("int f(int a, int b) {{\n{body}\n}}\nf(1, 2);"));
}

#[test]
fn a_local_that_some_path_leaves_unassigned_is_reported_at_its_first_read() {
    for body in [
        "int x;\nreturn x; // W0201",
        "int x = x + 1; // W0201\nreturn x;",
        "int x; if (a) x = 1;\nb = x; // W0201\nreturn x + b;",
        "int x; while (a-- > 0) x = a;\nreturn x; // W0201",
        "int x; if (a && (x = b)) a++;\nreturn x; // W0201",
        "int x; switch (a) { case 1: x = 1; break; case 2: x = 2; }\nreturn x; // W0201",
        "if (a) return 0; int x; if (b) x = 1;\nreturn x; // W0201",
        "if (a) goto end; int x = 1;\nend: return x; // W0201",
        "while (a--) { int x; if (a == 1) x = 1;\nb = x; // W0201\n} return b;",
    ] {
        assert_marked_body(body);
    }
}

#[test]
fn a_local_that_every_path_assigns_is_not() {
    for body in [
        "int x; if (a) x = 1; else x = 2; return x;",
        "int x; if (a) x = 1; else return 0; return x;",
        "int x; do x = a--; while (x > 0); return x;",
        "int x; while (1) { x = getchar(); if (x < 0) break; } return x;",
        "int x; for (;;) if ((x = getchar()) < 0) break; return x;",
        "int x; if (a && (x = b) > 0) return x; return 0;",
        "int x; if (!(a || (x = b))) return x; return 0;",
        "int x; a ? (x = 1) : (x = 2); return x;",
        "int x; switch (a) { case 1: x = 1; break; default: x = 2; } return x;",
        "switch (a) { case 1: ; int x = b; return x; default: return 0; }",
        "int x; goto set; use: return x; set: x = 1; goto use;",
        "int i, sum = 0; for (i = 0; i < a; i++) sum += i; return sum + i;",
        "int v[3]; for (int i = 0; i < 3; i++) v[i] = a; return v[b];",
    ] {
        assert_marked_body(body);
    }
}

#[test]
fn a_function_too_tangled_to_finish_has_its_true_warning_and_no_other() {
    let rung = |i| format!("l{}: {{ int x; if (a) b = x = 1; if (b) goto l{i}; }} ", i + 1);
    let ladder: String = (0..500).map(rung).collect();
    let source = format!("int f(int a, int b) {{ int y; l0: {ladder}\nreturn y; }} f(1, 2);");
    let outcome = on_source(source, &["--check", "--error-format", "json"]);
    let unassigned = messages(&outcome).into_iter().filter(|it| it.code == "W0201");
    assert_eq!(unassigned.map(|it| it.line).collect::<Vec<_>>(), [2]);
}

#[test]
fn a_top_level_variable_is_reported_only_if_top_level_code_reads_it_too_early() {
    assert_marked("int a, b;\nb = a + 1; // W0201\na = b;");
    assert_marked("int a; void f(void) {} f();\nputchar(a); // W0201");
    assert_marked("int a; void set(void) { a = 1; } set(); putchar(a);");
    assert_marked("int a; void set(void); set(); putchar(a); void set(void) { a = 1; }");
    assert_marked("int count; int main(void) { count++; return count; }");
    assert_marked("int v[2]; putchar(v[0]);");
}

#[test]
fn a_stretch_of_unreachable_code_is_reported_once() {
    for body in [
        "return a;\na++; // W0202\nif (a) b++;\nreturn b;",
        "while (a) { break;\nb++; // W0202\n} return b;",
        "goto end;\nb++; // W0202\nend: return b;",
        "if (a) return 1; else return 2;\nreturn 3; // W0202",
        "while (1) a++;\nreturn a; // W0202",
        "switch (a) {\nb++; // W0202\ncase 1: b--; } return b;",
    ] {
        assert_marked_body(body);
    }
}

#[test]
fn habits_and_code_that_the_compiler_made_are_not_unreachable_code() {
    for body in [
        "switch (a) { case 1: return 1; break; default: return 2; break; }",
        "for (int i = 0; i < a; i++) return i; return b;",
        "do { if (a) break; return 1; } while (0); return 2;",
        "const int debug = 0; if (debug) puts(\"on\"); return a;",
        "if (a) return 1; else return 2;",
        "return 1 ? a : b;",
        "goto next; { next: return a; }",
    ] {
        assert_marked_body(body);
    }
}

#[test]
fn a_misspelt_main_is_named() {
    let suggests = |source| on_source(source, &["--check"]).stderr.contains("did you mean `main`?");
    assert!(suggests("int mian(void) { return 0; }"));
    assert!(suggests("int Main(void) { return 0; }"));
    assert!(!suggests("int gain(void) { return 0; } int main(void) { return 0; }"));
    assert!(!suggests("int start(void) { return 0; }"));
}

#[test]
fn a_function_that_no_run_calls_is_reported_but_not_its_helpers() {
    assert_marked(
        "int helper(void) { return 1; }
         int lonely(void) { return helper(); } // W0203
         int selfish(int n) { return selfish(n); } // W0203
         int odd(int n);
         int even(int n) { return odd(n); }
         int odd(int n) { return even(n); } // W0203
         int used(void) { return 0; }
         int main(void) { return used(); }",
    );
}

#[test]
fn a_path_with_no_return_is_reported_at_the_closing_brace() {
    for body in [
        "",
        "if (a) return 1;",
        "while (a) return 1;",
        "while (1) { if (a) break; return 1; }",
        "switch (a) { case 1: return 1; }",
    ] {
        assert_marked(&format!("int f(int a) {{ a++; {body}\n}} // W0204\nf(1);"));
    }
}

#[test]
fn main_and_functions_that_never_get_there_need_no_last_return() {
    assert_marked("void f(void) {} int main(void) { f(); }");
    for body in [
        "while (true) if (a++ > b) return a;",
        "for (;;) a++;",
        "while (1 == 1) if (a++ > b) return a;",
        "const int forever = 1; do if (a++ > b) return a; while (forever);",
        "again: if (a++ > b) return a; goto again;",
        "switch (a) { case 1: return 1; default: return 2; }",
    ] {
        assert_marked_body(body);
    }
}
