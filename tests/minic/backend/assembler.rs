//! Assembly that a person has written: what it may look like, and what its mistakes get.

use fastrand::Rng;

use super::{on_file, run_assembly};
use crate::program::output_of;

#[track_caller]
fn assert_fails(text: &str, arguments: &[&str], status: i32, expected: &str) {
    let outcome = run_assembly(text, arguments);
    let first_line = outcome.stderr.lines().next().unwrap_or_default();
    assert_eq!((outcome.status, first_line), (status, expected), "{text}");
}

#[test]
fn the_five_given_instructions_run_in_any_spacing() {
    let text = "loadi r1,42 ; a\r\n\tstore 1 , r1 # b\n\nload r2, 1 // c\nmul r1,r2,r1\nsubi r1,r1,7\nstore 2,r1";
    assert_eq!(run_assembly(text, &["--vars"]).stdout, "M[1] = 42\nM[2] = 1757\n");
}

#[test]
fn a_program_can_call_read_print_and_exit() {
    let text = r#"
        .string 1, "%d;\n"
        next: getc r1
              blti r1, 0, done
              call show
              jump next
        done: loadi r1, 3
              exit r1
        show: store sp+0, r1
              ref r2, 1:5
              printf r2
              ret"#;
    let outcome = on_file("a.asm", text, &["--run"], "AB");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (3, "65;\n66;\n"));
}

#[test]
fn each_mistake_is_named_at_its_place() {
    for (text, place, message) in [
        ("lod r1, 1", "1:1: error[E0602]", "the machine has no instruction `lod`"),
        (
            "halt\nadd r1, r2",
            "2:11: error[E0603]",
            "expected a register, found the end of the line",
        ),
        ("add r1 r2, r3", "1:8: error[E0603]", "expected `,`, found `r2`"),
        ("mov r0, r1", "1:5: error[E0603]", "expected a register from r1 to r128, found `r0`"),
        ("load r1, x", "1:10: error[E0603]", "expected an address, found `x`"),
        ("loadi r1, 1.5", "1:11: error[E0603]", "expected an integer of 32 bits, found `1.5`"),
        ("halt r1", "1:6: error[E0603]", "expected the end of the line, found `r1`"),
        ("jump end", "1:6: error[E0604]", "there is no label `end`"),
        ("a:\na:", "2:1: error[E0604]", "the label `a` stands twice"),
        (
            ".string 67108863, \"a\"",
            "1:1: error[E0601]",
            "this string lies beyond the end of the memory",
        ),
    ] {
        assert_fails(text, &[], 1, &format!("a.asm:{place}: {message}"));
    }
}

#[test]
fn a_mistake_comes_with_advice() {
    for (text, advice) in [
        ("LOAD r1, 1", "did you mean `load`?"),
        ("store r1, 1", "the form is `store q, ri`"),
        ("add r1, r1, 1", "for a constant, write `addi`"),
        ("addi r1, r1, r2", "for a register, write `add`"),
        ("a: dblti r1, r2, a", "for a register, write `dblt`"),
        ("load r1, r2", "for a register, write `mov`"),
        ("loadi r1, 1.5", "for a `double`, write `dloadi`"),
        ("store 1, 5", "put a constant in a register first"),
        ("mov R1, r2", "registers are in lower case"),
        ("load r1, fp + 1", "as in `fp+0`"),
        ("again\nhalt", "put a colon after it"),
        ("loop: jump lop", "did you mean `loop`?"),
        ("pass 1, r1", "`--emit asm`"),
    ] {
        let outcome = on_file("a.asm", text, &["--check"], "");
        assert!(outcome.stderr.contains(advice), "{}", outcome.stderr);
    }
}

#[test]
fn every_wrong_line_is_reported_and_nothing_runs() {
    let outcome = run_assembly("putc r1\nlod r1, 1\njump x\nadd r1", &[]);
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.matches("error[").count()), ("", 3));
}

#[test]
fn the_command_line_can_set_the_number_of_registers() {
    assert_eq!(run_assembly("mov r9, r1", &[]).status, 0);
    let message = "a.asm:1:5: error[E0603]: expected a register from r1 to r8, found `r9`";
    assert_fails("mov r9, r1", &["--registers", "8"], 1, message);
}

