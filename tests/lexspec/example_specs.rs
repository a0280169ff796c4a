//! The specs in `examples/specs`, each on its input.

use std::collections::BTreeSet;

use crate::program::{lexspec, lexspec_with_input, project_root};
use crate::show::show_json;

/// The spec, its input, and the symbols.
const EXAMPLES: [(&str, &str, &str); 11] = [
    ("bases", "bases", r#"Bin("b101") Oct("o17") Hex("h2F") Id("box") Dec("42")"#),
    ("hexadecimal", "hexadecimal", r#"Intconst("12") Hexconst("hFF")"#),
    (
        "numbers",
        "numbers",
        r#"Intconst("42") Floatconst("3.14") Floatconst("6e23") Floatconst("1.5E-10")
           Intconst("007")"#,
    ),
    (
        "relations",
        "relations",
        r#"Lt("<") Le("<=") Eq("=") Ne("<>") Gt(">") Ge(">=")
           Lt("<") Le("<=") Ge(">=") Ne("<>") Gt(">")"#,
    ),
    (
        "keywords-in-automaton",
        "keywords",
        r#"Class("class") New("new") If("if") Else("else") In("in") Int("int") Float("float")
           String("string") Id("i") Id("inn") Id("integer") Id("iffy") Id("news")"#,
    ),
    (
        "keywords-in-screener",
        "keywords",
        r#"Id("class") Id("new") Id("if") Id("else") Id("in") Id("int") Id("float")
           Id("string") Id("i") Id("inn") Id("integer") Id("iffy") Id("news")"#,
    ),
    (
        "pascal-comments",
        "pascal-comments",
        r#"Id("begin") Comment("{ one }") Id("x") Comment("{two\nlines { not nested }") Id("end")"#,
    ),
    (
        "c-comments-by-until",
        "c-comments",
        r#"Id("a") Comment("/* one */") Id("b") Comment("/** two * / **/") Id("c")"#,
    ),
    (
        "c-comments-by-states",
        "c-comments",
        r#"Id("a") CommentInit("/*") CommentText(" one ") CommentEnd("*/") Id("b")
           CommentInit("/*") CommentText("*") CommentText(" two ") CommentText("*")
           CommentText(" / ") CommentText("*") CommentEnd("*/") Id("c")"#,
    ),
    (
        "nested-comments",
        "nested-comments",
        r#"Id("a") Open("(*") Text(" outer ") Open("(*") Text(" inner ") Close("*)")
           Text(" outer ") Close("*)") Id("b")"#,
    ),
    (
        "compila",
        "compila",
        r#"Keyword("program") Name("Circle") Keyword("begin")
           Keyword("var") Name("two_pi") Punctuation(":") Keyword("float") Operator(":=")
           Float("6.28") Punctuation(";")
           Keyword("var") Name("While") Punctuation(":") Keyword("string") Operator(":=")
           String("\"not a keyword\"") Punctuation(";")
           Keyword("if") Name("r1") Operator("<=") Int("10") Keyword("then") Keyword("return")
           Keyword("fi") Keyword("end")"#,
    ),
];

fn path(spec: &str) -> String {
    format!("examples/specs/{spec}.lexspec")
}

fn one_line(text: &str) -> String {
    Vec::from_iter(text.lines().map(str::trim_start)).join(" ")
}

fn scan(spec: &str, input: &str) -> String {
    one_line(&lexspec_with_input(&["scan", &path(spec)], input).stdout)
}

#[test]
fn each_spec_is_sound_and_cuts_its_input() {
    for (spec, input, symbols) in EXAMPLES {
        let checked = lexspec(&["check", &path(spec)]);
        assert_eq!((checked.status, checked.stderr.as_str()), (0, ""), "{spec}");
        let scanned = lexspec(&["scan", &path(spec), &format!("examples/specs/{input}.txt")]);
        assert_eq!((scanned.status, one_line(&scanned.stdout)), (0, one_line(symbols)), "{spec}");
    }
}

#[test]
fn no_file_is_left_out() {
    let entries = std::fs::read_dir(project_root().join("examples/specs")).unwrap();
    let files: BTreeSet<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    let tested = (EXAMPLES.iter())
        .flat_map(|(spec, input, _)| [format!("{spec}.lexspec"), format!("{input}.txt")]);
    assert_eq!(files, tested.collect());
}

#[test]
fn keywords_in_the_automaton_cost_a_state_for_each_prefix() {
    let states = |spec| show_json(&[&path(spec)], "")["states"].as_array().unwrap().len();
    let keywords = "class new if else in int float string".split(' ');
    let prefixes: BTreeSet<&str> =
        keywords.flat_map(|word| (1..=word.len()).map(|length| &word[..length])).collect();
    assert_eq!(states("keywords-in-screener"), 3);
    assert_eq!(states("keywords-in-automaton"), 3 + prefixes.len());
}

#[test]
fn compila_keeps_to_its_definition() {
    for (input, symbols) in [
        ("a_b a_ _a", r#"Name("a_b") Name("a") Error("_") Error("_") Name("a")"#),
        ("if If iff", r#"Keyword("if") Name("If") Name("iff")"#),
        ("1. .5", r#"Int("1") Punctuation(".") Punctuation(".") Int("5")"#),
        ("\"a\nb\"", r#"Error("\"") Name("a") Name("b") Error("\"")"#),
        ("(* (* *) a *)", r#"Name("a") Operator("*") Punctuation(")")"#),
    ] {
        assert_eq!(scan("compila", input), symbols);
    }
}

#[test]
fn an_open_comment_is_reported_where_it_began() {
    for (spec, input) in
        [("c-comments-by-states", "a\n  /* b"), ("nested-comments", "a\n  (* (* b *)")]
    {
        let outcome = lexspec_with_input(&["scan", &path(spec)], input);
        assert_eq!(outcome.status, 1);
        assert!(
            outcome.stderr.contains(":2:3") && outcome.stderr.contains("`comment`"),
            "{outcome:?}"
        );
    }
}
