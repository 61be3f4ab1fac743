//! Affine layers and embedding tables, rounded to 16-bit integers.
//!
//! Each row of input and each column of weights is scaled to one Euclidean length. By the
//! Cauchy-Schwarz inequality no sum can then overflow, whatever outliers the encoder has, and
//! a product keeps three or four digits.

use crate::Error;
use crate::tensors::Tensors;
use crate::tile::{self, COLUMNS, Line, ROWS, Strip};
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vector::dot;
use treegraft_kernels::vectorized;

/// The length of a rounded vector. It fits an `i16`, and its square an `i32`.
const LENGTH: f32 = 32_000.0;
/// How many tiles of input stay in the cache while the weights stream past.
const TILES_AT_ONCE: usize = 8;

/// Rounds `values`, and returns what one step of the result is worth.
fn round(values: &[f32], rounded: &mut [i16]) -> f32 {
    // Adding this rounds to an integer, and leaves that integer in the lowest bits.
    const ROUND: f32 = (3 << 22) as f32;
    vectorized(
        #[inline(always)]
        || {
            let length = dot(values, values).sqrt().max(1e-15);
            let factor = LENGTH / length;
            for (rounded, value) in rounded.iter_mut().zip(values) {
                *rounded = (value * factor + ROUND).to_bits() as i16;
            }
            length / LENGTH
        },
    )
}

/// The input of a [`Linear`]: tiles of rows, the last filled up with zeros.
pub struct Rounded {
    strips: Vec<Strip>,
    steps: Vec<f32>,
}

impl Rounded {
    pub fn new(input: &Matrix) -> Self {
        let pairs = input.columns() / 2;
        let mut strips = vec![Strip::default(); input.rows().div_ceil(ROWS) * pairs];
        let mut steps = Vec::with_capacity(input.rows());
        let mut rounded = vec![0; input.columns()];
        for row in 0..input.rows() {
            steps.push(round(input.row(row), &mut rounded));
            for (strip, &pair) in strips[row / ROWS * pairs..].iter_mut().zip(rounded.as_chunks().0)
            {
                strip[row % ROWS] = pair;
            }
        }
        Self { strips, steps }
    }
}

/// Maps each row `x` to `x · Wᵀ + b`.
pub struct Linear {
    /// Panels of [`COLUMNS`] outputs, each of `pairs` lines.
    lines: Vec<Line>,
    pairs: usize,
    steps: Vec<f32>,
    bias: Vec<f32>,
}

impl Linear {
    pub fn read(
        tensors: &mut Tensors,
        name: &str,
        inputs: usize,
        outputs: usize,
    ) -> Result<Self, Error> {
        let pairs = inputs / 2;
        let mut lines = Vec::new();
        let mut steps = Vec::new();
        let mut rounded = Vec::new();
        tensors.each_row(&format!("{name}.weight"), &[outputs, inputs], |weights| {
            let output = steps.len();
            let panel = output / COLUMNS * pairs;
            lines.resize(panel + pairs, Line([[0; 2]; COLUMNS]));
            rounded.resize(inputs, 0);
            steps.push(round(weights, &mut rounded));
            for (line, &pair) in lines[panel..].iter_mut().zip(rounded.as_chunks().0) {
                line.0[output % COLUMNS] = pair;
            }
        })?;
        lines.shrink_to_fit();
        Ok(Self { lines, pairs, steps, bias: tensors.values(&format!("{name}.bias"), &[outputs])? })
    }

    /// `[rows of input, outputs]`
    pub fn forward(&self, input: &Rounded) -> Matrix {
        let mut output = Matrix::zeros(input.steps.len(), self.bias.len());
        let tiles: Vec<_> = input.strips.chunks(self.pairs).enumerate().collect();
        for some in tiles.chunks(TILES_AT_ONCE) {
            for (panel, lines) in self.lines.chunks(self.pairs).enumerate() {
                let first = panel * COLUMNS;
                let steps = &self.steps[first..][..COLUMNS];
                let bias = &self.bias[first..][..COLUMNS];
                for &(number, strips) in some {
                    let sums = tile::product(strips, lines);
                    for (row, sums) in (number * ROWS..output.rows()).zip(&sums) {
                        let values = &mut output.row_mut(row)[first..][..COLUMNS];
                        for column in 0..COLUMNS {
                            let step = input.steps[row] * steps[column];
                            values[column] = sums[column] as f32 * step + bias[column];
                        }
                    }
                }
            }
        }
        output
    }
}

/// A table of embeddings.
pub struct Table {
    values: Vec<i16>,
    steps: Vec<f32>,
}

impl Table {
    pub fn read(
        tensors: &mut Tensors,
        name: &str,
        rows: usize,
        width: usize,
    ) -> Result<Self, Error> {
        let mut values = Vec::new();
        let mut steps = Vec::new();
        tensors.each_row(&format!("{name}.weight"), &[rows, width], |row| {
            // Only now is the size known to be the file's, and not just the configuration's.
            let start = values.len();
            values.reserve_exact(rows * width - start);
            values.resize(start + width, 0);
            steps.push(round(row, &mut values[start..]));
        })?;
        Ok(Self { values, steps })
    }

    /// Adds one embedding to `sums`.
    pub fn add(&self, row: usize, sums: &mut [f32]) {
        let values = &self.values[row * sums.len()..];
        for (sum, &value) in sums.iter_mut().zip(values) {
            *sum += f32::from(value) * self.steps[row];
        }
    }
}
