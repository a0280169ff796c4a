//! `lexspec show`: every stage, algorithm and format, for patterns, specs and Lex files.

use serde_json::{Value, json};

use crate::program::{lexspec, lexspec_with_file, lexspec_with_input};

const STAGES: [&str; 5] = ["classes", "nfa", "dfa", "min", "table"];
const ALGORITHMS: [&str; 2] =
    ["--construction thompson --minimizer hopcroft", "--construction edges --minimizer moore"];
const SUBJECTS: [&[&str]; 4] = [
    &["-e", r#"^ "<" until "&>" | (é{2,3} & ~a) | ∅ / b+"#],
    &["-e", "ε"],
    &["examples/specs/nested-comments.lexspec"],
    &["examples/lex/capitals.l"],
];

pub(crate) fn show_text(subject: &[&str], options: &str) -> String {
    let options: Vec<&str> = options.split_whitespace().collect();
    let outcome = lexspec(&[&["show"], subject, &options].concat());
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{subject:?} {options:?}");
    outcome.stdout
}

pub(crate) fn show_json(subject: &[&str], options: &str) -> Value {
    serde_json::from_str(&show_text(subject, &format!("{options} --format json"))).unwrap()
}

fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

/// One field of each object in an array.
pub(crate) fn field(array: &Value, name: &str) -> Value {
    items(array).iter().map(|object| object[name].clone()).collect()
}

/// The edges of an automaton, sorted, each as its source, label and target: `0a1 1ε2`.
pub(crate) fn edges(automaton: &Value) -> String {
    let states = items(&automaton["states"]);
    let name = |id: &Value| states[id.as_u64().unwrap() as usize]["name"].as_str().unwrap();
    let mut edges: Vec<String> = (states.iter().flat_map(|state| items(&state["edges"])))
        .map(|edge| {
            [name(&edge["from"]), edge["label"].as_str().unwrap(), name(&edge["to"])].concat()
        })
        .collect();
    edges.sort();
    edges.join(" ")
}

#[test]
fn all_formats_tell_of_the_same_steps() {
    for (subject, algorithms) in SUBJECTS.iter().flat_map(|it| ALGORITHMS.map(|them| (it, them))) {
        for stage in STAGES {
            let options = format!("--stage {stage} {algorithms} --steps");
            let show = |format| show_text(subject, &format!("{options} --format {format}"));
            let (json, text, dot, svg) =
                (show_json(subject, &options), show("text"), show("dot"), show("svg"));
            let steps = items(&json["steps"]);
            for (number, step) in (1..).zip(steps) {
                let line = format!("{number}. {}\n", step["text"].as_str().unwrap());
                assert!(text.contains(&line), "{line}{text}");
            }
            assert_eq!(dot.matches("digraph ").count(), steps.len() + 1, "{subject:?} {options}");
            assert!(svg.starts_with("<svg") && svg.trim_end().ends_with("</svg>"));
            assert!(steps.is_empty() || svg.contains(&format!("{}. ", steps.len())));
        }
    }
}

#[test]
fn recording_the_steps_does_not_change_the_result() {
    for (subject, stage) in SUBJECTS.iter().flat_map(|it| STAGES.map(|stage| (it, stage))) {
        let mut with_steps = show_json(subject, &format!("--stage {stage} --steps"));
        let object = with_steps.as_object_mut().unwrap();
        assert!(object.remove("steps").is_some());
        assert_eq!(object.remove("omitted_steps"), Some(json!(0)));
        assert_eq!(with_steps, show_json(subject, &format!("--stage {stage}")));
    }
}

#[test]
fn the_steps_make_each_edge_of_the_nfa_once() {
    let sorted_edges = |owners: &Value| {
        let edges = items(owners).iter().flat_map(|owner| items(&owner["edges"]));
        let mut edges: Vec<String> = edges.map(Value::to_string).collect();
        edges.sort();
        edges
    };
    for (subject, algorithms) in SUBJECTS.iter().flat_map(|it| ALGORITHMS.map(|them| (it, them))) {
        let nfa = show_json(subject, &format!("--stage nfa --steps {algorithms}"));
        assert_eq!(sorted_edges(&nfa["steps"]), sorted_edges(&nfa["states"]));
    }
}

#[test]
fn until_is_built_in_two_stages() {
    let nfa = show_json(&["-e", r#""/*" until "*/""#], "--stage nfa --steps");
    let ends_in_closer = "q0*q1 q0[^*]q0 q1*q1 q1/q2 q1[^*/]q0";
    assert_eq!(edges(&nfa["steps"][0]), format!("{ends_in_closer} q2*q1 q2[^*]q0"));
    assert_eq!(edges(&nfa["steps"][1]), ends_in_closer);
    assert_eq!(nfa["steps"][1]["pattern"], r#""*/""#);
}

#[test]
fn edges_are_labelled_with_characters() {
    assert_eq!(
        edges(&show_json(&["-e", r#"[α-ω] € " " \n "ε""#], "")),
        r"0[α-ω]1 1€2 2' '3 3\n4 4'ε'5"
    );
    let bytes = lexspec_with_input(&["show", "-", "--format", "json"], "%%\né ;\n").stdout;
    assert_eq!(edges(&serde_json::from_str(&bytes).unwrap()), r"0\xC31 1\xA92");
}

#[test]
fn a_pattern_is_printed_so_that_it_means_the_same() {
    for pattern in
        [r#""/*" until "*/" | a\.b*"#, r#"~(a|b)+ & (\"|\\|" "){2,}"#, r"[\]^-]\ε(ab)?.\t"]
    {
        let steps = show_json(&["-e", pattern], "--stage nfa --steps --construction edges");
        let whole = items(&steps["steps"]).iter().find(|step| step["kind"] == "whole").unwrap();
        let printed = whole["piece"]["pattern"].as_str().unwrap();
        assert_eq!(lexspec(&["equiv", pattern, printed]).status, 0, "{printed}");
    }
}

#[test]
fn each_scanner_state_and_anchor_has_a_start() {
    let spec = "normal:\n A = a -> begin line\nline:\n B = ^b\n C = b";
    let outcome = lexspec_with_input(&["show", "-", "--format", "json"], spec);
    let starts = &serde_json::from_str::<Value>(&outcome.stdout).unwrap()["starts"];
    assert_eq!(field(starts, "scanner_state"), json!(["normal", "line", "line"]));
    assert_eq!(field(starts, "at_line_start"), json!([false, false, true]));
}

#[test]
fn a_set_of_the_subset_construction_names_the_rules_that_lose() {
    let text = show_text(&["examples/specs/keywords-in-automaton.lexspec"], "--stage dfa");
    assert!(text.contains("accepts If, which beats Id\n"), "{text}");
}

#[test]
fn steps_alone_show_every_stage_up_to_the_minimal_dfa() {
    let stages = STAGES[..4]
        .iter()
        .map(|stage| show_text(&["-e", "ab"], &format!("--steps --stage {stage}")));
    assert_eq!(show_text(&["-e", "ab"], "--steps"), Vec::from_iter(stages).join("\n"));
}

#[test]
fn compression_reports_the_bytes_saved() {
    // Nine states and nine classes; eight entries, which all fit with RowPtr = 0.
    let text = show_text(&["-e", "abcdefgh"], "--stage table");
    assert!(
        text.ends_with("full table 81 bytes, compressed 27 bytes: 54 bytes saved (66%)\n"),
        "{text}"
    );
}

#[test]
fn the_format_follows_the_name_of_the_output() {
    let folder = tempfile::tempdir().unwrap();
    for (name, options, start) in [
        ("a.svg", "", "<svg"),
        ("a.DOT", "", "digraph"),
        ("a.out", "", "Minimal"),
        ("a.svg", "--format json", "{"),
    ] {
        let path = folder.path().join(name);
        assert_eq!(show_text(&["-e", "a", "-o", path.to_str().unwrap()], options), "");
        assert!(std::fs::read_to_string(path).unwrap().starts_with(start), "{name}");
    }
}

#[test]
fn a_failure_leaves_the_output_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.txt");
    std::fs::write(&path, "old").unwrap();
    assert_eq!(lexspec(&["show", "-e", "(", "-o", path.to_str().unwrap()]).status, 1);
    assert_eq!(std::fs::read_to_string(path).unwrap(), "old");
    let onto_spec = lexspec_with_file(&["show", "a.l", "-o", "./a.l"], ("a.l", "%%\na ;\n"), "");
    assert_eq!(onto_spec.status, 2);
}

#[test]
fn the_first_partition_says_why_two_blocks_of_one_class_are_apart() {
    let spec = "normal:\n A = a\n A = b -> skip\n";
    let steps = lexspec_with_input(&["show", "-", "--stage", "min", "--steps"], spec).stdout;
    assert!(steps.contains("{B} (A), {C} (A (skip))"), "{steps}");
}
