//! The programs in `examples/`. Each prints its `.out` file, given its `.in` file if it has one.

use std::fs;
use std::path::PathBuf;

use crate::configurations::{Behavior, Configuration, Subject};
use crate::program::{minic, project_root};

pub(crate) fn programs() -> Vec<PathBuf> {
    let paths = fs::read_dir(project_root().join("examples")).unwrap().map(|it| it.unwrap().path());
    let programs: Vec<_> =
        paths.filter(|it| it.extension().is_some_and(|it| it == "src")).collect();
    assert!(programs.len() >= 12);
    programs
}

#[test]
fn each_prints_its_expected_output_in_every_configuration() {
    for path in programs() {
        let read = |extension| fs::read(path.with_extension(extension)).unwrap_or_default();
        let subject = Subject::new(read("src"), read("in"));
        let expected = Behavior { status: 0, output: read("out"), error: None };
        let mut variables = None;
        for configuration in Configuration::all() {
            let context = format!("{} in {configuration:?}", path.display());
            assert_eq!(subject.run_assembly(configuration, &[]), expected, "{context}");

            let run = subject.run(configuration, &["--vars"]);
            assert!(
                run.status == 0 && run.output.starts_with(&expected.output),
                "{context}: {run:?}"
            );
            assert_eq!(*variables.get_or_insert_with(|| run.clone()), run, "{context}");
        }
    }
}

#[test]
fn none_has_a_warning() {
    for path in programs() {
        let outcome = minic(&[path.to_str().unwrap(), "--check"]);
        assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
    }
}
