//! One golden file in `tests/golden/` for each phase and program.
//!
//! After a change that is meant, `INSTA_UPDATE=always cargo test golden` rewrites them.

use crate::program::{minic, project_root};

const STAGES: [&str; 15] = [
    "tokens",
    "screened",
    "names",
    "parse-tree",
    "ast",
    "typed",
    "symbols",
    "layout",
    "ir",
    "quads",
    "cfg",
    "passes",
    "liveness",
    "vasm",
    "asm",
];

/// Holds each view of `program` against its file in the folder `name`.
fn pin(name: &str, program: &str) {
    let plain = STAGES.map(|stage| (stage.to_owned(), format!("--emit {stage}")));
    let optimized =
        ["ir", "vasm", "asm"].map(|stage| (format!("{stage}-O1"), format!("--emit {stage} -O1")));
    let others = [("layout-byte", "--emit layout --addressing byte"), ("run", "--run --vars")]
        .map(|(view, flags)| (view.to_owned(), flags.to_owned()));
    for (view, flags) in plain.into_iter().chain(optimized).chain(others) {
        let arguments: Vec<_> = [program].into_iter().chain(flags.split(' ')).collect();
        let outcome = minic(&arguments);
        assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{arguments:?}");
        insta::with_settings!({
            snapshot_path => project_root().join("tests/golden").join(name),
            description => format!("minic {program} {flags}"),
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, { insta::assert_snapshot!(view, outcome.stdout) });
    }
}

#[test]
fn the_running_example() {
    pin("running", "examples/running.src");
}

#[test]
fn a_program_with_functions() {
    pin("gcd", "examples/gcd.src");
}

#[test]
fn a_tour_of_the_language() {
    pin("tour", "tests/golden/tour.src");
}
