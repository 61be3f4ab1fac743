//! Our own projection of dependencies, which needs no target trees and no rules.
//!
//! Nothing is taken as certain. [`Priors`] are counted over the bitext: what kind of word each
//! target word is, and which kinds attach to which in the target's word order. With them, the links of a pair
//! become [`ArcEvidence`]: a score for every possible arc. The parser learns from the trees that
//! evidence and its own belief favour together, and then completes each tree.

mod attachment;
mod classes;
mod delexicalized;
mod evidence;
mod glossed;
mod links;
mod markers;
mod priors;
mod projector;
mod relations;
#[cfg(test)]
mod tests;
mod word_evidence;

use std::sync::Arc;

pub use evidence::ArcEvidence;
pub use priors::Priors;
use rayon::prelude::*;

use treegraft_models::dependency::Supervised;
use treegraft_syntax::Pair;

/// The share of the target words, in the most densely linked pairs, that the parser learns from.
const DENSEST: f32 = 0.25;
/// A small bitext gives more than that share, up to this many words.
const MIN_WORDS: f32 = 100_000.0;

/// The sentences to train on: those whose words are most fully linked.
pub fn examples(pairs: &[Pair], priors: &Arc<Priors>) -> Vec<Supervised> {
    let mut ranked: Vec<_> =
        pairs.par_iter().map(|pair| (&pair.target, ArcEvidence::of(pair, priors))).collect();
    ranked.sort_by(|(_, a), (_, b)| b.density().total_cmp(&a.density()));
    let words: usize = pairs.iter().map(|pair| pair.target.len()).sum();
    let mut room = (DENSEST * words as f32).max(MIN_WORDS) as usize;
    let examples = ranked.into_iter().map_while(|(sentence, evidence)| -> Option<Supervised> {
        room = room.checked_sub(sentence.len())?;
        Some((sentence.clone(), Box::new(evidence)))
    });
    examples.collect()
}
