//! Toolbox's records, whose fields each start a line with a marker such as `\tx`.

use treegraft_syntax::Result;

use crate::limits::{RECORD_BYTES, oversized};
use crate::{Input, is_blank};

/// A marker and its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Field {
    /// Without the backslash.
    pub marker: String,
    /// All after the marker and one blank, as it was typed. It may go on over several lines.
    pub value: String,
    /// The line of the marker.
    pub line: usize,
}

impl Field {
    /// The value on one line, with single spaces.
    pub fn text(&self) -> String {
        Vec::from_iter(self.value.split_whitespace()).join(" ")
    }

    fn of_line(text: &str, line: usize) -> Option<Self> {
        let rest = text.trim_ascii_start().strip_prefix('\\')?;
        let (marker, value) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        (!marker.is_empty()).then(|| Self { marker: marker.into(), value: value.into(), line })
    }
}

/// Whether the first filled line of `head` starts with a marker.
pub fn is_backslash(head: &str) -> bool {
    head.trim_ascii_start().starts_with('\\')
}

/// Reads the fields of a file. Toolbox's own header is passed over, as is text before any marker.
pub struct Fields {
    input: Input,
    /// The field whose first line has been read.
    begun: Option<Field>,
    /// The field that ended the last record.
    ahead: Option<Field>,
}

impl Fields {
    /// Starts at the top of the file.
    pub fn new(input: Input) -> Self {
        Self { input, begun: None, ahead: None }
    }

    /// The file.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// The next field, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<Field>> {
        if let Some(field) = self.ahead.take() {
            return Ok(Some(field));
        }
        loop {
            let number = self.input.line_number() + 1;
            let Some(line) = self.input.next_line()? else {
                return Ok(self.begun.take().filter(is_content));
            };
            if let Some(next) = Field::of_line(line, number) {
                if let Some(field) = self.begun.replace(next).filter(is_content) {
                    return Ok(Some(field));
                }
            } else if let Some(field) = self.begun.as_mut().filter(|_| !is_blank(line)) {
                field.value.extend(["\n", line]);
                if field.value.len() > RECORD_BYTES {
                    return Err(self.input.fault_at(field.line, oversized("field")));
                }
            }
        }
    }

    /// The fields up to the next one whose marker `begins` a record.
    pub fn record(&mut self, begins: impl Fn(&str) -> bool) -> Result<Option<Vec<Field>>> {
        let Some(first) = self.read()? else { return Ok(None) };
        let mut bytes = first.value.len();
        let mut record = vec![first];
        while let Some(field) = self.read()? {
            if begins(&field.marker) {
                self.ahead = Some(field);
                break;
            }
            bytes += field.marker.len() + field.value.len() + 2;
            if bytes > RECORD_BYTES {
                return Err(self.input.fault_at(record[0].line, oversized("record")));
            }
            record.push(field);
        }
        Ok(Some(record))
    }
}

/// Toolbox's own markers, such as `\_sh`, start with an underscore.
fn is_content(field: &Field) -> bool {
    !field.marker.starts_with('_')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_keep_their_columns_and_go_on_over_lines() {
        let text =
            "\\_sh v3.0  400  MDF\nA title\n\n\\lx  kala\n\\de a long\n\n  fish\n\\nt\n\\lx\tmi";
        let mut fields = Fields::new(Input::from_bytes("a.db", text).unwrap());
        let first = fields.record(|marker| marker == "lx").unwrap().unwrap();
        let seen = Vec::from_iter(first.iter().map(|it| (&*it.marker, &*it.value, it.line)));
        assert_eq!(seen, [("lx", " kala", 4), ("de", "a long\n  fish", 5), ("nt", "", 8)]);
        assert_eq!(first[1].text(), "a long fish");
        assert_eq!(fields.record(|marker| marker == "lx").unwrap().unwrap()[0].value, "mi");
        assert_eq!(fields.read().unwrap(), None);
    }
}
