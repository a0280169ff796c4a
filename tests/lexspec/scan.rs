//! `lexspec scan`, through its command line.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::program::{Outcome, command, lexspec, lexspec_with_file, run};
use crate::random::{RandomSpec, seeds};

const SPEC: &str = r#"normal:
    If     = if
    Word   = \p{L}+
    Int    = [0-9]+
    Real   = [0-9]+ "." [0-9]+
    Dot    = "."
    Blank  = [ \n]+  -> skip
    Open   = "{"     -> skip, push braces
braces:
    Open   = "{"     -> skip, push braces
    Close  = "}"     -> skip, pop
    Text   = [^{}]+
"#;

const NESTED: &str = "examples/specs/nested-comments.lexspec";

fn scan_with(spec: &str, options: &[&str], input: &str) -> Outcome {
    lexspec_with_file(&[&["scan", "my.lexspec"], options].concat(), ("my.lexspec", spec), input)
}

fn scan(options: &[&str], input: &str) -> Outcome {
    scan_with(SPEC, options, input)
}

fn objects(outcome: &Outcome) -> Vec<Value> {
    outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn text_has_one_symbol_a_line_and_no_skipped_ones() {
    let outcome = scan(&[], "if Zürich 3.5\n{a\n\t\"\\}");
    let expected = r#"If("if")
Word("Zürich")
Real("3.5")
Text("a\n\t\"\\")
"#;
    assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (0, expected, ""));
    assert_eq!(scan(&[], "").stdout, "");
}

#[test]
fn json_has_offsets_in_bytes_and_columns_in_characters() {
    let expected = [
        json!({"class": "Word", "text": "é", "start": 0, "end": 2, "line": 1, "column": 1}),
        json!({"class": "Text", "text": "\"\n", "start": 4, "end": 6, "line": 1, "column": 4}),
        json!({"class": "Int", "text": "7", "start": 8, "end": 9, "line": 2, "column": 3}),
    ];
    assert_eq!(objects(&scan(&["--format", "json"], "é {\"\n} 7")), expected);
}

