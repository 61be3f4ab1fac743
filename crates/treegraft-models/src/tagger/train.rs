//! Trains the tagger by AdaGrad (Duchi et al. 2011), on the likelihood of all tag sequences that a
//! lattice allows (Täckström et al. 2013). With one tag a word, that is the ordinary CRF objective.

use std::cmp::Reverse;
use std::iter::repeat;
use std::ops::Range;

use rand::seq::SliceRandom;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::adapt::Start;
use super::chain::Chain;
use super::dropout::FeatureDropout;
use super::features::{self, FEATURES};
use super::profiles::Profiles;
use super::slopes::{Slopes, ascend};
use super::{Lattice, Lattices, Tagger, UNKNOWN_TAG};
use crate::lexicon::Lexicon;
use treegraft_kernels::activation::softmax;
use treegraft_kernels::learn::{Learner, Random, commonest, random};
use treegraft_kernels::vector::add_scaled;
use treegraft_syntax::ud::upos;

/// A larger corpus is sampled down to this many words.
const MAX_WORDS: usize = 300_000;
/// A small corpus is read again until this many words were seen, or `MAX_PASSES` made.
const WORDS_TO_SEE: usize = 600_000;
const MAX_PASSES: usize = 20;
/// The rarest features are dropped until the weights number no more than this.
const MAX_WEIGHTS: usize = 2_000_000;

const SENTENCES_PER_STEP: usize = 1024;
/// A minibatch has this many shards, and so can use as many threads, if that leaves `MIN_UPDATES`.
const MAX_SHARDS: usize = 16;
const MIN_UPDATES: usize = 500;
const SENTENCES_PER_SHARD: usize = 2;
const LEARNING_RATE: f32 = 0.3;
const TRANSITION_RATE: f32 = 0.1;
/// The first weight of a feature that is presumed to give a tag.
const PRESUMED: f32 = 6.0;
/// A word whose gradient has a smaller squared length than this changes nothing.
const SETTLED: f32 = 1e-4;

/// Learns a [`Tagger`], with bounded work whatever the size of the corpus.
pub struct TaggerTrainer {
    tags: Vec<String>,
    features: Vec<u32>,
    sentences: Vec<Vec<Word>>,
    /// The sentences of all passes, in the order they are read.
    schedule: Vec<usize>,
    seed: u64,
    /// The share of the usual learning rate.
    rate: f32,
    /// The first weights and transitions, unless they are zero.
    start: Option<(Vec<f32>, Vec<f32>)>,
    /// The row of each word that has a profile, and the rows of that.
    profiles: Vec<(u32, Vec<u32>)>,
    lexicon: Lexicon,
}

struct Word {
    form: String,
    /// The feature that is the word itself.
    own: u32,
    /// The rows of its features in the weights.
    rows: Vec<u32>,
    allowed: Vec<(usize, f32)>,
}

/// The weights so far, and AdaGrad's sums of squared gradients.
#[derive(Serialize, Deserialize)]
pub struct TaggerState {
    #[serde(with = "treegraft_kernels::tensor::rows")]
    weights: Vec<f32>,
    /// One sum for each feature, shared by its tags.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    squares: Vec<f32>,
    #[serde(with = "treegraft_kernels::tensor::rows")]
    transitions: Vec<f32>,
    #[serde(with = "treegraft_kernels::tensor::rows")]
    transition_squares: Vec<f32>,
}

