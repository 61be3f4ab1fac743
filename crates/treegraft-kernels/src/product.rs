//! The product of two matrices.
//!
//! It follows Goto and van de Geijn (2008): the right factor is packed into narrow panels, and a
//! tile of the result stays in registers while some panels stream past. Each result is one chain of
//! fused multiply-adds, so it depends neither on its tile, its thread, nor the width of the vectors.

use std::array;

use pulp::{Simd, WithSimd};
use rayon::prelude::*;

use super::matrix::Matrix;
use super::vector::{LANES, add};

/// The most rows of a tile.
const TILE_ROWS: usize = 6;
/// So many threads have work without any product being divided: training has that many shards.
const BUSY_THREADS: usize = 4;
/// Fewer multiply-adds than this are not worth handing to another thread.
const MIN_BAND_WORK: usize = 200_000;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Line([f32; LANES]);

/// The right factor of a product: panels of [`LANES`] columns, each stored row by row.
#[derive(Clone, Debug)]
pub struct Packed {
    rows: usize,
    columns: usize,
    lines: Vec<Line>,
}

impl Packed {
    /// Packs `matrix`.
    pub fn new(matrix: &Matrix) -> Self {
        let (rows, columns) = (matrix.rows(), matrix.columns());
        let mut lines = Vec::with_capacity(rows * columns.div_ceil(LANES));
        for first in (0..columns).step_by(LANES) {
            lines.extend((0..rows).map(|row| {
                let rest = &matrix.row(row)[first..];
                let padded = || array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
                Line(rest.first_chunk().copied().unwrap_or_else(padded))
            }));
        }
        Self { rows, columns, lines }
    }

    /// Packs the transpose of `matrix`.
    pub fn transposed(matrix: &Matrix) -> Self {
        let (rows, columns) = (matrix.columns(), matrix.rows());
        let mut lines = Vec::with_capacity(rows * columns.div_ceil(LANES));
        let padding = vec![0.0; rows];
        for first in (0..columns).step_by(LANES) {
            let lanes: [&[f32]; LANES] = array::from_fn(|lane| {
                let values =
                    if first + lane < columns { matrix.row(first + lane) } else { &padding };
                &values[..rows]
            });
            lines.extend((0..rows).map(|row| Line(array::from_fn(|lane| lanes[lane][row]))));
        }
        Self { rows, columns, lines }
    }
}

impl Matrix {
    /// Adds `left · right`. Where there are threads to spare, each takes a band of the rows.
    pub fn add_product(&mut self, left: &Matrix, right: &Packed) {
        let shape = (left.rows(), left.columns(), right.columns);
        assert_eq!(shape, (self.rows(), right.rows, self.columns()));
        let add_band = |offset, result: &mut [f32]| {
            super::dispatch(Product::<false> { result, offset, left, right });
        };
        let affordable = self.values().len() * right.rows / MIN_BAND_WORK;
        let bands = affordable.min(rayon::current_num_threads().div_ceil(BUSY_THREADS));
        if bands <= 1 {
            return add_band(0, self.values_mut());
        }
        let rows = self.rows().div_ceil(bands).next_multiple_of(TILE_ROWS);
        let bands = self.values_mut().par_chunks_mut(rows * right.columns);
        bands.enumerate().for_each(|(band, result)| add_band(band * rows, result));
    }
}

/// Adds to `result` as many rows of `leftᵀ · right` as it holds, from row `offset` on.
pub fn add_transposed_product(result: &mut [f32], offset: usize, left: &Matrix, right: &Packed) {
    assert_eq!(left.rows(), right.rows);
    super::dispatch(Product::<true> { result, offset, left, right });
}

struct Product<'a, const TRANSPOSED: bool> {
    /// Whole rows of the result, from row `offset` on.
    result: &'a mut [f32],
    offset: usize,
    left: &'a Matrix,
    right: &'a Packed,
}

impl<const TRANSPOSED: bool> WithSimd for Product<'_, TRANSPOSED> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        match const { LANES / S::F32_LANES } {
            1 => self.strips::<S, 1>(simd),
            2 => self.strips::<S, 2>(simd),
            4 => self.strips::<S, 4>(simd),
            _ => self.strips::<S, LANES>(simd),
        }
    }
}

