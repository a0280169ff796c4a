//! The middle end: the passes of `-O1`, the warnings from the flow of control, and their printers.

mod loops;
mod printers;
mod savings;
mod tangled;
mod tidying;
mod values;
mod warnings;
mod worked_examples;

use serde_json::Value;

use crate::program::{on_source, output_of};

/// The three-address code at `-O1` on one line, with `; ` between the instructions.
#[track_caller]
fn optimized(source: &str) -> String {
    let code = output_of(source, &["-O1", "--emit", "ir"]);
    code.lines().map(str::trim).collect::<Vec<_>>().join("; ").replace(":; ", ": ")
}

#[track_caller]
fn json_of(source: &str, stage: &str) -> Value {
    serde_json::from_str(&output_of(source, &["--emit", stage, "--format", "json"])).unwrap()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// The instructions that `pass` changes, as they were before.
#[track_caller]
fn changed_by(pass: &str, source: &str) -> Vec<String> {
    let report = json_of(source, "passes");
    let steps = items(&report["functions"]).iter().flat_map(|function| items(&function["steps"]));
    let changes =
        steps.filter(|step| step["pass"] == pass).flat_map(|step| items(&step["changes"]));
    changes.map(|change| change["before"].as_str().unwrap().to_owned()).collect()
}

/// A pass, by the name that `--emit passes` has for it.
#[derive(Clone, Copy)]
struct Pass(&'static str);

impl Pass {
    /// The pass has a part in turning `source`, which is one function, into `body`.
    #[track_caller]
    fn fires(self, source: &str, body: &str) {
        assert_eq!(optimized(source).split_once("): ").unwrap().1, body);
        assert!(!changed_by(self.0, source).is_empty(), "{} has no part in it", self.0);
    }

    /// The pass changes nothing in `source`, which gives `result` at both levels.
    #[track_caller]
    fn holds_back(self, source: &str, result: &str) {
        assert_eq!(changed_by(self.0, source), [""; 0]);
        assert_result(source, result);
    }
}

/// At both levels, a run prints `expected`: its output, then its variables or its error.
#[track_caller]
fn assert_result(source: &str, expected: &str) {
    for level in ["-O0", "-O1"] {
        let arguments = [level, "--run", "--vars", "--max-steps=1000000", "--error-format=short"];
        let outcome = on_source(source, &arguments);
        let errors = outcome.stderr.lines().filter(|line| line.contains("error["));
        let errors = errors.filter_map(|line| line.strip_prefix("<stdin>:")?.split(": ").next());
        let lines = outcome.stdout.lines().map(String::from);
        let lines: Vec<_> = lines.chain(errors.map(|place| format!("error at {place}"))).collect();
        assert_eq!(lines.join(", "), expected, "at {level}");
    }
}
