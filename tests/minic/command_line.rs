//! Files, formats, exit statuses and the other promises of the command line.

use std::fs;
use std::io::Write;

use serde_json::Value;

use crate::program::{command, minic, on_source, output_of};

const RUNNING: &str = "examples/running.src";
const STAGES: &str = "tokens,screened,names,parse-tree,ast,typed,symbols,layout,ir,quads,cfg,passes,liveness,vasm,asm";

#[test]
fn a_wrong_call_names_its_cause_and_gives_status_two() {
    for (arguments, cause) in [
        (&["missing.src"][..], "cannot read missing.src"),
        (&["examples"], "cannot read examples"),
        (&[RUNNING, "--emit", "token"], "tokens"),
        (&[RUNNING, "--registers", "2"], "at least 3"),
        (&[RUNNING, "-O2"], "0, 1"),
        (&[RUNNING, "--vars"], "--run"),
        (&[RUNNING, "--check", "--run"], "--run"),
        (&[RUNNING, "--emit", "asm", "--format", "svg"], "no tree or graph"),
        (&[RUNNING, "-o", "missing/out.asm"], "cannot write missing/out.asm"),
        (&["tests/errors/unknown_instruction.asm"], "--run"),
        (&[], "Usage"),
    ] {
        let outcome = minic(arguments);
        assert_eq!((outcome.status, &*outcome.stdout), (2, ""), "{arguments:?}");
        assert!(outcome.stderr.contains(cause), "{}", outcome.stderr);
    }
}

#[test]
fn a_stage_runs_only_the_phases_that_it_needs() {
    assert_eq!(output_of("= =", &["--emit", "tokens"]), "Bec(\"=\") Sep(\" \") Bec(\"=\")\n");
    assert_eq!(output_of("99999999999", &["--emit", "tokens"]), "Intconst(\"99999999999\")\n");
    assert_eq!(output_of("= =", &["--emit", "screened"]), "Bec() Bec()\n");
    assert_eq!(output_of("undeclared;", &["--emit", "ast"]), "program\n└─ undeclared\n");
}

#[test]
fn the_stages_before_an_error_are_still_printed() {
    let outcome = on_source("a;", &["--emit", "names,ast,asm"]);
    assert_eq!(
        (outcome.status, &*outcome.stdout),
        (1, "== names ==\n1  a\n\n== ast ==\nprogram\n└─ a\n")
    );
}

#[test]
fn every_stage_has_json_alone_and_among_others() {
    let json = |stages| {
        let outcome = minic(&["examples/gcd.src", "--emit", stages, "--format", "json"]);
        serde_json::from_str::<Value>(&outcome.stdout).expect(stages)
    };
    let all = json(STAGES);
    for stage in STAGES.split(',') {
        assert!(all[stage].is_object() && json(stage) == all[stage], "{stage}");
    }
}

#[test]
fn a_tree_in_json_nests_and_leads_back_to_the_source() {
    let tree: Value = serde_json::from_str(&output_of(
        "int a;\na = 1 + 2;",
        &["--emit", "typed", "--format", "json"],
    ))
    .unwrap();
    let sum = &tree["children"][1]["children"][1];
    assert_eq!((&sum["kind"], &sum["type"]), (&"binary".into(), &"int".into()));
    assert_eq!(sum["span"], serde_json::json!({ "start": 11, "end": 16, "line": 2, "column": 5 }));
    assert_eq!(sum["children"][1]["label"], "2");
}

#[test]
fn trees_and_graphs_are_drawn() {
    for stage in ["parse-tree", "ast", "typed", "cfg", "liveness"] {
        assert!(
            minic(&[RUNNING, "--emit", stage, "--format", "dot"]).stdout.starts_with("digraph")
        );
        assert!(minic(&[RUNNING, "--emit", stage, "--format", "svg"]).stdout.starts_with("<svg"));
    }
}

#[test]
fn the_parse_tree_has_every_symbol_as_a_leaf_in_order() {
    let tree =
        minic(&["examples/calculator.src", "--emit", "parse-tree,screened", "--format", "json"]);
    let json: Value = serde_json::from_str(&tree.stdout).unwrap();
    let (mut waiting, mut leaves) = (vec![&json["parse-tree"]], Vec::new());
    while let Some(node) = waiting.pop() {
        waiting.extend(node["children"].as_array().unwrap().iter().rev());
        leaves.extend((node["kind"] == "symbol").then_some(&node["span"]));
    }
    let symbols = json["screened"]["symbols"].as_array().unwrap();
    assert_eq!(leaves, symbols.iter().map(|symbol| &symbol["span"]).collect::<Vec<_>>());
}

#[test]
fn a_failed_compile_leaves_the_output_and_nothing_overwrites_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.c");
    let path = out.to_str().unwrap();
    fs::write(&out, "int old = 1;").unwrap();
    assert_eq!(on_source("int a = ;", &["-o", path]).status, 1);
    assert_eq!(on_source("$", &["--emit", "tokens", "-o", path]).status, 1);
    assert_eq!(minic(&[path, "-o", path]).status, 2);
    assert_eq!(minic(&[path, "--run", "--vars"]).stdout, "old = 1\n");

    assert_eq!(minic(&[RUNNING, "-o", path]).stdout, "");
    assert_eq!(fs::read_to_string(&out).unwrap(), minic(&[RUNNING]).stdout);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for action in ["--emit=tokens", "--emit=asm", "--run"] {
        let mut child = command(&["-", action]).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(b"while (true) puts(\"y\");").unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]), "{action}");
    }
}

#[test]
fn pragmas_set_defaults_that_the_command_line_overrides() {
    let program = "int a, b, c, d, e; a = b = c = d = getchar(); e = (a + 1) * (b + 2) + (c + 3) * (d + 4 * 5) + a * b;";
    let with_pragmas = format!("#pragma minic optimize(1)\n#pragma minic registers(3)\n{program}");
    let (plain, tuned) =
        (output_of(program, &[]), output_of(program, &["-O1", "--registers", "3"]));
    assert_ne!(plain, tuned);
    assert_eq!(output_of(&with_pragmas, &[]), tuned);
    assert_eq!(output_of(&with_pragmas, &["-O0", "--registers", "8"]), plain);
    assert!(
        output_of(&with_pragmas, &["--emit", "screened"])
            .ends_with("pragma registers(3) on line 2\n")
    );
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let function =
        |n| format!("int f{n}(int a) {{ while (a > {n}) a -= 2; return a; }} putchar(f{n}(9));\n");
    let program: String = (0..600).map(function).collect();
    for level in ["-O0", "-O1"] {
        assert_eq!(
            output_of(&program, &[level, "--threads", "1"]),
            output_of(&program, &[level, "--threads", "3"])
        );
    }
}

#[test]
fn the_program_describes_itself() {
    assert!(minic(&["--help"]).stdout.contains("Examples:"));
    assert_eq!(minic(&["--version"]).stdout, format!("minic {}\n", env!("CARGO_PKG_VERSION")));
    assert!(minic(&["--completions", "bash"]).stdout.contains("parse-tree"));
    assert!(minic(&["--man"]).stdout.contains(".TH minic 1"));
}
