//! `minic --emit html`: the file, and the page in a browser.

use crate::browser::{Browser, data};
use crate::program::{minic, on_source, output_of, project_root};

const RUNNING: &str = "int a, b;\na = 42;\nb = a * a - 7;\n";
const HOSTILE: &str = "// </script><img src=x onerror=alert(1)> <!-- &amp;\n\
                       puts(\"</script><b>é</b>\");\n";

fn page(source: &str, arguments: &[&str]) -> String {
    on_source(source, &[&["--emit", "html"], arguments].concat()).stdout
}

/// The rows of a part of the machine, each with its columns apart by blanks.
fn cells(browser: &mut Browser, id: &str) -> Vec<String> {
    let rows = format!(
        "[...byId('{id}').querySelectorAll('.frame, .cell, .elements')].map(row =>
            [...row.childNodes].map(part => part.textContent).join(' ').trim())"
    );
    serde_json::from_value(browser.evaluate(&rows)).unwrap()
}

#[test]
fn the_users_text_cannot_end_the_script() {
    let html = page(HOSTILE, &[]);
    assert_eq!(html.matches("</script>").count(), 2);
    assert!(!html.contains("<img") && !html.contains("<!--") && !html.contains("<b>"));
}

#[test]
fn the_page_opens_on_the_level_that_was_asked_for() {
    assert_eq!(data(&page(RUNNING, &[]))["first"], 0);
    assert_eq!(data(&page(RUNNING, &["-O1"]))["first"], 1);
}

#[test]
fn the_recorded_run_prints_what_the_program_prints() {
    for name in ["gcd", "hanoi", "insertion_sort", "newton"] {
        let data = data(&minic(&[&format!("examples/{name}.src"), "--emit", "html"]).stdout);
        let expected = project_root().join(format!("examples/{name}.out"));
        for level in data["levels"].as_array().unwrap() {
            assert_eq!(level["run"]["output"], std::fs::read_to_string(&expected).unwrap());
            assert_eq!(level["run"]["end"]["kind"], "good");
        }
    }
}

#[test]
fn each_limit_is_named() {
    let end = |source| data(&page(source, &[]))["levels"][0]["run"]["end"]["limit"].clone();
    assert_eq!(end("while (1) ;"), "10,000 steps");
    assert_eq!(end("while (1) printf(\"%999d\", 1);"), "64 KiB of output");
    let long = data(&page(&";\n".repeat(20_003), &[]));
    assert_eq!(long["source"]["note"], "The page has no room for 3 more lines.");
    let refused = on_source(" ".repeat(300_000), &["--emit", "html"]);
    assert!(refused.status == 2 && refused.stderr.contains("the limit is 256 KiB"), "{refused:?}");
}

