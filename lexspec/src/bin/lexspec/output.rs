//! Writing a result to standard output or to a file, without ever leaving half a file.

use std::io::{self, Write};
use std::path::Path;

use lexspec::internal::file::{fill, is_same_file, replace};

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
    if output.is_some_and(|output| is_same_file(input, output)) {
        let input = input.display();
        let message = format!("the output would overwrite {input}; give `-o` another name");
        return Err(Failure::usage(message));
    }
    Ok(())
}
