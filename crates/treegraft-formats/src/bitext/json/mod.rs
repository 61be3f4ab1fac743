//! Reads JSON Lines or a JSON array as a table. A column is a path of keys: `translation.en`.

mod value;

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use rustc_hash::FxHashMap;
use serde::Deserialize;
use treegraft_syntax::Result;

use self::value::Value;
use crate::Input;
use crate::limits::COLUMNS;
use crate::pieces::Pieces;

pub struct Json {
    pieces: Pieces,
    /// Whether the file is an array of records. serde_json is given one record at a time, so that
    /// an array of any length streams.
    is_array: bool,
    is_in_array: bool,
    /// The records of a file that is one object, and the line where that starts.
    unwrapped: VecDeque<Value>,
    line: usize,
    /// The paths met so far, in order, and the column of each.
    keys: Vec<String>,
    columns: FxHashMap<String, usize>,
}

impl Json {
    pub fn new(input: Input) -> Self {
        let inside = input.head().trim_ascii_start().strip_prefix('[');
        Self {
            is_array: inside.is_some_and(|inside| !inside.trim_ascii_start().starts_with('"')),
            is_in_array: false,
            // No encoding has a comma's byte inside a character.
            pieces: Pieces::new(
                input,
                b',',
                "record (a large file must be an array or JSON Lines)",
            ),
            unwrapped: VecDeque::new(),
            line: 0,
            keys: Vec::new(),
            columns: FxHashMap::default(),
        }
    }

    pub fn input(&self) -> &Input {
        &self.pieces.input
    }

    /// The names of the columns so far.
    pub fn keys(&self) -> &[String] {
        &self.keys
    }

    /// The next record, and the line where it starts.
    pub fn read(&mut self) -> Result<Option<(usize, Vec<String>)>> {
        let Some(record) = self.next_record()? else { return Ok(None) };
        let mut cells = vec![String::new(); 2];
        for (key, text) in record.flatten() {
            if !self.columns.contains_key(&key) {
                if self.keys.len() == COLUMNS {
                    let cause = format!("the records have more keys than the limit of {COLUMNS}");
                    return Err(self.input().fault_at(self.line, cause));
                }
                self.columns.insert(key.clone(), self.keys.len());
                self.keys.push(key.clone());
            }
            let column = self.columns[&key];
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
        Ok(Some((self.line, cells)))
    }

    fn next_record(&mut self) -> Result<Option<Value>> {
        if let Some(record) = self.unwrapped.pop_front() {
            return Ok(Some(record));
        }
        let is_first = self.line == 0;
        let Some(first) = self.skip_to_record()? else { return Ok(None) };
        if !matches!(first, b'{' | b'[') {
            let cause = "expected a JSON object or list, with both sides of a pair";
            return Err(self.input().fault(cause));
        }
        self.line = self.input().line_number();
        let bytes = NanAsNull { pieces: &mut self.pieces, in_string: false, due: b"" };
        let value = match Value::deserialize(&mut serde_json::Deserializer::from_reader(bytes)) {
            Ok(value) => value,
            Err(fault) if fault.is_eof() => {
                let cause = "the JSON record that starts here is cut off";
                return Err(self.input().fault_at(self.line, cause));
            }
            Err(fault) if fault.is_io() => return Err(self.pieces.fault(fault)),
            Err(fault) => {
                // A line end inside a string is counted as column 0 of the next line.
                let below = fault.line().saturating_sub(1 + usize::from(fault.column() == 0));
                let cause = fault.to_string();
                let cause = cause.split(" at line ").next().unwrap_or_default();
                // A record that was never closed shows only in the next, so both lines are named.
                let place = if below > 0 {
                    format!(" at line {}", self.line + below)
                } else {
                    String::new()
                };
                let cause = format!("this is not sound JSON: {cause}{place}");
                return Err(self.input().fault_at(self.line, cause));
            }
        };
        if is_first && !self.is_array && self.skip_to_record()?.is_none() {
            let records = value.into_records();
            self.unwrapped = records.map_err(|why| self.input().fault_at(self.line, why))?.into();
            return Ok(self.unwrapped.pop_front());
        }
        Ok(Some(value))
    }

    /// Passes over what stands between records, and gives the first byte of the next.
    fn skip_to_record(&mut self) -> Result<Option<u8>> {
        loop {
            self.pieces.begin_record();
            let next = self.pieces.fill_buf().map(|bytes| bytes.first().copied());
            match next.map_err(|cause| self.pieces.fault(cause))? {
                Some(b'[') if self.is_array && !self.is_in_array => self.is_in_array = true,
                Some(b']') if self.is_in_array => self.is_in_array = false,
                Some(byte) if byte == b',' || byte.is_ascii_whitespace() => {}
                None if self.is_in_array => {
                    let cause = "the file is cut off before the end of its array";
                    return Err(self.input().fault(cause));
                }
                next => return Ok(next),
            }
            self.pieces.consume(1);
        }
    }
}

/// One record, a byte at a time, with `null` for the `NaN` that Python writes for a missing value.
struct NanAsNull<'a> {
    pieces: &'a mut Pieces,
    in_string: bool,
    /// What is still to be given of a `null` or an escape.
    due: &'static [u8],
}

impl Read for NanAsNull<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.due.is_empty() {
            let (due, length): (&[u8], _) = match self.pieces.fill_buf()? {
                [b'N', b'a', b'N', ..] if !self.in_string => (b"null", 3),
                [b'\\', b'"', ..] => (br#"\""#, 2),
                [b'\\', b'\\', ..] => (br"\\", 2),
                next => {
                    self.in_string ^= next.starts_with(b"\"");
                    return self.pieces.take(1).read(out);
                }
            };
            self.due = due;
            self.pieces.consume(length);
        }
        self.due.read(out)
    }
}
