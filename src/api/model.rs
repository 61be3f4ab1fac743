//! Loading a model and parsing with it.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use crate::resources::encoder;
use crate::resources::output::OutputFile;
use crate::store::model_file;
use crate::{Error, Result};
use treegraft_formats::{brackets, composed};
use treegraft_models::{Analysis, Structure};
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Arcs, Sentence};

/// What an error calls sentences that are in no file.
pub(super) const NO_FILE: &str = "the sentences";

/// A tokeniser, a tagger, a parser and a lemmatiser. Threads can share one.
pub struct Model(pub(super) treegraft_models::Model);

impl Model {
    /// Reads a file from `treegraft train`, `treegraft export model` or [`Model::save`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        encoder::attach(model_file::read(path.as_ref())?.0).map(Self)
    }

    /// Writes the model to a file, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_to(OutputFile::create(path, &[""; 0])?)
    }

    /// The same, to a file that is begun.
    pub fn save_to(&self, mut file: OutputFile) -> Result<()> {
        model_file::write(&self.0, &mut file)?;
        file.commit()
    }

    /// What [`Model::save`] would write.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        model_file::write(&self.0, &mut bytes)?;
        Ok(bytes)
    }

    /// Reads the bytes of a model's file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let loaded = model_file::load(bytes).map_err(|cause| Error::in_file("the model", cause));
        encoder::attach(loaded?.0).map(Self)
    }

    /// Splits, tags and parses one sentence of raw text.
    pub fn parse(&self, text: &str) -> Parse {
        self.parse_whole(self.sentence_of_text(text))
    }

    /// Tags and parses one sentence that is already split into words.
    pub fn parse_words(&self, words: &[impl AsRef<str>]) -> Parse {
        self.parse_whole(sentence_of_words(words))
    }

    /// The tokens and words of one sentence of raw text, with no other column.
    pub fn sentence_of_text(&self, text: &str) -> UdSentence {
        UdSentence::of_text(&composed(text), &self.0.tokenizer)
    }

    fn parse_whole(&self, whole: UdSentence) -> Parse {
        self.parse_all(vec![whole], 1).swap_remove(0)
    }

    /// Parses on all cores, and numbers the sentences from `first_id`.
    pub(super) fn parse_all(&self, wholes: Vec<UdSentence>, first_id: usize) -> Vec<Parse> {
        let sentences = wholes.iter().map(|whole| Sentence::untagged(whole.forms())).collect();
        let analyses = self.0.analyse(sentences, false);
        let mut parses = Vec::with_capacity(wholes.len());
        for (mut whole, analysis) in wholes.into_iter().zip(analyses) {
            whole.set_tags(&analysis.sentence.tags);
            if let Some(Structure::Arcs(arcs)) = &analysis.structure {
                whole.set_arcs(arcs);
            }
            whole.fill_morphology(&analysis.sentence);
            whole.complete(first_id + parses.len());
            parses.push(Parse { analysis, whole });
        }
        parses
    }
}

pub(super) fn sentence_of_words(words: &[impl AsRef<str>]) -> UdSentence {
    let words: Vec<_> = words.iter().map(|word| composed(word.as_ref()).into_owned()).collect();
    UdSentence::of_words(&words)
}

/// A parsed sentence. It prints as a bracketed tree, or else as CoNLL-U.
#[derive(Clone, Debug)]
pub struct Parse {
    pub(super) analysis: Analysis,
    pub(super) whole: UdSentence,
}

impl Parse {
    /// The whole sentence, as CoNLL-U would give it: text, tokens, and words with their columns.
    pub fn sentence(&self) -> &UdSentence {
        &self.whole
    }

    /// The words and tags, and the tree or the arcs over them.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The words.
    pub fn words(&self) -> &[String] {
        &self.analysis.sentence.words
    }

    /// One tag a word; none if the model has no tagger.
    pub fn tags(&self) -> &[String] {
        &self.analysis.sentence.tags
    }

    /// One lemma a word; none if the model gives no lemmas.
    pub fn lemmas(&self) -> &[String] {
        &self.analysis.sentence.lemmas
    }

    /// Each word's features, as in `Case=Nom|Number=Sing`, or empty; none if the model gives no lemmas.
    pub fn features(&self) -> &[String] {
        &self.analysis.sentence.features
    }

    /// Each phrase's label and words, parents first. None for a dependency parse.
    pub fn phrases(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        let brackets = match &self.analysis.structure {
            Some(Structure::Tree(tree)) => tree.brackets(),
            _ => &[],
        };
        brackets
            .iter()
            .map(|bracket| (bracket.label.as_str(), bracket.span.start..bracket.span.end))
    }

    /// Each word's head and relation. Heads count from 1, and 0 is the root, as in CoNLL-U.
    /// None for a phrase-structure parse.
    pub fn dependencies(&self) -> impl Iterator<Item = (usize, &str)> {
        let arcs = self.arcs().into_iter();
        arcs.flat_map(|arcs| {
            arcs.conllu_heads().into_iter().zip(arcs.relations.iter().map(String::as_str))
        })
    }

    fn arcs(&self) -> Option<&Arcs> {
        self.analysis.structure.as_ref()?.arcs()
    }
}

impl fmt::Display for Parse {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Analysis { sentence, structure } = &self.analysis;
        out.write_str(&match structure {
            Some(Structure::Tree(tree)) => brackets::format(sentence, tree),
            _ => self.whole.to_string(),
        })
    }
}
