//! A temporary folder in which a test generates, compiles and runs a scanner.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

pub(super) const LEXSPEC: &str = env!("CARGO_BIN_EXE_lexspec");

/// A generator and a compiler, as command lines.
#[derive(Clone, Copy)]
pub(super) struct Tools {
    pub(super) generator: &'static [&'static str],
    pub(super) compiler: &'static [&'static str],
}

pub(super) const STRICT_C: Tools = Tools {
    generator: &[LEXSPEC, "gen"],
    compiler: &["cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"],
};
pub(super) const STRICT_CPP: Tools =
    Tools { compiler: &["g++", "-x", "c++", "-O2", "-Wall", "-Wextra", "-Werror"], ..STRICT_C };
/// With a tiny buffer and a dense memo, so that short inputs reach all of the driver.
pub(super) const CRAMPED: Tools =
    Tools { compiler: &["cc", "-DYY_BUF_SIZE=2", "-DYY_STRIDE=1"], ..STRICT_C };
pub(super) const SANITIZED: Tools = Tools {
    compiler: &[
        "gcc",
        "-fsanitize=address,undefined",
        "-fno-sanitize-recover=all",
        "-DYY_BUF_SIZE=2",
        "-DYY_STRIDE=1",
    ],
    ..STRICT_C
};
pub(super) const FLEX: Tools = Tools { generator: &["flex"], compiler: &["cc", "-w"] };

pub(super) struct Workshop {
    folder: TempDir,
}

impl Workshop {
    /// A folder that holds `program` as `lab.l`.
    pub(super) fn new(program: impl AsRef<[u8]>) -> Self {
        let workshop = Self { folder: TempDir::new().unwrap() };
        workshop.write("lab.l", program);
        workshop
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(super) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(super) fn read(&self, name: &str) -> String {
        text(&fs::read(self.path(name)).unwrap())
    }

    pub(super) fn command(&self, words: &[&str]) -> Command {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(self.folder.path());
        command
    }

    pub(super) fn attempt(&self, words: &[&str]) -> Output {
        self.command(words)
            .output()
            .unwrap_or_else(|error| panic!("cannot run {}: {error}", words[0]))
    }

    #[track_caller]
    pub(super) fn succeed(&self, words: &[&str]) -> Output {
        let output = self.attempt(words);
        assert!(
            output.status.success(),
            "{words:?}:\n{}\n{}",
            text(&output.stderr),
            self.read("lab.l")
        );
        output
    }

    /// Turns `lab.l` into `a.out`, and returns what the generator had to say.
    #[track_caller]
    pub(super) fn build(&self, tools: Tools) -> String {
        let generated = self.succeed(&[tools.generator, &["lab.l"]].concat());
        self.succeed(&[tools.compiler, &["lex.yy.c"]].concat());
        text(&generated.stderr)
    }

    /// Runs `a.out`, whatever its exit status.
    pub(super) fn attempt_on(&self, input: impl AsRef<[u8]>) -> Output {
        self.write("input", input);
        let mut command = self.command(&[self.path("a.out").to_str().unwrap()]);
        command.stdin(File::open(self.path("input")).unwrap()).output().unwrap()
    }

    /// What `a.out` prints. Each byte becomes the character of Latin-1.
    #[track_caller]
    pub(super) fn run(&self, input: impl AsRef<[u8]>) -> String {
        let output = self.attempt_on(input);
        assert!(output.status.success(), "{}\n{}", text(&output.stderr), self.read("lab.l"));
        output.stdout.into_iter().map(char::from).collect()
    }
}

pub(super) fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

pub(super) fn example(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/lex").join(name)).unwrap()
}
