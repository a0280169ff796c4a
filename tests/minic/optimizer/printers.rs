//! `--emit passes`, `cfg` and `liveness`, in each of their formats.

use serde_json::json;

use super::{items, json_of};
use crate::program::{on_source, output_of};

const COUNTDOWN: &str = "int f(int n, int step) {
    int count = 0;
    while (n > 0) { n = n - step; count++; }
    return count;
}";

fn in_format(source: &str, stage: &str, format: &str) -> String {
    output_of(source, &["--emit", stage, "--format", format])
}

#[test]
fn passes_say_what_they_change_and_why_by_source_line() {
    let source = "int a, b;\na = 42;\nb = a * a - 7;\n";
    let text = output_of(source, &["--emit", "passes"]);
    assert!(text.starts_with("top level: 4 instructions before, 2 after\n"), "{text}");
    let step =
        "  constant propagation\n    line 3: `a` is 42 here\n      t1 = a * a  =>  t1 = 42 * 42\n";
    assert!(text.contains(step) && text.ends_with("t1 = 1764  =>  (removed)\n"), "{text}");
    assert_eq!(output_of(source, &["--emit", "passes", "-O1"]), text);

    let top_level = &json_of(source, "passes")["functions"][0];
    let change = &top_level["steps"][1]["changes"][0];
    assert_eq!(top_level["instructions_after"], 2);
    assert_eq!(
        (&change["why"], &change["after"]),
        (&json!("`a` is 42 here"), &json!("t1 = 42 * 42"))
    );
    assert_eq!(change["span"]["line"], 3);
}

#[test]
fn a_reason_names_the_earlier_line_that_it_rests_on() {
    let source = "int f(int v[], int x) {\nif (x > 5) return x * x;\nv[0] = 7;\nif (x > 9) x++;\n\
                  int y = x * 3;\nreturn v[0] + x * 3 + y; }";
    let text = output_of(source, &["--emit", "passes"]);
    for reason in [
        "line 4: after the test in line 2, this one is always false",
        "line 6: line 3 has stored 7 there",
        "line 6: `y` has had this value since line 5",
    ] {
        assert!(text.contains(reason), "{text}");
    }
}

#[test]
fn passes_say_so_if_there_is_nothing_to_do() {
    assert_eq!(output_of("int a = 1;", &["--emit", "passes"]), "top level: nothing to improve\n");
    assert_eq!(output_of("int a;", &["--emit", "passes"]), "top level: nothing to improve\n");
}

#[test]
fn the_graph_has_the_blocks_and_their_edges() {
    let text = output_of(COUNTDOWN, &["--emit", "cfg"]);
    let outline: Vec<_> =
        text.lines().map(str::trim).filter(|line| line.starts_with(['B', '-'])).collect();
    assert_eq!(
        outline,
        ["B1", "-> B2", "B2", "-> B3 if true, B4 if false", "B3", "-> B2", "B4", "-> exit"]
    );
    let test = &json_of(COUNTDOWN, "cfg")["functions"][1]["blocks"][1];
    assert_eq!(test["code"][1]["text"], "ifnot n > 0 goto L2");
    assert_eq!(
        test["successors"],
        json!([{ "to": "B3", "if": true }, { "to": "B4", "if": false }])
    );
}

#[test]
fn an_unreachable_block_is_marked() {
    let source = "int f(void) { return 1; return 2; }";
    assert!(output_of(source, &["--emit", "cfg"]).contains("B2 (unreachable)"));
    assert_eq!(json_of(source, "cfg")["functions"][1]["blocks"][1]["reachable"], false);
}

#[test]
fn the_pictures_of_the_graph_have_every_edge_and_keep_text_as_text() {
    // Four between the blocks, one from the entry and one to the exit.
    assert_eq!(in_format(COUNTDOWN, "cfg", "dot").matches(" -> ").count(), 6);
    assert!(in_format(COUNTDOWN, "cfg", "svg").contains("ifnot n &gt; 0 goto L2"));
    let markup = r#"puts("</svg> & \"\\");"#;
    for stage in ["cfg", "liveness"] {
        let svg = in_format(markup, stage, "svg");
        assert!(svg.matches("</svg>").count() == 1 && svg.contains("&lt;/svg&gt; &amp;"), "{svg}");
        let dot = in_format(markup, stage, "dot");
        assert!(dot.contains(r#"\\\"\\\\\")"#), "{dot}");
    }
}

#[test]
fn liveness_goes_round_the_loop() {
    let report = json_of(COUNTDOWN, "liveness");
    let blocks = items(&report["functions"][1]["blocks"]);
    let live_in: Vec<_> = blocks.iter().map(|block| &block["live_in"]).collect();
    let all = json!(["n", "step", "count"]);
    assert_eq!(live_in, [&json!(["n", "step"]), &all, &all, &json!(["count"])]);
    assert_eq!(blocks[2]["code"][0]["live_after"], json!(["step", "count", "t1"]));

    let text = output_of(COUNTDOWN, &["--emit", "liveness"]);
    assert!(text.contains("    t1 = n - step        live: {step, count, t1}\n"), "{text}");
    assert!(in_format(COUNTDOWN, "liveness", "dot").contains("live in: {n, step}"));
}

#[test]
fn a_top_level_variable_is_live_at_the_exit() {
    assert_eq!(
        output_of("int a; a = 1; a = 2;", &["--emit", "liveness"]),
        "B1         live: {}\n    a = 1  live: {}\n    a = 2  live: {a}\n"
    );
}

#[test]
fn the_chart_marks_each_assignment_and_read() {
    let svg = in_format(COUNTDOWN, "liveness", "svg");
    // The legend has one of each.
    let marks =
        ["assigned", "read"].map(|it| svg.matches(&format!("<circle class=\"{it}\"")).count());
    assert_eq!(marks, [5 + 1, 7 + 1]);
}

#[test]
fn large_sets_are_cut_short_and_a_large_chart_is_refused() {
    let source: String = (0..2001).map(|index| format!("int v{index} = 1;")).collect();
    let text = output_of(&source, &["--emit", "liveness"]);
    let last = text.lines().next_back().unwrap();
    assert!(last.contains("{..., ") && last.matches(", ").count() == 64, "{last}");
    let outcome = on_source(&source, &["--emit", "liveness", "--format", "svg"]);
    assert!(outcome.status != 0 && outcome.stderr.contains("2001 instructions"), "{outcome:?}");
}
