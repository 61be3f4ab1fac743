//! Everything that it takes to parse new text: a tokeniser, a tagger, a parser and a lemmatiser.

use std::borrow::Cow;
use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::constituency::SpanParser;
use super::dependency::ArcParser;
use super::tagger::Tagger;
use crate::morphology::Morphology;
use crate::neural::{Encoder, Pretrained};
use treegraft_induction::CcmParser;
use treegraft_kernels::word_vectors::VectorTable;
use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::{Arcs, Sentence, Spelling, Tree};

/// What a run or `train` ends with.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Model {
    /// Splits new text as the training text was split.
    pub tokenizer: Tokenizer,
    /// Absent only where the parser was induced from bare words.
    pub tagger: Option<Tagger>,
    /// The parser learnt projected tags, so any that a sentence comes with must be replaced.
    pub retags: bool,
    /// Absent in a model that only tags.
    pub parser: Option<Parser>,
    /// The fingerprints of the gold sentences that it learnt from.
    #[serde(default, with = "treegraft_kernels::tensor::rows")]
    pub learnt: Vec<u64>,
    /// Gives lemmas and features. Absent in a model of phrases, or of trees that have neither.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub morphology: Option<Morphology>,
    /// Gives the keys by which the tagger and the parser know words.
    #[serde(default)]
    pub spelling: Spelling,
}

/// A parser of any kind. Version 1 models number the variants, so a new one goes last.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Parser {
    /// A span parser.
    Constituency(SpanParser),
    /// A graph-based dependency parser.
    Dependency(ArcParser),
    /// An induced constituent-context model.
    Ccm(CcmParser),
}

/// A parser is not of the kind that was asked for.
#[derive(Debug, thiserror::Error)]
#[error("the stored parser is not a {0} parser")]
pub struct WrongParser(&'static str);

/// The syntax of one sentence.
#[derive(Clone, Debug, PartialEq)]
pub enum Structure {
    /// Phrases.
    Tree(Tree),
    /// Dependencies.
    Arcs(Arcs),
}

/// A sentence with the tags that it was parsed by, and its syntax.
#[derive(Clone, Debug, PartialEq)]
pub struct Analysis {
    /// The words and tags, and any lemmas and features.
    pub sentence: Sentence,
    /// Absent if there was no parser, or it failed.
    pub structure: Option<Structure>,
}

impl Structure {
    /// The dependencies, if that is what it is.
    pub fn arcs(&self) -> Option<&Arcs> {
        match self {
            Self::Arcs(arcs) => Some(arcs),
            Self::Tree(_) => None,
        }
    }
}

impl Model {
    /// Tags and parses sentences on all cores. Their own tags are kept where the model can use
    /// them, unless `retag` is set. Their own lemmas and features always are.
    pub fn analyse(&self, mut sentences: Vec<Sentence>, retag: bool) -> Vec<Analysis> {
        sentences.par_iter_mut().for_each(|sentence| self.spelling.respell(sentence));
        let needs_tags = |sentence: &&mut Sentence| retag || self.retags || !sentence.is_tagged();
        let parser = self.parser.as_ref().map(|parser| parser.prepared_for(&sentences));
        let mut untagged: Vec<_> = sentences.iter_mut().filter(needs_tags).collect();
        if let Some(tagger) = &self.tagger {
            untagged.par_iter_mut().for_each(|it| it.tags = tagger.tag(&it.words));
        }
        if let Some(Parser::Dependency(parser)) = parser.as_deref() {
            parser.retag(untagged.into_par_iter());
        }
        let mut structures = parser.map(|parser| parser.parse(&sentences)).into_iter().flatten();
        let analysis = |sentence| Analysis { sentence, structure: structures.next() };
        let mut analyses: Vec<Analysis> = sentences.into_iter().map(analysis).collect();
        analyses.par_iter_mut().for_each(|Analysis { sentence, structure }| {
            if let Some(morphology) = &self.morphology {
                morphology.annotate(sentence, structure.as_ref().and_then(Structure::arcs));
            }
            sentence.restore_words();
        });
        analyses
    }

    /// Whether its parser gives dependencies.
    pub fn gives_arcs(&self) -> bool {
        matches!(self.parser, Some(Parser::Dependency(_)))
    }

    /// The pretrained vectors that its parser reads. They need a source before it can parse.
    pub fn pretrained_mut(&mut self) -> Option<&mut Pretrained> {
        self.parser.as_mut()?.encoder_mut()?.pretrained_mut()
    }

    /// Checks a model that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        self.tagger.iter().try_for_each(Tagger::check)?;
        self.morphology.iter().try_for_each(Morphology::check)?;
        self.parser.iter().try_for_each(Parser::check)
    }
}

impl Parser {
    /// The span parser, for a stage that expects one.
    pub fn constituency(&self) -> Result<&SpanParser, WrongParser> {
        match self {
            Self::Constituency(parser) => Ok(parser),
            _ => Err(WrongParser("constituency")),
        }
    }

    /// The dependency parser, for a stage that expects one.
    pub fn dependency(&self) -> Result<&ArcParser, WrongParser> {
        match self {
            Self::Dependency(parser) => Ok(parser),
            _ => Err(WrongParser("dependency")),
        }
    }

    /// How often its training text had a word, given in lower case, as a share of the tokens. An
    /// induced parser does not know.
    pub fn word_frequencies(&self) -> Option<impl Fn(&str) -> f64> {
        self.encoder().map(Encoder::word_frequencies)
    }

    /// The same parser, with the pretrained vectors in `table`.
    pub fn reading(&self, table: Arc<VectorTable>) -> Self {
        let mut parser = self.clone();
        if let Some(pretrained) = parser.encoder_mut().and_then(Encoder::pretrained_mut) {
            pretrained.attach(table);
        }
        parser
    }

    /// The same parser for just these sentences, which are encoded together and once.
    fn prepared_for(&self, sentences: &[Sentence]) -> Cow<'_, Self> {
        let Some(pretrained) = self.encoder().and_then(Encoder::pretrained) else {
            return Cow::Borrowed(self);
        };
        let words: Vec<&[String]> = sentences.iter().map(|sentence| &sentence.words[..]).collect();
        let mut table = VectorTable::default();
        for (words, vectors) in words.iter().zip(pretrained.vectors(&words)) {
            if let Some(vectors) = vectors {
                table.insert(words, vectors);
            }
        }
        Cow::Owned(self.reading(Arc::new(table)))
    }

    fn encoder(&self) -> Option<&Encoder> {
        match self {
            Self::Constituency(parser) => Some(&parser.encoder),
            Self::Dependency(parser) => Some(&parser.encoder),
            Self::Ccm(_) => None,
        }
    }

    fn encoder_mut(&mut self) -> Option<&mut Encoder> {
        match self {
            Self::Constituency(parser) => Some(&mut parser.encoder),
            Self::Dependency(parser) => Some(&mut parser.encoder),
            Self::Ccm(_) => None,
        }
    }

    fn parse(&self, sentences: &[Sentence]) -> Vec<Structure> {
        match self {
            Self::Constituency(parser) => {
                parser.parse(sentences).into_iter().map(Structure::Tree).collect()
            }
            Self::Dependency(parser) => {
                parser.parse(sentences).into_iter().map(Structure::Arcs).collect()
            }
            Self::Ccm(parser) => {
                sentences.par_iter().map(|words| Structure::Tree(parser.parse(words).0)).collect()
            }
        }
    }

    /// Checks a parser that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        match self {
            Self::Constituency(parser) => parser.check(),
            Self::Dependency(parser) => parser.check(),
            Self::Ccm(parser) => parser.check(),
        }
    }
}
