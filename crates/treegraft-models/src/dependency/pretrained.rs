//! A parser that reads the vectors of a pretrained encoder. It tags too, since it sees far more of
//! a word than the tagger does.

use rayon::prelude::*;

use super::ArcParser;
use crate::neural::Pretrained;
use treegraft_syntax::Sentence;

impl ArcParser {
    /// Whether it gives its own tags.
    pub fn has_tagger(&self) -> bool {
        self.tagger.is_some()
    }

    /// The pretrained vectors that it reads. They need a source before it can parse.
    pub fn pretrained_mut(&mut self) -> Option<&mut Pretrained> {
        self.encoder.pretrained_mut()
    }

    /// Makes [`Self::retag`] leave the tags of these `words`, which are in lower case.
    pub fn keeping_tags_of(self, words: impl Iterator<Item = String>) -> Self {
        Self { kept_tags: words.filter(|_| self.has_tagger()).collect(), ..self }
    }

    /// Gives its own tags to those of the sentences for which it has vectors.
    pub fn retag<'a>(&self, sentences: impl ParallelIterator<Item = &'a mut Sentence>) {
        let Some(tagger) = &self.tagger else { return };
        sentences.for_each(|sentence| {
            let tokens = self.tokens(sentence);
            if tokens.iter().all(|token| token.has_vector()) {
                let encoding = self.encoder.forward(&self.weights, &[&tokens], None);
                let scores = tagger.scores(&self.weights, &encoding.states);
                let tag = |(word, form): (usize, &String)| match sentence.tags.get(word) {
                    Some(tag) if self.kept_tags.contains(&form.to_lowercase()) => tag.clone(),
                    // The first row is a marker's.
                    _ => tagger.best(scores.row(word + 1)).to_owned(),
                };
                sentence.tags = sentence.words.iter().enumerate().map(tag).collect();
            }
        });
    }
}
