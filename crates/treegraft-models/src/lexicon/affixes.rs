//! Which changes each part of speech makes to its lemmas, learnt by EM from a corpus's word types.
//!
//! ```text
//! p(word) = Σ_entry p(entry) · p(change at the start) · p(change at the end)  +  p(unlisted) · p(letters)
//! ```
//!
//! A change's count loses what one word could have given it, so no word vouches for itself. The
//! counts so lost are the probability of a change that was never seen.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::letters::{Letters, Spelling};
use super::stems::{Analyses, Analysis, Change, END, START, Stems, edge_key};

const ITERATIONS: usize = 4;
/// A larger vocabulary is sampled down to this many words.
const MAX_WORDS: usize = 50_000;
/// What each change's count loses.
const DISCOUNT: f32 = 1.0;
/// How many words the first beliefs count for.
const PRIOR: f32 = 3.0;
/// The first belief that a word differs from its lemma, at the start and at the end.
const CHANGED: [f32; 2] = [0.1, 0.5];
/// The odds that a word which is spelt as an entry is that entry, whatever else it might be.
const EXACT: f64 = 4.0;
/// The weight of being unlisted is drawn halfway to this one, in logarithms. By their letters
/// alone, short words would seldom be listed and long ones always, yet a dictionary has the common
/// words, which are short, and lacks the derived ones.
const USUAL_UNLISTED: f64 = 1e-4;
/// An analysis with a smaller posterior is not counted.
const NEGLIGIBLE: f32 = 0.001;

/// The expected counts of word types.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Affixes {
    /// The words with each change, less the discount.
    #[serde(with = "treegraft_kernels::tensor::map")]
    changes: FxHashMap<u64, f32>,
    /// The words whose lemma has these letters at its edge.
    #[serde(with = "treegraft_kernels::tensor::map")]
    edges: FxHashMap<u64, f32>,
    /// For each edge of each part of speech, what the discounts took.
    #[serde(with = "treegraft_kernels::tensor::map")]
    discounts: FxHashMap<u64, f32>,
    /// The words of one entry, by its part of speech.
    #[serde(with = "treegraft_kernels::tensor::map")]
    forms: FxHashMap<u64, f32>,
    /// The words that come from no entry.
    unlisted: f32,
}

impl Affixes {
    pub fn learn(words: &[Spelling], stems: &Stems, letters: &Letters) -> Self {
        let sample = words.par_iter().step_by(words.len().div_ceil(MAX_WORDS).max(1));
        let analyses: Vec<Analyses> = sample.map(|word| stems.analyses(word, letters)).collect();
        let mut sizes = FxHashMap::<u64, f32>::default();
        stems.classes().for_each(|class| *sizes.entry(class).or_default() += 1.0);
        // At first a word is as likely to be listed as not.
        let mut affixes = Self {
            forms: sizes.keys().map(|&class| (class, 1.0)).collect(),
            unlisted: stems.classes().count() as f32,
            ..Self::default()
        };
        for _ in 0..if words.is_empty() { 0 } else { ITERATIONS } {
            affixes = affixes.counted(&analyses, stems, &sizes);
        }
        affixes
    }

    /// One round of EM. `sizes` are the numbers of entries of each part of speech.
    fn counted(&self, words: &[Analyses], stems: &Stems, sizes: &FxHashMap<u64, f32>) -> Self {
        let posteriors: Vec<_> = words.par_iter().map(|word| self.posteriors(word)).collect();
        let mut next = Self { unlisted: PRIOR, ..Self::default() };
        for (word, posteriors) in words.iter().zip(posteriors) {
            next.unlisted += (1.0 - posteriors.iter().sum::<f32>()).max(0.0);
            for (way, share) in word.ways.iter().zip(posteriors).filter(|it| it.1 >= NEGLIGIBLE) {
                next.count(way, share, stems);
            }
        }
        next.changes.values_mut().for_each(|count| *count -= DISCOUNT);
        next.changes.retain(|_, count| *count > 0.0);
        for (&class, size) in sizes {
            let words = count(&next.edges, edge_key(class, START, &[]));
            next.forms.insert(class, (words + PRIOR) / (size + PRIOR));
        }
        next
    }

    fn count(&mut self, way: &Analysis, share: f32, stems: &Stems) {
        stems.edges(way.entry).for_each(|edge| *self.edges.entry(edge).or_default() += share);
        for (edge, change) in way.changes.iter().enumerate() {
            let count = self.changes.entry(change.key).or_default();
            let discounted = share.min(DISCOUNT - *count).max(0.0);
            *count += share;
            *self.discounts.entry(edge_key(way.class, edge, &[])).or_default() += discounted;
        }
    }

    /// The probability of each way to make a word.
    pub fn posteriors(&self, word: &Analyses) -> Vec<f32> {
        let mut weights: Vec<f64> = word.ways.iter().map(|way| self.weight(way)).collect();
        let unlisted = (f64::from(self.unlisted) * word.chance * USUAL_UNLISTED).sqrt();
        let exact = || word.ways.iter().filter(|way| way.is_exact).map(|way| way.odds);
        let (best, all) = (exact().fold(0.0, f64::max), exact().sum::<f64>());
        let bonus = EXACT * (weights.iter().sum::<f64>() + unlisted) * best.sqrt();
        for (weight, way) in weights.iter_mut().zip(&word.ways).filter(|it| it.1.is_exact) {
            *weight += bonus * way.odds / all;
        }
        let total = (weights.iter().sum::<f64>() + unlisted).max(f64::MIN_POSITIVE);
        weights.into_iter().map(|weight| (weight / total) as f32).collect()
    }

    fn weight(&self, way: &Analysis) -> f64 {
        let [start, end] =
            [START, END].map(|edge| self.probability(way.class, edge, way.changes[edge]));
        f64::from(count(&self.forms, way.class)) * way.odds * start * end
    }

    fn probability(&self, class: u64, edge: usize, change: Change) -> f64 {
        let all = edge_key(class, edge, &[]);
        let words = count(&self.edges, all) + PRIOR;
        let seen = count(&self.changes, change.key) / (count(&self.edges, change.old) + PRIOR);
        let unseen = match change.chance {
            Some(chance) => {
                chance * f64::from((count(&self.discounts, all) + PRIOR * CHANGED[edge]) / words)
            }
            None => f64::from(PRIOR * (1.0 - CHANGED[edge]) / words),
        };
        f64::from(seen) + unseen
    }
}

fn count(counts: &FxHashMap<u64, f32>, key: u64) -> f32 {
    counts.get(&key).copied().unwrap_or(0.0)
}
