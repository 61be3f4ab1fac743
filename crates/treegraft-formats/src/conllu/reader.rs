//! Splits a CoNLL-U file into sentences and checks what the words depend on: columns and ids.

use std::ops::Range;

use treegraft_syntax::Result;

use super::{Block, COLUMNS, DEPREL, FORM, ID, Layout, declared_columns};
use crate::limits::{RECORD_BYTES, oversized};
use crate::{Input, is_blank};

/// An iterator over the sentences of a file.
pub struct Reader {
    input: Input,
    layout: Layout,
}

impl Reader {
    /// Reads the sentences of `input`.
    pub fn new(input: Input) -> Self {
        // A faulty declaration is refused when its line is read.
        Self { layout: Layout::of(input.head()).unwrap_or_default(), input }
    }

    /// The file being read.
    pub fn input(&self) -> &Input {
        &self.input
    }

    fn read_block(&mut self) -> Result<Option<Block>> {
        let mut block = Block { line: self.input.line_number() + 1, ..Block::default() };
        block.text.reserve(1024);
        while let Some(line) = self.input.next_line()? {
            if let Some(names) = declared_columns(line) {
                self.layout = Layout::declared(names).map_err(|cause| self.input.fault(cause))?;
                block.line += 1;
            } else if !is_blank(line) {
                block.push_line(line, &self.layout).map_err(|cause| self.input.fault(cause))?;
            } else if block.is_sentence() {
                break;
            } else {
                // Loose comments go with the next sentence.
                block.line += 1;
            }
            if block.text.len() > RECORD_BYTES {
                return Err(self.input.fault_at(block.line, oversized("sentence")));
            }
        }
        Ok(block.is_sentence().then_some(block))
    }
}

impl Iterator for Reader {
    type Item = Result<Block>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_block().transpose()
    }
}

impl Block {
    /// A sentence without words still keeps its place if it has an id or a text.
    fn is_sentence(&self) -> bool {
        let names_sentence =
            |line: &str| line.starts_with("# sent_id") || line.starts_with("# text =");
        !self.words.is_empty() || self.text.lines().next_back().is_some_and(names_sentence)
    }

    fn push_line(&mut self, line: &str, layout: &Layout) -> Result<(), String> {
        let mut line = line.trim_ascii_start();
        let reordered;
        if !layout.is_comment(line) {
            reordered = layout.reorder(line, self.words.len() + 1)?;
            line = reordered.as_deref().unwrap_or(line);
            let columns = columns(line)?;
            if self.is_next_word(line[columns[ID].clone()].trim_ascii())? {
                if is_blank(&line[columns[FORM].clone()]) {
                    return Err("the FORM column is empty".into());
                }
                let place = |at| (self.text.len() + at) as u32;
                self.words.push(columns.map(|column| place(column.start)..place(column.end)));
            }
        }
        self.text.push_str(line);
        self.text.push('\n');
        Ok(())
    }

    /// True for the word that is due, false for a range (`1-2`) or an empty node (`1.1`).
    fn is_next_word(&self, id: &str) -> Result<bool, String> {
        let due = self.words.len() + 1;
        let is_number = |text: &str| text.parse::<usize>().is_ok();
        match id.parse::<usize>() {
            Ok(number) if number == due => Ok(true),
            Ok(1) => Err("word 1 comes again; is the empty line between sentences missing?".into()),
            Ok(number) => Err(format!("word {number} stands where word {due} is due")),
            Err(_) => match id.split_once(['-', '.']) {
                Some((first, second)) if is_number(first) && is_number(second) => Ok(false),
                _ => Err(format!("\"{id:.40}\" is not a word number, a range or an empty node")),
            },
        }
    }
}

/// Where the columns up to DEPREL lie. CoNLL-X files often stop there.
fn columns(line: &str) -> Result<[Range<usize>; DEPREL + 1], String> {
    let mut columns: [Range<usize>; DEPREL + 1] = Default::default();
    let (mut count, mut start) = (0, 0);
    for field in line.as_bytes().split(|&byte| byte == b'\t') {
        if let Some(column) = columns.get_mut(count) {
            *column = start..start + field.len();
        }
        start += field.len() + 1;
        count += usize::from(count < COLUMNS || !field.trim_ascii().is_empty());
    }
    if count == COLUMNS || count == DEPREL + 1 {
        Ok(columns)
    } else {
        Err(format!("CoNLL-U has {COLUMNS} columns separated by tabs, and this line has {count}"))
    }
}
