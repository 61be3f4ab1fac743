//! Max-plus products of 16-bit scores: the two inner loops of Viterbi CKY.
//!
//! Scores lie between [`FLOOR`] and 0, so the sum of two cannot overflow. Every maximum starts
//! from the floor, which brings the result back into range at no cost.

use pulp::{Arch, Simd, WithSimd};

/// How many scores are handled together: one AVX-512 register, two of AVX2 or four of NEON.
pub const LANES: usize = 32;

/// Stands for minus infinity.
pub const FLOOR: i16 = i16::MIN / 2;

/// How many independent maxima a loop keeps in registers, to hide the latency of each.
const CHAINS: usize = 4;

/// A block of scores, in one cache line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(64))]
pub struct Scores(pub [i16; LANES]);

impl Scores {
    /// Minus infinity in every lane.
    pub const NONE: Self = Self([FLOOR; LANES]);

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

/// Sets `product[b][c]` to the maximum of `left[b] + right[c] + offset` over the terms.
pub fn outer_product<'a>(
    arch: Arch,
    terms: impl Iterator<Item = (&'a Scores, &'a Scores, i16)>,
    scratch: &mut Vec<(Scores, Scores)>,
    product: &mut [Scores; LANES],
) {
    arch.dispatch(OuterProduct { terms, scratch, product });
}

struct OuterProduct<'a, Terms> {
    terms: Terms,
    scratch: &'a mut Vec<(Scores, Scores)>,
    product: &'a mut [Scores; LANES],
}

impl<'a, Terms> WithSimd for OuterProduct<'_, Terms>
where
    Terms: Iterator<Item = (&'a Scores, &'a Scores, i16)>,
{
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        self.scratch.clear();
        for (left, right, offset) in self.terms {
            let mut shifted = Scores::NONE;
            shifted.raise(simd, right, offset);
            self.scratch.push((*left, shifted));
        }
        for (group, rows) in self.product.as_chunks_mut::<CHAINS>().0.iter_mut().enumerate() {
            let mut best = [Scores::NONE; CHAINS];
            for (left, right) in self.scratch.iter() {
                for (chain, best) in best.iter_mut().enumerate() {
                    best.raise(simd, right, left.0[group * CHAINS + chain]);
                }
            }
            *rows = best;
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

    /// Raises `output[a]` to the maximum of `input[i] + self[i][a] + offset` over the inputs.
    pub fn apply(&self, arch: Arch, input: &[Scores], offset: i16, output: &mut Scores) {
        arch.dispatch(Apply { matrix: self, input, offset, output });
    }
}

struct Apply<'a> {
    matrix: &'a SparseMatrix,
    input: &'a [Scores],
    offset: i16,
    output: &'a mut Scores,
}

impl WithSimd for Apply<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (inputs, last_inputs) = self.matrix.inputs.as_chunks::<CHAINS>();
        let (rows, last_rows) = self.matrix.rows.as_chunks::<CHAINS>();
        let score = |input: u32| self.input[input as usize / LANES].0[input as usize % LANES];
        let mut best = [Scores::NONE; CHAINS];
        for (inputs, rows) in inputs.iter().zip(rows) {
            for chain in 0..CHAINS {
                best[chain].raise(simd, &rows[chain], score(inputs[chain]));
            }
        }
        for (&input, row) in last_inputs.iter().zip(last_rows) {
            best[0].raise(simd, row, score(input));
        }
        for best in &best {
            self.output.raise(simd, best, self.offset);
        }
    }
}
