//! The Adam optimiser (Kingma and Ba 2015, algorithm 1). Rows of an embedding table that a
//! minibatch does not touch are left as they are.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::gradient::{Gradient, Part};
use super::weights::{Parameter, Weights};
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vectorized;

const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.98;
/// Added to each squared gradient: it stands for the paper's ε, and keeps subnormal numbers away.
const MIN_SQUARE: f32 = 1e-10;
/// An embedding is larger than a weight and is updated less often, so it takes longer steps.
const TABLE_RATE: f32 = 3.0;
/// So many rows are updated in one go. Their slopes stay in the first-level cache.
const BAND: usize = 24;

/// The running moments of the gradient.
#[derive(Debug, Serialize, Deserialize)]
pub struct Adam {
    moments: Vec<Moments>,
    /// The two decays, each to the power of the number of updates so far.
    decayed: (f32, f32),
}

#[derive(Debug, Serialize, Deserialize)]
struct Moments {
    #[serde(with = "treegraft_kernels::tensor::matrix")]
    mean: Matrix,
    #[serde(with = "treegraft_kernels::tensor::matrix")]
    square: Matrix,
}

impl Adam {
    pub fn new(weights: &Weights) -> Self {
        let moments = |parameter: &Parameter| {
            let zeros = || Matrix::zeros(parameter.matrix.rows(), parameter.matrix.columns());
            Moments { mean: zeros(), square: zeros() }
        };
        Self { moments: weights.parameters.iter().map(moments).collect(), decayed: (1.0, 1.0) }
    }

    /// Steps against the sum of the `shards`, which are added in order.
    pub fn update(&mut self, weights: &mut Weights, shards: Vec<Gradient>, rate: f32) {
        self.decayed = (self.decayed.0 * MEAN_DECAY, self.decayed.1 * SQUARE_DECAY);
        let rate = rate * (1.0 - self.decayed.1).sqrt() / (1.0 - self.decayed.0);
        let mut parts: Vec<Vec<Part>> = self.moments.iter().map(|_| Vec::new()).collect();
        for shard in shards {
            parts.iter_mut().zip(shard.parts).for_each(|(parts, part)| parts.push(part));
        }
        let matrices = (&mut weights.parameters, &mut self.moments, parts);
        matrices.into_par_iter().with_max_len(1).for_each(|(parameter, moments, parts)| {
            if parameter.is_table {
                moments.update_rows(&mut parameter.matrix, parts, rate * TABLE_RATE);
            } else {
                moments.update(&mut parameter.matrix, &parts, rate);
            }
            parameter.repack();
        });
    }
}

impl Moments {
    fn update_rows(&mut self, table: &mut Matrix, parts: Vec<Part>, rate: f32) {
        let sum = parts.into_iter().reduce(|mut sum, part| {
            part.rows().for_each(|(row, slopes)| sum.add_to_row(row, slopes));
            sum
        });
        for (row, slopes) in sum.iter().flat_map(Part::rows) {
            let (mean, square) = (self.mean.row_mut(row), self.square.row_mut(row));
            descend(table.row_mut(row), mean, square, slopes, rate);
        }
    }

    fn update(&mut self, matrix: &mut Matrix, parts: &[Part], rate: f32) {
        let size = (BAND * matrix.columns()).max(1);
        let [values, means, squares] = [matrix, &mut self.mean, &mut self.square]
            .map(|matrix| matrix.values_mut().par_chunks_mut(size));
        let bands = (values, means, squares).into_par_iter().enumerate();
        bands.for_each(|(band, (values, means, squares))| {
            let mut slopes = vec![0.0; values.len()];
            parts.iter().for_each(|part| part.add_band(band * BAND, &mut slopes));
            descend(values, means, squares, &slopes, rate);
        });
    }
}

fn descend(values: &mut [f32], means: &mut [f32], squares: &mut [f32], slopes: &[f32], rate: f32) {
    vectorized(
        #[inline(always)]
        move || {
            let moments = means.iter_mut().zip(squares);
            for ((value, (mean, square)), slope) in values.iter_mut().zip(moments).zip(slopes) {
                *mean += (1.0 - MEAN_DECAY) * (slope + MIN_SQUARE * MIN_SQUARE - *mean);
                *square += (1.0 - SQUARE_DECAY) * (slope * slope + MIN_SQUARE - *square);
                *value -= rate * *mean / square.sqrt();
            }
        },
    );
}
