//! Reads JSON Lines or a JSON array as a table. A column is a path of keys: `translation.en`.

mod scanner;
mod value;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use treegraft_syntax::Result;

use self::scanner::Scanner;
use self::value::Value;
use crate::Input;
use crate::limits::COLUMNS;

pub struct Json {
    scanner: Scanner,
    /// The records of a file that is one object, and the line where that starts.
    unwrapped: VecDeque<Value>,
    line: usize,
    /// The paths met so far, in order, and the column of each.
    keys: Vec<String>,
    columns: FxHashMap<String, usize>,
}

impl Json {
    pub fn new(input: Input) -> Self {
        Self {
            scanner: Scanner::new(input),
            unwrapped: VecDeque::new(),
            line: 0,
            keys: Vec::new(),
            columns: FxHashMap::default(),
        }
    }

    pub fn input(&self) -> &Input {
        self.scanner.input()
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
        let Some((line, text)) = self.scanner.next_value()? else { return Ok(None) };
        self.line = line;
        let value: Value = serde_json::from_str(&text).map_err(|fault| {
            let cause = fault.to_string();
            let cause = cause.split(" at line ").next().unwrap_or_default();
            let line = line + fault.line().saturating_sub(1);
            self.input().fault_at(line, format!("this is not sound JSON: {cause}"))
        })?;
        if is_first && self.scanner.was_whole_file()? {
            let records =
                value.into_records().map_err(|cause| self.input().fault_at(line, cause))?;
            self.unwrapped = records.into();
            return Ok(self.unwrapped.pop_front());
        }
        Ok(Some(value))
    }
}
