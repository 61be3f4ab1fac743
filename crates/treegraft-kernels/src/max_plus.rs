//! Max-plus products of 16-bit scores: the two inner loops of Viterbi CKY.
//!
//! Scores lie between [`FLOOR`] and 0, so the sum of two cannot overflow. Every maximum starts
//! from the floor, which brings the result back into range at no cost.

use pulp::{Simd, WithSimd};

use super::dispatch;

/// How many scores are handled together: one AVX-512 register, two of AVX2 or four of NEON.
pub const LANES: usize = 32;

/// Stands for minus infinity.
pub const FLOOR: i16 = i16::MIN / 2;

/// How many independent maxima a loop keeps in registers, to hide the latency of each.
pub const CHAINS: usize = 4;

/// A block of scores.
pub type Block = [i16; LANES];

/// A block in one cache line.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct Scores(Block);

impl Scores {
    /// Minus infinity in every lane.
    const NONE: Self = Self([FLOOR; LANES]);

    /// `self = max(self, other + offset)`, lane by lane.
    #[inline(always)]
    fn raise<S: Simd>(&mut self, simd: S, other: &Self, offset: i16) {
        let offset = simd.splat_i16s(offset);
        let ours: &mut [S::i16s] = bytemuck::cast_slice_mut(&mut self.0);
        let theirs: &[S::i16s] = bytemuck::cast_slice(&other.0);
        for (ours, &theirs) in ours.iter_mut().zip(theirs) {
            *ours = simd.max_i16s(*ours, simd.add_i16s(theirs, offset));
        }
    }
}

/// The terms of a sum of outer products, in which the sum is a maximum and the product a sum.
#[derive(Debug, Default)]
pub struct OuterProducts(Vec<(Scores, Scores)>);

impl OuterProducts {
    /// Drops all terms.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds the term whose entry `[b][c]` is `left[b] + right[c] + offset`.
    #[inline(always)]
    pub fn push(&mut self, left: &Block, right: &Block, offset: i16) {
        let mut shifted = *right;
        shifted.iter_mut().for_each(|score| *score = FLOOR.max(*score + offset));
        self.0.push((Scores(*left), Scores(shifted)));
    }

    /// Writes the listed rows of the maximum over the terms. The other rows stay as they are.
    pub fn maximum(&self, rows: &[[u8; CHAINS]], output: &mut [Block; LANES]) {
        dispatch(Maximum { terms: &self.0, rows, output });
    }
}

struct Maximum<'a> {
    terms: &'a [(Scores, Scores)],
    rows: &'a [[u8; CHAINS]],
    output: &'a mut [Block; LANES],
}

impl WithSimd for Maximum<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for &rows in self.rows {
            let row = |chain: usize| usize::from(rows[chain]) % LANES;
            let mut best = [Scores::NONE; CHAINS];
            for (left, right) in self.terms {
                for (chain, best) in best.iter_mut().enumerate() {
                    best.raise(simd, right, left.0[row(chain)]);
                }
            }
            for (chain, best) in best.iter().enumerate() {
                self.output[row(chain)] = best.0;
            }
        }
    }
}

/// A matrix from any number of inputs to 32 outputs, without the rows that are all minus infinity.
#[derive(Clone, Debug, Default)]
pub struct SparseMatrix {
    /// The input that each row belongs to, in increasing order.
    inputs: Vec<u32>,
    rows: Vec<Scores>,
}

impl SparseMatrix {
    /// Sets one entry.
    pub fn set(&mut self, input: usize, output: usize, score: i16) {
        let row = self.inputs.binary_search(&(input as u32)).unwrap_or_else(|row| {
            self.inputs.insert(row, input as u32);
            self.rows.insert(row, Scores::NONE);
            row
        });
        self.rows[row].0[output] = score;
    }

    /// How many rows there are. Each costs 32 additions and 32 maxima.
    #[cfg(feature = "reference")]
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// Raises `output[a]` to the maximum of `input[i] + self[i][a] + offset` over the inputs.
    pub fn apply(&self, input: &[i16], offset: i16, output: &mut Block) {
        dispatch(Apply { matrix: self, input, offset, output });
    }
}

struct Apply<'a> {
    matrix: &'a SparseMatrix,
    input: &'a [i16],
    offset: i16,
    output: &'a mut Block,
}

impl WithSimd for Apply<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (inputs, last_inputs) = self.matrix.inputs.as_chunks::<CHAINS>();
        let (rows, last_rows) = self.matrix.rows.as_chunks::<CHAINS>();
        let score = |input: u32| self.input[input as usize];
        let mut best = [Scores::NONE; CHAINS];
        for (inputs, rows) in inputs.iter().zip(rows) {
            for chain in 0..CHAINS {
                best[chain].raise(simd, &rows[chain], score(inputs[chain]));
            }
        }
        for (&input, row) in last_inputs.iter().zip(last_rows) {
            best[0].raise(simd, row, score(input));
        }
        let mut output = Scores(*self.output);
        for best in &best {
            output.raise(simd, best, self.offset);
        }
        *self.output = output.0;
    }
}