impl TaggerTrainer {
    /// Prepares to learn from `data`.
    pub fn new(data: Lattices, seed: u64) -> Self {
        let Lattices { mut tags, sentences } = data;
        if tags.is_empty() {
            tags.push(UNKNOWN_TAG.into());
        }
        let sample = sample(sentences, seed);
        let hashes: Vec<_> =
            sample.par_iter().map(|lattice| features::of_sentence(lattice.words)).collect();
        let features = commonest_features(&hashes, MAX_WEIGHTS / tags.len());
        let rows: FxHashMap<u32, u32> = features.iter().copied().zip(0..).collect();
        let word = |((hashes, allowed), form): (([u32; FEATURES], _), &String)| Word {
            form: form.clone(),
            own: hashes[0],
            rows: hashes.iter().filter_map(|hash| rows.get(hash).copied()).collect(),
            allowed,
        };
        let sentences: Vec<Vec<Word>> = (hashes.into_par_iter().zip(sample))
            .map(|(hashes, lattice)| {
                hashes.into_iter().zip(lattice.allowed).zip(lattice.words).map(word).collect()
            })
            .collect();
        let schedule = schedule(&sentences, seed);
        let (profiles, lexicon) = Default::default();
        Self {
            tags,
            features,
            sentences,
            schedule,
            seed,
            rate: 1.0,
            start: None,
            profiles,
            lexicon,
        }
    }

    /// Gives the words features from a dictionary too, which the tagger will keep.
    pub fn consulting(mut self, lexicon: &Lexicon) -> Self {
        if lexicon.is_empty() {
            return self;
        }
        let forms: FxHashSet<_> = self.sentences.iter().flatten().map(|it| &it.form).collect();
        let listed = |form: &String| (form.clone(), features::of_entries(lexicon, form));
        let listed: FxHashMap<String, Vec<u32>> = forms.into_par_iter().map(listed).collect();
        let rows = self.add_features(listed.values().flatten());
        self.sentences.par_iter_mut().flatten().for_each(|word| {
            word.rows.extend(listed[&word.form].iter().map(|feature| rows[feature]));
        });
        Self { lexicon: lexicon.clone(), ..self }
    }

    /// Starts from the belief that digits make numbers and marks are punctuation. A Bible may have
    /// no digit at all. It comes after [`Self::consulting`].
    pub fn presuming_shapes(mut self) -> Self {
        let looks =
            [("0", "NUM"), (".", "PUNCT")].map(|(word, tag)| (features::of_look(word), tag));
        let rows = self.add_features(looks.iter().flat_map(|(features, _)| features));
        let TaggerState { mut weights, transitions, .. } = self.start();
        for (features, universal) in looks {
            let tag = self.tags.iter().position(|tag| upos(tag, "", "") == universal);
            for (feature, tag) in features.iter().zip(tag.into_iter().cycle()) {
                weights[rows[feature] as usize * self.tags.len() + tag] = PRESUMED;
            }
        }
        Self { start: Some((weights, transitions)), ..self }
    }

