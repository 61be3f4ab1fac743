//! The small layers: affine maps, the rectifier, dropout and the loss of a classifier.

use rand::Rng;
use serde::{Deserialize, Serialize};

use super::{Gradient, Slot, Weights};
use treegraft_kernels::activation::softmax;
use treegraft_kernels::learn::Random;
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vector::add;
use treegraft_kernels::vectorized;

/// Maps each row `x` of a matrix to `x · W + b`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Linear {
    factor: Slot,
    bias: Slot,
}

impl Linear {
    /// A random layer, added to `weights`.
    pub fn new(weights: &mut Weights, inputs: usize, outputs: usize, random: &mut Random) -> Self {
        Self::with_bias(weights, inputs, Matrix::zeros(1, outputs), random)
    }

    /// A random layer whose bias starts as the one row of `bias`.
    pub fn with_bias(
        weights: &mut Weights,
        inputs: usize,
        bias: Matrix,
        random: &mut Random,
    ) -> Self {
        Self { factor: weights.add_random(inputs, bias.columns(), random), bias: weights.add(bias) }
    }

    /// Gives the layer other outputs: each is a copy of an old one, or else starts at zero.
    pub fn select_outputs(&self, weights: &mut Weights, outputs: &[Option<usize>]) {
        for slot in [self.factor, self.bias] {
            let old = weights.matrix(slot);
            let mut new = Matrix::zeros(old.rows(), outputs.len());
            for row in 0..old.rows() {
                for (value, output) in new.row_mut(row).iter_mut().zip(outputs) {
                    *value = output.map_or(0.0, |column| old.row(row)[column]);
                }
            }
            weights.replace(slot, new);
        }
    }

    /// One row of output for each row of `input`.
    pub fn forward(&self, weights: &Weights, input: &Matrix) -> Matrix {
        let mut output = Matrix::repeating(weights.matrix(self.bias).values(), input.rows());
        output.add_product(input, weights.packed(self.factor));
        output
    }

    /// Adds the layer's own gradient to `gradient`, and returns that of the `input`.
    pub fn backward(
        &self,
        weights: &Weights,
        input: &Matrix,
        d_output: &Matrix,
        gradient: &mut Gradient,
    ) -> Matrix {
        self.backward_to_weights(input, d_output, gradient);
        let mut d_input = Matrix::zeros(input.rows(), input.columns());
        d_input.add_product(d_output, weights.transposed(self.factor));
        d_input
    }

    /// The same for a layer whose input is not learnt.
    pub fn backward_to_weights(&self, input: &Matrix, d_output: &Matrix, gradient: &mut Gradient) {
        let d_bias = gradient.matrix(self.bias).values_mut();
        vectorized(
            #[inline(always)]
            || (0..d_output.rows()).for_each(|row| add(d_bias, d_output.row(row))),
        );
        gradient.add_factors(self.factor, input.clone(), d_output);
    }

    /// Checks that the layer takes rows of `inputs` values. Returns the number of its outputs.
    pub fn check(&self, weights: &Weights, inputs: usize) -> Result<usize, String> {
        let outputs = weights.check(self.factor, inputs)?;
        weights.check_shape(self.bias, 1, outputs).map(|()| outputs)
    }
}

/// Sets negative values to zero.
pub fn relu(values: &mut Matrix) {
    values.values_mut().iter_mut().for_each(|value| *value = value.max(0.0));
}

/// Turns the gradient of the `output` of [`relu`] into that of its input.
pub fn relu_backward(output: &Matrix, d_output: &mut Matrix) {
    for (slope, &value) in d_output.values_mut().iter_mut().zip(output.values()) {
        *slope = if value > 0.0 { *slope } else { 0.0 };
    }
}

/// A dropout mask (Srivastava et al. 2014). The default one drops nothing.
#[derive(Debug, Default)]
pub struct Dropout {
    /// A value is dropped if its draw is below the threshold.
    draws: Vec<u8>,
    threshold: u8,
}

impl Dropout {
    /// Drops each of `values` with probability `rate`, and returns the mask for the way back.
    pub fn draw(values: &mut Matrix, rate: f32, random: &mut Random) -> Self {
        let mut draws = vec![0; values.values().len()];
        random.fill_bytes(&mut draws);
        let mask = Self { draws, threshold: (rate * 256.0) as u8 };
        mask.apply(values);
        mask
    }

    /// Zeroes the dropped places and scales up the others. It is its own backward pass.
    pub fn apply(&self, values: &mut Matrix) {
        let threshold = self.threshold;
        let scale = 256.0 / (256.0 - f32::from(threshold));
        vectorized(
            #[inline(always)]
            move || {
                for (value, &draw) in values.values_mut().iter_mut().zip(&self.draws) {
                    *value *= if draw < threshold { 0.0 } else { scale };
                }
            },
        );
    }
}

/// The cross-entropy of one answer for each row of `scores`: a column, and how much it counts.
/// Replaces the scores by their gradient.
pub fn cross_entropy(scores: &mut Matrix, answers: impl Iterator<Item = (usize, f32)>) -> f32 {
    let mut loss = 0.0;
    for (row, (answer, weight)) in answers.enumerate() {
        let scores = scores.row_mut(row);
        let score = scores[answer];
        loss += weight * (softmax(scores) - score);
        scores[answer] -= 1.0;
        scores.iter_mut().for_each(|slope| *slope *= weight);
    }
    loss
}
