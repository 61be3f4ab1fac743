//! The files that a command names, and how to tell that they were seen before.

use std::ffi::OsStr;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::store::Access;
use crate::store::digest::{digest, file_digest};
use crate::store::imports::File;
use crate::{Error, Result};
use treegraft_formats::bible::usfm;
use treegraft_formats::corpus::CorpusFiles;
use treegraft_formats::glossed::Tiers;
use treegraft_formats::{Columns, Wanted, is_dash};
use treegraft_syntax::Language;

/// The files of one corpus.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Inputs {
    /// The source side: bracketed trees, CoNLL-U or plain text. Twice for both kinds of tree
    pub source: Vec<PathBuf>,
    /// The target side: plain text, one sentence a line, or CoNLL-U for words with tags
    pub target: Option<PathBuf>,
    /// Both sides as text: a table, `source ||| target`, JSON, TMX, XLIFF, gettext, or a zip of two files
    pub bitext: Option<PathBuf>,
    /// Sentences of the target language with no translation: one a line, or CoNLL-U
    pub text: Option<PathBuf>,
    /// Interlinear glossed text: FLEx, Toolbox, ELAN, CLDF, a sheet or CoNLL-U
    pub glossed: Option<PathBuf>,
    /// The tiers of --glossed that lack their usual names, as in text=orth,gloss=gn
    pub tiers: Option<Tiers>,
    /// Split the running text of --text into sentences
    pub paragraphs: bool,
    /// --source and --target are running text, or folders of it, whose sentences are to be paired
    pub documents: bool,
    /// The columns of the source and the target in --bitext, counted from 1 [default: a guess]
    pub columns: Option<Columns>,
    /// Word links, `source-target`. Implies --tokenized. Without it the built-in aligner runs
    pub links: Option<PathBuf>,
    /// The number that --links gives the first word
    pub links_base: usize,
    /// The links are `target-source`
    pub links_reversed: bool,
    /// Plain text is already split at spaces
    pub tokenized: bool,
    /// Keep each row or verse one pair as it stands: never cut, and never paired anew
    pub keep_rows: bool,
    /// The encoding of files that are not UTF-8, such as windows-1252
    pub encoding: Option<String>,
    /// The source's language. The project remembers the first that is named
    pub source_language: Option<Language>,
    /// The target's language, which the project remembers
    pub target_language: Option<Language>,
    /// A name for the corpus [default: from the target file]
    pub corpus: Option<String>,
    /// Fail if any pair would be skipped, or at any warning
    pub strict: bool,
    /// Take input that would be refused or skipped as unsound
    pub as_is: bool,
}

impl Inputs {
    /// Whether no file is named.
    pub fn is_empty(&self) -> bool {
        self.paths().next().is_none()
    }

    /// How a command with these inputs opens its project: only files can start one.
    pub fn access(&self) -> Access {
        if self.is_empty() { Access::Write } else { Access::Create }
    }

    /// Each file, with the flag that names it.
    pub fn paths(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let single = [
            ("target", &self.target),
            ("bitext", &self.bitext),
            ("text", &self.text),
            ("glossed", &self.glossed),
            ("links", &self.links),
        ];
        let single = single.into_iter().filter_map(|(role, path)| Some((role, path.as_deref()?)));
        self.source.iter().map(|path| ("source", path.as_path())).chain(single)
    }

    /// Refuses a file that is not there, before the user has waited for a download.
    pub(crate) fn check(&self) -> Result<()> {
        for (_, path) in self.paths() {
            // The path of an archive's member goes through a file.
            if !is_dash(path) && !path.ancestors().any(Path::is_file) {
                fs::metadata(path).map_err(|cause| Error::in_file(path.display(), cause))?;
            }
        }
        Ok(())
    }

    /// The flags that read these files again.
    pub fn arguments(&self) -> Vec<String> {
        let named = self.paths().map(|(role, path)| format!("--{role}={}", path.display()));
        named.chain(self.reading_flags()).collect()
    }

    fn reading_flags(&self) -> Vec<String> {
        let switches = [
            ("--links-base=1", self.links_base == 1),
            ("--links-reversed", self.links_reversed),
            ("--tokenized", self.tokenized),
            ("--paragraphs", self.paragraphs),
            ("--documents", self.documents),
            ("--keep-rows", self.keep_rows),
        ];
        let set =
            switches.into_iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| flag.to_owned());
        let mut flags: Vec<String> = set.collect();
        flags.extend(self.encoding.iter().map(|name| format!("--encoding={name}")));
        flags.extend(self.columns.iter().map(|columns| format!("--columns={columns}")));
        flags.extend(self.tiers.iter().map(|tiers| format!("--tiers={tiers}")));
        // Elsewhere the languages are only names.
        if self.bitext.is_some() || self.glossed.is_some() {
            flags.extend(
                self.source_language.iter().map(|code| format!("--source-language={code}")),
            );
            flags.extend(
                self.target_language.iter().map(|code| format!("--target-language={code}")),
            );
        }
        flags
    }

    /// The named files that can be read twice, each with a hash of its bytes.
    pub(crate) fn files(&self) -> Vec<File> {
        let describe = |(role, path): (&'static str, &Path)| {
            if is_dash(path) || path.starts_with("/dev/stdin") {
                return None;
            }
            let real =
                fs::canonicalize(path).ok().filter(|real| real.is_file() || real.is_dir())?;
            let digest = content_digest(&real, self.documents).ok()?;
            Some(File { role, path: real.display().to_string(), digest })
        };
        self.paths().filter_map(describe).collect()
    }

    /// A hash of the files and the way to read them, unless [`Self::files`] left one out.
    pub(crate) fn fingerprint(&self, files: &[File]) -> Option<String> {
        let contents = files.iter().map(|file| format!("{} {}", file.role, file.digest));
        let all: Vec<String> = contents.chain(self.reading_flags()).collect();
        (files.len() == self.paths().count()).then(|| digest(all.join("\n").as_bytes()))
    }

    /// The name that the corpus gets if the user gives none.
    pub(crate) fn default_name(&self) -> String {
        let file =
            [&self.target, &self.bitext, &self.text, &self.glossed].into_iter().flatten().next();
        let name = file.and_then(|path| path.file_prefix());
        let name = name.map(|name| name.to_string_lossy().into_owned());
        name.filter(|name| name != "-").unwrap_or_else(|| "corpus".into())
    }

    pub(crate) fn corpus_files(&self) -> CorpusFiles {
        let own = self.clone();
        let (source, target) = (own.source_language, own.target_language);
        CorpusFiles {
            sources: own.source,
            target: own.target,
            bitext: own.bitext,
            text: own.text,
            glossed: own.glossed,
            tiers: own.tiers.unwrap_or_default(),
            paragraphs: own.paragraphs,
            wanted: Wanted { source, target, columns: own.columns },
            links: own.links,
            links_base: own.links_base,
            links_reversed: own.links_reversed,
            encoding: own.encoding,
            tokenized: own.tokenized,
        }
    }
}

/// A hash of the bytes of a file, or of the files in a folder, `with_names` where those matter.
fn content_digest(path: &Path, with_names: bool) -> io::Result<String> {
    if !path.is_dir() {
        return file_digest(path);
    }
    let mut digests = String::new();
    for file in usfm::files(path)? {
        digests += &file_digest(&file)?;
        digests.extend(file.file_name().filter(|_| with_names).map(OsStr::to_string_lossy));
    }
    Ok(digest(digests.as_bytes()))
}