#[test]
fn json_escapes_what_a_terminal_would_obey() {
    let outcome = scan(&["--format", "json"], "{é\u{7f}\u{9b}\u{202e}ü}");
    assert!(outcome.stdout.contains(r#""text":"é\u007f\u009b\u202eü""#), "{}", outcome.stdout);
}

#[test]
fn count_lists_the_classes_that_occur_in_the_order_of_the_spec() {
    let outcome = scan(&["--count"], "1 a 2 ? {b} if 3");
    assert_eq!((outcome.status, &*outcome.stdout), (1, "If 1\nWord 1\nInt 3\nText 1\nError 1\n"));
}

#[test]
fn a_class_counts_only_where_its_rule_does_not_skip() {
    let spec = "normal:\n A = a\n A = b -> skip\n C = c -> skip\n";
    assert_eq!(scan_with(spec, &["--count"], &"abbc".repeat(50_000)).stdout, "A 50000\n");
}

#[test]
fn all_forms_agree_with_the_oracle() {
    for seed in seeds(10) {
        let mut random = RandomSpec::new(2000 + seed);
        let input = random.input(300);
        let ((symbols, unfinished), spec) = (random.scan_to_end(&input), random.text());
        let is_sound = unfinished.is_none() && symbols.iter().all(|(class, ..)| class != "Error");
        let [text, json, count, trace] = [&[][..], &["--format=json"], &["--count"], &["--trace"]]
            .map(|options| scan_with(spec, options, &input));
        let statuses = [text.status, json.status, count.status, trace.status];
        assert_eq!(statuses, [i32::from(!is_sound); 4], "{spec}");

        let object = |(class, start, end): &(String, usize, usize)| {
            let lines: Vec<_> = input[..*start].split('\n').collect();
            let (line, column) = (lines.len(), lines[lines.len() - 1].chars().count() + 1);
            json!({"class": class, "text": input[*start..*end], "start": start, "end": end,
                "line": line, "column": column})
        };
        assert_eq!(objects(&json), Vec::from_iter(symbols.iter().map(object)), "{spec}");

        let lines = symbols
            .iter()
            .map(|(class, start, end)| format!("{class}({:?})", &input[*start..*end]));
        assert!(text.stdout.lines().eq(lines), "{spec}");
        let traced = trace.stdout.lines().filter(|line| line.starts_with(['C', 'E']));
        assert!(traced.eq(text.stdout.lines()), "{spec}");

        let counted = count.stdout.lines().map(|line| {
            let (name, number) = line.split_once(' ').unwrap();
            let expected = symbols.iter().filter(|(class, ..)| class == name).count();
            assert_eq!(number.parse(), Ok(expected), "{spec}");
            expected
        });
        assert_eq!(counted.sum::<usize>(), symbols.len(), "{spec}");
    }
}

#[test]
fn the_trace_tells_why_the_winner_won() {
    let trace = scan(&["--trace"], "if 3.x {?").stdout;
    for line in [
        "  If (line 2) wins: the longest match, 2 characters; as long as Word (line 3), but the earlier rule",
        "  skipped: Blank(\" \")",
        "  back up 1 character",
        "  Int (line 4) wins: the longest match, 1 character",
        "  scanning goes on in braces",
        "at 1:9, in braces",
        "  the input ends",
    ] {
        assert!(trace.lines().any(|traced| traced == line), "no {line:?} in\n{trace}");
    }
}

#[test]
fn the_trace_tells_where_the_memo_stopped_a_run() {
    let trace = scan_with("normal:\n X = x\n Y = x+ !\n", &["--trace"], &"x".repeat(40)).stdout;
    let runs: Vec<_> = trace.split("X(\"x\")\n").collect();
    assert!(runs[0].contains("  the input ends\n  back up 39 characters\n"), "{}", runs[0]);
    assert!(runs[1].contains("an earlier run was in") && runs[1].contains("back up 14"));
}

#[test]
fn errors_are_placed_and_scanning_goes_on() {
    let outcome = scan(&[], "a\n é? {b {c} {");
    let symbols =
        "Word(\"a\")\nWord(\"é\")\nError(\"?\")\nText(\"b \")\nText(\"c\")\nText(\" \")\n";
    assert_eq!((outcome.status, &*outcome.stdout), (1, symbols));
    let messages = "<stdin>:2:3: error: no rule matches \"?\"\n\
        <stdin>:2:12: error: the input ends in the state `braces`, which was entered here\n\
        help: if it may end there, head the state `braces (final):`\n";
    assert_eq!(outcome.stderr, messages);
}

#[test]
fn places_are_right_many_buffers_later() {
    let lines = "word 12 é\n".repeat(30_000);
    let input = format!("{lines}é ?\n{lines}  {{{}{lines}", "{a}\n".repeat(50_000));
    let stderr = scan(&["--count"], &input).stderr;
    assert!(stderr.starts_with("<stdin>:30001:3: error: no rule"), "{stderr}");
    assert!(stderr.contains("<stdin>:60002:3: error: the input ends"), "{stderr}");
}

#[test]
fn many_errors_get_few_messages() {
    let stderr = scan(&["--count"], &"?".repeat(5000)).stderr;
    assert_eq!(stderr.lines().count(), 11);
    assert!(stderr.ends_with("no rule matches 4,990 more characters\n"), "{stderr}");
}

#[test]
fn bytes_that_are_not_utf8_are_errors() {
    let outcome = run(&mut command(&["scan", NESTED]), b"a\xffb\xe2\x82");
    let expected = "Id(\"a\")\nError(\"\\xff\")\nId(\"b\")\nError(\"\\xe2\\x82\")\n";
    assert_eq!((outcome.status, outcome.stdout.to_lowercase()), (1, expected.to_lowercase()));
    assert!(outcome.stderr.contains("1:4: error: \"\\x"), "{}", outcome.stderr);
    assert!(outcome.stderr.contains("is not UTF-8"), "{}", outcome.stderr);
}

#[test]
fn a_wrong_call_has_status_2() {
    for (arguments, cause) in [
        (&[NESTED, "missing.txt"][..], "cannot read missing.txt"),
        (&[NESTED, "examples"], "cannot read examples"),
        (&[NESTED, "--count", "--trace"], "cannot be used with"),
        (&[NESTED, "--trace", "--format=json"], "leave out `--format json`"),
        (&["-"], "cannot both be standard input"),
    ] {
        let outcome = lexspec(&[&["scan"], arguments].concat());
        assert_eq!((outcome.status, &*outcome.stdout), (2, ""), "{arguments:?}");
        assert!(outcome.stderr.contains(cause), "{}", outcome.stderr);
    }
}

#[test]
fn symbols_come_out_before_the_input_ends() {
    let mut program = command(&["scan", NESTED]);
    let mut child = program.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut lines = BufReader::new(output).lines().map(Result::unwrap);
    for (typed, symbol) in [("one tw", "Id(\"one\")"), ("o\n", "Id(\"two\")")] {
        input.write_all(typed.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap(), symbol);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn an_endless_input_ends_with_its_reader() {
    let (_, closed) = std::io::pipe().unwrap();
    let mut program = command(&["scan", NESTED]);
    let mut child = program.stdin(Stdio::piped()).stdout(closed).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    while input.write_all(b"more and more ").is_ok() {}
    assert!(child.wait().unwrap().success());
}
