//! Register allocation: right with any number of registers, and without needless work.

use super::{crowded, lines_of, run_assembly, statistic};
use crate::program::{on_source, output_of};

const SEEDS: u64 = 12;

/// The code of the function `f`, with the top-level code that keeps it alive left out.
fn optimized(function: &str, call: &str) -> Vec<String> {
    let lines = lines_of(&format!("{function} putchar({call});"), &["-O1"]);
    lines.into_iter().skip_while(|line| line != "f:").skip(1).collect()
}

fn count(lines: &[String], mnemonic: &str) -> usize {
    lines.iter().filter(|line| line.split(' ').next() == Some(mnemonic)).count()
}

/// The lines from the label of the first jump backwards to that jump.
fn innermost_loop(lines: &[String]) -> &[String] {
    let loop_ending_at = |(end, line): (usize, &String)| {
        let label = format!("{}:", line.rsplit(' ').next()?);
        Some(&lines[lines[..end].iter().position(|it| *it == label)? + 1..=end])
    };
    lines.iter().enumerate().find_map(loop_ending_at).expect("the code has a loop")
}

#[test]
fn crowded_programs_give_the_same_with_any_number_of_registers() {
    for seed in 0..SEEDS {
        let program = crowded::program(seed);
        let expected = output_of(&program, &["--run", "--vars", "--registers", "128"]);
        let several = (4 + seed % 9).to_string();
        for (level, registers, addressing) in
            [("-O0", "3", "word"), ("-O1", "3", "byte"), ("-O1", &several, "word")]
        {
            let arguments =
                ["--run", "--vars", level, "--registers", registers, "--addressing", addressing];
            assert_eq!(output_of(&program, &arguments), expected, "seed {seed}, {arguments:?}");
        }
    }
}

#[test]
fn the_code_names_only_the_registers_that_there_are() {
    let program = crowded::program(SEEDS);
    let expected = output_of(&program, &["--run"]);
    for registers in ["3", "4", "5", "8", "9", "1000"] {
        let assembly = output_of(&program, &["-O1", "--registers", registers]);
        let outcome = run_assembly(&assembly, &["--registers", registers]);
        assert_eq!((outcome.status, &outcome.stdout), (0, &expected), "{}", outcome.stderr);
    }
}

#[test]
fn no_instruction_undoes_or_repeats_the_one_before() {
    for seed in 0..SEEDS {
        let registers = (3 + seed % 6).to_string();
        let lines = lines_of(&crowded::program(seed), &["-O1", "--registers", &registers]);
        for pair in lines.windows(2) {
            let words = |line: &str| line.replace(',', "").split(' ').map(String::from).collect();
            let (first, second): (Vec<_>, Vec<_>) = (words(&pair[0]), words(&pair[1]));
            let mirrors = first.len() == 3 && second[1..] == [first[2].clone(), first[1].clone()];
            let is_needless = match (first[0].as_str(), second[0].as_str()) {
                ("store", "load") | ("load", "store") | ("mov", "mov") if mirrors => true,
                ("mov", _) => first[1] == first[2],
                ("store", "store") | ("load", "load") => first[1] == second[1],
                ("jump" | "ret", next) if !next.ends_with(':') => !next.is_empty(),
                _ => format!("{}:", first[first.len() - 1]) == pair[1] && first[0] != "call",
            };
            assert!(!is_needless, "seed {seed}: {pair:?}");
        }
    }
}

#[test]
fn locals_stay_in_registers_across_a_loop() {
    let function = "int f(int n) { int s = 0; for (int i = 1; i <= n; i++) s += i * i; return s; }";
    let code = optimized(function, "f(getchar())");
    assert_eq!([count(&code, "load"), count(&code, "store"), count(&code, "jump")], [0; 3]);
    // Both `n` and the result want `r1`.
    assert_eq!(count(&code, "mov"), 1, "{code:#?}");
    assert_eq!(innermost_loop(&code).len(), 4, "{code:#?}");
}

#[test]
fn a_step_whose_value_is_used_needs_no_move() {
    for body in [
        "do a[n & 7] = 1; while (--n > 0);",
        "while (n < 9) { a[k++] = n; n += 2; }",
        "while (n < 9) a[k++] = a[n++];",
        "while (n < 9) if (++n % 3 == 0) putchar(n);",
        "for (; k < n; k++) putchar(k + 1 < n ? 32 : 10);",
    ] {
        let function = format!("int f(int n, int k, int a[]) {{ {body} return n + k; }} int t[9];");
        let code = optimized(&function, "f(getchar(), getchar(), t)");
        assert_eq!(count(innermost_loop(&code), "mov"), 0, "{code:#?}");
    }
}

