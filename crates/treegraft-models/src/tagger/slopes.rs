//! The gradient of the tagger's weights over a minibatch, and AdaGrad's step along it.
//!
//! The rows of the weights are cut into bands. A thread takes a whole band, and adds up the slopes
//! of its rows in the order of the sentences. So the number of threads does not change the model.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use treegraft_kernels::vector::add_scaled;

const BANDS: usize = 16;

/// The slopes of some words, each of which holds for all the features that the word showed.
pub struct Slopes {
    tags: usize,
    rows_in_band: usize,
    /// `[words, tags]`
    values: Vec<f32>,
    /// For each band: a row, counted from the band's first, and a word that showed it.
    uses: [Vec<(u32, u32)>; BANDS],
}

impl Slopes {
    /// None yet, for weights of this shape.
    pub fn new(rows: usize, tags: usize) -> Self {
        let rows_in_band = rows.div_ceil(BANDS).max(1);
        Self { tags, rows_in_band, values: Vec::new(), uses: Default::default() }
    }

    /// Adds a word with a slope for each tag.
    pub fn add(&mut self, rows: &[u32], slopes: &[f32]) {
        let (word, size) = ((self.values.len() / self.tags) as u32, self.rows_in_band as u32);
        self.values.extend(slopes);
        for &row in rows {
            self.uses[(row / size) as usize].push((row % size, word));
        }
    }
}

/// Moves the `weights` along the sum of the `shards`. `squares` has one sum of squared slopes for
/// each row, which its tags share.
pub fn ascend(weights: &mut [f32], squares: &mut [f32], shards: &[&Slopes], rate: f32) {
    let Some(&&Slopes { tags, rows_in_band, .. }) = shards.first() else { return };
    let bands =
        weights.par_chunks_mut(rows_in_band * tags).zip(squares.par_chunks_mut(rows_in_band));
    bands.enumerate().for_each(|(band, (weights, squares))| {
        let uses = shards.iter().map(|shard| shard.uses[band].len()).sum();
        let mut starts = FxHashMap::with_capacity_and_hasher(uses, Default::default());
        let mut sums = Vec::with_capacity(uses * tags);
        for shard in shards {
            for &(row, word) in &shard.uses[band] {
                let slopes = &shard.values[word as usize * tags..][..tags];
                match *starts.entry(row as usize).or_insert(sums.len()) {
                    start if start == sums.len() => sums.extend_from_slice(slopes),
                    start => add_scaled(&mut sums[start..], 1.0, slopes),
                }
            }
        }
        for (row, start) in starts {
            let sum = &sums[start..][..tags];
            squares[row] += sum.iter().map(|slope| slope * slope).sum::<f32>();
            add_scaled(&mut weights[row * tags..], rate / squares[row].sqrt(), sum);
        }
    });
}
