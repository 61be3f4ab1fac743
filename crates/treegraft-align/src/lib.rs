//! Word alignment: two HMMs, one for each direction, that share one table of counts.
//!
//! A [`Bitext`] gathers the pairs, an [`AlignerTrainer`] runs EM over them, and the resulting
//! [`Aligner`] links one pair at a time. For each pair, `lexicon` weighs the words against each
//! other, `posteriors` adds the word order, and `symmetrize` picks the links.
//!
//! Arrays of two hold the source and then the target, or the direction whose positions are on
//! that side.
//!
//! A part of [treegraft](https://docs.rs/treegraft), whose own API is the stable one.

mod arranged;
mod bitext;
mod counts;
pub mod inspect;
mod jumps;
mod lexicon;
mod order;
pub mod pairing;
mod posteriors;
mod similarity;
mod symmetrize;
mod table;
#[cfg(test)]
mod tests;
mod train;
mod vocabulary;

use arranged::Arranged;
pub use bitext::Bitext;
use counts::Counts;
use order::{Families, Node};
use posteriors::Posteriors;
use serde::{Deserialize, Serialize};
pub use similarity::Similarity;
pub use symmetrize::Symmetrization;
pub use train::{AlignerState, AlignerTrainer};
use vocabulary::Vocabulary;

use treegraft_syntax::{Link, Pair};

/// A trained word aligner.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Aligner {
    /// For the source and the target.
    vocabularies: [Vocabulary; 2],
    counts: Counts,
}

impl Aligner {
    /// The links of `pair`, sorted, each with its posterior.
    pub fn align(&self, pair: &Pair, symmetrization: Symmetrization) -> Vec<Link> {
        self.align_with(pair, None, symmetrization)
    }

    /// The same, weighing in the `similarity` of the words' vectors if there is any.
    pub fn align_with(
        &self,
        pair: &Pair,
        similarity: Option<&Similarity>,
        symmetrization: Symmetrization,
    ) -> Vec<Link> {
        if pair.source.is_empty() || pair.target.is_empty() {
            return Vec::new();
        }
        let sentences = [&pair.source, &pair.target];
        let words: [Vec<_>; 2] = [0, 1].map(|side| {
            sentences[side].words.iter().map(|word| self.vocabularies[side].word(word)).collect()
        });
        let families = Families::new(&Node::of(pair));
        let Arranged { order, words, mut emissions } =
            Arranged::new(&words, &families, &self.vocabularies, &self.counts);
        if let Some(similarity) = similarity {
            similarity.weigh(&mut emissions, &order);
        }
        let [forward, reverse] = emissions;
        let posteriors = [(0, forward), (1, reverse)].map(|(side, emissions)| {
            let classes = self.vocabularies[side].classes(&words[side]);
            Posteriors::with_fertility(emissions, &self.counts.sides[side].jumps, &classes)
        });
        let mut links = symmetrization.links(&posteriors, words.each_ref().map(Vec::len));
        for link in &mut links {
            link.source = order[link.source];
        }
        links.sort_by_key(|link| link.source);
        links
    }

    /// Checks an aligner that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        let sound = self.vocabularies.iter().all(Vocabulary::is_sound)
            && self.counts.links.is_sound(self.vocabularies[0].forms())
            && self.counts.sides.iter().all(|side| side.jumps.is_sound());
        if sound { Ok(()) } else { Err("the aligner's tables do not fit its vocabularies".into()) }
    }
}
