//! The short way to describe a corpus and a run. Each makes a [`Job`].

use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::{Inputs, Job, Tiers};
use crate::Result;

/// The files of a corpus. Formats and compression are recognised by content.
#[derive(Clone, Debug)]
#[must_use]
pub struct Corpus(pub(super) Job);

impl Corpus {
    /// A file for each side. The source may be text, brackets or CoNLL-U; the target, text or
    /// CoNLL-U with tags.
    pub fn parallel(source: impl Into<PathBuf>, target: impl Into<PathBuf>) -> Self {
        Self::of(Inputs {
            source: vec![source.into()],
            target: Some(target.into()),
            ..Inputs::default()
        })
    }

    /// Running text and its translation, whose sentences are to be paired: two files, or two
    /// folders whose files have the same names.
    pub fn documents(source: impl Into<PathBuf>, target: impl Into<PathBuf>) -> Self {
        let mut corpus = Self::parallel(source, target);
        corpus.0.inputs.documents = true;
        corpus
    }

    /// Both sides in one file: a table, `source ||| target`, JSON, TMX, XLIFF or gettext.
    pub fn bitext(file: impl Into<PathBuf>) -> Self {
        Self::of(Inputs { bitext: Some(file.into()), ..Inputs::default() })
    }

    /// Sentences of the target language with no translation: one a line, or CoNLL-U.
    pub fn text(file: impl Into<PathBuf>) -> Self {
        Self::of(Inputs { text: Some(file.into()), ..Inputs::default() })
    }

    /// Interlinear glossed text: FLEx, Toolbox, ELAN, CLDF, a sheet or CoNLL-U.
    pub fn glossed(file: impl Into<PathBuf>) -> Self {
        Self::of(Inputs { glossed: Some(file.into()), ..Inputs::default() })
    }

    /// Names the tiers of [`Self::glossed`] that lack their usual names.
    pub fn tiers(mut self, tiers: Tiers) -> Self {
        self.0.inputs.tiers = Some(tiers);
        self
    }

    fn of(inputs: Inputs) -> Self {
        Self(Job { inputs, ..Job::default() })
    }

    /// Names the corpus. The default comes from the name of the target's file.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.0.inputs.corpus = Some(name.into());
        self
    }

    /// Takes 0-based `source-target` links from a file instead of the built-in aligner.
    pub fn links(mut self, file: impl Into<PathBuf>) -> Self {
        self.0.inputs.links = Some(file.into());
        self
    }

    /// Says that plain text is already split at spaces.
    pub fn tokenized(mut self) -> Self {
        self.0.inputs.tokenized = true;
        self
    }

    /// Says that the file of [`Self::text`] is running text, to be split into sentences.
    pub fn paragraphs(mut self) -> Self {
        self.0.inputs.paragraphs = true;
        self
    }

    /// Parses a plain-text source with the model in this file.
    pub fn source_parser(mut self, model: impl Into<PathBuf>) -> Self {
        self.0.annotators.source_parser = Some(model.into());
        self
    }

    /// Tags an untagged target with the model in this file, instead of projecting tags.
    pub fn tagger(mut self, model: impl Into<PathBuf>) -> Self {
        self.0.annotators.tagger = Some(model.into());
        self
    }
}

/// A method and its settings. The default is the best method for the project's source trees.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Run {
    name: Option<String>,
    flags: Vec<(String, OsString)>,
}

impl Run {
    /// A run of the method that `--method` calls `name`.
    pub fn method(name: &str) -> Self {
        Self::default().setting("method", name)
    }

    /// Names the run. The default is its method.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Sets what `treegraft run --NAME VALUE` sets. [`Project::run`](super::Project::run) refuses
    /// an unknown name or a value out of range.
    pub fn setting(mut self, name: &str, value: impl Display) -> Self {
        self.flags.push((name.into(), value.to_string().into()));
        self
    }

    /// Adds gold target trees to train on beside the projected ones.
    pub fn treebank(mut self, file: impl AsRef<Path>) -> Self {
        self.flags.push(("treebank".into(), file.as_ref().into()));
        self
    }

    /// Gives the run a dictionary of the target: LIFT, Toolbox, or a table headed `lemma` and `upos`.
    pub fn lexicon(mut self, file: impl AsRef<Path>) -> Self {
        self.flags.push(("lexicon".into(), file.as_ref().into()));
        self
    }

    pub(super) fn job(&self) -> Result<Job> {
        let mut job = Job::from_flags(self.flags.clone())?;
        job.name = self.name.clone().or(job.name);
        Ok(job)
    }
}
