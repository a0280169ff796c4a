//! The automata that students know from their course notes, state for state.

use serde_json::{Value, json};

use crate::program::{lexspec, lexspec_with_input};
use crate::show::{edges, field, show_json, show_text};

const ABB: &str = "(a|b)*abb";

fn of_pattern(pattern: &str, options: &str) -> Value {
    show_json(&["-e", pattern], options)
}

fn answer(arguments: &[&str]) -> bool {
    let outcome = lexspec(arguments);
    let is_yes = outcome.stdout.starts_with("yes");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (i32::from(!is_yes), ""), "{outcome:?}");
    is_yes
}

#[test]
fn thompson_numbers_eleven_states_as_the_textbook_does() {
    let nfa = of_pattern(ABB, "--stage nfa");
    assert_eq!(
        field(&nfa["states"], "name"),
        json!("0 1 2 3 4 5 6 7 8 9 10".split(' ').collect::<Vec<_>>())
    );
    assert_eq!(edges(&nfa), "0ε1 0ε7 1ε2 1ε4 2a3 3ε6 4b5 5ε6 6ε1 6ε7 7a8 8b9 9b10");
    assert_eq!(nfa["starts"][0]["state"], 0);
    assert_eq!(field(&nfa["states"], "accepting"), Value::from_iter((0..11).map(|id| id == 10)));
}

#[test]
fn the_subset_construction_finds_a_to_e() {
    let dfa = of_pattern(ABB, "--stage dfa");
    assert_eq!(
        field(&dfa["states"], "members"),
        json!([
            [0, 1, 2, 4, 7],
            [1, 2, 3, 4, 6, 7, 8],
            [1, 2, 4, 5, 6, 7],
            [1, 2, 4, 5, 6, 7, 9],
            [1, 2, 4, 5, 6, 7, 10]
        ])
    );
    assert_eq!(edges(&dfa), "AaB AbC BaB BbD CaB CbC DaB DbE EaB EbC");
    let text = show_text(&["-e", ABB], "--stage dfa --steps");
    assert!(text.contains("start: ε-closure of {0} = {0,1,2,4,7} = A (new)"), "{text}");
    assert!(text.contains("B on b: move = {5,9}, ε-closure = {1,2,4,5,6,7,9} = D (new)"), "{text}");
}

#[test]
fn both_minimizers_merge_a_and_c() {
    for minimizer in ["hopcroft", "moore"] {
        let options = format!("--stage min --steps --minimizer {minimizer}");
        let minimal = of_pattern(ABB, &options);
        assert_eq!(field(&minimal["states"], "members"), json!([[0, 2], [1], [3], [4]]));
        assert_eq!(edges(&minimal), "0a1 0b0 1a1 1b2 2a1 2b3 3a1 3b0");
        let text = show_text(&["-e", ABB], &options);
        for line in ["b splits {A,B,C,D}", "b splits {A,B,C}", "{A,C} {B} {D} {E}", "0 = {A,C}"] {
            assert!(text.contains(line), "{text}");
        }
    }
}

#[test]
fn splitting_edges_gives_three_states_and_then_two() {
    let stage = |stage| of_pattern("a(a|0)*", &format!("--construction edges --stage {stage}"));
    // The edge from 2 to 1 is the one past the loop, without which `r*` would be `r+`.
    assert_eq!(edges(&stage("nfa")), "0a2 2ε1 2ε3 304 3a4 4ε1 4ε3");
    assert_eq!(edges(&stage("dfa")), "AaB B[0a]C C[0a]C");
    assert_eq!(edges(&stage("min")), "0a1 1[0a]1");
    let text = show_text(&["-e", "a(a|0)*"], "--construction edges --stage nfa --steps");
    assert!(text.contains("1. begin with 0 ─a(a|0)*→ 1\n"), "{text}");
    assert!(text.contains("2. split 0 ─a(a|0)*→ 1:  0 ─a→ 2,  2 ─(a|0)*→ 1\n"), "{text}");
}

#[test]
fn accepting_states_of_different_classes_never_merge() {
    let minimal = show_json(&["examples/specs/hexadecimal.lexspec"], "--stage min");
    assert_eq!(field(&minimal["states"], "class"), json!([null, "Intconst", null, "Hexconst"]));
    // With equal tails, only their classes keep the two accepting states apart.
    assert_eq!(edges(&of_pattern("[0-9]+ | h[0-9]+", "")), "0[0-9]1 0h2 1[0-9]1 2[0-9]1");
    let spec = "normal:\n Int = [0-9]+\n Hex = h[0-9]+";
    let outcome = lexspec_with_input(&["show", "-"], spec);
    assert!(outcome.stdout.contains(": 4 states\n"), "{outcome:?}");
}

#[test]
fn overlapping_sets_are_cut_into_classes() {
    let labels = |subject| field(&show_json(subject, "--stage classes")["classes"], "label");
    assert_eq!(labels(&["-e", "[a-z][a-z0-9]*"]), json!(["[0-9]", "[a-z]", "[^0-9a-z]"]));
    assert_eq!(
        labels(&["examples/specs/bases.lexspec"]),
        json!(["[0-1]", "[2-7]", "[8-9]", "[A-F]", "[ac-gi-np-z]", "b", "h", "o", "[^0-9A-Fa-z]"])
    );
}

#[test]
fn the_laws_of_patterns_hold() {
    for (left, right) in [
        ("(a|c|ba|bc)*(b|ε)", "[abc]* & ~([abc]* bb [abc]*)"),
        ("r**", "r*"),
        ("(r|ε)*", "r*"),
        ("r(s|t)", "rs|rt"),
    ] {
        assert!(answer(&["equiv", left, right]), "{left}");
    }
}

#[test]
fn until_stops_at_the_first_closer() {
    let matches = |pattern, word| answer(&["match", pattern, word]);
    assert!(matches("z until xy", "zxy") && matches("z until xy", "zyxxy"));
    assert!(!matches("z until xy", "zxyxy"));
    assert!(matches(r#""<" until "aa""#, "<aa") && !matches(r#""<" until "aa""#, "<aaa"));
    // The textbook's formula runs past it.
    assert!(matches(r#""<" ~(.* aa .*) aa"#, "<aaa"));
}

#[test]
fn rows_are_overlaid_first_fit() {
    // The columns are 0-9, A-F, h and the rest. Row 1 fills the gap in row 0.
    let table = show_json(&["examples/specs/hexadecimal.lexspec"], "--stage table");
    assert_eq!(table["row_ptr"], json!([0, 1, 3, 5]));
    assert_eq!(table["delta"], json!([1, 1, 2, 3, 3, 3, 3, null, null]));
    assert_eq!(table["valid"], json!([0, 1, 0, 2, 2, 3, 3, null, null]));
    assert_eq!((&table["full_bytes"], &table["compressed_bytes"]), (&json!(16), &json!(22)));
}
