//! The inside of a `console` block: commands, and what each is said to print.

/// A line of output that stands for any number of lines.
const GAP: &str = "...";

pub(crate) struct Exchange<'a> {
    /// As typed, without the prompt.
    pub(crate) command: String,
    pub(crate) shown: Vec<&'a str>,
}

pub(crate) fn read(text: &str) -> Result<Vec<Exchange<'_>>, String> {
    let mut exchanges: Vec<Exchange> = Vec::new();
    let mut lines = text.lines();
    while let Some(line) = lines.next() {
        let Some(command) = line.strip_prefix("$ ") else {
            exchanges
                .last_mut()
                .ok_or("a console block starts with `$ `")?
                .shown
                .push(line.trim_end());
            continue;
        };
        let mut command = command.to_owned();
        while is_unfinished(&command) {
            command = command + "\n" + lines.next().ok_or("the last command is unfinished")?;
        }
        exchanges.push(Exchange { command, shown: Vec::new() });
    }
    Ok(exchanges)
}

fn is_unfinished(command: &str) -> bool {
    let in_document = command.contains("<<'EOF'") || command.contains("<<EOF");
    if in_document { !command.ends_with("\nEOF") } else { command.ends_with('\\') }
}

impl<'a> Exchange<'a> {
    /// What the block should show of `output`: all of it, or the parts that it shows now.
    ///
    /// Each part between two gaps keeps its length, and moves to where it fits best.
    pub(crate) fn excerpt(&self, output: &'a str) -> Vec<&'a str> {
        let lines: Vec<_> = output.trim_end().lines().map(str::trim_end).collect();
        let shown = &self.shown[..self.shown.len() - self.blank_lines_at_end()];
        let parts: Vec<_> = shown.split(|line| *line == GAP).collect();
        let mut wanted: usize = parts.iter().map(|part| part.len()).sum();
        let mut excerpt = Vec::new();
        if parts.len() == 1 || wanted > lines.len() {
            excerpt = lines;
        } else {
            let mut next = 0;
            for (index, part) in parts.iter().enumerate() {
                let latest = lines.len() - wanted;
                let misfit = |&start: &usize| {
                    part.iter().zip(&lines[start..]).filter(|(a, b)| a != b).count()
                };
                let start = match index {
                    0 => 0,
                    _ if index == parts.len() - 1 => latest,
                    _ => (next..=latest).min_by_key(misfit).unwrap(),
                };
                excerpt.extend((index > 0).then_some(GAP));
                next = start + part.len();
                excerpt.extend(&lines[start..next]);
                wanted -= part.len();
            }
        }
        excerpt.extend(std::iter::repeat_n("", self.blank_lines_at_end()));
        excerpt
    }

    /// These only set the next command off.
    fn blank_lines_at_end(&self) -> usize {
        self.shown.iter().rev().take_while(|line| line.is_empty()).count()
    }
}
