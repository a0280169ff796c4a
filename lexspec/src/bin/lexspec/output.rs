//! Writing a result to standard output or to a file, without ever leaving half a file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::failure::Failure;

/// Writes `bytes` to the file at `path`, or to standard output if there is none or it is `-`.
pub(crate) fn write(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    write_with(path, |out| out.write_all(bytes))
}

/// As [`write`], for a result that is produced bit by bit.
pub(crate) fn write_with(
    path: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let Some(path) = path.filter(|&path| path != "-") else {
        return Ok(fill(io::stdout().lock(), produce)?);
    };
    replace(path, produce).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::usage(format_args!("cannot write {}: {error}", path.display())),
    })
}

/// Refuses to write the result over the file that it is made from.
pub(crate) fn refuse_overwriting(input: &Path, output: Option<&Path>) -> Result<(), Failure> {
    match (fs::canonicalize(input), output.map(fs::canonicalize)) {
        (Ok(real_input), Some(Ok(real_output)))
            if real_input == real_output && real_input.is_file() =>
        {
            let input = input.display();
            Err(Failure::usage(format_args!(
                "the output would overwrite {input}; give `-o` another name"
            )))
        }
        _ => Ok(()),
    }
}

/// Writes beside the file and then renames, so that a failure leaves the old content.
fn replace(path: &Path, produce: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::symlink_metadata(path).ok();
    // A rename would put a plain file in the place of a device, a pipe or a link.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fill(File::create(path)?, produce);
    }
    let permissions = existing.map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let draft = path.with_file_name(format!(".lexspec-{}.tmp", std::process::id()));
    fill(File::create_new(&draft)?, produce)
        .and_then(|()| permissions.map_or(Ok(()), |old| fs::set_permissions(&draft, old)))
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| _ = fs::remove_file(&draft))
}

fn fill(
    sink: impl Write,
    produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(sink);
    produce(&mut out)?;
    out.flush()
}
