//! `--run` and what it can show: variables, the trace, statistics and run-time errors.

use super::{on_file, run_assembly};
use crate::program::{minic, on_source, output_of};

const SETTINGS: [&[&str]; 4] = [
    &[],
    &["-O1"],
    &["--registers", "3", "--addressing", "byte"],
    &["-O1", "--registers", "3", "--addressing", "byte", "--data-base", "0"],
];

#[test]
fn variables_of_every_type_follow_the_output_on_lines_of_their_own() {
    let source = "int i = -3; char c = 'A'; bool b = 2; float f = 0.1f; double d = 1e300 * 1e300;
        double e = 2; int a[3] = {1, 2}; { int hidden = 1; putchar('x' + hidden); }";
    let expected = "y\ni = -3\nc = 65\nb = true\nf = 0.1\nd = inf\ne = 2.0\na = {1, 2, 0}\n";
    for settings in SETTINGS {
        assert_eq!(output_of(source, &[settings, &["--run", "--vars"]].concat()), expected);
    }
}

#[test]
fn the_trace_shows_each_instruction_with_its_line_and_effect() {
    let expected = "     1  line 2    loadi  r1, 42              r1 = 42
     2  line 2    store  1, r1               M[1] = 42
     3  line 3    mul    r1, r1, r1          r1 = 1764
     4  line 3    subi   r1, r1, 7           r1 = 1757
     5  line 3    store  2, r1               M[2] = 1757
";
    let outcome = minic(&["examples/running.src", "--run", "--trace"]);
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), ("", expected));
}

#[test]
fn statistics_count_what_has_run() {
    let text = "loadi r1, 3
        again: call f
        subi r1, r1, 1
        bgti r1, 0, again
        store 2, r1
        halt
        f: load r2, 1
        loadx r2, 1:4, r1
        ret";
    let expected = "instructions: 21\nloads: 6\nstores: 1\nbranches: 3\ncalls: 3\n";
    assert_eq!(run_assembly(text, &["--stats"]).stderr, expected);
    assert!(run_assembly(text, &["--stats", "--trace"]).stderr.ends_with(expected));
}

#[test]
fn the_step_limit_is_exact() {
    let status = |limit| minic(&["examples/running.src", "--run", "--max-steps", limit]).status;
    assert_eq!([status("0"), status("4"), status("5")], [70, 70, 0]);
}

#[test]
fn the_step_limit_points_at_a_loop_or_function_that_does_nothing() {
    for (level, source, place) in [
        ("-O0", "int x = 1;\n  for (;;);", "2:3"),
        ("-O1", "int g() { return 1; }\nvoid f() { while (1) {} }\ng(); f();", "2:12"),
        ("-O1", "int main() { int x = 0;\n  do x++; while (1); }", "2:18"),
        ("-O1", "int g() { return 1; }\nvoid f() {\n}\ng(); g(); getchar(); for (;;) f();", "3:1"),
    ] {
        let arguments = [level, "--run", "--max-steps=99", "--error-format=short"];
        let stderr = on_source(source, &arguments).stderr;
        assert!(stderr.contains(&format!("<stdin>:{place}: error[E0704]")), "{source}: {stderr}");
    }
}

#[test]
fn of_two_nans_the_first_gives_the_result_its_sign() {
    let source = r#"double zero = getchar() + 1, x = zero / zero, y = -x;
        printf("%f %f %f %f\n", 0.0 / 0.0 + x, 0.0 / 0.0 + y, -(0.0 / 0.0) * x, -(0.0 / 0.0) * y);
        printf("%f %f %f %f\n", x + y, y + x, x * y, y * x);"#;
    assert_eq!(output_of(source, &["--run", "-O1"]), output_of(source, &["--run"]));
}

#[test]
fn a_run_time_error_shows_its_line_and_the_calls() {
    let source = "int share(int n, int depth) {
    if (depth == 0) return 100 / n;
    return share(n, depth - 1);
}
int main() {
    puts(\"before\");
    return share(0, 3);
}";
    for settings in SETTINGS {
        let outcome = on_source(source, &[settings, &["--run"]].concat());
        assert_eq!((outcome.status, outcome.stdout.as_str()), (70, "before\n"));
        for part in [
            "division by zero",
            "<stdin>:2:28",
            "if (depth == 0) return 100 / n;",
            "in `share`, called from line 3 (3 times)",
            "in `share`, called from line 7",
            "in `main`",
        ] {
            assert!(outcome.stderr.contains(part), "{part}: {}", outcome.stderr);
        }
    }
}

