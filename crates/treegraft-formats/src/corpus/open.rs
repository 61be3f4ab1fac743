//! Opens the files of a corpus, and finds out what they bring.

use std::path::Path;

use treegraft_syntax::Side;
use treegraft_syntax::{Error, Result};

use super::column::{Column, Reader};
use super::{CorpusFiles, Parts};
use crate::input::parallel_members;
use crate::lines::{Lines, paired_by_verse};
use crate::{Format, Input, bitext, brackets, conllu, links, refuse_shared_stdin};

/// Every file of a corpus: sources first, links last.
pub fn columns(files: &CorpusFiles) -> Result<(Vec<Column>, Parts)> {
    check_usage(files)?;
    let mut parts = Parts { links: files.links.is_some(), ..Parts::default() };
    let mut readers = Vec::new();
    for path in &files.sources {
        let reader = match files.open_side(Side::Source, path, &mut parts)? {
            Reader::Trees(side, _) if files.has_lines_without_trees(path)? => {
                Reader::TreeLines(side, files.open(path)?)
            }
            reader => reader,
        };
        readers.push(reader);
    }
    if readers.len() > 1 && !(readers.len() == 2 && parts.trees && parts.arcs) {
        let rule = "--source may be given twice only for one file of bracketed trees and one of \
                    CoNLL-U trees; add other files as corpora of their own";
        return Err(Error::Usage(rule.into()));
    }
    if let Some(path) = &files.target {
        readers.push(files.open_side(Side::Target, path, &mut parts)?);
    }
    if let Some(path) = &files.bitext {
        (parts.raw_source, parts.raw_target) = (files.is_raw(), files.is_raw());
        readers.push(Reader::Rows(bitext::Reader::new(files.open(path)?, &files.wanted)?));
    }
    if let Some(path) = &files.links {
        readers.push(Reader::Links(links::Reader::new(files.open(path)?)?));
    }
    Ok((readers.into_iter().map(Column::new).collect(), parts))
}

fn check_usage(files: &CorpusFiles) -> Result<()> {
    let paths = files.sources.iter().chain(&files.target).chain(&files.bitext).chain(&files.links);
    refuse_shared_stdin(paths)?;
    let rule = match (!files.sources.is_empty(), files.target.is_some(), files.bitext.is_some()) {
        (true, true, false) if files.wanted.columns.is_some() => "--columns goes with --bitext",
        (true, true, false) | (false, false, true) => return Ok(()),
        (_, _, true) => "--bitext holds both sides, so it goes without --source and --target",
        (_, _, false) => "a corpus needs --source and --target, or --bitext",
    };
    Err(Error::Usage(rule.into()))
}

impl CorpusFiles {
    /// The same corpus as a source and a target, if its bitext is an archive of such files.
    pub(super) fn in_archive(&self) -> Result<Option<Self>> {
        let is_alone =
            self.sources.is_empty() && self.target.is_none() && self.wanted.columns.is_none();
        let Some(archive) = self.bitext.as_ref().filter(|_| is_alone) else { return Ok(None) };
        Ok(parallel_members(archive, &self.wanted)?.map(|[source, target]| Self {
            sources: vec![source],
            target: Some(target),
            bitext: None,
            ..self.clone()
        }))
    }

    fn open(&self, path: &Path) -> Result<Input> {
        Input::open(path, self.encoding.as_deref())
    }

    fn is_raw(&self) -> bool {
        !self.tokenized && self.links.is_none()
    }

    /// Opens one side, and notes in `parts` what it brings.
    fn open_side(&self, side: Side, path: &Path, parts: &mut Parts) -> Result<Reader> {
        let input = self.open(path)?;
        match (input.format(), side) {
            (Format::Text, Side::Source) => parts.raw_source = self.is_raw(),
            (Format::Text, Side::Target) => parts.raw_target = self.is_raw(),
            (Format::Brackets, Side::Source) => parts.trees = true,
            (Format::Brackets, Side::Target) => parts.target_tags = true,
            (Format::Conllu, Side::Source) => {
                parts.arcs |= first_blocks(&input)?.any(|block| block.has_heads());
            }
            (Format::Conllu, Side::Target) => {
                parts.target_tags =
                    first_blocks(&input)?.any(|block| !block.sentence().tags.is_empty());
            }
            (Format::Links, _) => {
                return Err(input.fault_at(1, "these are links; give them to --links"));
            }
            (Format::Bible, _) => return Err(input.fault_at(1, paired_by_verse("a Bible in XML"))),
            (other, _) => {
                return Err(input.fault_at(1, format!("this is {other}; give it to --bitext")));
            }
        }
        Ok(match input.format() {
            Format::Brackets => Reader::Trees(side, brackets::Reader::new(input)),
            Format::Conllu => Reader::Blocks(side, conllu::Reader::new(input)),
            _ => {
                let advice = "give a file with both sides to --bitext";
                let lines = Lines::new(input.expect_one_side(advice)?, advice)?;
                Reader::Lines(side, if self.is_raw() { lines.with_leading_ids() } else { lines })
            }
        })
    }

    /// Whether the empty lines of a bracket file stand for sentences without a tree, and are not
    /// just spacing. Only the length of the target side can tell, so pipes are never read this way.
    fn has_lines_without_trees(&self, path: &Path) -> Result<bool> {
        let Some(target) = self.target.as_ref().filter(|target| target.is_file() && path.is_file())
        else {
            return Ok(false);
        };
        let (mut input, mut trees) = (self.open(path)?, 0);
        while let Some(line) = input.next_line()? {
            match line.trim_ascii() {
                "" => {}
                line if line.starts_with('(') && line.ends_with(')') => trees += 1,
                _ => return Ok(false),
            }
        }
        if trees == input.line_number() {
            return Ok(false);
        }
        let target = self.open_side(Side::Target, target, &mut Parts::default())?;
        let sentences = Column::new(target).count_all()?;
        Ok(trees < sentences && sentences <= input.line_number())
    }
}

/// The sentences at the start of a CoNLL-U file, without moving on in it.
fn first_blocks(input: &Input) -> Result<impl Iterator<Item = conllu::Block> + use<>> {
    let head = Input::from_bytes(input.name(), input.head())?;
    Ok(conllu::Reader::new(head).map_while(Result::ok))
}
