//! The memory allocator, by word and by byte.

use serde_json::{Value, json};

use super::lines_of;
use crate::program::{on_source, output_of};

const MIXED: &str = "char c; double d; bool b; char s[3]; int i; float f;";

#[test]
fn by_word_every_scalar_takes_one_address() {
    let expected = [
        "c char at 1",
        "d double at 2",
        "b bool at 3",
        "s char[3] at 4, size 3",
        "i int at 7",
        "f float at 8",
    ];
    assert_eq!(lines_of(MIXED, &["--emit", "layout"]), expected);
}

#[test]
fn by_byte_small_types_are_packed_and_large_ones_aligned() {
    let expected = [
        "c char at 1",
        "(padding) at 2, size 6",
        "d double at 8, size 8",
        "b bool at 16",
        "s char[3] at 17, size 3",
        "i int at 20, size 4",
        "f float at 24, size 4",
    ];
    assert_eq!(lines_of(MIXED, &["--emit", "layout", "--addressing", "byte"]), expected);
}

#[test]
fn a_frame_is_padded_within_and_at_its_end() {
    let source = "int f(char c, int a[]) { int i = c; return a[i]; }";
    let expected = [
        "frame of f, size 24:",
        "c char at fp+0",
        "(padding) at fp+1, size 7",
        "a int[] at fp+8, size 8",
        "i int at fp+16, size 4",
        "(padding) at fp+20, size 4",
    ];
    assert_eq!(lines_of(source, &["--emit", "layout", "--addressing", "byte"]), expected);
}

#[test]
fn the_parameters_of_a_prototype_take_no_room() {
    let source = "int f(int x); int f(int y) { return y; }";
    assert_eq!(lines_of(source, &["--emit", "layout"]), ["frame of f, size 1:", "y int at fp+0"]);
}

#[test]
fn when_optimizing_only_arrays_stay_in_the_frame() {
    let source = "int f(int n) { int a[2]; a[n] = 1; return a[0]; }";
    let expected =
        ["frame of f, size 2:", "a int[2] at fp+0, size 2", "n int left to the register allocator"];
    assert_eq!(lines_of(source, &["--emit", "layout", "-O1"]), expected);
}

#[test]
fn equal_strings_share_a_place_after_the_variables() {
    let source = r#"puts("hi"); int n; puts("hi");"#;
    let expected = ["n int at 10", r#""hi" char[3] at 11, size 3"#];
    assert_eq!(lines_of(source, &["--emit", "layout", "--data-base", "10"]), expected);
}

#[test]
fn json_has_every_item_with_its_address_and_size() {
    let arguments = ["--emit", "layout", "--addressing", "byte", "--format", "json"];
    let layout: Value = serde_json::from_str(&output_of("char c; int i;", &arguments)).unwrap();
    let facts = |item: &Value| json!([item["kind"], item["name"], item["address"], item["size"]]);
    assert_eq!(layout["addressing"], "byte");
    assert_eq!(
        layout["data"].as_array().unwrap().iter().map(facts).collect::<Value>(),
        json!([["variable", "c", 1, 1], ["padding", null, 2, 2], ["variable", "i", 4, 4]])
    );
}

#[test]
fn the_memory_holds_64_mi_scalars_and_no_more() {
    let filling = |length: u32| {
        format!("int a[{length}]; a[{length} - 1] = 7; putchar(a[{length} - 1] + '0');")
    };
    for addressing in ["word", "byte"] {
        let arguments = ["--run", "--data-base", "0", "--addressing", addressing];
        assert_eq!(output_of(&filling(64 << 20), &arguments), "7");
        let refused = on_source(format!("int b; {}", filling(64 << 20)), &arguments);
        assert_eq!(refused.status, 1);
        assert!(refused.stderr.contains("limited to 64 Mi scalars"), "{}", refused.stderr);
    }
}

#[test]
fn a_data_base_beyond_the_memory_is_named_as_the_cause() {
    for base in ["67108864", "18446744073709551615"] {
        let outcome = on_source("int a; a = 1;", &["--data-base", base]);
        assert_eq!(outcome.status, 1);
        assert!(outcome.stderr.contains("choose a lower --data-base"), "{}", outcome.stderr);
    }
}
