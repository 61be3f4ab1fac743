//! The sentences that the parser learns from.

use std::sync::Arc;

use rand::RngExt;
use rayon::prelude::*;

use super::{ArcEvidence, Priors};
use treegraft_kernels::learn::{Random, random};
use treegraft_models::dependency::Supervised;
use treegraft_syntax::Pair;

/// The share of the target words, in the most densely linked pairs, that the parser learns from.
const DENSEST: f32 = 0.25;
/// A small bitext gives more than that share, up to this many words.
const MIN_WORDS: f32 = 100_000.0;
/// The share of the content words whose projected tag is put in doubt.
const MISTAGGED: f32 = 0.15;

/// Where the target's tags come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tags {
    /// They came with the text, or from a tagger that learnt such tags.
    Given,
    /// From a tagger that learnt them from this bitext, and so errs far more on any other text.
    Projected,
}

/// The sentences whose words are most fully linked. With projected tags, they are made more like
/// new text: some affixes stand apart, and some tags are wrong.
pub fn examples(pairs: &[Pair], priors: &Arc<Priors>, tags: Tags) -> Vec<Supervised> {
    let mut pairs = densest(pairs, priors);
    if tags == Tags::Projected {
        priors.grammar.detach_affixes(&mut pairs);
    }
    let example = |(index, mut pair): (usize, Pair)| -> Supervised {
        let evidence = ArcEvidence::of(&pair, priors);
        if tags == Tags::Projected {
            mistag(&mut pair.target.tags, &mut random(1, &[index]));
        }
        (pair.target, Box::new(evidence))
    };
    pairs.into_par_iter().enumerate().map(example).collect()
}

fn densest(pairs: &[Pair], priors: &Arc<Priors>) -> Vec<Pair> {
    let mut ranked: Vec<_> =
        pairs.par_iter().map(|pair| (pair, ArcEvidence::of(pair, priors).density())).collect();
    ranked.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    let words: usize = pairs.iter().map(|pair| pair.target.len()).sum();
    let mut room = (DENSEST * words as f32).max(MIN_WORDS) as usize;
    let fitting = ranked.into_iter().map_while(|(pair, _)| {
        room = room.checked_sub(pair.target.len())?;
        Some(pair.clone())
    });
    fitting.collect()
}

/// Makes the errors that a tagger makes on words that it has not seen.
fn mistag(tags: &mut [String], random: &mut Random) {
    for tag in tags {
        if random.random::<f32>() < MISTAGGED {
            match (tag.as_str(), random.random()) {
                ("NOUN" | "ADJ", true) => *tag = "VERB".into(),
                ("VERB" | "ADJ" | "ADV" | "PROPN", _) => *tag = "NOUN".into(),
                _ => {}
            }
        }
    }
}
