//! The cases, under each compiler; and what takes more than one input and one output.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use super::cases::{BEYOND_FLEX, Case, FILE_FORMAT, INTERFACE};
use super::workshop::{
    CRAMPED, FLEX, LEXSPEC, SANITIZED, STRICT_C, STRICT_CPP, Tools, Workshop, text,
};

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

fn run_cases(groups: &[&[Case]], tools: Tools) {
    for case in groups.iter().copied().flatten() {
        let workshop = Workshop::new(latin1(case.program));
        workshop.build(tools);
        assert_eq!(workshop.run(latin1(case.input)), case.output, "{}", case.name);
    }
}

#[test]
fn the_cases_compile_without_a_warning_and_print_their_output() {
    run_cases(&[FILE_FORMAT, INTERFACE, BEYOND_FLEX], STRICT_C);
}

#[test]
fn the_size_of_the_buffer_makes_no_difference() {
    run_cases(&[INTERFACE, BEYOND_FLEX], CRAMPED);
}

#[test]
#[ignore = "needs flex"]
fn flex_prints_the_same() {
    run_cases(&[FILE_FORMAT, INTERFACE], FLEX);
}

#[test]
#[ignore = "needs g++"]
fn the_cases_are_cpp_too() {
    run_cases(&[FILE_FORMAT, INTERFACE, BEYOND_FLEX], STRICT_CPP);
}

#[test]
#[ignore = "needs gcc with its sanitizers"]
fn the_cases_run_clean_under_the_sanitizers() {
    run_cases(&[FILE_FORMAT, INTERFACE, BEYOND_FLEX], SANITIZED);
}

#[test]
fn a_scanner_that_cannot_go_on_says_why() {
    let workshop =
        Workshop::new("%option main nodefault stack array\n%%\n\\) yy_pop_state();\na+\n");
    workshop.build(STRICT_C);
    for (input, cause) in
        [("?", "no rule matches"), (")", "underflow"), (&"a".repeat(9000), "YYLMAX")]
    {
        let output = workshop.attempt_on(input);
        assert_eq!(output.status.code(), Some(2));
        assert!(text(&output.stderr).contains(cause), "{}", text(&output.stderr));
    }
}

#[test]
fn an_empty_yywrap_ends_the_input() {
    let workshop =
        Workshop::new("%%\n%%\nint yywrap(void) {}\nint main(void) { return yylex(); }\n");
    let optimized = Tools { compiler: &["cc", "-O2", "-w"], ..STRICT_C };
    assert!(workshop.build(optimized).contains("returns no value"));
    assert_eq!(workshop.run("copied"), "copied");
}

#[test]
fn the_debug_option_traces_each_match() {
    let workshop = Workshop::new("%option main debug\n%%\na+\n");
    workshop.build(STRICT_C);
    let expected = r#"--(end of buffer or a NUL)
--accepting rule at line 3 ("aa")
--accepting default rule ("b")
--(end of buffer or a NUL)
--EOF (start condition 0)
"#;
    assert_eq!(text(&workshop.attempt_on("aab").stderr), expected);
}

#[test]
fn the_compiler_blames_the_lex_file() {
    let workshop = Workshop::new(
        "%{\nint a = one;\n%}\n%%\nx   {\n    two++; }\ny   three++;\n%%\nint b = four;\n",
    );
    workshop.succeed(&[LEXSPEC, "gen", "lab.l"]);
    let errors = text(&workshop.attempt(&["cc", "-c", "lex.yy.c"]).stderr);
    for place in ["lab.l:2:9", "lab.l:6:5", "lab.l:7:5", "lab.l:9:9"] {
        assert!(errors.contains(place), "{place} is not in {errors}");
    }
    let scanner = workshop.read("lex.yy.c");
    for (index, line) in
        scanner.lines().enumerate().filter(|(_, line)| line.ends_with("\"lex.yy.c\""))
    {
        assert_eq!(line, format!("#line {} \"lex.yy.c\"", index + 2));
    }
}

#[test]
fn two_scanners_with_prefixes_and_headers_share_a_program() {
    let workshop = Workshop::new(
        "%option noyywrap prefix=\"one\" header-file=\"one.h\"\n%%\n[a-z]+ return 1;\n",
    );
    workshop.write("two.l", "%option noyywrap outfile=\"two.c\"\n%%\n[0-9] return 2;\n");
    workshop.write(
        "main.c",
        r#"#include "one.h"
           #include "two.h"
           #include "again.h"
           int main(void) {
               one_scan_string("ab");
               two_scan_string("12");
               printf("%" PRId32, (flex_int32_t)(onelex() + twolex()));
               printf(" %s %s %d\n", onetext, twotext, oneleng);
               return onelex_destroy() + twolex_destroy();
           }"#,
    );
    workshop.succeed(&[LEXSPEC, "gen", "lab.l"]);
    workshop.succeed(&[LEXSPEC, "gen", "-Ptwo", "--header-file=two.h", "two.l"]);
    workshop.succeed(&[LEXSPEC, "gen", "-Ptwo", "--header=again.h", "-t", "two.l"]);
    workshop.succeed(&[STRICT_C.compiler, &["main.c", "lex.one.c", "two.c"]].concat());
    assert_eq!(workshop.run(""), "3 ab 1 2\n");
}

/// Sends one line to `command`, and expects the answer while the input is still open.
fn expect_answer_at_once(workshop: &Workshop, command: &[&str]) {
    let mut child =
        workshop.command(command).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut lines = BufReader::new(output).lines().map_while(Result::ok);
        sender.send(lines.any(|line| line.trim() == "2 words"))
    });
    input.write_all(b"two words\n").unwrap();
    // The limit only keeps a failure from hanging.
    let answer = receiver.recv_timeout(Duration::from_secs(60));
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(answer, Ok(true));
}

const WORDS: &str = "%option main\n int n;\n%%\n[a-z]+ n++;\n\\n { printf(\"%d words\\n\", n); fflush(stdout); }\n.\n";

#[test]
fn an_interactive_scanner_answers_a_line_at_once() {
    let workshop = Workshop::new(format!("%option always-interactive\n{WORDS}"));
    workshop.build(STRICT_C);
    expect_answer_at_once(&workshop, &[workshop.path("a.out").to_str().unwrap()]);
}

#[test]
#[ignore = "needs script, of util-linux"]
fn a_terminal_makes_a_scanner_interactive() {
    let workshop = Workshop::new(WORDS);
    workshop.build(STRICT_C);
    expect_answer_at_once(&workshop, &["script", "--quiet", "--command", "./a.out", "typescript"]);
}

#[test]
#[ignore = "needs the library of flex"]
fn the_library_of_flex_supplies_main_and_yywrap() {
    let workshop = Workshop::new("%%\na putchar('A');\n");
    workshop.succeed(&[LEXSPEC, "gen", "lab.l"]);
    workshop.succeed(&["cc", "lex.yy.c", "-lfl"]);
    assert_eq!(workshop.run("bab"), "bAb");
}
