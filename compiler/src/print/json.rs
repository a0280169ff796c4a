//! Indented JSON, written piece by piece.
//!
//! As one `Value`, a stage would take more than a kilobyte of memory for each instruction. So the
//! outer objects and arrays go straight to the output, and only their items are ever a `Value`.

use std::io::{self, Write};

use serde_json::Value;

pub(crate) struct JsonWriter<'a> {
    out: &'a mut dyn Write,
    /// A line end, and the indentation of the innermost open object or array.
    new_line: String,
    /// Whether that object or array has no member yet.
    is_empty: bool,
}

const INDENT: &str = "  ";

impl<'a> JsonWriter<'a> {
    pub(crate) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, new_line: String::from("\n"), is_empty: true }
    }

    /// An object with the fields that `fields` writes.
    pub(super) fn object(
        &mut self,
        fields: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.between(b"{", b"}", fields)
    }

    /// Starts a field. Its value must be written next.
    pub(super) fn key(&mut self, name: &str) -> io::Result<&mut Self> {
        self.start_member()?;
        write!(self.out, "\"{name}\": ")?;
        Ok(self)
    }

    pub(super) fn field(&mut self, name: &str, value: impl Into<Value>) -> io::Result<()> {
        self.key(name)?.value(value)
    }

    /// An array with what `write_item` writes for each of `items`.
    pub(super) fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write_item: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.between(b"[", b"]", |json| {
            items.into_iter().try_for_each(|item| {
                json.start_member()?;
                write_item(json, item)
            })
        })
    }

    pub(super) fn values(&mut self, values: impl Iterator<Item: Into<Value>>) -> io::Result<()> {
        self.array(values, Self::value)
    }

    fn value(&mut self, value: impl Into<Value>) -> io::Result<()> {
        let text = serde_json::to_string_pretty(&value.into())?;
        self.out.write_all(text.replace('\n', &self.new_line).as_bytes())
    }

    fn between(
        &mut self,
        opener: &[u8],
        closer: &[u8],
        members: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.out.write_all(opener)?;
        self.new_line.push_str(INDENT);
        self.is_empty = true;
        members(self)?;
        self.new_line.truncate(self.new_line.len() - INDENT.len());
        if !std::mem::take(&mut self.is_empty) {
            self.out.write_all(self.new_line.as_bytes())?;
        }
        self.out.write_all(closer)
    }

    fn start_member(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.is_empty) {
            self.out.write_all(b",")?;
        }
        self.out.write_all(self.new_line.as_bytes())
    }
}

/// What `write` writes, as one value.
pub(super) fn to_value(write: impl FnOnce(&mut JsonWriter) -> io::Result<()>) -> Value {
    let mut text = Vec::new();
    write(&mut JsonWriter::new(&mut text)).expect("writing to a vector can't fail");
    serde_json::from_slice(&text).expect("the writer writes JSON")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_pieces_are_indented_as_the_whole_would_be() {
        let item = json!({ "text": "two\nlines", "span": { "line": 1 } });
        let mut text = Vec::new();
        let written = JsonWriter::new(&mut text).object(|json| {
            json.field("item", item.clone())?;
            json.key("lists")?.array(0..3, |json, len| json.values(0..len))?;
            json.key("empty")?.object(|_| Ok(()))
        });
        written.unwrap();
        let whole = json!({ "item": item, "lists": [[], [0], [0, 1]], "empty": {} });
        assert_eq!(String::from_utf8(text).unwrap(), format!("{whole:#}"));
    }
}
