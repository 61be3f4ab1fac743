//! A part-of-speech tagger: a linear-chain CRF (Lafferty et al. 2001) over hashed features.

pub mod adapt;
mod chain;
mod dropout;
mod features;
mod lattice;
mod neighbours;
mod profiles;
mod slopes;
#[cfg(test)]
mod tests;
mod train;

pub use features::of_sentence as window_features;
pub use lattice::{Lattice, Lattices, TagNumbers};
pub use neighbours::{Neighbour, tags_of_neighbours};
use serde::{Deserialize, Serialize};
pub use train::{TaggerState, TaggerTrainer};

use crate::lexicon::Lexicon;
use treegraft_kernels::activation::softmax;
use treegraft_kernels::learn::position_of_hash;
use treegraft_kernels::vectorized;

/// The tag of every word when the training data had no tags at all.
const UNKNOWN_TAG: &str = "X";

/// A trained tagger.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tagger {
    tags: Vec<String>,
    /// The hashes of the known features, sorted.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    features: Vec<u32>,
    /// A row for each feature, a column for each tag; in multiples of `unit`.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    weights: Vec<i8>,
    unit: f32,
    /// A row for each tag, a column for the tag after it.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    transitions: Vec<f32>,
    /// The dictionary whose entries are features too. It may be empty.
    #[serde(default)]
    lexicon: Lexicon,
}

impl Tagger {
    /// The likeliest tag of each word.
    pub fn tag(&self, words: &[String]) -> Vec<String> {
        self.best_path(words).into_iter().map(|tag| self.tags[tag].clone()).collect()
    }

    /// `[words, tags]`: the probability of each of [`Self::tags`]. A `sharpness` below 1 leaves more
    /// of it to the unlikely ones.
    pub fn posteriors(&self, words: &[String], sharpness: f32) -> Vec<f32> {
        let scaled = |scores: &[f32]| Vec::from_iter(scores.iter().map(|score| sharpness * score));
        let mut potentials = scaled(&self.scores(words));
        for word in potentials.chunks_mut(self.tags.len()) {
            softmax(word);
        }
        chain::Chain::new(&scaled(&self.transitions), self.tags.len()).posteriors(&potentials, 0.0)
    }

    fn best_path(&self, words: &[String]) -> Vec<usize> {
        let scores = self.scores(words);
        vectorized(
            #[inline(always)]
            || chain::best_path(&scores, &self.transitions, self.tags.len()),
        )
    }

    /// `[words, tags]`
    fn scores(&self, words: &[String]) -> Vec<f32> {
        let tags = self.tags.len();
        let features = features::of_sentence(words);
        vectorized(
            #[inline(always)]
            || {
                let mut scores = vec![0.0; words.len() * tags];
                for ((scores, features), word) in scores.chunks_mut(tags).zip(features).zip(words) {
                    let listed = features::of_entries(&self.lexicon, word)
                        .into_iter()
                        .map(|hash| self.row(hash));
                    for row in
                        features.map(|hash| self.row(hash)).into_iter().chain(listed).flatten()
                    {
                        for (score, &weight) in scores.iter_mut().zip(&self.weights[row * tags..]) {
                            *score += self.unit * f32::from(weight);
                        }
                    }
                }
                scores
            },
        )
    }

    fn row(&self, feature: u32) -> Option<usize> {
        let widened = |&hash: &u32| u64::from(hash) << 32;
        position_of_hash(&self.features, widened(&feature), widened)
    }

    /// The tags that it can give, commonest first.
    pub fn tags(&self) -> &[String] {
        &self.tags
    }

    /// Checks a tagger that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        let tags = self.tags.len();
        let fits = (1..=lattice::MAX_TAGS).contains(&tags)
            && self.weights.len() == self.features.len() * tags
            && self.transitions.len() == tags * tags;
        if fits { Ok(()) } else { Err("the tagger's tables do not fit its tags".into()) }
    }
}
