//! Writing a file without ever leaving half of it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Whether both paths lead to one plain file.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    match (fs::canonicalize(first), fs::canonicalize(second)) {
        (Ok(first), Ok(second)) => first == second && first.is_file(),
        _ => false,
    }
}

/// Writes beside the file and then renames, so that a failure leaves the old content.
pub fn replace(
    path: &Path,
    produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let existing = fs::symlink_metadata(path).ok();
    // A rename would put a plain file in the place of a device, a pipe or a link.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fill(File::create(path)?, produce);
    }
    let permissions = existing.map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let draft = path.with_file_name(format!(".draft-{}.tmp", std::process::id()));
    fill(File::create_new(&draft)?, produce)
        .and_then(|()| permissions.map_or(Ok(()), |old| fs::set_permissions(&draft, old)))
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| _ = fs::remove_file(&draft))
}

/// Lets `produce` write to `sink` through a buffer, and flushes it.
pub fn fill(
    sink: impl Write,
    produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    produce(&mut out)?;
    out.flush()
}
