//! The rules of instruction selection, on other programs than the running example.

use serde_json::{Value, json};

use super::lines_of;
use crate::program::output_of;

#[test]
fn a_constant_operand_selects_the_immediate_form() {
    let expected = [
        "load r1, 1",
        "muli r2, r1, 3",
        "addi r3, r2, 5",
        "loadi r4, 9",
        "sub r5, r4, r3",
        "store 2, r5",
    ];
    assert_eq!(lines_of("int a, b; b = 9 - (3 * a + 5);", &["--emit", "vasm"]), expected);
}

#[test]
fn the_lowest_free_register_is_taken() {
    let expected = [
        "load r1, 1",
        "load r2, 2",
        "add r3, r1, r2",
        "sub r1, r1, r2",
        "mul r1, r3, r1",
        "store 3, r1",
    ];
    assert_eq!(lines_of("int a, b, c; c = (a + b) * (a - b);", &[]), expected);
}

#[test]
fn without_optimization_every_assignment_stores() {
    let expected = ["loadi r1, 1", "store 1, r1", "addi r1, r1, 1", "store 1, r1"];
    assert_eq!(lines_of("int a; a = 1; a = a + 1;", &[]), expected);
}

#[test]
fn a_value_is_loaded_once_a_basic_block_and_when_optimizing_once_in_all() {
    let source = "int x, y; if (x > 0) y = x + 1; else y = x * 2; putchar(x);";
    let loads =
        |level| lines_of(source, &[level]).iter().filter(|it| it.starts_with("load ")).count();
    assert_eq!((loads("-O0"), loads("-O1")), (4, 1));
}

#[test]
fn a_call_on_one_way_makes_a_value_stale_after_both() {
    let source = "int x; void f() { x = 7; } x = getchar(); if (x < 0) f(); printf(\"%d\", x);";
    assert_eq!(output_of(source, &["--run", "-O1"]), "7");
}

#[test]
fn floating_instructions_carry_their_type() {
    let expected = ["load r1, 3", "itof r1, r1", "load r2, 1", "fmul r1, r2, r1", "ftod r1, r1"];
    assert_eq!(lines_of("float f; double d; int i; d = f * i;", &[])[..5], expected);
}

#[test]
fn json_numbers_the_instructions_and_traces_them_to_the_source() {
    for stage in ["vasm", "asm"] {
        let text = output_of("int a;\nif (a)\n  a = 2;", &["--emit", stage, "--format", "json"]);
        let code: Value = serde_json::from_str(&text).unwrap();
        let lines = code["functions"][0]["code"].as_array().unwrap();
        let column =
            |pointer| lines.iter().map(|it| it.pointer(pointer).cloned()).collect::<Value>();
        assert_eq!(column("/index"), json!([0, 1, 2, 3, null]));
        assert_eq!(column("/span/line"), json!([2, 2, 3, 3, 2]));
        assert_eq!(lines[0]["text"], "load   r1, 1");
    }
}

#[test]
fn the_text_is_the_same_on_any_number_of_threads() {
    let function = |n| format!("int f{n}(int x) {{ while (x > {n}) x = x / 2; return x; }}\n");
    let source: String = (0..600).map(function).collect();
    assert_eq!(output_of(&source, &["--threads", "1"]), output_of(&source, &["--threads", "3"]));
}
