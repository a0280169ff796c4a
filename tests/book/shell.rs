//! A reader's terminal: a scratch folder that looks like the repository, with both programs at hand.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;
use std::{env, fs};

use tempfile::TempDir;

use crate::{files_in, root};

/// `cargo run -- …` is minic. Any other call of cargo goes to the real repository.
const PRELUDE: &str = r#"exec 2>&1
cargo() {
    case "$*" in
        "run -- "*) shift 2; minic "$@" ;;
        "run -q -- "*) shift 3; minic "$@" ;;
        *) (cd "$REPOSITORY" && "$CARGO" "$@") ;;
    esac
}
"#;

/// In a changed checkout, cargo is the real one. Its dependencies are built once for all runs.
const OWN_PRELUDE: &str = r#"exec 2>&1
cargo() { CARGO_TARGET_DIR="$OWN_TARGET" "$CARGO" "$@"; }
"#;

/// The folders that a page only reads, unless it changes the source.
const LINKED: [&str; 4] = ["book", "compiler", "lexspec", "tests"];

pub(crate) struct Shell {
    folder: TempDir,
    has_own_checkout: bool,
    /// The exit status of the latest command, for `$?`.
    pub(crate) status: i32,
}

impl Shell {
    pub(crate) fn new() -> Self {
        let shell = Self { folder: TempDir::new().unwrap(), has_own_checkout: false, status: 0 };
        // Commands may write beside an example, so those are copies.
        shell.copy(files_in(&root().join("examples")));
        for name in LINKED {
            std::os::unix::fs::symlink(root().join(name), shell.folder.path().join(name)).unwrap();
        }
        shell
    }

    /// Turns the folder into a copy of the repository, which may be changed and built.
    pub(crate) fn own_checkout(&mut self) -> &Path {
        if !std::mem::replace(&mut self.has_own_checkout, true) {
            self.copy(["Cargo.toml", "Cargo.lock", "README.md"].map(|name| root().join(name)));
            for name in LINKED.into_iter().filter(|&name| name != "book") {
                fs::remove_file(self.folder.path().join(name)).unwrap();
                self.copy(files_in(&root().join(name)));
            }
        }
        self.folder.path()
    }

    fn copy(&self, files: impl IntoIterator<Item = PathBuf>) {
        for file in files {
            self.save(file.strip_prefix(root()).unwrap(), fs::read(&file).unwrap());
        }
    }

    pub(crate) fn save(&self, name: &Path, contents: impl AsRef<[u8]>) {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Gives what `command` prints, on both streams.
    pub(crate) fn run(&mut self, command: &str) -> String {
        let search_path = env::var_os("PATH").unwrap_or_default();
        let folders = [programs_for(command)].into_iter().chain(env::split_paths(&search_path));
        let prelude = if self.has_own_checkout { OWN_PRELUDE } else { PRELUDE };
        let output = Command::new("sh")
            .arg("-c")
            .arg(format!("{prelude}(exit {})\n{command}", self.status))
            .current_dir(self.folder.path())
            .env("PATH", env::join_paths(folders).unwrap())
            .env("REPOSITORY", root())
            .env("OWN_TARGET", profile_folder().with_file_name("lab"))
            .env("CARGO", env!("CARGO"))
            .env("NO_COLOR", "1")
            .stdin(Stdio::null())
            .output()
            .expect("the book's commands need `sh`");
        self.status = output.status.code().unwrap_or(-1);
        String::from_utf8_lossy(&output.stdout).into_owned()
    }
}

/// Builds the programs that `command` names, and gives their folder.
fn programs_for(command: &str) -> PathBuf {
    static MINIC: OnceLock<Output> = OnceLock::new();
    static LEXSPEC: OnceLock<Output> = OnceLock::new();
    let words: Vec<_> = command.split(|character: char| " \n\"'(;|&".contains(character)).collect();
    for (program, outcome) in [("minic", &MINIC), ("lexspec", &LEXSPEC)] {
        if words.contains(&program) || program == "minic" && words.contains(&"cargo") {
            let Output { status, stderr, .. } = outcome.get_or_init(|| build(program));
            assert!(
                status.success(),
                "cannot build {program}:\n{}",
                String::from_utf8_lossy(stderr)
            );
        }
    }
    profile_folder()
}

/// Cargo hands a test only the programs of its own package, so we ask for the others.
fn build(program: &str) -> Output {
    let folder = profile_folder();
    let profile = folder.file_name().unwrap().to_str().unwrap().replace("debug", "dev");
    Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--bin", program, "--profile", &profile])
        // With a test among the targets, the features are those of `cargo test`: nothing is built twice.
        .args(["--test", "book"])
        .arg("--target-dir")
        .arg(folder.parent().unwrap())
        .current_dir(root())
        .output()
        .unwrap()
}

/// `target/debug`, as a rule.
fn profile_folder() -> PathBuf {
    // The path is noted once, since a new build of this test would take the file away.
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER
        .get_or_init(|| env::current_exe().unwrap().ancestors().nth(2).unwrap().to_owned())
        .clone()
}
