//! One of the parallel files of a corpus, whatever its format.

use std::path::Path;

use super::{CorpusFiles, Parts};
use crate::formats::links::{self, MarkedLinks};
use crate::formats::{Format, Input, bitext, brackets, conllu, is_blank};
use crate::syntax::{Sentence, Side, Tree};
use crate::{Error, Result};

/// What one file says about one pair.
pub struct Record {
    pub line: usize,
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
    /// Whether this is an empty line, which at the end of a file means nothing.
    pub fn is_blank(&self) -> bool {
        match &self.content {
            Content::Line(_, text) => is_blank(text),
            Content::Links(links) => links.all.is_empty(),
            Content::Row(row) => *row == bitext::Row::Blank,
            Content::Tree(..) | Content::Block(..) => false,
        }
    }
}

enum Reader {
    Lines(Side, Input),
    Trees(Side, brackets::Reader),
    Blocks(Side, conllu::Reader),
    Rows(bitext::Reader),
    Links(Input),
}

/// An open file of a corpus.
pub struct Column {
    reader: Reader,
    records: usize,
    /// The number of records up to the last that was not blank.
    filled: usize,
}

impl Column {
    fn input(&self) -> &Input {
        match &self.reader {
            Reader::Lines(_, input) | Reader::Links(input) => input,
            Reader::Trees(_, reader) => reader.input(),
            Reader::Blocks(_, reader) => reader.input(),
            Reader::Rows(reader) => reader.input(),
        }
    }

    pub fn name(&self) -> &str {
        self.input().name()
    }

    /// What the file's records are called.
    pub fn unit(&self) -> &'static str {
        match self.reader {
            Reader::Lines(..) | Reader::Links(_) => "lines",
            Reader::Trees(..) => "trees",
            Reader::Blocks(..) => "sentences",
            Reader::Rows(_) => "pairs",
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::from_iter(self.input().encoding_note());
        if let Reader::Rows(reader) = &self.reader {
            notes.extend(reader.notes().iter().map(|note| format!("{}: {note}", self.name())));
        }
        notes
    }

    pub fn read(&mut self) -> Result<Option<Record>> {
        let record = self.reader.read()?.map(|(line, content)| Record { line, content });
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
    fn read(&mut self) -> Result<Option<(usize, Content)>> {
        Ok(match self {
            Self::Lines(side, input) => {
                let text = input.next_line()?.map(String::from);
                text.map(|text| (input.line_number(), Content::Line(*side, text)))
            }
            Self::Trees(side, reader) => {
                let read = reader.next().transpose()?;
                read.map(|read| (read.line, Content::Tree(*side, read.sentence, read.tree)))
            }
            Self::Blocks(side, reader) => {
                reader.next().transpose()?.map(|block| (block.line, Content::Block(*side, block)))
            }
            Self::Rows(reader) => reader.read()?.map(|(line, row)| (line, Content::Row(row))),
            Self::Links(input) => {
                let links = input.next_line()?.map(links::parse).transpose();
                let links = links.map_err(|cause| input.fault(cause))?;
                links.map(|links| (input.line_number(), Content::Links(links)))
            }
        })
    }

    /// Opens one side, and notes in `parts` what it brings.
    fn of_side(side: Side, input: Input, split: bool, parts: &mut Parts) -> Result<Self> {
        let is_source = side == Side::Source;
        match input.format() {
            Format::Brackets => {
                *(if is_source { &mut parts.trees } else { &mut parts.target_tags }) = true;
                Ok(Self::Trees(side, brackets::Reader::new(input)))
            }
            Format::Conllu => {
                let head = Input::from_bytes(input.name(), input.head())?;
                let mut blocks = conllu::Reader::new(head).map_while(Result::ok);
                if is_source {
                    parts.arcs |= blocks.any(|block| block.has_heads());
                } else {
                    parts.target_tags = blocks.any(|block| !block.sentence().tags.is_empty());
                }
                Ok(Self::Blocks(side, conllu::Reader::new(input)))
            }
            Format::Text => {
                *(if is_source { &mut parts.raw_source } else { &mut parts.raw_target }) = !split;
                Ok(Self::Lines(side, input))
            }
            Format::Links => Err(input.fault_at(1, "these are links; give them to --links")),
            Format::Tmx => Err(input.fault_at(1, "this is TMX; give it to --bitext")),
        }
    }
}

/// Opens every file of a corpus: sources first, links last.
pub fn open_all(files: &CorpusFiles) -> Result<(Vec<Column>, Parts)> {
    check_usage(files)?;
    let open = |path: &Path| Input::open(path, files.encoding.as_deref());
    let split = files.tokenized || files.links.is_some();
    let mut parts = Parts { links: files.links.is_some(), ..Parts::default() };
    let mut readers = Vec::new();
    for path in &files.sources {
        readers.push(Reader::of_side(Side::Source, open(path)?, split, &mut parts)?);
    }
    if readers.len() > 1 && !(readers.len() == 2 && parts.trees && parts.arcs) {
        let rule = "--source may be given twice only for one file of bracketed trees and one of \
                    CoNLL-U trees; add other files as corpora of their own";
        return Err(Error::Usage(rule.into()));
    }
    if let Some(path) = &files.target {
        readers.push(Reader::of_side(Side::Target, open(path)?, split, &mut parts)?);
    }
    if let Some(path) = &files.bitext {
        (parts.raw_source, parts.raw_target) = (!split, !split);
        readers.push(Reader::Rows(bitext::Reader::new(open(path)?)?));
    }
    if let Some(path) = &files.links {
        readers.push(Reader::Links(open(path)?));
    }
    let columns = readers.into_iter().map(|reader| Column { reader, records: 0, filled: 0 });
    Ok((columns.collect(), parts))
}

fn check_usage(files: &CorpusFiles) -> Result<()> {
    let paths = files.sources.iter().chain(&files.target).chain(&files.bitext).chain(&files.links);
    let rule = match (!files.sources.is_empty(), files.target.is_some(), files.bitext.is_some()) {
        _ if paths.filter(|path| *path == Path::new("-")).count() > 1 => {
            "only one input can come from standard input"
        }
        (true, true, false) | (false, false, true) => return Ok(()),
        (_, _, true) => "--bitext holds both sides, so it goes without --source and --target",
        (_, _, false) => "a corpus needs --source and --target, or --bitext",
    };
    Err(Error::Usage(rule.into()))
}