    /// Makes room for more features, and returns the row of every one.
    fn add_features<'a>(&mut self, more: impl Iterator<Item = &'a u32>) -> FxHashMap<u32, u32> {
        let features: FxHashSet<u32> = more.copied().chain(self.features.clone()).collect();
        let mut features = Vec::from_iter(features);
        features.par_sort_unstable();
        let rows: FxHashMap<u32, u32> = features.iter().copied().zip(0..).collect();
        self.sentences.par_iter_mut().flatten().for_each(|word| {
            word.rows.iter_mut().for_each(|row| *row = rows[&self.features[*row as usize]]);
        });
        self.features = features;
        rows
    }

    /// Starts from the weights of another tagger, and keeps the features that only it knows. Words
    /// also get the features of their `profiles`.
    pub(super) fn starting_from(
        mut self,
        start: &Start<'_>,
        Profiles(profiles): &Profiles,
    ) -> Self {
        self = self.consulting(start.lexicon);
        let more = profiles.values().flatten().chain(profiles.keys()).chain(start.features);
        let rows = self.add_features(more);
        let rows_of = |features: &Vec<u32>| Vec::from_iter(features.iter().map(|it| rows[it]));
        self.sentences.par_iter_mut().flatten().for_each(|word| {
            word.rows.extend(profiles.get(&word.own).into_iter().flat_map(rows_of));
        });
        let tags = self.tags.len();
        let mut weights = vec![0.0; self.features.len() * tags];
        for (feature, old) in start.features.iter().zip(start.weights.chunks(tags)) {
            let row = &mut weights[rows[feature] as usize * tags..][..tags];
            add_scaled(row, 1.0 / FeatureDropout::KEPT, old);
        }
        let profiles = profiles.iter().map(|(word, it)| (rows[word], rows_of(it))).collect();
        Self { start: Some((weights, start.transitions.clone())), profiles, ..self }
    }

    /// Makes half of the passes.
    pub fn halved(mut self) -> Self {
        self.schedule.truncate(self.schedule.len().div_ceil(2));
        self
    }

    /// Makes one pass.
    pub(super) fn once(mut self) -> Self {
        self.schedule.truncate(self.sentences.len());
        self
    }

    /// Takes only this `share` of each step.
    pub(super) fn slowed(self, share: f32) -> Self {
        Self { rate: share, ..self }
    }

    /// Adds the weights of each profile to those of its word, so that a tagger needs no profiles.
    fn fold_profiles(&self, weights: &mut [f32]) {
        let tags = self.tags.len();
        for (word, profile) in &self.profiles {
            for (&row, tag) in profile.iter().flat_map(|row| repeat(row).zip(0..tags)) {
                weights[*word as usize * tags + tag] += weights[row as usize * tags + tag];
            }
        }
    }

    /// Adds the gradient of one sentence: that of the transitions to `chain`.
    fn differentiate(
        &self,
        weights: &[f32],
        words: &[Word],
        (chain, slopes): &mut (Chain, Slopes),
        random: &mut Random,
    ) {
        let tags = self.tags.len();
        let mut shown = Vec::with_capacity(words.len() * FEATURES);
        let mut ends = vec![0];
        let mut free = vec![0.0; words.len() * tags];
        for (word, scores) in words.iter().zip(free.chunks_mut(tags)) {
            let dropout = FeatureDropout::draw(random);
            for (_, &row) in (0..).zip(&word.rows).filter(|&(feature, _)| dropout.keeps(feature)) {
                add_scaled(scores, 1.0, &weights[row as usize * tags..]);
                shown.push(row);
            }
            ends.push(shown.len());
            softmax(scores);
        }
        let mut gradient = chain.posteriors(&constrain(&free, words, tags), 1.0);
        add_scaled(&mut gradient, -1.0, &chain.posteriors(&free, -1.0));
        for (gradient, range) in gradient.chunks(tags).zip(ends.windows(2)) {
            if gradient.iter().map(|slope| slope * slope).sum::<f32>() >= SETTLED {
                slopes.add(&shown[range[0]..range[1]], gradient);
            }
        }
    }

    /// One update, on the sentences at these places of the schedule.
    fn learn_batch(&self, state: &mut TaggerState, places: Range<usize>) {
        let tags = self.tags.len();
        let rate = self.rate * (1.0 - places.start as f32 / self.schedule.len() as f32);
        let chain = Chain::new(&state.transitions, tags);
        let shard = |(number, sentences): (usize, &[usize])| {
            let mut random = random(self.seed, &[2, places.start, number]);
            let mut gradient = (chain.clone(), Slopes::new(self.features.len(), tags));
            for &sentence in sentences {
                let words = &self.sentences[sentence];
                self.differentiate(&state.weights, words, &mut gradient, &mut random);
            }
            gradient
        };
        let sentences = self.schedule[places.clone()].par_chunks(SENTENCES_PER_SHARD);
        let shards: Vec<_> = sentences.enumerate().map(shard).collect();

        let slopes: Vec<_> = shards.iter().map(|(_, slopes)| slopes).collect();
        ascend(&mut state.weights, &mut state.squares, &slopes, rate * LEARNING_RATE);
        let mut counts = vec![0.0; tags * tags];
        for (chain, _) in &shards {
            counts.iter_mut().zip(chain.transition_counts()).for_each(|(sum, more)| *sum += more);
        }
        for (at, slope) in counts.into_iter().enumerate() {
            state.transition_squares[at] += slope * slope;
            state.transitions[at] +=
                rate * TRANSITION_RATE * slope / state.transition_squares[at].sqrt();
        }
    }
}

impl Learner for TaggerTrainer {
    type State = TaggerState;
    type Model = Tagger;

