//! The rows of a corpus as a project takes them: verses matched, ranges joined and markup dropped.

use std::borrow::Cow;

use treegraft_syntax::Result;

use super::pair::{self, EMPTY_SIDE, Part, RawPair, Skip, Text};
use super::untranslated::Untranslated;
use super::{CorpusFiles, CorpusReader, Parts, ranges};
use crate::bible::{self, Lacking, Passage, Passages, leftovers};
use crate::glossed::Glossed;
use crate::{Input, markup};

/// The most rows that `<range>` joins. It keeps a file of nothing else from growing one pair without end.
const JOINED_ROWS: usize = 200;

/// An iterator over the pairs of a corpus. An error is its last item, and may follow good pairs.
pub struct PairReader {
    source: Source,
    parts: Parts,
    /// The file that stands for the corpus in the details of skipped pairs.
    name: String,
    /// For two Bibles, the verses that are in no row.
    lacking: Option<Lacking>,
    /// Which files of an archive are the sides.
    members: Option<String>,
    /// How many rows had tags or entities.
    marked_up: usize,
}

enum Source {
    /// Files that are read in step, and their next row if it was looked at.
    Rows(Box<CorpusReader>, Option<Box<RawPair>>),
    Passages(std::vec::IntoIter<Passage>, Vec<String>),
    Text(Box<Untranslated>),
    Glossed(std::vec::IntoIter<RawPair>, Vec<String>),
}

impl PairReader {
    /// Opens the files. If rows are to be `paired_again`, one file of raw lines may end before the
    /// other: see [`Self::refuse_uneven`].
    pub fn open(files: &CorpusFiles, paired_again: bool) -> Result<Self> {
        let in_archive = files.in_archive()?;
        let members = in_archive.as_ref().and_then(|files| {
            let (source, target) =
                (files.sources.first()?.display(), files.target.as_ref()?.display());
            Some(format!("took {source} as the source and {target} as the target"))
        });
        let files = in_archive.as_ref().unwrap_or(files);
        let bibles = match (&files.sources[..], &files.target, &files.bitext, &files.links) {
            ([source], Some(target), None, None) => {
                bible::read_both([source, target], files.encoding.as_deref())?
            }
            _ => None,
        };
        let mut lacking = None;
        let (source, parts) = if let Some(path) = &files.text {
            let text = Untranslated::open(path, files)?;
            let parts = text.parts();
            (Source::Text(Box::new(text)), parts)
        } else if let Some(path) = &files.glossed {
            let input = Input::open(path, files.encoding.as_deref())?;
            let Glossed { pairs, notes } = Glossed::read(input, files)?;
            let parts = Parts { raw_source: true, glosses: true, ..Parts::default() };
            (Source::Glossed(pairs.into_iter(), notes), parts)
        } else if let Some(bibles) = bibles {
            let Passages { all, notes, lacking: verses } = Passages::of(&bibles)?;
            lacking = Some(verses);
            let is_raw = !files.tokenized;
            let parts = Parts { raw_source: is_raw, raw_target: is_raw, ..Parts::default() };
            (Source::Passages(all.into_iter(), notes), parts)
        } else {
            let mut reader = CorpusReader::open(files)?;
            let parts = reader.parts();
            reader.may_be_uneven = paired_again && parts.raw_source && parts.raw_target;
            (Source::Rows(Box::new(reader), None), parts)
        };
        let name = files.target.as_ref().or(files.bitext.as_ref());
        let name = name.map(|path| path.display().to_string()).unwrap_or_default();
        Ok(Self { source, parts, name, lacking, members, marked_up: 0 })
    }

    /// The file that stands for the corpus in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// If the sides are Bibles, the verses that are in no row. A row of theirs may lack a side.
    pub fn lacking(&self) -> Option<Lacking> {
        self.lacking.clone()
    }

    /// Fails if one file has ended before the other, so that the last rows lack a side.
    pub fn refuse_uneven(&mut self) -> Result<()> {
        match &mut self.source {
            Source::Rows(reader, _) if reader.is_uneven => Err(reader.unequal_lengths()?),
            _ => Ok(()),
        }
    }

    /// What the corpus comes with.
    pub fn parts(&self) -> Parts {
        self.parts
    }

    /// The choices made in reading that the user should hear of; complete after the last pair.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = match &self.source {
            Source::Rows(reader, _) => reader.notes(),
            Source::Passages(_, notes) | Source::Glossed(_, notes) => notes.clone(),
            Source::Text(text) => text.notes(),
        };
        notes.extend(self.members.clone());
        if self.marked_up > 0 {
            notes.push(format!(
                "rows whose tags were dropped or entities decoded: {}",
                self.marked_up
            ));
        }
        notes
    }

    fn read_row(&mut self) -> Result<Option<RawPair>> {
        let (reader, ahead) = match &mut self.source {
            Source::Rows(reader, ahead) => (reader, ahead),
            Source::Text(text) => return text.read(),
            Source::Glossed(pairs, _) => return Ok(pairs.next()),
            Source::Passages(passages, _) => {
                return Ok(passages
                    .next()
                    .map(|passage| of_passage(passage, self.parts, &self.name)));
            }
        };
        let next = ahead.take().map(|row| Ok(*row)).or_else(|| reader.next());
        let Some(mut row) = next.transpose()? else { return Ok(None) };
        if ranges::goes_on(&row) {
            let line = row.line;
            ranges::skip(&mut row, &self.name, line);
        }
        let Parts { trees, arcs, target_tags, links, .. } = self.parts;
        let is_text = !(trees || arcs || target_tags || links) && row.conllu.is_empty();
        let mut joined = 0;
        while let Some(next) = reader.next().transpose()? {
            if ranges::goes_on(&next) {
                if is_text && joined < JOINED_ROWS {
                    ranges::join(&mut row, next);
                    joined += 1;
                    continue;
                }
                ranges::skip(&mut row, &self.name, next.line);
            }
            *ahead = Some(Box::new(next));
            break;
        }
        Ok(Some(row))
    }

    fn without_markup(&mut self, mut row: RawPair) -> RawPair {
        // Angle brackets in a field text are the linguist's own.
        if self.parts.glosses {
            return row;
        }
        let mut is_changed = false;
        for side in [&mut row.source, &mut row.target] {
            for clean in [markup::plain, leftovers::without_notes] {
                if let Text::Raw(text) = side
                    && let Cow::Owned(plain) = clean(text)
                {
                    *text = plain;
                    is_changed = true;
                }
            }
        }
        self.marked_up += usize::from(is_changed);
        if let Some(texts @ [source, target]) = row.texts().filter(|_| row.skips.is_empty())
            && leftovers::is_placeholder(source) != leftovers::is_placeholder(target)
            && texts.iter().any(|text| text.split_whitespace().count() > 3)
        {
            let detail = format!("{}:{}: one side has no letter or digit", self.name, row.line);
            row.skips.push(Skip { part: Part::Words, reason: EMPTY_SIDE, detail });
        }
        row
    }
}

fn of_passage(passage: Passage, parts: Parts, file: &str) -> RawPair {
    let mut pair = pair::of_texts(passage.texts, parts, file, passage.line);
    pair.reference = passage.reference;
    if let Some((reason, detail)) = passage.fault {
        pair.skips = vec![Skip { part: Part::Words, reason, detail }];
    }
    pair
}

impl Iterator for PairReader {
    type Item = Result<RawPair>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.read_row().transpose()?.map(|row| self.without_markup(row)))
    }
}
