//! The text of a C file as it grows: our lines and the Lex file's, with `#line` between them so
//! that the C compiler blames the right file.

use crate::lex::{Code, LexFile};

/// A Lex file, and where it came from.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// The name of the file, for `#line`.
    pub name: &'a str,
    /// The bytes that `file` was read from.
    pub bytes: &'a [u8],
    /// What the reader made of them.
    pub file: &'a LexFile,
}

pub(super) struct Output<'a> {
    source: Source<'a>,
    name: &'a str,
    bytes: Vec<u8>,
    line_count: usize,
}

impl<'a> Output<'a> {
    pub(super) fn new(source: Source<'a>, name: &'a str) -> Self {
        Self { source, name, bytes: Vec::new(), line_count: 0 }
    }

    pub(super) fn line(&mut self, line: &str) {
        self.bytes.extend_from_slice(line.as_bytes());
        self.bytes.push(b'\n');
        self.line_count += 1;
    }

    /// Copies pieces of the Lex file byte for byte, each to the column that it had there.
    pub(super) fn copy(&mut self, pieces: &[Code]) {
        for code in pieces {
            self.line_directive(code.line, self.source.name);
            let before = self.source.bytes[..code.span.start].iter().rev();
            let column = before.take_while(|&&byte| byte != b'\n').count();
            let text = &self.source.bytes[code.span.start..code.span.end];
            self.bytes.resize(self.bytes.len() + column, b' ');
            self.bytes.extend_from_slice(text);
            self.line_count += text.iter().filter(|&&byte| byte == b'\n').count();
            if !text.ends_with(b"\n") {
                self.line("");
            }
            // A last backslash would join our next line to the piece.
            if text.trim_ascii_end().ends_with(b"\\") {
                self.line("");
            }
        }
        if !pieces.is_empty() {
            self.line_directive(self.line_count + 2, self.name);
        }
    }

    fn line_directive(&mut self, line: usize, file_name: &str) {
        if self.source.file.options.keeps("line") {
            let escaped = file_name.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
            self.line(&format!("#line {line} \"{escaped}\""));
        }
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.bytes
    }
}
