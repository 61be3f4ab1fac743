//! How far the link of a word lies from the link of the word before it.
//!
//! Jumps are conditioned on the word that they leave, if it is frequent, and smoothed towards the
//! jumps of all words (He 2007). Positions count from 1; position 0 is the start of the sentence.

use std::array;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::counts::{from_fixed, to_fixed};
use super::vocabulary::CLASSES;
use treegraft_kernels::vector::sum;

/// Jumps this long or longer share a bucket, one for each direction.
const REACH: usize = 8;
const BUCKETS: usize = 2 * REACH + 1;
/// How many jumps of its own a distribution needs to weigh as much as its prior.
const PRIOR: f32 = 100.0;

/// Jump counts by length.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jumps {
    all: [u32; BUCKETS],
    #[serde(with = "treegraft_kernels::tensor::rows")]
    by_class: Vec<[u32; BUCKETS]>,
}

impl Default for Jumps {
    fn default() -> Self {
        Self { all: [0; BUCKETS], by_class: vec![[0; BUCKETS]; CLASSES] }
    }
}

impl Jumps {
    /// For words of these `classes`: the probabilities of moving between positions, in rows of
    /// `width`, and of moving from each to the end of the sentence.
    #[inline(always)]
    pub fn moves(&self, classes: &[usize], width: usize) -> (Vec<f32>, Vec<f32>) {
        let first_guess = array::from_fn(|at| 0.25 / (1 + at.abs_diff(REACH + 1)) as f32);
        let general = smoothed(&self.all, &first_guess);
        let words = classes.len();
        let (mut moves, mut end) = (vec![0.0; (words + 1) * width], vec![0.0; width]);
        for (from, row) in moves.chunks_mut(width).enumerate() {
            let shares = match from.checked_sub(1) {
                Some(word) => smoothed(&self.by_class[classes[word]], &general),
                None => general,
            };
            let (near, buckets) = near(from, words);
            let far_back = shares[0] / (near.start - 1).max(1) as f32;
            let far_ahead = shares[BUCKETS - 1] / (words + 1 - near.end).max(1) as f32;
            row[1..near.start].fill(far_back);
            row[near.end..=words].fill(far_ahead);
            row[near].copy_from_slice(&shares[buckets]);
            let scale = 1.0 / sum(row);
            row.iter_mut().for_each(|share| *share *= scale);
            end[from] =
                if words + 1 - from < REACH { shares[REACH + words + 1 - from] } else { far_ahead };
        }
        (moves, end)
    }

    /// Counts the expected `moves` between words of these `classes`.
    pub fn count(&mut self, classes: &[usize], moves: &[f32], width: usize) {
        for ((from, row), &class) in moves.chunks(width).enumerate().skip(1).zip(classes) {
            let (near, buckets) = near(from, classes.len());
            let mut counts = [0.0; BUCKETS];
            counts[0] = row[..near.start].iter().sum();
            counts[BUCKETS - 1] = row[near.end..=classes.len()].iter().sum();
            counts[buckets].copy_from_slice(&row[near]);
            add(&mut self.by_class[class], &counts.map(to_fixed));
        }
    }

    /// Adds what `other` has counted.
    pub fn add(&mut self, other: &Jumps) {
        for (sums, counts) in self.by_class.iter_mut().zip(&other.by_class) {
            add(sums, counts);
            add(&mut self.all, counts);
        }
    }

    /// Whether every class has its counts.
    pub fn is_sound(&self) -> bool {
        self.by_class.len() == CLASSES
    }
}

/// The positions around `from` that have buckets of their own, and those buckets.
#[inline(always)]
fn near(from: usize, words: usize) -> (Range<usize>, Range<usize>) {
    let near = (from + 1).saturating_sub(REACH).max(1)..(from + REACH).min(words + 1);
    let buckets = near.start + REACH - from..near.end + REACH - from;
    (near, buckets)
}

#[inline(always)]
fn smoothed(counts: &[u32; BUCKETS], prior: &[f32; BUCKETS]) -> [f32; BUCKETS] {
    let mut shares = *prior;
    shares
        .iter_mut()
        .zip(counts)
        .for_each(|(share, &count)| *share = PRIOR * *share + from_fixed(count));
    let scale = 1.0 / shares.iter().sum::<f32>();
    shares.iter_mut().for_each(|share| *share *= scale);
    shares
}

fn add(sums: &mut [u32; BUCKETS], counts: &[u32; BUCKETS]) {
    sums.iter_mut().zip(counts).for_each(|(sum, &count)| *sum = sum.saturating_add(count));
}
