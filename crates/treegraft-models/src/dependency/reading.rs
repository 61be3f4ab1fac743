//! What the parser thinks of one sentence, for a model that builds on it.

use super::biaffine::WordVectors;
use super::crossing::unmarked;
use super::{ArcParser, crf};
use treegraft_kernels::activation::exp;
use treegraft_kernels::eisner::ArcTable;
use treegraft_syntax::Sentence;

/// A sentence that the network has read.
pub struct Reading<'a> {
    parser: &'a ArcParser,
    words: Vec<WordVectors>,
}

impl ArcParser {
    /// Reads a sentence of at most [`MAX_WORDS`](super::MAX_WORDS).
    pub fn read(&self, sentence: &Sentence) -> Reading<'_> {
        let encoding = self.encoder.forward(&self.weights, &[&self.tokens(sentence)], None);
        let vectors = self.scorer.forward(&self.weights, &encoding.states, None).vectors;
        // The first and the last row are markers.
        Reading { parser: self, words: vectors.values().as_chunks().0[1..=sentence.len()].to_vec() }
    }

    /// The relations that it can give, but for `root`. Some may come twice.
    pub fn relations(&self) -> impl Iterator<Item = &str> {
        self.scorer.relation_names().iter().map(|name| unmarked(name))
    }

    /// Whether its trees are made to keep the rules of UD.
    pub fn keeps_rules(&self) -> bool {
        self.is_ud
    }
}

impl Reading<'_> {
    /// The probability of each arc.
    pub fn arcs(&self) -> ArcTable {
        crf::marginals(&self.words, None)
    }

    /// Each of [`ArcParser::relations`], with its probability for one arc.
    pub fn relations(&self, head: usize, word: usize) -> impl Iterator<Item = (&str, f32)> {
        let ArcParser { scorer, weights, .. } = self.parser;
        let relations = scorer.relations(weights, &self.words, head, word).into_iter();
        relations.map(|(name, score)| (unmarked(name), exp(score)))
    }
}
