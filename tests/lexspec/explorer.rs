//! `lexspec show --format html`: the file, and the page in a browser.

use serde_json::Value;

use crate::browser::{Browser, data};
use crate::program::lexspec;

const HOSTILE: &str = r#""</script><img src=x onerror=alert(1)><!--&amp;""#;

fn page(arguments: &[&str]) -> String {
    let outcome = lexspec(&[&["show", "--format", "html"], arguments].concat());
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.stdout
}

fn stage_names(data: &Value) -> Vec<&str> {
    data["stages"].as_array().unwrap().iter().map(|stage| stage["name"].as_str().unwrap()).collect()
}

/// The names of the states with the mark `class` in picture number `picture`, from 1.
fn marked(browser: &mut Browser, picture: usize, class: &str) -> String {
    let names = format!("#pictures .pane:nth-child({picture}) .node.{class} text:not(.caption)");
    browser.texts(&names).join(" ")
}

#[test]
fn the_page_has_every_stage_or_those_up_to_the_one_asked_for() {
    let all = data(&page(&["-e", "a"]));
    assert_eq!(stage_names(&all), ["Classes", "NFA", "DFA", "Minimal DFA", "Table"]);
    let first_three = data(&page(&["-e", "a", "--stage", "dfa"]));
    assert_eq!(stage_names(&first_three), ["Classes", "NFA", "DFA"]);
    assert_eq!([&all["first"], &first_three["first"]], [1, 2]);
}

#[test]
fn the_users_text_cannot_end_the_script() {
    let html = page(&["-e", HOSTILE]);
    assert_eq!(html.matches("</script>").count(), 2);
    assert!(!html.contains("<img") && !html.contains("<!--"));
    assert_eq!(data(&html)["subject"], HOSTILE);
}

#[test]
fn a_large_automaton_gives_a_page_that_says_what_it_leaves_out() {
    let data = data(&page(&["-e", "[01]* 1 [01]{10}", "--stage", "dfa"]));
    let stage = &data["stages"][2];
    assert!(stage["pictures"][0]["refusal"].as_str().unwrap().contains("2049 states"));
    let last = stage["steps"].as_array().unwrap().last().unwrap()["text"].as_str().unwrap();
    assert!(last.starts_with("after 3,098 more steps, too many for this page"), "{last}");
}

#[test]
#[ignore = "needs Chromium"]
fn the_keyboard_steps_through_the_textbook_construction() {
    let mut browser = Browser::open(&page(&["-e", "(a|b)*abb"]));
    assert_eq!(marked(&mut browser, 1, "lit"), "2 3");
    browser.press("ArrowRight ArrowRight ArrowRight ArrowLeft");
    assert_eq!(marked(&mut browser, 1, "lit"), "1 6");
    assert_eq!(marked(&mut browser, 1, "unmade"), "0 7 8 9 10");
    browser.press("End");
    assert_eq!(marked(&mut browser, 1, "unmade"), "");

    browser.tab_to("#stages button:nth-child(3)");
    browser.press("Enter ArrowRight");
    assert_eq!(marked(&mut browser, 1, "source"), "0 1 2 4 7");
    assert_eq!(marked(&mut browser, 1, "lit"), "1 2 3 4 6 7 8");
    assert_eq!(marked(&mut browser, 2, "lit"), "B");
    assert_eq!(marked(&mut browser, 2, "unmade"), "C D E");

    browser.press("Tab Enter End");
    let hues = "[...document.querySelectorAll('.grouped')].map(node => node.style.cssText)";
    let hues: Vec<String> = serde_json::from_value(browser.evaluate(hues)).unwrap();
    let blocks = hues.iter().map(|hue| hues[5..].iter().position(|other| other == hue).unwrap());
    assert_eq!(Vec::from_iter(blocks), [0, 1, 0, 2, 3, 0, 1, 2, 3], "only A and C merge");

    browser.press("Tab Enter");
    browser.click("#steps li", "row 2");
    assert_eq!(browser.texts(".grid td.lit"), ["1", "3"]);
    browser.assert_fits_in_light_and_dark();
}

#[test]
#[ignore = "needs Chromium"]
fn a_word_runs_on_every_stage() {
    let mut browser = Browser::open(&page(&["-e", "(a|b)*abb"]));
    browser.tab_to("#word");
    browser.press("babb");
    let ends = [
        ("NFA", "the states {1,2,4,5,6,7,10}"),
        ("DFA", "state E"),
        ("Minimal DFA", "state 3"),
        ("Table", "state 3"),
    ];
    for (stage, end) in ends {
        browser.click("#stages button", stage);
        assert_eq!(browser.text("#verdict"), format!("Accepted: the word ends in {end}."));
    }
    browser.click("#stages button", "DFA");
    browser.click("#run-stepper .back", "");
    browser.press("ArrowLeft");
    assert_eq!(browser.text("#verdict"), "a leads from C to B.");
    assert_eq!(marked(&mut browser, 1, "lit"), "B");
    browser.click("#word", "");
    browser.press("End é");
    assert_eq!(
        browser.text("#verdict"),
        "Rejected: no edge from E reads é.\nThe longest prefix that is accepted: babb"
    );
    browser.click("#stages button", "Classes");
    assert_eq!(browser.text("#verdict"), "é is in class 2: the rest");
}

#[test]
#[ignore = "needs Chromium"]
fn a_word_starts_in_the_chosen_scanner_state() {
    let mut browser = Browser::open(&page(&["examples/specs/c-comments-by-states.lexspec"]));
    browser.tab_to("#word");
    browser.press("*/");
    assert_eq!(browser.text("#verdict b"), "Rejected");
    browser.press("Tab ArrowDown");
    assert_eq!(browser.text("#verdict b"), "Accepted as CommentEnd (begin normal)");
}

#[test]
#[ignore = "needs Chromium"]
fn every_step_of_every_construction_shows_without_an_error() {
    let cases: [&[&str]; 6] = [
        &["-e", HOSTILE],
        &["-e", "a(a|0)*", "--construction", "edges", "--minimizer", "moore"],
        &["-e", "z until xy | ~(a*) & b+"],
        &["-e", "∅"],
        &["-e", "ε"],
        &["examples/lex/comments.l"],
    ];
    for arguments in cases {
        let mut browser = Browser::open(&page(arguments));
        for stage in browser.texts("#stages button") {
            browser.click("#stages button", &stage);
            let steps = browser.texts("#steps li");
            browser.evaluate("for (const step of byId('steps').children) step.click()");
            assert_eq!(browser.text("#steps [aria-current]"), steps[steps.len() - 1]);
            assert_eq!(browser.texts(".unmade, img"), [""; 0], "{arguments:?} {stage}");
        }
        assert!(arguments.iter().any(|argument| argument.ends_with(&browser.text("h1"))));
    }
}