    fn steps(&self) -> usize {
        self.schedule.len().div_ceil(SENTENCES_PER_STEP)
    }

    fn start(&self) -> TaggerState {
        let (features, tags) = (self.features.len(), self.tags.len());
        let zeros = || (vec![0.0; features * tags], vec![0.0; tags * tags]);
        let (weights, transitions) = self.start.clone().unwrap_or_else(zeros);
        TaggerState {
            weights,
            squares: vec![1.0; features],
            transitions,
            transition_squares: vec![1.0; tags * tags],
        }
    }

    fn step(&self, state: &mut TaggerState, step: usize) {
        let shards = self.schedule.len() / (MIN_UPDATES * SENTENCES_PER_SHARD);
        let batch = shards.clamp(1, MAX_SHARDS) * SENTENCES_PER_SHARD;
        let end = self.schedule.len().min((step + 1) * SENTENCES_PER_STEP);
        for start in (step * SENTENCES_PER_STEP..end).step_by(batch) {
            self.learn_batch(state, start..end.min(start + batch));
        }
    }

    fn finish(&self, mut state: TaggerState) -> Tagger {
        self.fold_profiles(&mut state.weights);
        let largest =
            state.weights.iter().fold(1.0, |largest: f32, weight| largest.max(weight.abs()));
        let unit = largest / f32::from(i8::MAX);
        let (mut features, mut weights) = (Vec::new(), Vec::new());
        for (&feature, row) in self.features.iter().zip(state.weights.chunks(self.tags.len())) {
            if row.iter().any(|weight| weight.abs() > unit) {
                features.push(feature);
                weights.extend(row.iter().map(|weight| (weight / unit).round() as i8));
            }
        }
        // Tagging sums all features, where training summed only those that dropout kept.
        let unit = unit * FeatureDropout::KEPT;
        let (tags, lexicon) = (self.tags.clone(), self.lexicon.clone());
        Tagger { tags, features, weights, unit, transitions: state.transitions, lexicon }
    }
}

/// The `potentials` of the tags that the words allow, times their weights.
fn constrain(potentials: &[f32], words: &[Word], tags: usize) -> Vec<f32> {
    let mut constrained = vec![0.0; potentials.len()];
    for ((word, row), free) in
        words.iter().zip(constrained.chunks_mut(tags)).zip(potentials.chunks(tags))
    {
        if word.allowed.is_empty() {
            row.copy_from_slice(free);
        }
        word.allowed.iter().for_each(|&(tag, weight)| row[tag] = weight * free[tag]);
    }
    constrained
}

fn sample(mut sentences: Vec<Lattice>, seed: u64) -> Vec<Lattice> {
    sentences.shuffle(&mut random(seed, &[0]));
    let mut words = 0;
    sentences.retain(|sentence| {
        words += sentence.words.len();
        words <= MAX_WORDS
    });
    sentences
}

/// The hashes of at most `limit` features, sorted.
fn commonest_features(sentences: &[Vec<[u32; FEATURES]>], limit: usize) -> Vec<u32> {
    // The templates share no features but by chance, so each is counted on a thread of its own.
    let of_template = |template: usize| {
        commonest(sentences.iter().flatten().map(|features| features[template]), limit)
    };
    let mut ranked: Vec<_> = (0..FEATURES).into_par_iter().flat_map_iter(of_template).collect();
    ranked.par_sort_unstable_by_key(|&(hash, count)| (Reverse(count), hash));
    let mut features: Vec<u32> = ranked.into_iter().take(limit).map(|(hash, _)| hash).collect();
    features.par_sort_unstable();
    features.dedup();
    features
}

fn schedule(sentences: &[Vec<Word>], seed: u64) -> Vec<usize> {
    let words: usize = sentences.iter().map(Vec::len).sum();
    let pass = |pass| {
        let mut order: Vec<usize> = (0..sentences.len()).collect();
        order.shuffle(&mut random(seed, &[1, pass]));
        order
    };
    (0..(WORDS_TO_SEE / words.max(1)).min(MAX_PASSES)).flat_map(pass).collect()
}
