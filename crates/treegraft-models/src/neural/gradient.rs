//! The gradient of a loss with respect to a network's [`Weights`].
//!
//! That of a weight matrix is kept as the two factors whose product it is. They are smaller than the
//! product, and the optimiser can multiply them a few rows at a time, in the cache and on any thread.

use rustc_hash::FxHashMap;

use super::{Slot, Weights};
use treegraft_kernels::matrix::{Matrix, Packed, add_transposed_product};
use treegraft_kernels::vector::add;

/// A part for each matrix of the weights.
#[derive(Debug)]
pub struct Gradient {
    pub(super) parts: Vec<Part>,
}

/// The gradient of one matrix: the sum of all that is here.
#[derive(Debug, Default)]
pub(super) struct Part {
    shape: (usize, usize),
    dense: Option<Matrix>,
    /// Each stands for `inputᵀ · slopes`.
    factors: Vec<(Matrix, Packed)>,
    /// For a table: where each touched row starts in `row_values`.
    rows: FxHashMap<usize, usize>,
    row_values: Vec<f32>,
}

impl Gradient {
    /// A gradient of zero.
    pub fn new(weights: &Weights) -> Self {
        let shapes = weights.parameters.iter().map(|it| (it.matrix.rows(), it.matrix.columns()));
        Self { parts: shapes.map(|shape| Part { shape, ..Part::default() }).collect() }
    }

    /// The gradient of a small matrix, to add to.
    pub fn matrix(&mut self, slot: Slot) -> &mut Matrix {
        let Part { shape, dense, .. } = &mut self.parts[slot.index];
        dense.get_or_insert_with(|| Matrix::zeros(shape.0, shape.1))
    }

    /// Adds the gradient of a matrix that multiplied `input`, given that of the product.
    pub fn add_factors(&mut self, slot: Slot, input: Matrix, d_product: &Matrix) {
        self.parts[slot.index].factors.push((input, Packed::new(d_product)));
    }

    /// Adds to the gradient of one whole row of a table.
    pub fn add_to_row(&mut self, slot: Slot, row: usize, values: &[f32]) {
        self.parts[slot.index].add_to_row(row, values);
    }
}

impl Part {
    /// Adds as many of its rows as `sums` holds, from `first` on. It must not be a table's.
    pub fn add_band(&self, first: usize, sums: &mut [f32]) {
        if let Some(dense) = &self.dense {
            add(sums, &dense.values()[first * dense.columns()..]);
        }
        for (input, slopes) in &self.factors {
            add_transposed_product(sums, first, input, slopes);
        }
    }

    pub fn add_to_row(&mut self, row: usize, values: &[f32]) {
        let end = self.row_values.len();
        match *self.rows.entry(row).or_insert(end) {
            start if start == end => self.row_values.extend_from_slice(values),
            start => add(&mut self.row_values[start..], values),
        }
    }

    /// The touched rows of a table, in no fixed order.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &[f32])> {
        self.rows.iter().map(|(&row, &start)| (row, &self.row_values[start..][..self.shape.1]))
    }
}
