//! Whole texts and their translations: two files, or two folders whose files have the same names.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use treegraft_syntax::{Error, Result};

use super::CorpusFiles;
use crate::bible::{leftovers, usfm};
use crate::limits::{BIBLE_BYTES, MIB};
use crate::text::{Entry, Reader};
use crate::{Input, markup, refuse_shared_stdin};

/// A text and its translation.
#[derive(Debug, Default)]
pub struct Document {
    /// The name of the target's file, if that is in a folder.
    pub name: Option<String>,
    /// The source and the target, each with one sentence a line.
    pub texts: [String; 2],
    /// For each sentence of the target, where it starts in its text, and its line in its file.
    lines: Vec<(usize, usize)>,
}

/// The documents of a corpus.
#[derive(Debug, Default)]
pub struct Documents {
    /// In the order of their names.
    pub all: Vec<Document>,
    /// What was guessed or left out.
    pub notes: Vec<String>,
    bytes: usize,
}

impl Document {
    /// The line of the target's file that holds the byte at this place in its text.
    pub fn line(&self, place: usize) -> usize {
        self.lines[self.lines.partition_point(|&(start, _)| start <= place) - 1].1
    }
}

impl Documents {
    /// Reads them whole.
    pub fn read(files: &CorpusFiles) -> Result<Self> {
        let ([source], Some(target)) = (&files.sources[..], &files.target) else {
            return Err(Error::Usage("--documents takes one --source and one --target".into()));
        };
        refuse_shared_stdin([source, target])?;
        let mut documents = Self::default();
        let in_folders = source.is_dir() && target.is_dir();
        let pairs = match in_folders {
            true => documents.namesakes([source, target])?,
            false => vec![[source.clone(), target.clone()]],
        };
        for paths in pairs {
            let name = paths[1].file_name().filter(|_| in_folders);
            let mut document =
                Document { name: name.map(|it| it.display().to_string()), ..Document::default() };
            for (side, path) in paths.iter().enumerate() {
                (document.texts[side], document.lines) = documents.sentences(path, files)?;
                if !in_folders && document.texts[side].is_empty() {
                    return Err(Error::in_file(path.display(), "has no sentences"));
                }
            }
            documents.all.push(document);
        }
        Ok(documents)
    }

    /// The files that both folders have: by their names, or else by those up to the first dot.
    fn namesakes(&mut self, folders: [&PathBuf; 2]) -> Result<Vec<[PathBuf; 2]>> {
        let list = |folder: &PathBuf| {
            usfm::files(folder).map_err(|cause| Error::in_file(folder.display(), cause))
        };
        let mut left = [list(folders[0])?, list(folders[1])?];
        let mut pairs = Vec::new();
        for name in [Path::file_name, Path::file_prefix] {
            let mut named: BTreeMap<Option<&OsStr>, [Vec<&PathBuf>; 2]> = BTreeMap::new();
            for (side, paths) in left.iter().enumerate() {
                paths.iter().for_each(|path| named.entry(name(path)).or_default()[side].push(path));
            }
            let mut rest = [Vec::new(), Vec::new()];
            for sides in named.into_values() {
                match (&sides[0][..], &sides[1][..]) {
                    (&[source], &[target]) => pairs.push([source.clone(), target.clone()]),
                    _ => (0..2)
                        .for_each(|side| rest[side].extend(sides[side].iter().copied().cloned())),
                }
            }
            left = rest;
        }
        if pairs.is_empty() {
            let cause = format!("no file here has the name of one in {}", folders[0].display());
            return Err(Error::in_file(folders[1].display(), cause));
        }
        if let Some(first) = left.iter().flatten().next() {
            self.notes.push(format!(
                "left out the files whose names the other folder lacks: {}, such as {}",
                left[0].len() + left[1].len(),
                first.display()
            ));
        }
        pairs.sort();
        Ok(pairs)
    }

    /// The sentences of a file, one a line, and where each of them stands.
    fn sentences(
        &mut self,
        path: &Path,
        files: &CorpusFiles,
    ) -> Result<(String, Vec<(usize, usize)>)> {
        let encoding = files.encoding.as_deref();
        let mut reader = match Reader::new(Input::open(path, encoding), path, encoding, true)? {
            Reader::Prose(prose) => Reader::Prose(prose.with_leading_ids()),
            reader => {
                let cause = "these are trees, which are never paired anew; leave out --documents";
                return Err(Error::at_line(reader.name(), 1, cause));
            }
        };
        let (mut text, mut lines) = (String::new(), Vec::new());
        while let Some(Entry::Line(line)) = reader.read()? {
            let sentence = markup::one_line(&markup::plain(&line.text));
            self.bytes += sentence.len();
            if self.bytes > BIBLE_BYTES {
                let cause =
                    format!("the documents are over the limit of {} MiB", BIBLE_BYTES / MIB);
                return Err(Error::at_line(reader.name(), line.number, cause));
            }
            if !leftovers::is_placeholder(&sentence) {
                lines.push((text.len(), line.number));
                text.extend([&sentence, "\n"]);
            }
        }
        self.notes.extend(reader.notes());
        Ok((text, lines))
    }
}
