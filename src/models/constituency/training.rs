//! How large a parser is and how long it trains.

use super::head::Head;
use super::labels::{Labels, chains};
use super::loss::Example;
use super::{LONGEST, SpanParser};
use crate::learn::random;
use crate::models::neural::{Corpus, Encoder, EncoderSize, Noise, Schedule, Trainer, Weights};
use crate::syntax::{Sentence, Tree};

/// A size of parser and an amount of training, bounded whatever the size of the corpus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effort {
    encoder: EncoderSize,
    /// The hidden units of the span scorer.
    units: usize,
    /// Training ends after this many words or this many passes, whichever comes first.
    words: usize,
    passes: usize,
    rate: f32,
    noise: Noise,
    threshold: f32,
}

impl Effort {
    /// For noisy projected trees, from which a small network soon learns all there is.
    pub const QUICK: Self = Self {
        encoder: EncoderSize { embedding: 48, cells: 48, layers: 2 },
        units: 64,
        words: 700_000,
        passes: 15,
        rate: 0.006,
        noise: Noise { units: 0.1, tags: 0.05, rare: 5.0 },
        threshold: 0.4,
    };

    /// For a treebank.
    pub const THOROUGH: Self = Self {
        encoder: EncoderSize { embedding: 96, cells: 96, layers: 2 },
        units: 128,
        words: 4_000_000,
        passes: 40,
        rate: 0.004,
        noise: Noise { units: 0.25, tags: 0.2, rare: 2.0 },
        threshold: 0.4,
    };

    /// The passes over a corpus of `words` words, unless the user has asked for `epochs`.
    fn passes(&self, words: usize, epochs: Option<usize>) -> f32 {
        let affordable = self.words as f32 / words.max(1) as f32;
        epochs.map_or(affordable.min(self.passes as f32), |epochs| epochs as f32)
    }

    /// A short training gets small minibatches, so that it still has many steps.
    fn schedule(&self, words: f32, seed: u64) -> Schedule {
        let batch_words = (words as usize / 500).clamp(128, 512);
        Schedule { rate: self.rate, batch_words, noise: self.noise, seed }
    }
}

impl SpanParser {
    /// Prepares to train a parser on whole trees over tagged sentences.
    pub fn trainer(
        treebank: &[(Sentence, Tree)],
        effort: Effort,
        epochs: Option<usize>,
        seed: u64,
    ) -> Trainer<Self> {
        let usable = || treebank.iter().filter(|(words, _)| (1..=LONGEST).contains(&words.len()));
        let (mut weights, mut random) = (Weights::default(), random(seed, &[]));
        let sentences = usable().map(|(sentence, _)| sentence);
        let encoder = Encoder::new(&mut weights, sentences, effort.encoder, &mut random);
        let labels = Labels::new(usable().flat_map(|(_, tree)| chains(tree)).map(|(_, c)| c));
        let example = |(sentence, tree): &(Sentence, Tree)| {
            Example::of_tree(encoder.tokens(sentence), tree, 0, &labels)
        };
        let words = usable().map(|(sentence, _)| sentence.len()).sum();
        let corpus = Corpus::new(usable().map(example).collect(), effort.passes(words, epochs));
        let head = Head::new(&mut weights, (encoder.width(), effort.units), labels, &mut random);
        let parser = Self { weights, encoder, heads: vec![head], threshold: effort.threshold };
        let schedule = effort.schedule(corpus.passes * words as f32, seed);
        Trainer::new(parser, vec![corpus], schedule)
    }
}
