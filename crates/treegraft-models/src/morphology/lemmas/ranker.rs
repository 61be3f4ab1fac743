//! A log-linear choice among candidates, whose weights start from a prior.

use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use treegraft_kernels::learn::random;
use treegraft_kernels::tensor::map;

const PASSES: f32 = 6.0;
const RATE: f32 = 0.3;
/// AdaGrad's sum of squares starts here, so that one example moves a weight little.
const DAMPING: f32 = 1.0;
/// A candidate less likely than this teaches nothing.
const NEGLIGIBLE: f32 = 0.002;

/// What speaks for one candidate.
#[derive(Clone, Default)]
pub struct Evidence {
    /// Its score before any training.
    prior: f32,
    cues: Vec<(u64, f32)>,
}

impl Evidence {
    pub fn new() -> Self {
        Self { prior: 0.0, cues: Vec::with_capacity(48) }
    }

    /// Adds a cue that means nothing until it is learnt.
    pub fn add(&mut self, cue: u64) {
        self.cues.push((cue, 1.0));
    }

    /// Adds a cue with a `value`, whose weight starts at `prior`.
    pub fn weigh(&mut self, cue: u64, value: f32, prior: f32) {
        if value != 0.0 {
            self.prior += prior * value;
            self.cues.push((cue, value));
        }
    }
}

/// Some candidates, and which of them is right.
pub struct Example {
    pub candidates: Vec<Evidence>,
    pub right: usize,
}

/// How far training has moved each weight from its prior.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Ranker {
    #[serde(with = "map")]
    weights: FxHashMap<u64, f32>,
}

impl Ranker {
    /// Maximises the likelihood of the right candidates, by AdaGrad.
    pub fn train(examples: &[Example]) -> Self {
        let mut ranker = Self::default();
        let mut squares: FxHashMap<u64, f32> = FxHashMap::default();
        let mut gradient: FxHashMap<u64, f32> = FxHashMap::default();
        let mut order: Vec<&Example> = examples.iter().collect();
        for pass in 0..PASSES as usize {
            order.shuffle(&mut random(1, &[pass]));
            for Example { candidates, right } in &order {
                for (at, probability) in ranker.probabilities(candidates).into_iter().enumerate() {
                    let error = f32::from(at == *right) - probability;
                    for &(cue, value) in
                        candidates[at].cues.iter().filter(|_| error.abs() > NEGLIGIBLE)
                    {
                        *gradient.entry(cue).or_default() += error * value;
                    }
                }
                for (cue, slope) in gradient.drain() {
                    let square = squares.entry(cue).or_insert(DAMPING);
                    *square += slope * slope;
                    *ranker.weights.entry(cue).or_default() += RATE * slope / square.sqrt();
                }
            }
        }
        ranker
    }

    /// The likeliest of at least one candidate, and its probability.
    pub fn best(&self, candidates: &[Evidence]) -> (usize, f32) {
        let all = self.probabilities(candidates).into_iter().enumerate();
        all.fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best })
    }

    fn probabilities(&self, candidates: &[Evidence]) -> Vec<f32> {
        let learnt = |(cue, value): &(u64, f32)| self.weights.get(cue).map_or(0.0, |it| it * value);
        let score = |it: &Evidence| it.prior + it.cues.iter().map(learnt).sum::<f32>();
        let mut scores: Vec<f32> = candidates.iter().map(score).collect();
        let best = scores.iter().copied().fold(f32::MIN, f32::max);
        scores.iter_mut().for_each(|score| *score = libm::expf(*score - best));
        let total: f32 = scores.iter().sum();
        scores.iter_mut().for_each(|score| *score /= total);
        scores
    }
}
