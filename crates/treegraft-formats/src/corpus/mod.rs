//! Reads the parallel files of a corpus in step, one pair at a time.
//!
//! A faulty pair keeps its place and says what is wrong with it. Only what would shift one file
//! against another, or cannot be read at all, is an error.

mod column;
mod documents;
mod link_order;
mod open;
mod pair;
mod pairs;
mod ranges;
mod spaced_words;
mod untranslated;

use std::path::PathBuf;

use treegraft_syntax::{Error, Result, Side};

use self::column::{Column, Content, Record};
pub use self::documents::{Document, Documents};
use self::link_order::{LinkOrder, LinkTally};
pub use self::pair::{Part, RawPair, Skip, Text};
pub use self::pairs::PairReader;
use crate::Wanted;
use crate::glossed::Tiers;
use crate::lines::ids_agree;
use crate::links::{Layout, MarkedLinks};

/// The files of one corpus, and how to read them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CorpusFiles {
    /// The source side: text or trees, or one file of each kind of tree.
    pub sources: Vec<PathBuf>,
    /// The target side: text, or words with tags.
    pub target: Option<PathBuf>,
    /// Both sides in one file, in place of `sources` and `target`.
    pub bitext: Option<PathBuf>,
    /// Sentences of the target language alone, in place of all those.
    pub text: Option<PathBuf>,
    /// Interlinear glossed text, in place of all those.
    pub glossed: Option<PathBuf>,
    /// The tiers of `glossed` that the user has named.
    pub tiers: Tiers,
    /// Whether `text` is running text.
    pub paragraphs: bool,
    /// Which languages or columns of `bitext` are the sides.
    pub wanted: Wanted,
    /// Word links. They imply `tokenized`.
    pub links: Option<PathBuf>,
    /// The number that the links give the first word: 0 or 1.
    pub links_base: usize,
    /// Whether the links name the target word first.
    pub links_reversed: bool,
    /// The encoding of those files that are neither UTF-8 nor marked as UTF-16.
    pub encoding: Option<String>,
    /// Whether plain text is already split at spaces.
    pub tokenized: bool,
}

/// What a corpus comes with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Parts {
    /// There is no source side.
    pub untranslated: bool,
    /// The source side is [`Text::Raw`].
    pub raw_source: bool,
    /// The target side is [`Text::Raw`].
    pub raw_target: bool,
    /// Source phrase trees.
    pub trees: bool,
    /// Source dependency trees.
    pub arcs: bool,
    /// Tags on the target words.
    pub target_tags: bool,
    /// Word links.
    pub links: bool,
    /// Glosses under the target words.
    pub glosses: bool,
}

/// An iterator over the pairs of a corpus. An error is its last item, and may follow good pairs.
pub struct CorpusReader {
    /// Sources first and links last.
    columns: Vec<Column>,
    parts: Parts,
    links: LinkTally,
    pairs: usize,
    /// Rows that are blank in every file. They are pairs only if a filled row, `ahead`, follows.
    blank_rows: usize,
    ahead: Option<Vec<Record>>,
    /// The pairs after the last that a NAACL file names.
    unlinked: usize,
    /// Whether a file of raw lines may end early, and whether one has.
    may_be_uneven: bool,
    is_uneven: bool,
    ended: bool,
}

impl CorpusReader {
    /// Opens the files and looks at their first lines.
    pub fn open(files: &CorpusFiles) -> Result<Self> {
        let (columns, parts) = open::columns(files)?;
        let fixes_base =
            columns.last().and_then(Column::link_layout).is_some_and(Layout::fixes_base);
        let base = if fixes_base { 0 } else { files.links_base };
        let order = LinkOrder { base, reversed: files.links_reversed };
        let links = LinkTally::new(order);
        Ok(Self {
            columns,
            parts,
            links,
            pairs: 0,
            blank_rows: 0,
            ahead: None,
            unlinked: 0,
            may_be_uneven: false,
            is_uneven: false,
            ended: false,
        })
    }

    /// What the corpus comes with.
    pub fn parts(&self) -> Parts {
        self.parts
    }

    /// The choices made in reading that the user should hear of; complete after the last pair.
    pub fn notes(&self) -> Vec<String> {
        let mut notes: Vec<String> = self.columns.iter().flat_map(Column::notes).collect();
        notes.extend(self.links.spaced_words.note());
        if self.unlinked > 0 {
            notes.push(format!("pairs after the last that has links: {}", self.unlinked));
        }
        notes
    }

