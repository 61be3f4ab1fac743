//! A parser that reads the vectors of a pretrained encoder. It tags too, since it sees far more of
//! a word than the tagger does.

use rayon::prelude::*;

use super::ArcParser;
use crate::neural::Pretrained;
use treegraft_syntax::Sentence;

impl ArcParser {
    /// Whether it gives its own tags.
    pub fn tags(&self) -> bool {
        self.tagger.is_some()
    }

    /// The pretrained vectors that it reads. They need a source before it can parse.
    pub fn pretrained_mut(&mut self) -> Option<&mut Pretrained> {
        self.encoder.pretrained_mut()
    }

    /// Gives its own tags to those of the sentences for which it has vectors.
    pub fn retag<'a>(&self, sentences: impl ParallelIterator<Item = &'a mut Sentence>) {
        let Some(tagger) = &self.tagger else { return };
        sentences.for_each(|sentence| {
            let tokens = self.tokens(sentence);
            if tokens.iter().all(|token| token.has_vector()) {
                let encoding = self.encoder.forward(&self.weights, &[&tokens], None);
                let scores = tagger.scores(&self.weights, &encoding.states);
                // The first row is a marker's.
                let tags = (1..=tokens.len()).map(|row| tagger.best(scores.row(row)).to_owned());
                sentence.tags = tags.collect();
            }
        });
    }
}
