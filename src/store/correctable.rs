//! A tree that a person can correct, and how far they have got with it.

use super::failure::damaged;
use crate::Result;
use treegraft_formats::brackets;
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Sentence, Tree};

/// A row of `corrections`.
pub type CorrectionId = i64;

/// A sentence has one correction of each kind at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeKind {
    /// Dependencies.
    Arcs,
    /// Phrases.
    Phrases,
}

impl TreeKind {
    /// The name of the layer that such trees make up.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Arcs => "arcs",
            Self::Phrases => "trees",
        }
    }
}

/// A sentence with dependencies, or with phrases.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Annotation {
    /// The words and their columns.
    pub sentence: UdSentence,
    /// The phrases, if it is a phrase tree.
    pub phrases: Option<Tree>,
}

impl Annotation {
    /// A sentence with dependencies, which may be partial.
    pub fn of_arcs(sentence: UdSentence) -> Self {
        Self { sentence, phrases: None }
    }

    /// A phrase tree.
    pub fn of_phrases(leaves: &Sentence, tree: Tree) -> Self {
        let mut sentence = UdSentence::of_words(&leaves.words);
        sentence.set_tags(&leaves.tags);
        Self { sentence, phrases: Some(tree) }
    }

    /// Which kind of tree it is.
    pub fn kind(&self) -> TreeKind {
        if self.phrases.is_some() { TreeKind::Phrases } else { TreeKind::Arcs }
    }

    /// Whether nothing is left open.
    pub fn is_whole(&self) -> bool {
        self.phrases.is_some() || self.sentence.is_fully_annotated()
    }

    /// As CoNLL-U or a line of brackets, ready to be written.
    pub fn content(&self) -> String {
        match &self.phrases {
            Some(tree) => brackets::format(&self.sentence.sentence(), tree) + "\n",
            None => self.sentence.to_string(),
        }
    }

    pub(super) fn from_content(content: &str, kind: TreeKind) -> Result<Self> {
        if kind == TreeKind::Arcs || content.is_empty() {
            return Ok(Self::of_arcs(UdSentence::from_conllu(content)));
        }
        let (leaves, tree) = brackets::parse(content.trim_end()).map_err(damaged)?;
        Ok(Self::of_phrases(&leaves, tree))
    }
}

/// How far a person has got with a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CorrectionState {
    /// It is kept, but not exported or learnt from.
    Draft,
    /// It replaces the guess, and the next run learns from it.
    Accepted,
    /// It was never corrected, or its correction was removed.
    Uncorrected,
}
