//! Viterbi and forward-backward on a chain of tags (Rabiner 1989, sections III and V.A).
//!
//! Tables are flat, with one column for each tag.

use treegraft_kernels::vector::add_scaled;

/// The tags with the highest sum of word `scores` and `transitions`.
#[inline(always)]
pub fn best_path(scores: &[f32], transitions: &[f32], tags: usize) -> Vec<usize> {
    let mut best = scores.to_vec();
    let mut arriving = vec![0.0; tags];
    for start in (tags..best.len()).step_by(tags) {
        arriving.fill(f32::MIN);
        for (before, row) in best[start - tags..start].iter().zip(transitions.chunks(tags)) {
            for (arriving, transition) in arriving.iter_mut().zip(row) {
                let score = before + transition;
                *arriving = if score > *arriving { score } else { *arriving };
            }
        }
        add_scaled(&mut best[start..], 1.0, &arriving);
    }
    let mut path: Vec<usize> = Vec::new();
    for best in best.chunks(tags).rev() {
        let onward = |tag: usize| path.last().map_or(0.0, |next| transitions[tag * tags + next]);
        let score = |tag: usize| best[tag] + onward(tag);
        path.push((0..tags).min_by(|&a, &b| score(b).total_cmp(&score(a))).unwrap_or(0));
    }
    path.reverse();
    path
}

/// Shares below this are dropped, which skips most of the work once the tagger is fairly sure.
const NEGLIGIBLE: f32 = 1e-5;

/// The transition potentials, and the use that sentences have made of them.
#[derive(Clone)]
pub struct Chain {
    tags: usize,
    potentials: Vec<f32>,
    transposed: Vec<f32>,
    /// Expected counts of the transitions, still to be multiplied by their potentials.
    uses: Vec<f32>,
}

impl Chain {
    /// A chain with the scores `transitions`.
    pub fn new(transitions: &[f32], tags: usize) -> Self {
        let potentials: Vec<f32> = transitions.iter().map(|&score| libm::expf(score)).collect();
        let transposed =
            (0..tags * tags).map(|at| potentials[at % tags * tags + at / tags]).collect();
        Self { tags, potentials, transposed, uses: vec![0.0; tags * tags] }
    }

    /// The posterior of each tag of each word, given the words' `potentials`.
    /// Adds `sign` times the expected transitions to the running counts.
    pub fn posteriors(&mut self, potentials: &[f32], sign: f32) -> Vec<f32> {
        let tags = self.tags;
        let (mut posteriors, scales) = self.forward(potentials);
        let mut backward = vec![1.0; tags];
        let mut onward = vec![0.0; tags];
        for word in (0..scales.len()).rev() {
            let (earlier, here) = posteriors[..(word + 1) * tags].split_at_mut(word * tags);
            for (tag, posterior) in here.iter_mut().enumerate() {
                *posterior *= backward[tag];
                let counts = *posterior > NEGLIGIBLE;
                onward[tag] = if counts {
                    potentials[word * tags + tag] * backward[tag] / scales[word]
                } else {
                    0.0
                };
            }
            let Some(before) = earlier.rchunks(tags).next() else { break };
            for (uses, &forward) in self.uses.chunks_mut(tags).zip(before) {
                if forward > NEGLIGIBLE {
                    add_scaled(uses, sign * forward, &onward);
                }
            }
            backward.fill(0.0);
            for (&onward, column) in onward.iter().zip(self.transposed.chunks(tags)) {
                if onward > 0.0 {
                    add_scaled(&mut backward, onward, column);
                }
            }
        }
        posteriors
    }

    /// The forward probabilities, scaled to sum to 1 at each word, and the scales.
    fn forward(&self, potentials: &[f32]) -> (Vec<f32>, Vec<f32>) {
        let tags = self.tags;
        let mut forward = vec![0.0; potentials.len()];
        let mut scales = Vec::new();
        for (word, potentials) in potentials.chunks(tags).enumerate() {
            let (earlier, here) = forward[..(word + 1) * tags].split_at_mut(word * tags);
            match earlier.rchunks(tags).next() {
                None => here.fill(1.0),
                Some(before) => {
                    let rows = before.iter().zip(self.potentials.chunks(tags));
                    rows.filter(|(share, _)| **share > 0.0)
                        .for_each(|(&share, row)| add_scaled(here, share, row));
                }
            }
            here.iter_mut().zip(potentials).for_each(|(value, potential)| *value *= potential);
            let scale = here.iter().sum::<f32>().max(f32::MIN_POSITIVE);
            for value in here {
                *value = if *value > NEGLIGIBLE * scale { *value / scale } else { 0.0 };
            }
            scales.push(scale);
        }
        (forward, scales)
    }

    /// The signed expected count of each transition, over all calls of [`Self::posteriors`].
    pub fn transition_counts(&self) -> impl Iterator<Item = f32> {
        self.uses.iter().zip(&self.potentials).map(|(uses, potential)| uses * potential)
    }
}