impl<const TRANSPOSED: bool> Product<'_, TRANSPOSED> {
    /// Covers the result with strips of panels. A line is `VECTORS` registers, and a strip is as
    /// wide as the registers allow: it takes eight independent sums to keep two multiply-add units
    /// busy, and a step of an LSTM has only a row or two.
    #[inline(always)]
    fn strips<S: Simd, const VECTORS: usize>(mut self, simd: S) {
        let panels = self.right.columns.div_ceil(LANES);
        let rows = self.result.len() / self.right.columns.max(1);
        let mut panel = 0;
        while panel < panels {
            panel += match self.right.columns / LANES - panel {
                4.. if VECTORS == 1 => self.strip::<S, 4, VECTORS>(simd, rows, panel),
                2.. if VECTORS == 1 || VECTORS == 2 && rows <= 3 => {
                    self.strip::<S, 2, VECTORS>(simd, rows, panel)
                }
                _ => self.strip::<S, 1, VECTORS>(simd, rows, panel),
            };
        }
    }

    /// Computes all `rows` of the panels from `panel` on. Returns `PANELS`.
    #[inline(always)]
    fn strip<S: Simd, const PANELS: usize, const VECTORS: usize>(
        &mut self,
        simd: S,
        rows: usize,
        panel: usize,
    ) -> usize {
        let mut row = 0;
        while row < rows {
            row += match rows - row {
                6 | 9.. => self.tile::<S, TILE_ROWS, PANELS, VECTORS>(simd, row, panel),
                5 => self.tile::<S, 5, PANELS, VECTORS>(simd, row, panel),
                4 | 7 | 8 => self.tile::<S, 4, PANELS, VECTORS>(simd, row, panel),
                3 => self.tile::<S, 3, PANELS, VECTORS>(simd, row, panel),
                2 => self.tile::<S, 2, PANELS, VECTORS>(simd, row, panel),
                _ => self.tile::<S, 1, PANELS, VECTORS>(simd, row, panel),
            };
        }
        PANELS
    }

    /// Computes the rows of a strip from row `first` on. Returns `ROWS`.
    #[inline(always)]
    fn tile<S: Simd, const ROWS: usize, const PANELS: usize, const VECTORS: usize>(
        &mut self,
        simd: S,
        first: usize,
        panel: usize,
    ) -> usize {
        let Packed { rows: depth, columns, ref lines } = *self.right;
        let mut panels = [&[][..]; PANELS];
        for (offset, slot) in panels.iter_mut().enumerate() {
            *slot = &lines[(panel + offset) * depth..][..depth];
        }
        let top = self.offset + first;
        let mut rows = [&[][..]; ROWS];
        if !TRANSPOSED {
            for (offset, slot) in rows.iter_mut().enumerate() {
                *slot = &self.left.row(top + offset)[..depth];
            }
        }

        let mut sums = [[[simd.splat_f32s(0.0); VECTORS]; PANELS]; ROWS];
        let (values, width) = (self.left.values(), self.left.columns());
        for index in 0..depth {
            let column = if TRANSPOSED { &values[index * width + top..][..ROWS] } else { &[] };
            for row in 0..ROWS {
                let factor = if TRANSPOSED { column[row] } else { rows[row][index] };
                for panel in 0..PANELS {
                    multiply_add(simd, &mut sums[row][panel], factor, &panels[panel][index]);
                }
            }
        }

        let start = first * columns + panel * LANES;
        if PANELS == 1 && (panel + 1) * LANES > columns {
            for (row, sums) in sums.into_iter().enumerate() {
                let rest = &mut self.result[start + row * columns..][..columns % LANES];
                add(rest, bytemuck::cast_slice(&sums[0]));
            }
            return ROWS;
        }
        #[expect(
            clippy::needless_range_loop,
            reason = "an iterator takes the sums from their registers"
        )]
        for row in 0..ROWS {
            let result = &mut self.result[start + row * columns..][..PANELS * LANES];
            let result = S::as_mut_simd_f32s(result).0;
            for vector in 0..PANELS * VECTORS {
                let sum = sums[row][vector / VECTORS][vector % VECTORS];
                result[vector] = simd.add_f32s(result[vector], sum);
            }
        }
        ROWS
    }
}

#[inline(always)]
fn multiply_add<S: Simd, const VECTORS: usize>(
    simd: S,
    sums: &mut [S::f32s; VECTORS],
    factor: f32,
    line: &Line,
) {
    let line = S::as_simd_f32s(&line.0).0;
    for vector in 0..VECTORS {
        sums[vector] = simd.mul_add_f32s(simd.splat_f32s(factor), line[vector], sums[vector]);
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    fn transpose(matrix: &Matrix) -> Matrix {
        let mut values = (0..matrix.columns())
            .flat_map(|column| (0..matrix.rows()).map(move |row| matrix.row(row)[column]));
        Matrix::from_fn(matrix.columns(), matrix.rows(), || values.next().unwrap())
    }

    /// Asserts that both kinds of product of random factors equal the definition.
    fn assert_product(rows: usize, depth: usize, columns: usize) {
        let mut random = crate::learn::random(1, &[rows]);
        let left = Matrix::from_fn(rows, depth, || random.random());
        let right = Matrix::from_fn(depth, columns, || random.random());
        let mut expected = Matrix::zeros(rows, columns);
        for (cell, sum) in expected.values_mut().iter_mut().enumerate() {
            for (index, factor) in left.row(cell / columns).iter().enumerate() {
                *sum = factor.mul_add(right.row(index)[cell % columns], *sum);
            }
        }
        let mut plain = Matrix::zeros(rows, columns);
        let mut turned = plain.clone();
        plain.add_product(&left, &Packed::new(&right));
        let (left, right) = (transpose(&left), Packed::transposed(&transpose(&right)));
        let (top, bottom) = turned.values_mut().split_at_mut(rows / 2 * columns);
        add_transposed_product(top, 0, &left, &right);
        add_transposed_product(bottom, rows / 2, &left, &right);
        assert_eq!((&plain, &turned), (&expected, &expected));
    }

    #[test]
    fn products_of_all_shapes_equal_the_definition_on_every_path() {
        for rows in 0..27 {
            crate::assert_paths_agree(|| {
                assert_product(rows, rows * 7 % 11, rows * 5 % 37);
                assert_product(rows, 9, 100 + rows);
            });
        }
    }

    #[test]
    fn so_does_a_product_that_is_divided_among_threads() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(16).build().unwrap();
        pool.install(|| assert_product(53, 128, 250));
    }
}
