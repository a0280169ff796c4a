//! A program means the same however an editor has saved it, and pasted characters are named.

use crate::program::{errors_in, messages, minic, on_source};

const PROGRAM: &str =
    "// Größe\nint größe = 6;\n/* two\n   lines */ int b = größe * 7; puts(\"ä\");\n";

fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", text.chars().map(|character| character as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("form feeds", text.replace(' ', "\u{c}").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
    ]
}

#[test]
fn each_form_gives_the_same_result() {
    for (form, bytes) in saved_forms(PROGRAM) {
        let outcome = on_source(bytes, &["--run", "--vars"]);
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("ä\ngröße = 6\nb = 42\n", ""), "{form}");
    }
}

#[test]
fn each_form_gives_the_same_line_and_column() {
    for (form, bytes) in saved_forms(&PROGRAM.replace("* 7", "* x")) {
        let places: Vec<_> = errors_in(bytes).iter().map(|it| (it.line, it.column)).collect();
        assert_eq!(places, [(4, 29)], "{form}");
    }
}

#[test]
fn a_pasted_character_is_named_with_what_to_type() {
    for (source, code_point, advice) in [
        ("int a = 7 − 2;", "U+2212", "type `-`"),
        ("int a = 7 – 2;", "U+2013", "type `-`"),
        ("int a = —2;", "U+2014", "type `-`"),
        ("int a = 7 ∗ 2;", "U+2217", "type `*`"),
        ("puts(“hello there”);", "U+201C", "type `\"`"),
        ("putchar('−');", "U+2212", "type `-`"),
        ("#include “stdio.h”", "U+201C", "type `\"`"),
        ("putchar(‘a’);", "U+2018", "type `'`"),
        ("int a\u{200b} = 1;", "U+200B", "delete it"),
        ("in\u{200b}t a = 1; a++;", "U+200B", "delete it"),
    ] {
        let errors = errors_in(source);
        let is_named = errors.len() == 1
            && errors[0].text.contains(code_point)
            && errors[0].text.contains(advice);
        assert!(is_named, "{source}: {errors:#?}");
    }
}

#[test]
fn a_pasted_character_in_assembly_is_named_too() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pasted.asm");
    std::fs::write(&path, "loadi r1, 1\nsubi r1, r1, −7\n").unwrap();
    let errors = messages(&minic(&[path.to_str().unwrap(), "--run", "--error-format", "json"]));
    let [error] = &errors[..] else { panic!("{errors:#?}") };
    assert_eq!((error.line, error.column), (2, 14));
    assert!(error.text.contains("U+2212") && error.text.contains("type `-`"), "{error:#?}");
}
