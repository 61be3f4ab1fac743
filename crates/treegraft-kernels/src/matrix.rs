//! Dense matrices.

use serde::{Deserialize, Serialize};

pub use super::product::{Packed, add_transposed_product};
use super::vector::add;

/// A matrix, stored row by row.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    values: Vec<f32>,
}

impl Matrix {
    /// A matrix of zeros.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, values: vec![0.0; rows * columns] }
    }

    /// A matrix filled, row by row, with what `value` returns.
    pub fn from_fn(rows: usize, columns: usize, mut value: impl FnMut() -> f32) -> Self {
        Self { rows, columns, values: (0..rows * columns).map(|_| value()).collect() }
    }

    /// A matrix in which every row is `row`.
    pub fn repeating(row: &[f32], rows: usize) -> Self {
        Self { rows, columns: row.len(), values: row.repeat(rows) }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// All values, row by row.
    #[inline]
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// All values, row by row.
    #[inline]
    pub fn values_mut(&mut self) -> &mut [f32] {
        &mut self.values
    }

    /// One row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.columns..][..self.columns]
    }

    /// One row.
    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.values[row * self.columns..][..self.columns]
    }

    /// Makes this a matrix of `rows` rows of zeros, keeping its memory.
    pub fn reset(&mut self, rows: usize) {
        self.rows = rows;
        self.values.clear();
        self.values.resize(rows * self.columns, 0.0);
    }

    /// Adds a matrix of the same shape.
    pub fn add(&mut self, other: &Matrix) {
        super::vectorized(
            #[inline(always)]
            || add(&mut self.values, &other.values),
        );
    }
}
