//! The inside of a `diff` block: a change that the reader makes to a source file.
//!
//! A line starts with `+`, `-` or a blank, and a line `@@` parts two changes. There are no line
//! numbers: what a change finds must stand in the file exactly once, as it must for a reader.

pub(crate) fn apply(patch: &str, source: &str) -> Result<String, String> {
    let mut source = format!("\n{source}");
    for change in patch.split("@@\n") {
        let without = |sign: char| {
            let lines = change.lines().filter(|line| !line.starts_with(sign));
            lines.fold(String::from("\n"), |text, line| text + line.get(1..).unwrap_or("") + "\n")
        };
        let (before, after) = (without('+'), without('-'));
        match source.matches(&before).count() {
            1 => source = source.replace(&before, &after),
            count => return Err(format!("the file has these lines {count} times:{before}")),
        }
    }
    Ok(source.split_off(1))
}
