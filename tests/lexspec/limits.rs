//! Each limit is refused at its place, by name, within 4 GB of address space.
#![cfg(unix)]

use std::process::Command;

use crate::mistakes::assert_finding;
use crate::program::{Outcome, run};

fn confined(arguments: &str, spec: &str) -> Outcome {
    // Not every system can limit the address space.
    let script = format!("ulimit -v 4000000 2>/dev/null; exec \"$0\" {arguments}");
    run(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_lexspec")]), spec)
}

fn assert_refused(spec: &str, message: &str, help: &str) {
    assert_finding("error", (spec, message, help), |spec| confined("check -", spec));
}

/// A spec in which `pattern` stands between two harmless rules.
fn among_others(pattern: &str) -> String {
    format!("normal:\n Id = [c-z]+\n Big = {pattern}\n Sep = \" \"\n")
}

fn nested(depth: usize, marked: usize) -> String {
    let opening = |level| if level == marked { "▸(a|" } else { "(a|" };
    format!("{}b{}", String::from_iter((1..=depth).map(opening)), ")+".repeat(depth))
}

#[test]
fn patterns_at_the_limits_are_taken() {
    for pattern in [&nested(250, 0), "a{10000}", "a{1,10000}"] {
        for command in ["check -", "show - --construction edges --stage dfa"] {
            let outcome = confined(command, &among_others(pattern));
            assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
        }
    }
}

#[test]
fn counts_end_at_ten_thousand() {
    for pattern in ["a{▸10001}", "a{2,▸99999999999999999999}"] {
        assert_refused(&among_others(pattern), "above the limit of 10,000", "repeat with `*`");
    }
}

#[test]
fn nesting_ends_at_250() {
    let stars = format!("a{}▸{}", "*".repeat(252), "*".repeat(100_000));
    for pattern in [nested(251, 251), nested(100_000, 251), stars] {
        assert_refused(&among_others(&pattern), "deeper than the limit of 250", "remove needless");
    }
    let chain =
        String::from_iter((1..=250).map(|level| format!("d{level} = {{d{}}}\n", level - 1)));
    let spec = format!("d0 = a\n{chain}{}", among_others("▸{d250}"));
    assert_refused(&spec, "deeper than the limit of 250", "layers of definitions");
}

#[test]
fn every_way_to_too_many_states_names_the_rule() {
    for pattern in [
        "[01]* 1 [01]{24}",
        "~([01]* 1 [01]{24})",
        "a until 1 [01]{24}",
        "(a{31})+ & (a{37})+ & (a{41})+",
        "a+ / [01]{24} 1 [01]*",
    ] {
        let spec = among_others(&format!("▸{pattern}"));
        let message = "the rule `Big` takes the automaton past the limit of 2,000 states";
        assert_finding("error", (&spec, message, "`--max-states`"), |spec| {
            confined("check - --max-states 2000", spec)
        });
    }
    assert_refused(
        "%%\n[a-z]+ ;\n▸[01]*1[01]{24} ;\n",
        "limit of 100,000 states",
        "`--max-states`",
    );
}

#[test]
fn the_limit_on_states_is_exact_and_holds_for_every_command() {
    // The DFA has a state before the word and one after each letter.
    let spec = "normal:\n A = abcd";
    for command in ["check -", "show -", "gen -", "scan - /dev/null", "equiv abcd abcd"] {
        assert_eq!(confined(&format!("{command} --max-states 5"), spec).status, 0, "{command}");
        let refused = confined(&format!("{command} --max-states 4"), spec);
        assert_eq!((refused.status, refused.stdout.as_str()), (1, ""), "{command}");
        assert!(refused.stderr.contains("the limit of 4 states"), "{refused:?}");
    }
}

#[test]
fn a_short_pattern_cannot_stand_for_an_endless_nfa() {
    let message = "the rule `Big` takes the automaton past the size";
    assert_refused(&among_others("▸((a{1000}){1000}){1000}"), message, "`--max-states`");
    let doubling = (1..=60).map(|level| format!("d{level} = {{d{0}}}{{d{0}}}\n", level - 1));
    let spec = format!("d0 = a\n{}{}", String::from_iter(doubling), among_others("▸{d60}"));
    assert_refused(&spec, message, "`--max-states`");
}

#[test]
fn few_states_cannot_take_endless_work() {
    let letters = String::from_iter(('\u{4e00}'..).take(3000));
    let spec = format!("normal:\n Text = {letters}\n Big = ▸.* a .{{40}}\n");
    assert_refused(&spec, "the rule `Big` takes the automaton past the work", "`--max-states`");
}

#[test]
fn properties_cannot_fill_the_memory() {
    let outcome = confined("check -", &format!("normal:\n{}", " A = \\p{L}\n".repeat(100_000)));
    assert_eq!((outcome.status, outcome.stderr.matches("error").count()), (1, 1));
    assert!(outcome.stderr.contains("limit of 2,000,000 characters and ranges"), "{outcome:?}");
}

#[test]
fn an_endless_file_is_not_read_to_its_end() {
    let outcome = confined("check /dev/zero", "");
    assert_eq!(outcome.status, 1);
    assert!(outcome.stderr.contains("larger than the limit of 16 MiB"), "{outcome:?}");
}

#[test]
fn what_needs_no_dfa_is_not_limited_by_it() {
    assert_eq!(confined("show -e '[01]* 1 [01]{24}' --stage nfa", "").status, 0);
    assert_eq!(confined(&format!("match '[01]* 1 [01]{{24}}' 01{}", "0".repeat(24)), "").status, 0);
}

#[test]
fn pictures_have_limits_that_text_has_not() {
    for options in ["--format svg", "--format dot --steps --stage nfa"] {
        let outcome = confined(&format!("show -e 'a{{2000}}' {options}"), "");
        assert_eq!((outcome.status, outcome.stdout.as_str()), (1, ""));
        assert!(outcome.stderr.contains("limit") && outcome.stderr.contains("`--format text`"));
    }
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let stderr = confined("check -", &format!("normal:\n{}", " A = (\n".repeat(1000))).stderr;
    assert_eq!(stderr.matches("error:").count(), 50);
    assert!(stderr.ends_with("… and 950 more\n"));
}
