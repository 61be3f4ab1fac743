//! The stage `choose`: which pairs to encode, and whether the encoder knows their languages.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::vectors::{PairVectors, Vectors};
use crate::Result;
use crate::engine::selection::Selection;
use crate::store::PairId;
use crate::store::blob::Versioned;
use crate::store::layers::Layers;
use crate::store::models::Product;
use treegraft_models::dependency::MAX_WORDS;
use treegraft_syntax::Pair;

/// The target words that are encoded, unless `--encoder-words` says otherwise.
pub const ENCODED_WORDS: usize = 100_000;
/// Those that are encoded before anything is decided. They give an agreement to about a point.
const PROBE_WORDS: usize = 4000;
/// The pairs of a corpus that are chosen among, unless more words are asked for than they hold.
const MAX_CANDIDATES: usize = 20_000;
/// The share of the sure links that the encoder must find too. XLM-R helps Kangri at 41%, and harms
/// Haitian at 38%.
const MIN_AGREEMENT: f32 = 0.4;
/// In short sentences many are found by luck, so it must also find this share more than luck does.
const ABOVE_CHANCE: f32 = 0.3;

/// The pairs that a run encodes, if any.
#[derive(Serialize, Deserialize)]
pub struct Choice {
    /// In order.
    pub pairs: Vec<PairId>,
    /// Those of them that the encoder is tested on.
    pub probe: Vec<PairId>,
    /// Their sure links, and how many of those the encoder finds by itself.
    links: u32,
    found: u32,
    /// The share of links that a blind choice of word would find.
    #[serde(default)]
    chance: f32,
}

impl Versioned for Choice {
    const KIND: &'static str = "choice";
}

impl Product for Choice {}

/// A pair that could be encoded.
#[derive(Clone, Copy)]
struct Candidate {
    id: PairId,
    words: usize,
    /// The mean posterior of the best link of each target word.
    density: f32,
}

impl Choice {
    /// Chooses `limit` target words among the pairs of `corpora`, and tests the encoder on some.
    pub fn new(
        all: &Selection<'_>,
        corpora: &[Layers],
        limit: usize,
        vectors: &Vectors<'_>,
    ) -> Result<Self> {
        let mut by_corpus = Vec::new();
        for layers in corpora {
            let own = all.ids().iter().copied().filter(|id| layers.corpus.pairs.contains(id));
            let pairs = all.with_ids(own).spread(MAX_CANDIDATES.max(limit / 4));
            let mut candidates = pairs.read(|batch| {
                Ok(batch.ids.iter().zip(batch.pairs()?).map(Candidate::new).collect())
            })?;
            candidates.retain(|candidate| (1..=MAX_WORDS).contains(&candidate.words));
            by_corpus.push(candidates);
        }
        let chosen = share_out(by_corpus, limit);
        let ids = |chosen: &[Candidate]| chosen.iter().map(|candidate| candidate.id).collect();
        let probe: Vec<_> = ids(&spread(chosen.clone(), PROBE_WORDS, |candidate| candidate.words));

        let pairs = all.with_ids(probe.iter().copied()).read(|batch| batch.pairs())?;
        let encoded = PairVectors::new(vectors, "sample", &pairs)?;
        let agreements =
            pairs.par_iter().filter_map(|pair| Some(encoded.similarity(pair)?.agreement(pair)));
        let [links, found] = agreements.reduce(|| [0; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
        let words: usize = pairs.iter().map(|pair| pair.target.len()).sum();
        let chance = pairs.len() as f32 / words.max(1) as f32;
        Ok(Self { pairs: ids(&chosen), probe, links, found, chance })
    }

    /// Whether the encoder knows both languages.
    pub fn is_believed(&self) -> bool {
        self.lead() >= 0.0
    }

    /// By what share of the sure links it finds more than it needs to.
    pub fn lead(&self) -> f32 {
        self.agreement() - self.needed()
    }

    fn needed(&self) -> f32 {
        MIN_AGREEMENT.max(self.chance + ABOVE_CHANCE)
    }

    fn agreement(&self) -> f32 {
        self.found as f32 / self.links.max(1) as f32
    }

    /// The decision and its reason, for the user.
    pub fn explanation(&self, encoder: &str) -> String {
        let decision = match self.is_believed() {
            true => "So it knows both languages".into(),
            false => format!(
                "It needs {:.0}%, so it seems not to know one of the languages, and the run goes on \
                 without it",
                100.0 * self.needed()
            ),
        };
        format!("{}. {decision}", self.finding(encoder))
    }

    /// The reason alone.
    pub fn finding(&self, encoder: &str) -> String {
        let (share, links) = (100.0 * self.agreement(), self.links);
        format!("{encoder} finds {share:.0}% of {links} sure links by itself")
    }
}

impl Candidate {
    fn new((&id, pair): (&PairId, Pair)) -> Self {
        let words = pair.target.len();
        let mut best = vec![0.0; words];
        for link in &pair.links {
            best[link.target] = link.posterior.max(best[link.target]);
        }
        Self { id, words, density: best.iter().sum::<f32>() / words.max(1) as f32 }
    }
}

/// Gives each corpus an equal part of `limit`. What a small one leaves goes to the others.
fn share_out(mut corpora: Vec<Vec<Candidate>>, mut limit: usize) -> Vec<Candidate> {
    corpora.sort_by_key(|candidates| std::cmp::Reverse(words(candidates)));
    let mut chosen = Vec::new();
    while let Some(candidates) = corpora.pop() {
        let own = better_linked(candidates, limit / (corpora.len() + 1));
        limit = limit.saturating_sub(words(&own));
        chosen.extend(own);
    }
    chosen.sort_by_key(|candidate| candidate.id);
    chosen
}

/// Evenly spaced pairs from the better linked half. The best linked of all are mostly short.
fn better_linked(mut candidates: Vec<Candidate>, limit: usize) -> Vec<Candidate> {
    let room = limit.max(words(&candidates) / 2);
    candidates.sort_by(|a, b| b.density.total_cmp(&a.density));
    let mut taken = 0;
    candidates.retain(|candidate| {
        let has_room = taken < room;
        taken += candidate.words;
        has_room
    });
    candidates.sort_by_key(|candidate| candidate.id);
    spread(candidates, limit, |candidate| candidate.words)
}

/// Evenly spaced items that have about `limit` words together, or all if they have no more.
pub fn spread<T>(items: Vec<T>, limit: usize, words: impl Fn(&T) -> usize) -> Vec<T> {
    let total = items.iter().map(words).sum::<usize>();
    if total <= limit {
        return items;
    }
    let count = items.len();
    let kept = (count * limit).div_ceil(total);
    let places = items.into_iter().enumerate();
    places.filter(|(place, _)| place * kept % count < kept).map(|(_, item)| item).collect()
}

fn words(candidates: &[Candidate]) -> usize {
    candidates.iter().map(|candidate| candidate.words).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_corpus_is_encoded_whole_and_a_large_one_where_it_is_best_linked() {
        let corpus = |ids: std::ops::Range<PairId>| {
            ids.map(|id| Candidate { id, words: 10, density: (id % 2) as f32 }).collect()
        };
        let chosen = share_out(vec![corpus(0..100), corpus(100..104)], 140);
        let ids: Vec<_> = chosen.iter().map(|candidate| candidate.id).collect();
        assert_eq!(ids, [1, 11, 21, 31, 41, 51, 61, 71, 81, 91, 100, 101, 102, 103]);
    }
}
