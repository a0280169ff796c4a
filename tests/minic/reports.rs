//! Reports stay short, safe for a terminal, and agree on places in all three forms.

use crate::program::{errors_in, on_source};

const FORMS: [&str; 3] = ["human", "short", "json"];

fn report(source: &str, form: &str) -> String {
    let outcome = on_source(source, &["--check", "--error-format", form]);
    assert_eq!(outcome.status, 1);
    outcome.stderr
}

#[test]
fn all_forms_agree_on_line_and_column() {
    let far_down = format!("int a;{}\tint ä, a;", "\n".repeat(1233));
    let far_right = format!("int a; /*{}*/ int a;", "é".repeat(5000));
    let after_odd_line_ends = "int a; /* \u{c}\u{b}\u{85}\u{2028} */\nint a;";
    for (source, line, column) in
        [(&*far_down, 1234, 9), (&far_right, 1, 5017), (after_odd_line_ends, 2, 5)]
    {
        let place = format!("<stdin>:{line}:{column}");
        let human = report(source, "human");
        assert!(
            human.contains(&format!("[ {place} ]")) && human.contains(&format!(" {line} │")),
            "{human}"
        );
        assert!(
            human.contains("first declared here") && human.contains("declared again here"),
            "{human}"
        );
        assert_eq!(
            report(source, "short"),
            format!("{place}: error[E0302]: `a` is declared twice\n")
        );
        assert_eq!(
            errors_in(source).iter().map(|it| (it.line, it.column)).collect::<Vec<_>>(),
            [(line, column)]
        );
    }
}

#[test]
fn a_huge_line_or_name_gives_a_short_report() {
    let padding = "a = 1; ".repeat(75_000);
    for source in
        [format!("int a; {padding} b = 1; {padding}"), format!("{} = 1;", "x".repeat(1 << 20))]
    {
        for form in FORMS {
            assert!(report(&source, form).len() < 3000);
        }
    }
}

#[test]
fn of_very_many_errors_twenty_are_shown_and_all_counted() {
    let source = "1 = 2;\n".repeat(100_000);
    assert_eq!(errors_in(&source).len(), 20);
    assert!(report(&source, "short").ends_with("… and 99,980 more errors not shown\n"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let source = "int a; /* \u{1b}[2J \u{7} \u{9b} \u{202e} */ \u{1b} a = \"\u{1b}]0;\u{7}\" = 1;\n#pragma \u{1b}[1m\nputs(\"\\\u{1b}\");";
    let is_raw =
        |character: char| (character.is_control() && character != '\n') || character == '\u{202e}';
    for form in FORMS {
        assert!(!report(source, form).contains(is_raw), "{form}");
    }
    for stage in
        ["tokens", "screened", "parse-tree", "ast", "typed", "symbols", "layout", "ir", "asm"]
    {
        let shown = on_source("puts(\"\u{1b}[2J\u{9b}\u{202e}\"); // \u{7}", &["--emit", stage]);
        assert!(shown.status == 0 && !shown.stdout.contains(is_raw), "{stage}");
    }
    let comment = "// ü\u{1b}\u{7f}\u{9b}é\u{202e}€";
    let json = on_source(comment, &["--emit", "tokens", "--format", "json"]).stdout;
    assert!(!json.contains(is_raw), "{json}");
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["symbols"][0]["text"], comment);
}

#[test]
fn colour_comes_only_on_request_in_a_pipe() {
    for form in ["human", "short"] {
        let colored = |when| {
            on_source("a;", &["--error-format", form, "--color", when]).stderr.contains('\u{1b}')
        };
        assert_eq!(["auto", "always", "never"].map(colored), [false, true, false]);
    }
}

#[test]
fn a_mistake_at_the_very_end_is_marked() {
    for source in ["int a", "int a\n", "{", "int a = 1 +\n\n", "'", "/*", "int é"] {
        assert!(report(source, "human").contains('┬'), "{source:?}");
    }
}
