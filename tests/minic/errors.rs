//! Every code of an error or warning: its program in `tests/errors/`, and its explanation.
//!
//! A program marks each expected code on its line, after `~`. A first line `//@` gives flags.
//! The whole message is a golden file beside it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::program::{Outcome, messages, minic, project_root};

/// Checks the program at `path`, or runs it if `code` is that of a run-time error.
fn provoke(path: &str, code: &str, flags: &[&str]) -> Outcome {
    let action = if code.starts_with("E07") { "--run" } else { "--check" };
    minic(&[&[path, action], flags].concat())
}

fn explanations() -> String {
    fs::read_to_string(project_root().join("compiler/src/diagnostics/explanations.md")).unwrap()
}

#[test]
fn each_code_has_a_program_with_its_mark_and_its_message() {
    let mut seen = BTreeSet::new();
    for entry in fs::read_dir(project_root().join("tests/errors")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let Some((stem, "src" | "asm")) = name.rsplit_once('.') else { continue };
        let path = format!("tests/errors/{name}");
        let text = fs::read_to_string(project_root().join(&path)).unwrap();
        let marked = text
            .lines()
            .zip(1..)
            .filter_map(|(line, number)| Some((number, line.split_once("~ ")?.1.to_owned())));
        let marks: Vec<_> = marked.collect();
        let code = &marks[0].1;
        let flags = text.lines().next().unwrap().strip_prefix("//@").unwrap_or_default();
        let flags: Vec<_> = flags.split_whitespace().collect();

        let json = provoke(&path, code, &[&flags[..], &["--error-format", "json"]].concat());
        let found: Vec<_> = messages(&json).into_iter().map(|it| (it.line, it.code)).collect();
        assert_eq!(found, marks, "{name}");

        let outcome = provoke(&path, code, &flags);
        let status = if code.starts_with("E07") { 70 } else { i32::from(code.starts_with('E')) };
        assert_eq!(outcome.status, status, "{name}");
        insta::with_settings!({
            snapshot_path => project_root().join("tests/errors"),
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, { insta::assert_snapshot!(stem, outcome.stderr) });
        seen.extend(marks.into_iter().map(|(_, code)| code));
    }
    let explained = explanations().split("\n## ").skip(1).map(|it| it[..5].to_owned()).collect();
    assert_eq!(seen, explained);
}

#[test]
fn each_explanation_shows_its_mistake_and_mends_it() {
    let folder = tempfile::tempdir().unwrap();
    for section in explanations().split("\n## ").skip(1) {
        let code = &section[..5];
        assert_eq!(minic(&["--explain", code]).stdout.trim_end(), section.trim_end());
        let limit: &[_] = if code == "E0704" { &["--max-steps", "1000"] } else { &[] };
        for (block, expected) in section.split("```").skip(1).step_by(2).zip([vec![code], vec![]]) {
            let (language, program) = block.split_once('\n').unwrap();
            let path = folder.path().join(Path::new("example").with_extension(language));
            fs::write(&path, program).unwrap();
            let outcome = provoke(
                path.to_str().unwrap(),
                code,
                &[limit, &["--error-format", "json"]].concat(),
            );
            let found: Vec<_> = messages(&outcome).into_iter().map(|it| it.code).collect();
            assert_eq!(found, expected, "{program}");
        }
    }
}

#[test]
fn explain_takes_either_case_and_refuses_an_unknown_code() {
    assert_eq!(minic(&["--explain", "e0301"]), minic(&["--explain", "E0301"]));
    let outcome = minic(&["--explain", "E9999"]);
    assert_eq!(outcome.status, 2);
    assert!(outcome.stderr.contains("E9999"));
}