#[test]
fn the_printed_assembly_does_what_the_source_does() {
    for (source, status, output, error) in [
        (
            "int main() { int c; while ((c = getchar()) >= 0) putchar(c + 1); return 259; }",
            3,
            "IBM",
            "",
        ),
        (r#"puts("\t\"\\;#//é");"#, 0, "\t\"\\;#//é\n", ""),
        (
            r#"printf("%g %g %.17g", -0.0, 1e300 * 1e300, 0.1);"#,
            0,
            "-0 inf 0.10000000000000001",
            "",
        ),
        (
            "int r1(int fp) { return fp; } int load() { return r1(4); } int main() { return load(); }",
            4,
            "",
            "",
        ),
        ("int größe() { return 5; } int main() { return größe(); }", 5, "", ""),
        ("int x, a; putchar('a'); x = x / a;", 70, "a", "error[E0701]: division by zero"),
        ("int x[100]; x[100] = 1;", 70, "", "error[E0702]: index 100 is out of range"),
        ("int f(int a[]) { return a[-1]; } int x[2]; f(x);", 70, "", "error[E0702]: index -1 is"),
        ("char s[2] = {'a', 'b'}; puts(s);", 70, "", "error[E0702]: index 2 is out of range"),
        ("void f() { f(); } f();", 70, "", "error[E0703]: stack overflow"),
    ] {
        for settings in SETTINGS {
            let run = ["--run", "--error-format", "short"];
            let direct = on_file("a.src", source, &[settings, &run].concat(), "HAL");
            let assembled = on_file("a.asm", &output_of(source, settings), &run, "HAL");
            for outcome in [direct, assembled] {
                assert_eq!((outcome.status, outcome.stdout.as_str()), (status, output), "{source}");
                assert!(outcome.stderr.contains(error), "{source}: {}", outcome.stderr);
            }
        }
    }
}

#[test]
fn assembly_shows_its_variables_by_address() {
    let source =
        "void f(int a[]) { a[1] = 4; } double d = 1.5; float x = 2; int a[2]; f(a); puts(\"\");";
    let outcome = run_assembly(&output_of(source, &[]), &["--vars"]);
    assert_eq!(outcome.stdout, "\nM[1] = 1.5\nM[2] = 2.0\nM[3..5] = {0, 4}\n");
    assert_eq!(run_assembly("clear 1:2", &["--vars"]).stdout, "M[1..3] = {0, 0}\n");
}

#[test]
fn a_million_calls_can_be_nested() {
    let source = "int depth(int n) { return n == 0 ? 0 : 1 + depth(n - 1); }
        printf(\"%d\", depth(1000000));";
    for settings in [SETTINGS[0], SETTINGS[3]] {
        assert_eq!(output_of(source, &[settings, &["--run"]].concat()), "1000000");
    }
}

#[test]
fn an_endless_recursion_gets_a_short_report() {
    let mutual = "void g(); void f() { g(); }\nvoid g() { f(); }\nf();";
    let large = "int f(int n) { int a[9000000]; a[n] = n; return f(n + 1) + a[n]; } f(0);";
    for source in [mutual, large] {
        let outcome = on_source(source, &["--run"]);
        assert_eq!(outcome.status, 70);
        assert!(outcome.stderr.contains("stack overflow"), "{}", outcome.stderr);
        assert!(outcome.stderr.lines().count() < 40, "{}", outcome.stderr);
    }
}

#[test]
fn a_local_starts_at_zero_whatever_an_earlier_frame_left() {
    let source = "void dirty() { int a[4] = {9, 9, 9, 9}; putchar('0' + a[getchar() + 1]); }
        void clean() { char c; int a[2]; double d; printf(\"%d%d%g\", c, a[1], d); }
        dirty(); clean();";
    for settings in SETTINGS {
        assert_eq!(output_of(source, &[settings, &["--run"]].concat()), "9000");
    }
}
