//! How far the link of a word lies from the link of the word before it.
//!
//! Jumps are conditioned on the class of the word that they leave, and smoothed towards the jumps
//! of all words (He 2007).

use serde::{Deserialize, Serialize};

use super::counts::{from_fixed, to_fixed};
use super::vocabulary::CLASSES;

/// Jumps this long or longer share a bucket, one for each direction.
const REACH: usize = 8;
const BUCKETS: usize = 2 * REACH + 1;
/// How many jumps the general distribution is worth to a class.
const CLASS_PRIOR: f32 = 50.0;
/// How many jumps the first guess is worth to the general distribution.
const GENERAL_PRIOR: f32 = 100.0;
const UNIFORM: f32 = 0.0;
const TAIL: f32 = 0.0;

/// Jump counts by length.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jumps {
    all: [u64; BUCKETS],
    by_class: Vec<[u64; BUCKETS]>,
}

impl Default for Jumps {
    fn default() -> Self {
        Self { all: [0; BUCKETS], by_class: vec![[0; BUCKETS]; CLASSES] }
    }
}

/// The bucket of a jump. Positions count from 1, and 0 is the start of the sentence.
fn bucket(from: usize, to: usize) -> usize {
    (to + REACH).saturating_sub(from).min(BUCKETS - 1)
}

/// The distribution of `counts`, after adding `weight` jumps that follow `prior`.
fn smoothed(counts: &[u64; BUCKETS], prior: &[f32; BUCKETS], weight: f32) -> [f32; BUCKETS] {
    let counts: [f32; BUCKETS] =
        std::array::from_fn(|at| from_fixed(counts[at]) + weight * prior[at]);
    let total: f32 = counts.iter().sum();
    counts.map(|count| count / total)
}

impl Jumps {
    /// For words of these `classes`: the probabilities of moving between positions, in rows of
    /// `width`, and of moving from each to the end of the sentence.
    pub fn moves(&self, classes: &[usize], width: usize) -> (Vec<f32>, Vec<f32>) {
        let first_guess = std::array::from_fn(|at| 0.25 / (1 + at.abs_diff(REACH + 1)) as f32);
        let general = smoothed(&self.all, &first_guess, GENERAL_PRIOR);
        let words = classes.len();
        let mut moves = vec![0.0; (words + 1) * width];
        let mut end = vec![0.0; width];
        for (from, row) in moves.chunks_mut(width).enumerate() {
            let mut shares = match from.checked_sub(1) {
                Some(word) => smoothed(&self.by_class[classes[word]], &general, CLASS_PRIOR),
                None => general,
            };
            // The outer buckets are shared out among the positions that they cover.
            shares[0] /= from.saturating_sub(REACH).max(1) as f32 + TAIL;
            shares[BUCKETS - 1] /= (words + 1).saturating_sub(from + REACH).max(1) as f32 + TAIL;
            let row = &mut row[1..=words];
            row.iter_mut().zip(1..).for_each(|(share, to)| *share = shares[bucket(from, to)]);
            let scale = (1.0 - UNIFORM) / row.iter().sum::<f32>();
            row.iter_mut().for_each(|share| *share = *share * scale + UNIFORM / words as f32);
            end[from] = shares[bucket(from, words + 1)];
        }
        (moves, end)
    }

    /// Counts the expected `moves` between words of these `classes`.
    pub fn count(&mut self, classes: &[usize], moves: &[f32], width: usize) {
        for (from, row) in moves.chunks(width).enumerate().skip(1) {
            let mut counts = [0.0; BUCKETS];
            (1..=classes.len()).for_each(|to| counts[bucket(from, to)] += row[to]);
            let counts = counts.map(|count| to_fixed(count).into());
            add(&mut self.all, &counts);
            add(&mut self.by_class[classes[from - 1]], &counts);
        }
    }

    /// Adds the counts of `other`.
    pub fn add(&mut self, other: &Jumps) {
        add(&mut self.all, &other.all);
        add(self.by_class.as_flattened_mut(), other.by_class.as_flattened());
    }

    /// Whether every class has its counts.
    pub fn is_sound(&self) -> bool {
        self.by_class.len() == CLASSES
    }
}

fn add(sums: &mut [u64], counts: &[u64]) {
    sums.iter_mut().zip(counts).for_each(|(sum, &count)| *sum = sum.saturating_add(count));
}
