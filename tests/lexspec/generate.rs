//! `lexspec gen` on a spec, through its command line.

use std::fs;

use lexspec::{Generator, Style};
use tempfile::TempDir;

use crate::program::{Outcome, command, run};

const SPEC: &str = "normal:\n Word = \\p{L}+ / \"(\"*\n Open = \"(\" -> push inner\ninner:\n Close = \")\" -> pop\n";

/// A folder with `my.lexspec`, and an `old.rs` from an earlier run.
fn folder(spec: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("my.lexspec"), spec).unwrap();
    fs::write(folder.path().join("old.rs"), "old").unwrap();
    folder
}

fn generate(folder: &TempDir, options: &[&str]) -> Outcome {
    run(command(&["gen", "my.lexspec"]).args(options).current_dir(folder), "")
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn the_bytes_are_those_of_the_library_wherever_the_spec_lies() {
    let folder = folder(SPEC);
    let styles = [("fast", Style::Fast), ("direct", Style::Direct), ("table", Style::Table)];
    for (name, style) in styles {
        let expected = Generator::new().style(style).generate("some/where/my.lexspec", SPEC);
        assert!(generate(&folder, &["--style", name]).stdout == expected.unwrap(), "{name}");
    }
    let outcome = generate(&folder, &["-o", "old.rs"]);
    assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (0, "", ""));
    assert!(read(&folder, "old.rs") == generate(&folder, &["--style=fast"]).stdout);
}

#[test]
fn a_warning_does_not_stop_it() {
    let outcome = generate(&folder("normal:\n Dec = [0-9]+\n Bin = [01]+\n"), &[]);
    assert_eq!(outcome.status, 0);
    assert!(outcome.stdout.contains("pub enum Class") && outcome.stderr.contains("`Bin`"));
}

#[test]
fn a_failure_leaves_all_files_as_they_were() {
    for (spec, options, status, cause) in [
        ("normal:\n A = [a\n", &["-o", "old.rs"][..], 1, "my.lexspec:2:"),
        (SPEC, &["-o", "old.rs", "--max-states=2"], 1, "--max-states"),
        (SPEC, &["-o", "old.rs", "--style=quick"], 2, "fast, direct, table"),
        (SPEC, &["-o", "./my.lexspec"], 2, "would overwrite my.lexspec"),
        (SPEC, &["-o", "missing/new.rs"], 2, "cannot write missing/new.rs"),
    ] {
        let folder = folder(spec);
        let outcome = generate(&folder, options);
        assert_eq!((outcome.status, &*outcome.stdout), (status, ""), "{options:?}");
        assert!(outcome.stderr.contains(cause), "{}", outcome.stderr);
        assert_eq!([read(&folder, "my.lexspec"), read(&folder, "old.rs")], [spec, "old"]);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}