    fn read_pair(&mut self) -> Result<Option<RawPair>> {
        if self.ahead.is_none() {
            self.ahead = self.read_filled_row()?;
        }
        let Some(row) = self.ahead.take_if(|_| self.blank_rows == 0) else {
            if self.ahead.is_none() {
                return self.check_link_order().map(|()| None);
            }
            self.blank_rows -= 1;
            self.pairs += 1;
            return Ok(Some(pair::blank(self.parts, self.columns[0].name(), self.pairs)));
        };
        self.pairs += 1;
        // A long import need not run to its end to be refused.
        if self.pairs.is_multiple_of(10_000) {
            self.check_link_order()?;
        }
        let id = self.agreed_id(&row)?;
        let pair = pair::assemble(row, &self.columns, self.parts, &mut self.links);
        Ok(Some(RawPair { line: self.pairs, reference: pair.reference.clone().or(id), ..pair }))
    }

    /// The id that the files give a row. Two that disagree show that one has lost or gained a line.
    fn agreed_id(&self, row: &[Record]) -> Result<Option<String>> {
        let mut ids = row.iter().zip(&self.columns).filter_map(|(record, column)| {
            Some((record.id.as_deref()?, column.name(), record.line))
        });
        let Some((id, file, line)) = ids.next() else { return Ok(None) };
        match ids.next() {
            Some((other, other_file, other_line)) if !ids_agree(id, other) => {
                let cause = format!(
                    "the id here is \"{other}\", but \"{id}\" at {file}:{line}; \
                     the files must have the same rows in the same order"
                );
                Err(Error::at_line(other_file, other_line, cause))
            }
            other => Ok(Some(other.map_or(id, |(other, ..)| other).to_owned())),
        }
    }

    /// The next record of every file, past any rows that are blank in all of them.
    fn read_filled_row(&mut self) -> Result<Option<Vec<Record>>> {
        loop {
            let mut row: Vec<_> =
                self.columns.iter_mut().map(Column::read).collect::<Result<_>>()?;
            let is_filled = row.iter().flatten().any(|record| !record.is_blank());
            // A file of one link a line has no way to name a last pair that has none.
            let is_naacl = self.columns.last().and_then(Column::link_layout) == Some(Layout::Naacl);
            if is_filled
                && is_naacl
                && let Some(links @ None) = row.last_mut()
            {
                *links = Some(Record::without_id(0, Content::Links(MarkedLinks::default())));
                self.unlinked += 1;
            }
            if row.iter().all(Option::is_none) {
                return Ok(None);
            } else if !is_filled {
                self.blank_rows += 1;
            } else if row.iter().all(Option::is_some) {
                return Ok(Some(row.into_iter().flatten().collect()));
            } else if self.may_be_uneven && row.iter().flatten().all(|record| record.id.is_none()) {
                self.is_uneven = true;
                let empty =
                    |side| Record::without_id(self.pairs + 1, Content::Line(side, String::new()));
                let sides = row.into_iter().zip([Side::Source, Side::Target]);
                return Ok(Some(
                    sides.map(|(record, side)| record.unwrap_or_else(|| empty(side))).collect(),
                ));
            } else {
                return Err(self.unequal_lengths()?);
            }
        }
    }

    fn unequal_lengths(&mut self) -> Result<Error> {
        let mut lengths = Vec::new();
        for column in &mut self.columns {
            lengths.push((column.count_all()?, column.name().to_owned(), column.unit()));
        }
        let described: Vec<_> = lengths
            .iter()
            .map(|(count, name, unit)| format!("{name} has {count} {unit}"))
            .collect();
        let shortest = lengths.iter().min().map_or("", |(_, name, _)| name);
        let mut cause = format!("the parallel files differ in length: {}", described.join(", "));
        if self.parts.raw_source && self.parts.raw_target {
            cause += ". If they are running text, give --documents";
        }
        Ok(Error::in_file(shortest, cause))
    }

    fn check_link_order(&self) -> Result<()> {
        match (self.links.objection(), self.columns.last()) {
            (Some((line, cause)), Some(links)) => Err(Error::at_line(links.name(), line, cause)),
            _ => Ok(()),
        }
    }
}

impl Iterator for CorpusReader {
    type Item = Result<RawPair>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return None;
        }
        let item = self.read_pair().transpose();
        self.ended = !matches!(item, Some(Ok(_)));
        item
    }
}
