//! Finds and runs programs, ours and the peers, and keeps their files in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

use crate::Result;
use crate::race::{Lap, timed};

/// The folder of this package.
pub(crate) const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

/// What the jobs share.
pub(crate) struct Tools {
    folder: TempDir,
}

impl Tools {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self { folder: TempDir::new()? })
    }

    /// The path of a scratch file.
    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a scratch file.
    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
        fs::write(self.path(name), contents)?;
        Ok(self.path(name))
    }

    /// Compiles C that may include the files in `peers/` to the scratch program `name`.
    pub(crate) fn compile_c(&self, name: &str, source: &Path, flags: &[&str]) -> Result<PathBuf> {
        let mut cc = Command::new("cc");
        cc.arg("-O2").args(flags).arg("-I").arg(Path::new(PACKAGE).join("peers"));
        output(cc.arg(source).arg("-o").arg(self.path(name)))?;
        Ok(self.path(name))
    }
}

/// Whether a peer is on the `PATH`. If not, says that it is left out.
pub(crate) fn is_installed(program: &str) -> bool {
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    let path = env::var_os("PATH").unwrap_or_default();
    let is_found = env::split_paths(&path).any(|folder| folder.join(&name).is_file());
    if !is_found {
        println!("({program} is not installed, and is left out)");
    }
    is_found
}

/// Builds the program of one of our packages, optimized, and returns its path.
pub(crate) fn our_program(package: &str) -> Result<PathBuf> {
    let arguments = ["build", "--release", "--message-format=json", "--package", package];
    let messages = output(cargo().args(arguments))?;
    let executable = messages.lines().rev().find_map(|line| {
        serde_json::from_str::<Value>(line).ok()?["executable"].as_str().map(PathBuf::from)
    });
    Ok(executable.ok_or(format!("the package {package} has no program"))?)
}

/// The folder in which Cargo keeps the source of one of our dependencies.
pub(crate) fn crate_source(name: &str) -> Result<PathBuf> {
    let arguments =
        ["metadata", "--format-version=1", "--features=peers", "--filter-platform", env!("TARGET")];
    let metadata: Value = serde_json::from_str(&output(cargo().args(arguments))?)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let package = packages.find(|package| package["name"] == name);
    let folder = package.and_then(|package| Path::new(package["manifest_path"].as_str()?).parent());
    Ok(folder.ok_or(format!("Cargo does not know the crate {name}"))?.to_owned())
}

/// Times a whole process. Its standard output is the result.
pub(crate) fn process_lap(command: &mut Command) -> Result<Lap> {
    let (time, result) = timed(|| output(command));
    Ok(Lap { time, result: result? })
}

/// The standard output of a command that must succeed.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command.stdin(Stdio::null()).output();
    let output = output.map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?} failed, {}:\n{complaint}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The most memory that a running process has held, as Linux tells it.
pub(crate) fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// Runs a command that must end with the status `code`, and asks for its peak until it ends. The
/// last moment may be missed.
pub(crate) fn run_for_peak(command: &mut Command, code: i32) -> Result<Option<f64>> {
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let mut peak = None;
    loop {
        match child.try_wait()? {
            None => peak = peak_megabytes(child.id()).or(peak),
            Some(status) if status.code() == Some(code) => return Ok(peak),
            Some(status) => return Err(format!("{command:?} failed, {status}").into()),
        }
        std::thread::sleep(Duration::from_micros(200));
    }
}

fn cargo() -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(PACKAGE);
    cargo
}
