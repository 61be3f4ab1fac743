//! Cuts a JSON file into records without parsing it, so that an array of any length streams.

use treegraft_syntax::Result;

use crate::Input;
use crate::limits::{RECORD_BYTES, oversized};

pub struct Scanner {
    input: Input,
    /// The piece of the file that is being cut, and how much of it is used.
    piece: Vec<u8>,
    used: usize,
    /// Whether the file is an array of records, and not one record a line.
    is_array: bool,
    is_in_array: bool,
}

impl Scanner {
    pub fn new(input: Input) -> Self {
        let inside = input.head().trim_ascii_start().strip_prefix('[');
        let is_array = inside.is_some_and(|inside| !inside.trim_ascii_start().starts_with('"'));
        Self { input, piece: Vec::new(), used: 0, is_array, is_in_array: false }
    }

    pub fn input(&self) -> &Input {
        &self.input
    }

    /// Whether the value read last was neither in an array nor followed by another.
    pub fn was_whole_file(&mut self) -> Result<bool> {
        Ok(!self.is_array && self.skip_to_value()?.is_none())
    }

    /// The text of the next record, and the line where it starts.
    pub fn next_value(&mut self) -> Result<Option<(usize, String)>> {
        let Some(first) = self.skip_to_value()? else { return Ok(None) };
        if !matches!(first, b'{' | b'[') {
            return Err(self
                .input
                .fault("expected a JSON object or list, with both sides of a pair"));
        }
        let line = self.input.line_number();
        let mut text = Vec::new();
        let (mut depth, mut in_string, mut is_escaped) = (0, false, false);
        while let Some(byte) = self.peek()? {
            self.used += 1;
            text.push(byte);
            match byte {
                b'\n' if in_string => {
                    return Err(self.input.fault("this is not sound JSON: a string is not closed"));
                }
                _ if is_escaped => is_escaped = false,
                b'\\' => is_escaped = in_string,
                b'"' => in_string = !in_string,
                _ if in_string => {}
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth -= 1,
                // Python writes a missing value in this way.
                b'N' if text.ends_with(b"NaN") => drop(text.splice(text.len() - 3.., *b"null")),
                _ => {}
            }
            if depth == 0 {
                return Ok(Some((line, String::from_utf8_lossy(&text).into_owned())));
            }
            if text.len() > RECORD_BYTES {
                let advice = "a large file must be an array of records, or JSON Lines";
                return Err(self
                    .input
                    .fault_at(line, format!("{}; {advice}", oversized("record"))));
            }
        }
        Err(self.input.fault_at(line, "the JSON record that starts here is cut off"))
    }

    /// Passes over what stands between records, and gives the first byte of the next.
    fn skip_to_value(&mut self) -> Result<Option<u8>> {
        while let Some(byte) = self.peek()? {
            match byte {
                b'[' if self.is_array && !self.is_in_array => self.is_in_array = true,
                b']' if self.is_in_array => self.is_in_array = false,
                b',' => {}
                _ if byte.is_ascii_whitespace() => {}
                _ => return Ok(Some(byte)),
            }
            self.used += 1;
        }
        if self.is_in_array {
            return Err(self.input.fault("the file is cut off before the end of its array"));
        }
        Ok(None)
    }

    fn peek(&mut self) -> Result<Option<u8>> {
        if self.used == self.piece.len() {
            // No encoding has a comma's byte inside a character.
            let Some(piece) = self.input.next_piece(b',')? else { return Ok(None) };
            self.piece.clear();
            self.piece.extend(piece.bytes());
            if self.input.is_at_line_start() || self.piece.is_empty() {
                self.piece.push(b'\n');
            }
            self.used = 0;
        }
        Ok(Some(self.piece[self.used]))
    }
}
