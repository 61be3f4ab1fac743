//! The pairs of a corpus as a project takes them: verses matched, and rows cut into sentences.

use std::borrow::Cow;
use std::collections::VecDeque;

use treegraft_syntax::Result;
use treegraft_syntax::segment::{ROW_SENTENCES, pair_up};

use super::pair::{self, Part, RawPair, Skip, Text};
use super::untranslated::Untranslated;
use super::{CorpusFiles, CorpusReader, Parts, ranges};
use crate::bible::{self, Passage, Passages};
use crate::glossed::Glossed;
use crate::{Input, markup};

/// An iterator over the pairs of a corpus. An error is its last item, and may follow good pairs.
pub struct PairReader {
    source: Source,
    parts: Parts,
    /// The file that stands for the corpus in the details of skipped pairs.
    name: String,
    cuts_rows: bool,
    /// The pairs of the row at hand.
    ready: VecDeque<RawPair>,
    /// How many rows were cut, and into how many pairs.
    cut: (usize, usize),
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
    /// Opens the files. If it `cuts_rows`, raw text with several sentences a side makes several pairs.
    pub fn open(files: &CorpusFiles, cuts_rows: bool) -> Result<Self> {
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
            let Passages { all, notes } = Passages::of(&bibles)?;
            let is_raw = !files.tokenized;
            let parts = Parts { raw_source: is_raw, raw_target: is_raw, ..Parts::default() };
            (Source::Passages(all.into_iter(), notes), parts)
        } else {
            let reader = CorpusReader::open(files)?;
            let parts = reader.parts();
            (Source::Rows(Box::new(reader), None), parts)
        };
        let name = files.target.as_ref().or(files.bitext.as_ref());
        let name = name.map(|path| path.display().to_string()).unwrap_or_default();
        Ok(Self {
            source,
            parts,
            name,
            cuts_rows,
            ready: VecDeque::new(),
            cut: (0, 0),
            members,
            marked_up: 0,
        })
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
        if let (rows @ 1.., pairs) = self.cut {
            notes.push(format!(
                "rows with several sentences on both sides: {rows}, cut into {pairs} pairs; \
                 --keep-rows leaves them whole"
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
        // The bound keeps a file of nothing but ranges from growing one pair without end.
        let mut joined = 0;
        while let Some(next) = reader.next().transpose()? {
            if ranges::goes_on(&next) {
                if is_text && joined < ROW_SENTENCES {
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
            if let Text::Raw(text) = side
                && let Cow::Owned(plain) = markup::plain(text)
            {
                *text = plain;
                is_changed = true;
            }
        }
        self.marked_up += usize::from(is_changed);
        row
    }

    fn cut(&mut self, row: RawPair) -> RawPair {
        let (Text::Raw(source), Text::Raw(target)) = (&row.source, &row.target) else { return row };
        let parts = pair_up(source, target);
        if parts.len() == 1 {
            return row;
        }
        self.cut = (self.cut.0 + 1, self.cut.1 + parts.len());
        let bare = RawPair {
            source: Text::Raw(String::new()),
            target: Text::Raw(String::new()),
            ..row.clone()
        };
        for (source, target) in parts {
            let (source, target) = (Text::Raw(source.into()), Text::Raw(target.into()));
            self.ready.push_back(RawPair { source, target, ..bare.clone() });
        }
        self.ready.pop_front().unwrap_or(row)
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
        if let Some(pair) = self.ready.pop_front() {
            return Some(Ok(pair));
        }
        let row = self.read_row().transpose()?.map(|row| self.without_markup(row));
        Some(
            row.map(|row| if self.cuts_rows && row.skips.is_empty() { self.cut(row) } else { row }),
        )
    }
}
