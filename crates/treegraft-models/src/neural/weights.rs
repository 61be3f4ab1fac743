//! The numbers that a network learns.

use std::sync::OnceLock;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use treegraft_kernels::learn::Random;
use treegraft_kernels::matrix::{Matrix, Packed};

/// Names one matrix of a network's [`Weights`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slot {
    #[serde(rename = "slot")]
    pub(super) index: usize,
}

/// All the matrices of a network.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Weights {
    pub(super) parameters: Vec<Parameter>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Parameter {
    #[serde(with = "treegraft_kernels::tensor::matrix")]
    pub matrix: Matrix,
    /// Whether this is a table of embeddings, of which a minibatch touches only a few rows.
    pub is_table: bool,
    #[serde(skip)]
    packed: OnceLock<Packed>,
    #[serde(skip)]
    transposed: OnceLock<Packed>,
}

impl Parameter {
    /// Brings the packed copies up to date after a change to the matrix.
    pub fn repack(&mut self) {
        if let Some(packed) = self.packed.get_mut() {
            *packed = Packed::new(&self.matrix);
        }
        if let Some(transposed) = self.transposed.get_mut() {
            *transposed = Packed::transposed(&self.matrix);
        }
    }
}

impl Weights {
    /// Adds a matrix with the given first values.
    pub fn add(&mut self, matrix: Matrix) -> Slot {
        self.push(matrix, false)
    }

    /// Adds a random matrix that keeps the variance of what it multiplies (LeCun et al. 1998).
    pub fn add_random(&mut self, rows: usize, columns: usize, random: &mut Random) -> Slot {
        let bound = (3.0 / rows as f32).sqrt();
        self.add(Matrix::from_fn(rows, columns, || random.random_range(-bound..bound)))
    }

    /// Adds a table of embeddings. Its gradient goes through [`super::Gradient::add_to_row`].
    pub fn add_table(&mut self, table: Matrix) -> Slot {
        self.push(table, true)
    }

    pub(super) fn replace(&mut self, slot: Slot, matrix: Matrix) {
        let parameter = &mut self.parameters[slot.index];
        parameter.matrix = matrix;
        parameter.repack();
    }

    fn push(&mut self, matrix: Matrix, is_table: bool) -> Slot {
        let (packed, transposed) = Default::default();
        self.parameters.push(Parameter { matrix, is_table, packed, transposed });
        Slot { index: self.parameters.len() - 1 }
    }

    /// The matrix in `slot`.
    pub fn matrix(&self, slot: Slot) -> &Matrix {
        &self.parameters[slot.index].matrix
    }

    /// The matrix in `slot`, as the right factor of a product.
    pub fn packed(&self, slot: Slot) -> &Packed {
        self.parameters[slot.index].packed.get_or_init(|| Packed::new(self.matrix(slot)))
    }

    /// The transpose of the matrix in `slot`, as the right factor of a product.
    pub fn transposed(&self, slot: Slot) -> &Packed {
        self.parameters[slot.index].transposed.get_or_init(|| Packed::transposed(self.matrix(slot)))
    }

    /// Checks that `slot` holds `rows` whole rows of finite numbers. Returns their length.
    pub fn check(&self, slot: Slot, rows: usize) -> Result<usize, String> {
        let matrix = &self.parameters.get(slot.index).ok_or("a weight matrix is missing")?.matrix;
        let values = matrix.values();
        let is_whole = rows.checked_mul(matrix.columns()) == Some(values.len());
        if matrix.rows() != rows || !is_whole || values.is_empty() {
            return Err("a weight matrix has the wrong shape".into());
        }
        if !values.iter().all(|value| value.is_finite()) {
            return Err("a weight is not a finite number".into());
        }
        Ok(matrix.columns())
    }

    /// Checks that `slot` holds finite numbers in exactly this shape.
    pub fn check_shape(&self, slot: Slot, rows: usize, columns: usize) -> Result<(), String> {
        let fits = self.check(slot, rows)? == columns;
        fits.then_some(()).ok_or_else(|| "a weight matrix has the wrong shape".into())
    }
}
