//! A log-linear choice among candidates, whose weights start from a prior.

use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::morphology::edit::Edge;
use crate::morphology::hash::{self, cue};
use treegraft_kernels::learn::random;
use treegraft_kernels::tensor::map;

const PASSES: usize = 6;
const RATE: f32 = 0.15;
/// AdaGrad's sum of squares starts here, so that one example moves a weight little.
const DAMPING: f32 = 1.0;
/// Signs are learnt more slowly than cues, since their weights start near the right ones.
const SIGN_STRENGTH: f32 = 0.5;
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
    pub fn add(&mut self, cue: u64, strength: f32) {
        self.cues.push((cue, strength));
    }

    /// Adds a sign with a `value`, whose weight starts at `prior`.
    pub fn sign(&mut self, name: &str, value: impl Into<f32>, prior: f32) {
        self.weigh(hash::text(name), value.into(), prior);
    }

    /// The same for a sign that has a weight of its own at each edge of a word.
    pub fn sign_at(&mut self, edge: Edge, name: &str, value: impl Into<f32>, priors: [f32; 2]) {
        self.weigh(cue(edge as u64, [hash::text(name)]), value.into(), priors[edge as usize]);
    }

    fn weigh(&mut self, cue: u64, value: f32, prior: f32) {
        if value != 0.0 {
            self.prior += prior * value;
            self.cues.push((cue, value * SIGN_STRENGTH));
        }
    }

    pub fn extend(&mut self, other: &Self) {
        self.prior += other.prior;
        self.cues.extend(&other.cues);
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
        let mut numbers: FxHashMap<u64, usize> = FxHashMap::default();
        let mut number = |&(cue, value): &(u64, f32)| {
            let next = numbers.len();
            (*numbers.entry(cue).or_insert(next), value)
        };
        let mut order: Vec<(&Example, Vec<Vec<_>>)> = Vec::new();
        for example in examples {
            let numbered =
                example.candidates.iter().map(|it| it.cues.iter().map(&mut number).collect());
            order.push((example, numbered.collect()));
        }
        let (mut weights, mut gradient) = (vec![0.0; numbers.len()], vec![0.0; numbers.len()]);
        let mut squares = vec![DAMPING; numbers.len()];
        for pass in 0..PASSES {
            order.shuffle(&mut random(1, &[pass]));
            for (Example { candidates, right }, cues) in &order {
                let learnt = |cues: &Vec<(usize, f32)>| {
                    cues.iter().map(|&(at, value)| weights[at] * value).sum::<f32>()
                };
                let mut errors =
                    softmax(candidates.iter().zip(cues).map(|(it, cues)| it.prior + learnt(cues)));
                errors[*right] -= 1.0;
                let wrong =
                    || cues.iter().zip(&errors).filter(|(_, error)| error.abs() > NEGLIGIBLE);
                for (cues, error) in wrong() {
                    cues.iter().for_each(|&(at, value)| gradient[at] += error * value);
                }
                for &(at, _) in wrong().flat_map(|(cues, _)| cues) {
                    let slope: f32 = std::mem::take(&mut gradient[at]);
                    squares[at] += slope * slope;
                    weights[at] -= RATE * slope / squares[at].sqrt();
                }
            }
        }
        let weights = numbers.into_iter().map(|(cue, at)| (cue, weights[at]));
        Self { weights: weights.filter(|it| it.1 != 0.0).collect() }
    }

    /// The likeliest of at least one candidate, and its probability.
    pub fn best(&self, candidates: &[Evidence]) -> (usize, f32) {
        let all = self.probabilities(candidates).into_iter().enumerate();
        all.fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best })
    }

    fn probabilities(&self, candidates: &[Evidence]) -> Vec<f32> {
        let learnt = |(cue, value): &(u64, f32)| self.weights.get(cue).map_or(0.0, |it| it * value);
        let score = |it: &Evidence| it.prior + it.cues.iter().map(learnt).sum::<f32>();
        softmax(candidates.iter().map(score))
    }
}

fn softmax(scores: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut scores: Vec<f32> = scores.collect();
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    scores.iter_mut().for_each(|score| *score = libm::expf(*score - best));
    let total: f32 = scores.iter().sum();
    scores.iter_mut().for_each(|score| *score /= total);
    scores
}