#[test]
fn a_postponed_step_is_taken_before_its_variable_is_needed() {
    let source = "int a[8];
        int g(int x) { return x; }
        int f(int i, int j) {
            a[i++] = i;
            a[i++] = a[j--] + j;
            a[i++] = g(5);
            a[i++] = 7; i = i * 2;
            a[j--] = i;
            return 10 * i + j;
        }
        int r = f(getchar() + 1, getchar() + 7);";
    let output = output_of(source, &["--run", "--vars", "-O1"]);
    assert_eq!(output, "a = {1, 5, 5, 7, 0, 8, 0, 0}\nr = 84\n");
}

#[test]
fn a_loop_that_is_one_register_short_loads_one_value() {
    let function = "#pragma minic registers(4)
        int f(int a[], int n) { int s = 0; for (int i = 0; i < n; i++) s += a[i]; return s; }
        int t[9];";
    let code = optimized(function, "f(t, getchar())");
    let body = innermost_loop(&code);
    assert_eq!([count(body, "load"), count(body, "store")], [1, 0], "{code:#?}");
}

#[test]
fn a_value_that_is_spilled_in_one_loop_has_a_register_in_another() {
    let function = "#pragma minic registers(4)
        int f(int n) {
            for (int i = 0; i < n; i++) putchar(i);
            int a = 1, b = 2, c = 3;
            while (a < 900) { a += b * c; b += a * c; c += a * b; }
            return n + a;
        }";
    let code = optimized(function, "f(getchar())");
    assert_eq!(count(innermost_loop(&code), "load"), 0, "{code:#?}");
    assert_eq!([count(&code, "load"), count(&code, "store")], [1, 1], "{code:#?}");
}

#[test]
fn a_constant_is_loaded_before_its_loop() {
    let function = "int a[9]; int f(int n) { for (int i = 0; i < n; i++) a[i] = 7; return n; }";
    let code = optimized(function, "f(getchar())");
    assert_eq!(count(innermost_loop(&code), "loadi"), 0, "{code:#?}");
}

#[test]
fn the_value_that_a_loop_does_not_use_is_the_one_spilled() {
    let source = "int f(int cold, int n) {
            int s = 0;
            for (int i = 0; i < n; i++) s += i;
            return s + cold * cold * cold;
        }
        printf(\"%d\", f(2, 1000));";
    let outcome = on_source(source, &["--run", "--stats", "-O1", "--registers", "3"]);
    assert_eq!(outcome.stdout, "499508");
    // One of the stores is the argument of `printf`.
    assert_eq!((statistic(&outcome, "loads"), statistic(&outcome, "stores")), (1, 2));
}

#[test]
fn a_value_that_never_changes_is_saved_once_for_all_calls() {
    let source = "void g() { putchar('.'); }
        void f(int n) { for (int i = 0; i < n; i++) if (i % 2) g(); }
        f(100);";
    let outcome = on_source(source, &["--run", "--stats", "-O1"]);
    assert_eq!(outcome.stdout.len(), 50);
    // `i` before each call, and `n` once.
    assert_eq!(statistic(&outcome, "stores"), 51);
}

#[test]
fn an_expression_deeper_than_the_registers_spills() {
    let terms = |n: i32| format!("(a + {n}) * (");
    let source =
        format!("int a = 1, b; b = {}a{};", (1..=9).map(terms).collect::<String>(), ")".repeat(9));
    let outcome = on_source(&source, &["--run", "--vars", "--stats", "--registers", "3"]);
    assert_eq!(outcome.stdout, "a = 1\nb = 3628800\n");
    assert!(statistic(&outcome, "stores") > 2);
    let roomy = on_source(&source, &["--run", "--stats", "--registers", "10"]);
    assert_eq!(statistic(&roomy, "stores"), 2);
}

#[test]
fn more_values_than_a_block_admits_are_still_right() {
    let each = |part: fn(u32) -> String| (0..200).map(part).collect::<String>();
    let source = format!(
        "int f(int n) {{ {} for (int i = 0; i < 3; i++) {{ {} }} return 0 {}; }} printf(\"%d\", f(100));",
        each(|k| format!("int v{k} = n + {k};")),
        each(|k| format!("if (v{k} % 2) v{k} += i;")),
        each(|k| format!(" + v{k}")),
    );
    // An odd value grows by 1 in the second round, and is then even.
    let expected = (100..300).sum::<u32>() + 100;
    assert_eq!(output_of(&source, &["--run", "-O1"]), expected.to_string());
}