#[test]
#[ignore = "needs Chromium"]
fn the_panes_say_what_the_printers_say() {
    let source = std::fs::read_to_string(project_root().join("examples/hanoi.src")).unwrap();
    let mut browser = Browser::open(&page(&source, &[]));
    assert_eq!(browser.texts("#source .line"), Vec::from_iter(source.lines()));
    let panes = [
        ("symbols", "tokens"),
        ("screened", "screened"),
        ("ir", "ir"),
        ("layout", "layout"),
        ("assembly", "asm"),
    ];
    for level in ["-O0", "-O1"] {
        browser.click("#levels button", level);
        for (pane, stage) in panes {
            let shown = browser.texts(&format!("#{pane} .line span")).join(" ");
            let printed = output_of(&source, &["--emit", stage, level]);
            assert!(shown.split_whitespace().eq(printed.split_whitespace()), "{stage}: {shown}");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn pointing_lights_the_same_piece_in_every_phase() {
    let mut browser = Browser::open(&page(RUNNING, &[]));
    browser.point_at("#assembly .piece", "mul");
    assert_eq!(browser.text("#source .lit"), "a * a");
    assert_eq!(browser.texts("#screened .lit"), ["Id(1)", "Mop(Mul)", "Id(1)"]);
    assert_eq!(browser.texts("#symbols .lit").len(), 5);
    assert_eq!(browser.texts("#tree .lit text"), ["* (int, int)", "int"]);
    assert_eq!(browser.texts("#ir .lit"), ["t1 = a * a"]);
    assert_eq!(browser.texts("#layout .lit"), ["a  int  at 1"]);

    browser.point_at("#source .piece", "-");
    assert_eq!(browser.texts("#assembly .lit"), ["subi   r1, r1, 7"]);
    browser.point_at("#layout .piece", "at 1");
    assert_eq!(browser.texts("#source .lit"), ["a"; 4]);

    browser.click("#source .piece", "42");
    browser.point_at("#source .piece", "7");
    assert_eq!(browser.texts("#symbols .lit"), ["Intconst(\"42\")"], "a click holds a piece");
    browser.press("Escape");
    assert_eq!(browser.texts(".lit"), [""; 0]);
    browser.assert_fits_in_light_and_dark();
}

#[test]
#[ignore = "needs Chromium"]
fn the_keyboard_points_folds_and_switches() {
    let mut browser = Browser::open(&page(RUNNING, &[]));
    browser.tab_to("#levels button:last-child");
    browser.press("Enter");
    assert_eq!(browser.texts("#ir .piece"), ["a = 42", "b = 1757"]);
    browser.tab_to("#source");
    browser.press("ArrowDown ArrowDown ArrowRight ArrowRight");
    assert_eq!(browser.texts("#screened .lit"), ["Intconst(42)"]);
    browser.press("Tab Enter");
    assert_eq!(browser.evaluate("byId('symbols').checkVisibility()"), false);
    browser.tab_to("#draw");
    browser.press("Enter");
    assert_eq!(browser.texts("#tree .line .lit"), ["42 : int"]);
}

#[test]
#[ignore = "needs Chromium"]
fn the_run_steps_forwards_and_backwards() {
    let mut browser = Browser::open(&page(RUNNING, &[]));
    browser.press("ArrowRight ArrowRight ArrowRight");
    assert_eq!(browser.texts("#assembly .running"), ["mul    r1, r1, r1"]);
    assert_eq!(browser.text("#source .running"), "a * a");
    assert_eq!(cells(&mut browser, "registers"), ["r1 1764"]);
    assert_eq!(cells(&mut browser, "memory"), ["1 a 42", "2 b 0"]);
    browser.press("End");
    assert_eq!(cells(&mut browser, "memory"), ["1 a 42", "2 b 1757"]);
    assert_eq!(browser.text("#status"), "The program ends with status 0.");
    browser.press("ArrowLeft ArrowLeft ArrowLeft ArrowLeft");
    assert_eq!(cells(&mut browser, "registers"), ["r1 42"]);
    assert_eq!(cells(&mut browser, "memory"), ["1 a 0", "2 b 0"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_fault_leaves_the_frames_and_arrays_on_show() {
    let source = "double x[3];\n\
                  void fill(int n) { x[n] = n + 0.5; putchar('0' + n); fill(n + 1); }\n\
                  fill(1);\n";
    let mut browser = Browser::open(&page(source, &["--addressing", "byte", "--data-base", "8"]));
    browser.press("End");
    let memory = ["8 x[3]", "0 1.5 2.5", "fill", "32 n 1", "fill", "40 n 2", "fill", "48 n 3"];
    assert_eq!(cells(&mut browser, "memory"), memory);
    assert_eq!(browser.text("#output"), "12");
    assert!(browser.text("#status.bad").starts_with("Run-time error: "));
    browser.press("Home");
    assert_eq!(browser.text("#output"), "");
}

#[test]
#[ignore = "needs Chromium"]
fn the_values_for_printf_do_not_turn_up_in_a_later_frame() {
    let source = "int zero; int f(void) { return 1 / zero; } printf(\"%d\", 7); f();";
    let mut browser = Browser::open(&page(source, &[]));
    browser.press("End");
    assert_eq!(cells(&mut browser, "memory"), ["1 zero 0", "f"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_long_line_leaves_the_panes_at_their_left_margin() {
    let mut browser = Browser::open(&page(&format!("    puts(\"{}\");", "long ".repeat(40)), &[]));
    browser.press("ArrowRight ArrowRight");
    assert!(browser.text("#source .running").contains("long"));
    assert_eq!(browser.evaluate("byId('source').scrollLeft"), 0);
    assert_eq!(browser.evaluate("byId('layout').scrollWidth > byId('layout').clientWidth"), false);
}

#[test]
#[ignore = "needs Chromium"]
fn a_capped_run_says_so() {
    let mut browser = Browser::open(&page("int n; while (1) n++;", &[]));
    assert_eq!(browser.text("#limit"), "only the first 10,000 steps");
    browser.press("End");
    assert!(browser.text("#status").starts_with("The recording stops at its limit"));
}

#[test]
#[ignore = "needs Chromium"]
fn markup_in_the_source_stays_text() {
    let mut browser = Browser::open(&page(HOSTILE, &[]));
    browser.press("End");
    assert_eq!(browser.texts("#source .line"), Vec::from_iter(HOSTILE.lines()));
    assert_eq!(browser.text("#output"), "</script><b>é</b>\n");
    assert!(browser.text("#tree svg").contains("</script><b>é</b>"));
    assert_eq!(browser.texts("img, b"), [""; 0]);
}

#[test]
#[ignore = "needs Chromium"]
fn errors_are_shown_with_the_phases_that_got_through() {
    let outcome = on_source("int a;\na = c + 1; // </script>\n", &["--emit", "html"]);
    assert_eq!(outcome.status, 1);
    let mut browser = Browser::open(&outcome.stdout);
    assert!(outcome.stderr.contains(&browser.text("#messages")));
    assert!(browser.text("#messages").contains("`c` is not declared"));
    assert_eq!(browser.texts("#source .faulty"), ["c"]);
    assert_eq!(browser.text("#tree-stage"), "--emit ast");
    browser.press("ArrowRight");
    browser.point_at("#messages .piece", "");
    assert_eq!(browser.texts("#tree .lit"), ["c"]);
    assert_eq!(browser.texts("#ir .piece, #assembly .piece"), [""; 0]);

    let mut browser = Browser::open(&page("int a = ;", &[]));
    assert_eq!(browser.texts("#screened .piece"), ["Int()", "Id(1)", "Bec()", "Sem()"]);
    assert_eq!(browser.text("#tree"), "The errors keep the program from this phase.");
}
