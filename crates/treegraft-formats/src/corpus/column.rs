//! One of the parallel files of a corpus, whatever its format.

use treegraft_syntax::Result;
use treegraft_syntax::{Sentence, Side, Tree};

use crate::lines::Lines;
use crate::links::{self, MarkedLinks};
use crate::{Input, bitext, brackets, conllu, is_blank};

/// What one file says about one pair.
pub struct Record {
    pub line: usize,
    /// What a column of ids calls it.
    pub id: Option<String>,
    pub content: Content,
}

pub enum Content {
    Line(Side, String),
    Tree(Side, Sentence, Tree),
    Block(Side, conllu::Block),
    Row(bitext::Row),
    Links(MarkedLinks),
}

impl Record {
    pub fn without_id(line: usize, content: Content) -> Self {
        Self { line, id: None, content }
    }

    /// Whether this is an empty line, which at the end of a file means nothing.
    pub fn is_blank(&self) -> bool {
        match &self.content {
            Content::Line(_, text) => is_blank(text) && self.id.is_none(),
            Content::Links(links) => links.all.is_empty(),
            Content::Row(row) => *row == bitext::Row::Blank,
            Content::Tree(..) | Content::Block(..) => false,
        }
    }
}

pub enum Reader {
    Lines(Side, Lines),
    Trees(Side, brackets::Reader),
    /// One tree a line, with an empty line where a sentence has none.
    TreeLines(Side, Input),
    Blocks(Side, conllu::Reader),
    Rows(bitext::Reader),
    Links(links::Reader),
}

/// An open file of a corpus.
pub struct Column {
    reader: Reader,
    records: usize,
    /// The number of records up to the last that was not blank.
    filled: usize,
}

impl Column {
    pub fn new(reader: Reader) -> Self {
        Self { reader, records: 0, filled: 0 }
    }

    fn input(&self) -> &Input {
        match &self.reader {
            Reader::Lines(_, lines) => lines.input(),
            Reader::TreeLines(_, input) => input,
            Reader::Links(reader) => reader.input(),
            Reader::Trees(_, reader) => reader.input(),
            Reader::Blocks(_, reader) => reader.input(),
            Reader::Rows(reader) => reader.input(),
        }
    }

    pub fn name(&self) -> &str {
        self.input().name()
    }

    /// How it is laid out, if it is a file of links.
    pub fn link_layout(&self) -> Option<links::Layout> {
        match &self.reader {
            Reader::Links(reader) => Some(reader.layout()),
            _ => None,
        }
    }

    /// What the file's records are called.
    pub fn unit(&self) -> &'static str {
        match self.reader {
            Reader::Links(ref reader) if reader.layout().fixes_base() => "pairs",
            Reader::Lines(..) | Reader::TreeLines(..) | Reader::Links(_) => "lines",
            Reader::Trees(..) => "trees",
            Reader::Blocks(..) => "sentences",
            Reader::Rows(_) => "pairs",
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.input().notes();
        if let Reader::Lines(_, lines) = &self.reader {
            notes.extend(lines.note());
        }
        if let Reader::Rows(reader) = &self.reader {
            notes.extend(reader.notes().iter().map(|note| format!("{}: {note}", self.name())));
        }
        notes
    }

    pub fn read(&mut self) -> Result<Option<Record>> {
        let record = self.reader.read()?;
        if let Some(record) = &record {
            self.records += 1;
            if !record.is_blank() {
                self.filled = self.records;
            }
        }
        Ok(record)
    }

    /// Reads to the end, and counts the records without the blank lines there. Those of a links
    /// file do count, since a pair may have no links.
    pub fn count_all(&mut self) -> Result<usize> {
        while self.read()?.is_some() {}
        Ok(if matches!(self.reader, Reader::Links(_)) { self.records } else { self.filled })
    }
}

impl Reader {
    fn read(&mut self) -> Result<Option<Record>> {
        Ok(match self {
            Self::Lines(side, lines) => lines.read()?.map(|line| Record {
                line: line.number,
                id: line.reference,
                content: Content::Line(*side, line.text),
            }),
            Self::Trees(side, reader) => reader.next().transpose()?.map(|read| {
                Record::without_id(read.line, Content::Tree(*side, read.sentence, read.tree))
            }),
            Self::TreeLines(side, input) => {
                let Some(built) = input.next_line()?.map(brackets::build) else { return Ok(None) };
                let mut trees = built.map_err(|cause| input.fault(cause))?;
                let content = match trees.pop() {
                    None => Content::Line(*side, String::new()),
                    Some(_) if !trees.is_empty() => return Err(input.fault("expected one tree")),
                    Some((sentence, tree)) => Content::Tree(*side, sentence, tree),
                };
                Some(Record::without_id(input.line_number(), content))
            }
            Self::Blocks(side, reader) => {
                let block = reader.next().transpose()?;
                block.map(|block| Record::without_id(block.line, Content::Block(*side, block)))
            }
            Self::Rows(reader) => reader.read()?.map(|entry| Record {
                line: entry.line,
                id: entry.reference,
                content: Content::Row(entry.row),
            }),
            Self::Links(reader) => {
                reader.read()?.map(|(line, links)| Record::without_id(line, Content::Links(links)))
            }
        })
    }
}