#[test]
fn a_misaligned_access_is_trapped() {
    let message = "error[E0705]: misaligned access at address";
    assert_fails(".addressing byte\nload r1, 6", &[], 70, &format!("a.asm:2:1: {message} 6"));
    assert_fails("stored 4, r1", &["--addressing", "byte"], 70, &format!("a.asm:1:1: {message} 4"));
    assert_eq!(run_assembly("storeb 3, r1\nload r1, 4", &["--addressing", "byte"]).status, 0);
}

#[test]
fn by_byte_the_lowest_byte_comes_first() {
    let text = ".addressing byte\nloadi r1, 513\nstore 4, r1\nloadb r1, 5\nexit r1";
    assert_eq!(run_assembly(text, &[]).status, 2);
}

#[test]
fn a_wild_program_ends_in_a_run_time_error() {
    for (text, place, message) in [
        ("load r1, -1", "1:1: error[E0705]", "address -1 is outside the memory"),
        ("store 2000000000, r1", "1:1: error[E0705]", "address 2000000000 is outside the memory"),
        ("clear 9:4294967295", "1:1: error[E0705]", "address 67108864 is outside the memory"),
        ("ret", "1:1: error[E0705]", "`ret` has no call to return from"),
        ("f: call f", "1:4: error[E0703]", "stack overflow: more than 1048576 nested calls"),
        ("enter 4294967295", "1:1: error[E0703]", "stack overflow: the frames fill the memory"),
        ("div r1, r1, r2", "1:1: error[E0701]", "division by zero"),
        (
            "loadr r1, r1, r1",
            "1:1: error[E0702]",
            "index 0 is out of range for an array of length 0",
        ),
    ] {
        assert_fails(text, &[], 70, &format!("a.asm:{place}: {message}"));
    }
}

/// Single steps are the definition of the machine, and `--trace` takes them.
#[test]
fn the_fast_loop_agrees_with_single_steps_on_shuffled_code() {
    let mut random = Rng::with_seed(1);
    for seed in 0..16 {
        let addressing = ["word", "byte"][seed as usize % 2];
        let assembly = output_of(&super::crowded::program(seed), &["--addressing", addressing]);
        let mut lines: Vec<_> = assembly.lines().collect();
        for _ in 0..lines.len() / 50 {
            let (from, to) = (random.usize(8..lines.len()), random.usize(8..lines.len()));
            lines.swap(from, to);
        }
        let (text, limit) =
            (lines.join("\n"), (random.usize(500..5000) + 2 * lines.len()).to_string());
        let fast = run_assembly(&text, &["--vars", "--max-steps", &limit]);
        let traced = run_assembly(&text, &["--vars", "--max-steps", &limit, "--trace"]);
        assert_eq!((fast.status, &fast.stdout), (traced.status, &traced.stdout), "seed {seed}");
        assert!(traced.stderr.ends_with(&fast.stderr), "seed {seed}: {}", fast.stderr);
        assert!(traced.stderr.starts_with("     1  line"), "seed {seed}: {}", traced.stderr);
    }
}

#[test]
fn every_branch_on_integers_is_right_at_the_ends_of_the_range() {
    let numbers = [i32::MIN, i32::MIN + 1, -1, 0, 1, i32::MAX - 1, i32::MAX];
    let (mut text, mut expected) = (String::new(), String::new());
    for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
        let names = ["eq", "ne", "lt", "le", "gt", "ge"];
        for (name, holds) in names.into_iter().zip([a == b, a != b, a < b, a <= b, a > b, a >= b]) {
            for branch in [format!("b{name} r1, r2"), format!("b{name}i r1, {b}")] {
                let label = format!("L{}", expected.len());
                text += &format!("loadi r1, {a}\nloadi r2, {b}\nloadi r3, 49\n{branch}, {label}\n");
                text += &format!("loadi r3, 48\n{label}: putc r3\n");
                expected.push(if holds { '1' } else { '0' });
            }
        }
    }
    assert_eq!(run_assembly(&text, &[]).stdout, expected);
}

#[test]
fn the_step_limit_is_exact_in_loops_and_calls() {
    // Five steps a round, of which the third prints.
    let text = "loadi r1, 46\nagain: call f\njump again\nf: enter 1\nputc r1\nret";
    for limit in (0..30).chain(1000..1010) {
        let outcome = run_assembly(text, &["--max-steps", &limit.to_string()]);
        assert_eq!((outcome.status, outcome.stdout.len()), (70, (limit + 1) / 5), "{limit}");
    }
}
