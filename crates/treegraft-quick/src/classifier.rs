//! A logistic regression whose scores are added to those of a prior, trained by AdaGrad.

use rand::RngExt;
use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use treegraft_kernels::activation::softmax;
use treegraft_kernels::learn::random;
use treegraft_kernels::vector::{add_scaled, dot};

/// A smaller error changes nothing.
const SETTLED: f32 = 0.01;

/// What is known of one choice.
#[derive(Clone)]
pub struct Question {
    /// Hashes, with their values. A greater value takes more of the blame for an error. The first
    /// is the word itself.
    pub features: Vec<(u64, f32)>,
    /// A score for each class.
    pub prior: Vec<f32>,
}

/// How a classifier is trained.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub passes: usize,
    pub rate: f32,
    /// The share of the features that are hidden at each visit.
    pub dropout: f32,
}

/// A weight for each feature and class.
#[derive(Default)]
pub struct Classifier {
    starts: FxHashMap<u64, usize>,
    weights: Vec<f32>,
}

impl Classifier {
    /// Learns from questions with the numbers of their right classes. What holds for more than one
    /// word is learnt at the share `boldness` of the rate.
    pub fn learn(answered: &[&(Question, usize)], schedule: Schedule, boldness: f32) -> Self {
        let Schedule { passes, rate, dropout } = schedule;
        let classes = answered.first().map_or(0, |(question, _)| question.prior.len());
        let mut starts = FxHashMap::default();
        let mut place = |&(feature, value): &(u64, f32)| {
            let next = starts.len() * classes;
            (*starts.entry(feature).or_insert(next), value)
        };
        let placed = |(question, _): &&(Question, usize)| {
            Vec::from_iter(question.features.iter().map(&mut place))
        };
        let placed: Vec<_> = answered.iter().map(placed).collect();
        let mut weights = vec![0.0; starts.len() * classes];
        let mut squares = vec![1.0_f32; starts.len()];

        let mut random = random(0, &[]);
        let mut order = Vec::from_iter(0..answered.len());
        let (mut shown, mut errors) = (Vec::new(), Vec::new());
        for pass in 0..passes {
            let rate = rate * (1.0 - pass as f32 / passes as f32);
            order.shuffle(&mut random);
            for &at in &order {
                let (question, answer) = answered[at];
                shown.clear();
                shown.extend(placed[at].iter().filter(|_| random.random::<f32>() >= dropout));
                errors.clone_from(&question.prior);
                for &(start, value) in &shown {
                    add_scaled(&mut errors, value / (1.0 - dropout), &weights[start..][..classes]);
                }
                softmax(&mut errors);
                errors[*answer] -= 1.0;
                if errors[*answer] > -SETTLED {
                    continue;
                }
                let square = dot(&errors, &errors);
                for &(start, value) in &shown {
                    let squares = &mut squares[start / classes];
                    *squares += square;
                    let share = if start == placed[at][0].0 { 1.0 } else { boldness };
                    let step = -rate * share * value / squares.sqrt();
                    add_scaled(&mut weights[start..][..classes], step, &errors);
                }
            }
        }
        Self { starts, weights }
    }

    /// The probability of each class.
    pub fn probabilities(&self, question: &Question) -> Vec<f32> {
        let mut scores = question.prior.clone();
        for (feature, value) in &question.features {
            if let Some(&start) = self.starts.get(feature) {
                add_scaled(&mut scores, *value, &self.weights[start..][..question.prior.len()]);
            }
        }
        softmax(&mut scores);
        scores
    }
}
