//! `check`, `show` and `scan` on Lex files.

use super::workshop::{LEXSPEC, Workshop, text};

fn lexspec(program: impl AsRef<[u8]>, arguments: &[&str], input: &[u8]) -> (String, String) {
    let workshop = Workshop::new(program);
    workshop.write("input", input);
    let output = workshop.succeed(&[&[LEXSPEC], arguments].concat());
    (text(&output.stdout), text(&output.stderr))
}

fn check(program: &str) -> String {
    lexspec(program, &["check", "lab.l"], b"").1
}

#[test]
fn scan_names_rules_by_line_and_follows_an_unconditional_begin() {
    let program = "%x S\n%%\na |\nb { n++; BEGIN(S); }\n<S>a BEGIN 0;\n";
    let (symbols, notices) = lexspec(program, &["scan", "lab.l", "input"], b"aab");
    assert_eq!(
        symbols.split_whitespace().collect::<Vec<_>>(),
        ["Line3(\"a\")", "Line5(\"a\")", "Line4(\"b\")"]
    );
    assert_eq!(notices, "");
}

#[test]
fn scan_says_once_which_actions_it_does_not_follow() {
    let program = "%x S\n%%\na if (n) BEGIN(S);\nb yyless(0);\n<S>a ;\n";
    let (symbols, notices) = lexspec(program, &["scan", "--count", "lab.l", "input"], b"aaba");
    assert!(symbols.contains("Line3 3"), "{symbols}");
    assert_eq!(
        notices,
        "note: scan runs no C, so it does not follow these actions: line 3 (BEGIN), line 4 (yyless)\n"
    );
}

#[test]
fn scan_says_that_other_code_changes_the_start_condition() {
    for (program, place) in [
        ("%x S\n%%\n<S>a ;\n%%\nint main() { BEGIN S; yylex(); }\n", "main"),
        ("%x S\n%%\n  BEGIN S;\n<S>a ;\n", "the code before the first rule"),
        ("%x S\n%{\n#define YY_USER_INIT BEGIN(S)\n%}\n%%\n<S>a ;\n", "YY_USER_INIT"),
    ] {
        let (_, notices) = lexspec(program, &["scan", "lab.l", "input"], b"a");
        assert!(notices.ends_with(&format!("actions: {place} (BEGIN)\n")), "{notices}");
    }
    let program = "%%\na ;\n%%\nint main() { yyrestart(stdin); yylex(); }\n";
    assert_eq!(lexspec(program, &["scan", "lab.l", "input"], b"a").1, "");
}

#[test]
fn scan_reads_bytes() {
    let (symbols, _) =
        lexspec(b"%%\n\xE4+ ;\n. ;\n", &["scan", "--count", "lab.l", "input"], b"\xE4\xE4\xC3\xA4");
    assert_eq!(symbols, "Line2 1\nLine3 2\n");
}

#[test]
fn check_finds_a_keyword_behind_the_rule_for_names() {
    let warnings = check("%%\n[a-z]+ return ID;\nif return IF;\n");
    assert!(warnings.contains("lab.l:3") && warnings.contains("Line2"), "{warnings}");
    assert_eq!(check("%%\n[a-z]+ REJECT;\nif return IF;\n"), "");
}

#[test]
fn check_knows_that_code_may_enter_a_state() {
    assert!(check("%x S\n%%\n<S>a ;\n").contains("`S`"));
    for entry in ["b if (n) BEGIN(S);", "<<EOF>> BEGIN(S);", "%%\nvoid enter(void) { BEGIN S; }"] {
        assert_eq!(check(&format!("%x S\n%%\n<S>a ;\n{entry}\n")), "", "{entry}");
    }
}

#[test]
fn show_draws_the_automaton_of_a_lex_file() {
    let (json, _) =
        lexspec("%%\n(a|b)*abb ;\n", &["show", "lab.l", "--stage", "min", "--format", "json"], b"");
    let automaton: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(automaton["states"].as_array().unwrap().len(), 4);
}
