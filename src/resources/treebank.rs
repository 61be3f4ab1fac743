//! Gold trees that a parser is trained on: `train`'s files, `--treebank` and `--source-treebank`.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::ud_release;
use crate::engine::controls::Controls;
use crate::store::digest::{hash, hexadecimal};
use crate::{Error, Result};
use treegraft_formats::{Format, Input, treebank};
use treegraft_models::tagger::Tagger;
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{PartialArcs, Sentence, Spelling, Tree};

/// Gold trees of one kind; the other list is empty. Both are, where none were given.
#[derive(Debug, Default)]
pub struct Treebank {
    /// Phrase trees.
    pub trees: Vec<(Sentence, Tree)>,
    /// Dependency trees, whole or partial.
    pub arcs: Vec<(Sentence, PartialArcs)>,
    /// The sentences that came as CoNLL-U, with their tokens.
    pub whole: Vec<UdSentence>,
}

impl Treebank {
    /// Reads files or UD treebanks that must hold trees in this format.
    pub fn read(
        paths: &[PathBuf],
        format: Format,
        encoding: Option<&str>,
        controls: &Controls,
    ) -> Result<Self> {
        let mut all = Self::default();
        for path in paths {
            each_file(path, encoding, controls, |path, input| {
                all.add(path, input, format, controls)
            })?;
        }
        Ok(all)
    }

    /// Reads a file of either kind of tree, or the UD treebank with this name.
    pub fn named(argument: &Path, encoding: Option<&str>, controls: &Controls) -> Result<Self> {
        if ud_release::is_treebank(argument) {
            return Self::read(&[argument.into()], Format::Conllu, encoding, controls);
        }
        let input = open(argument, encoding, controls)?;
        let format = input.format();
        if !input.is_empty() && !matches!(format, Format::Brackets | Format::Conllu) {
            let cause = format!("expected brackets or CoNLL-U, but this is {format}");
            return Err(input.fault_at(1, cause).into());
        }
        let mut all = Self::default();
        all.add(argument, input, format, controls)?;
        Ok(all)
    }

    fn add(
        &mut self,
        path: &Path,
        input: Input,
        format: Format,
        controls: &Controls,
    ) -> Result<()> {
        let before = self.sentences().count();
        match format {
            Format::Brackets => {
                self.trees.extend(treebank::trees(input)?.into_iter().filter(has_words))
            }
            _ => {
                let read = treebank::arcs_with(input, |block| self.whole.push(block.whole()))?;
                let partial = read.iter().filter(|(_, tree)| tree.unattached() > 0).count();
                if partial > 0 {
                    controls.note(&format!(
                        "{}: partial trees, which teach only the heads that they have: {partial}",
                        path.display()
                    ));
                }
                self.arcs.extend(read.into_iter().filter(has_words));
            }
        }
        if self.sentences().count() == before {
            return Err(no_sentences(path));
        }
        Ok(())
    }

    /// Whether there is no tree.
    pub fn is_empty(&self) -> bool {
        self.trees.is_empty() && self.arcs.is_empty()
    }

    /// The sentences of the trees.
    pub fn sentences(&self) -> impl Iterator<Item = &Sentence> {
        let of_trees = self.trees.iter().map(|(sentence, _)| sentence);
        of_trees.chain(self.arcs.iter().map(|(sentence, _)| sentence))
    }

    fn sentences_mut(&mut self) -> impl Iterator<Item = &mut Sentence> {
        let of_trees = self.trees.iter_mut().map(|(sentence, _)| sentence);
        of_trees.chain(self.arcs.iter_mut().map(|(sentence, _)| sentence))
    }

    /// A hash of the content, for the plans of the stages that read it.
    pub fn digest(&self) -> Option<String> {
        (!self.is_empty()).then(|| hexadecimal(hash(&(&self.trees, &self.arcs))))
    }

    /// Gives the sentences the keys of their words.
    pub fn respell(&mut self, spelling: &Spelling) {
        self.sentences_mut().for_each(|sentence| spelling.respell(sentence));
    }

    /// Gives the sentences these tags, in order.
    pub fn set_tags(&mut self, tags: &[Vec<String>]) {
        self.sentences_mut().zip(tags).for_each(|(sentence, tags)| sentence.tags.clone_from(tags));
    }

    /// Replaces the tags with those that `tagger` gives.
    pub fn retag(&mut self, tagger: &Tagger) {
        let retag = |sentence: &mut Sentence| sentence.tags = tagger.tag(&sentence.words);
        self.trees.par_iter_mut().for_each(|(sentence, _)| retag(sentence));
        self.arcs.par_iter_mut().for_each(|(sentence, _)| retag(sentence));
    }
}

/// Opens the file that `argument` is, or each training file of the UD treebank that it names or holds.
pub fn each_file(
    argument: &Path,
    encoding: Option<&str>,
    controls: &Controls,
    mut read: impl FnMut(&Path, Input) -> Result<()>,
) -> Result<()> {
    if argument.is_dir() {
        let files = ud_release::training_files(argument)?;
        return files.iter().try_for_each(|path| read(path, open(path, encoding, controls)?));
    }
    let Some(name) = ud_release::name(argument) else {
        return read(argument, open(argument, encoding, controls)?);
    };
    let part = ud_release::training_part(name, controls)?;
    part.files.iter().try_for_each(|path| read(path, open(path, None, controls)?))
}

/// Opens a treebank file, and says what was guessed about it.
pub fn open(path: &Path, encoding: Option<&str>, controls: &Controls) -> Result<Input> {
    let input = Input::open(path, encoding)?;
    input.notes().iter().for_each(|note| controls.note(note));
    Ok(input)
}

fn has_words<T>((sentence, _): &(Sentence, T)) -> bool {
    !sentence.is_empty()
}

/// The error for a treebank that is empty.
pub fn no_sentences(path: &Path) -> Error {
    Error::in_file(path.display(), "has no sentences to learn from")
}
