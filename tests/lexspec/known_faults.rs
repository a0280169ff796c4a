//! Faults that users of other scanner generators have met, one test for each kind.

use serde_json::Value;

use crate::program::{Outcome, lexspec_with_file};

const ID: &str = "Id = [a-z]+";
const STRING: &str = r#"S = "'" [^']* "'""#;

fn run(command: &str, rules: &[&str], input: &str) -> Outcome {
    let spec = format!("normal:\n{}\n", rules.join("\n"));
    let arguments: Vec<&str> = command.split(' ').chain(["my.lexspec"]).collect();
    lexspec_with_file(&arguments, ("my.lexspec", spec), input)
}

fn symbols(rules: &[&str], input: &str) -> Vec<Value> {
    let outcome = run("scan --format json", rules, input);
    outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// `Id 0..1, Error 1..3`
fn spans(rules: &[&str], input: &str) -> String {
    let span = |symbol: Value| {
        format!("{} {}..{}", symbol["class"].as_str().unwrap(), symbol["start"], symbol["end"])
    };
    Vec::from_iter(symbols(rules, input).into_iter().map(span)).join(", ")
}

#[test]
fn two_dots_are_not_a_short_ellipsis() {
    assert_eq!(spans(&[r#"Dot = ".""#, r#"Dots = "...""#], ".."), "Dot 0..1, Dot 1..2");
}

#[test]
fn backing_up_goes_to_the_latest_accepting_state() {
    let rules = [r#"Lt = "<""#, r#"Shl = "<<""#, r#"X = "<<==""#];
    assert_eq!(spans(&rules, "<<="), "Shl 0..2, Error 2..3");
}

#[test]
fn a_range_is_not_a_real_number() {
    let rules = ["Int = [0-9]+", r#"Real = [0-9]+ "." [0-9]+"#, r#"To = "..""#];
    assert_eq!(spans(&rules, "3..8"), "Int 0..1, To 1..3, Int 3..4");
}

#[test]
fn a_comment_ends_at_its_first_closer() {
    assert_eq!(spans(&[r#"C = "/*" until "*/""#, ID], "/*p*/q/*r**/"), "C 0..5, Id 5..6, C 6..12");
}

#[test]
fn the_earlier_rule_wins_and_the_hidden_one_is_named() {
    let rules = ["Dec = [0-9]+", "Bin = [01]+"];
    assert_eq!(spans(&rules, "10"), "Dec 0..2");
    let checked = run("check", &rules, "");
    assert_eq!(checked.status, 0);
    assert!(checked.stderr.starts_with("warning: the rule `Bin` can never win: `Dec` hides it"));
    assert!(checked.stderr.contains(r#"`Dec` comes first and also matches "0""#));
}

#[test]
fn a_dot_takes_a_whole_character() {
    assert_eq!(spans(&["Any = ."], "é€"), "Any 0..2, Any 2..5");
}

#[test]
fn an_error_takes_a_whole_character() {
    assert_eq!(spans(&[ID], "aßb"), "Id 0..1, Error 1..3, Id 3..4");
    assert_eq!(run("scan", &[ID], "aßb").status, 1);
}

#[test]
fn the_empty_word_makes_no_symbol() {
    let rules = [r#"Blank = " "*"#];
    let scanned = run("scan", &rules, "");
    assert_eq!((scanned.status, scanned.stdout.as_str()), (0, ""));
    assert_eq!(spans(&rules, "x "), "Error 0..1, Blank 1..2");
    assert!(run("check", &rules, "").stderr.contains("the rule `Blank` matches the empty word"));
}

#[test]
fn an_open_string_costs_only_its_quote() {
    assert_eq!(spans(&[STRING, ID], "'hi"), "Error 0..1, Id 1..3");
}

#[test]
fn nothing_recurses_on_skipped_or_long_symbols() {
    let input = format!("{}'{}'", "#\n".repeat(1_000_000), "s".repeat(1_000_000));
    assert_eq!(spans(&[STRING, r##"Line = "#\n" -> skip"##], &input), "S 2000000..3000002");
}

/// In quadratic time this would be half a million million steps.
#[test]
fn a_million_false_starts_take_linear_time() {
    let outcome = run("scan --count", &["X = x", r#"Y = x+ "!""#], &"x".repeat(1_000_000));
    assert_eq!(outcome.stdout.lines().next(), Some("X 1000000"));
}

#[test]
fn an_exponential_rule_is_refused_by_name() {
    let outcome = run("scan", &[ID, "Bits = [01]* 1 [01]{24}", "Int = [0-9]+"], "");
    let refusal = "error: the rule `Bits` takes the automaton past the limit of 100,000 states";
    assert_eq!((outcome.status, outcome.stderr.lines().next()), (1, Some(refusal)));
}

#[test]
fn a_counted_property_has_small_tables() {
    let rules = [r"U = \p{Lu}{2,8}"];
    assert_eq!(spans(&rules, "ÄÖ"), "U 0..4");
    let table: Value =
        serde_json::from_str(&run("show --stage table --format json", &rules, "").stdout).unwrap();
    assert_eq!(table["full_bytes"], 9 * 2, "nine states and two classes");
}

#[test]
fn trailing_context_does_not_count_its_line_end_twice() {
    let symbols = symbols(&[r#"K = "do" / \n"#, ID, r"Line = \n -> skip"], "do\nz");
    let places: Vec<String> = (symbols.iter())
        .map(|symbol| format!("{} {}:{}", symbol["class"], symbol["line"], symbol["column"]))
        .collect();
    assert_eq!(places, [r#""K" 1:1"#, r#""Id" 2:1"#]);
}

#[test]
fn an_apostrophe_in_a_comment_of_an_action_opens_nothing() {
    let file = ("lab.l", "%%\na { n++; // can't fail\n  }\nb n--; // can't fail\nc ;\n");
    let checked = lexspec_with_file(&["check", "lab.l"], file, "");
    assert_eq!((checked.stdout.as_str(), checked.stderr.as_str()), ("lab.l: ok, 3 rules\n", ""));
}
