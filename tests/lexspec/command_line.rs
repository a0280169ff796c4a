//! What surrounds the commands: help, exit statuses, and spec files as people save them.

use crate::program::{Outcome, command, lexspec, lexspec_with_file};

const COMMANDS: [&str; 8] =
    ["check", "scan", "gen", "show", "match", "equiv", "completions", "man"];

#[test]
fn help_completions_and_manual_cover_every_command() {
    let manual = lexspec(&["man"]).stdout;
    let scripts = ["bash", "zsh", "fish"].map(|shell| lexspec(&["completions", shell]).stdout);
    for name in COMMANDS {
        let help = lexspec(&[name, "--help"]);
        let (_, examples) = help.stdout.split_once("Examples:").expect(name);
        assert!(help.status == 0 && examples.contains(&format!("lexspec {name}")), "{name}");
        assert!(manual.contains(&format!(".SH \"LEXSPEC {}\"", name.to_uppercase())), "{name}");
        assert!(scripts.iter().all(|script| script.contains(name) && script.contains("minimizer")));
    }
    assert_eq!(
        lexspec(&["--version"]).stdout,
        concat!("lexspec ", env!("CARGO_PKG_VERSION"), "\n")
    );
}

#[test]
fn a_wrong_call_or_unreadable_file_has_status_2() {
    for (call, cause) in [
        ("", "Usage"),
        ("chek a", "'check'"),
        ("check", "<SPEC>"),
        ("check missing.lexspec", "cannot read missing.lexspec"),
        ("check examples", "cannot read examples"),
        ("show", "-e <PATTERN>"),
        ("show (a|b)*", "put `-e` before it"),
        ("show -e a my.lexspec", "cannot be used with"),
        ("show -e a --stage minimal", "'min'"),
        ("show -e a -o missing/a.svg", "cannot write missing/a.svg"),
        ("match a", "<WORD>"),
        ("equiv a b --max-states many", "--max-states"),
    ] {
        let outcome = lexspec(&Vec::from_iter(call.split_whitespace()));
        assert_eq!((outcome.status, outcome.stdout.as_str()), (2, ""), "{call}");
        assert!(outcome.stderr.contains(cause), "{call}: {}", outcome.stderr);
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for (arguments, status) in [(["show", "-e", "a{9000}"], 0), (["match", "a", "b"], 1)] {
        let (_, pipe) = std::io::pipe().unwrap();
        let output = command(&arguments).stdout(pipe).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(status), Vec::new()));
    }
}

fn show(name: &str, content: impl AsRef<[u8]>) -> Outcome {
    lexspec_with_file(&["show", name], (name, content), "")
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn as_saved(clean: &str) -> [Vec<u8>; 6] {
    [
        format!("\u{feff}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.replace('\n', " \t\n").into(),
        utf16(&clean.replace('\n', "\r\n")),
    ]
}

const SPEC: &str =
    "# Größen\nletter = [a-zä]\nnormal:\n Id = {letter}+ # names\n Sep = \\n -> skip\n";

#[test]
fn a_file_means_the_same_however_it_is_saved() {
    for (name, clean) in [("my.lexspec", SPEC), ("lab.l", "letter [a-z]\n%%\n{letter}+ ;\nä ;\n")]
    {
        let expected = show(name, clean).stdout;
        assert!(expected.contains("accepts"));
        for content in as_saved(clean) {
            let outcome = show(name, &content);
            assert_eq!((&outcome.stdout, outcome.stderr.as_str()), (&expected, ""), "{content:?}");
        }
    }
    assert_eq!(
        show("my.lexspec", SPEC.replace(' ', "\u{a0}")).stdout,
        show("my.lexspec", SPEC).stdout
    );
}

#[test]
fn places_are_right_however_it_is_saved() {
    for content in as_saved("# ä\nnormal:\n Id = \"ä\" [\n") {
        assert!(show("my.lexspec", content).stderr.contains("my.lexspec:3:11\n"));
    }
}

#[test]
fn a_guessed_encoding_is_named_where_it_matters() {
    let latin = |text: &str| Vec::from_iter(text.chars().map(|character| character as u8));
    let outcome = show("my.lexspec", latin(SPEC));
    assert_eq!(outcome.stdout, show("my.lexspec", SPEC).stdout);
    assert!(outcome.stderr.contains("line 2 was read as Windows-1252"), "{outcome:?}");
    assert_eq!(show("my.lexspec", latin(&SPEC.replace('ä', ""))).stderr, "");
}

#[test]
fn the_name_tells_the_dialect_or_else_the_content() {
    for name in ["a.l", "a.ll", "a.lex", "a.FLEX", "a.txt", "a"] {
        assert!(show(name, "%%\na ;\n").stdout.contains("accepts Line2"), "{name}");
    }
    assert!(show("a.lexspec", "%%\na ;\n").stderr.contains("ends in `.l`"));
    assert!(show("a.txt", "normal:\n A = a").stdout.contains("accepts A"));
}
