//! Forward-backward for the alignment HMM (Vogel et al. 1996), with the empty word of Och and Ney
//! (2003, equations 14 to 16): a word that has no link leaves the position where it was.
//!
//! Nearly all the work is three products of a vector and a matrix for each word. Lanes run across
//! positions and every sum has a fixed order, so all vector widths give the same bits.

use pulp::{Simd, WithSimd};

use super::vector::{multiply, sum};

/// The HMM of one sentence pair. Its tables have rows of `width` numbers, one for each position.
pub struct Hmm<'a> {
    /// The length of a row, padded with zeros to a multiple of [`LANES`](super::vector::LANES).
    pub width: usize,
    /// Row `i` holds the probabilities of moving from position `i`. The first move is from 0.
    pub moves: &'a [f32],
    /// The weight of ending at each position.
    pub end: &'a [f32],
    /// Row `j` holds the weight of word `j` at each position.
    pub emissions: &'a [f32],
    /// The weight of each word having no link.
    pub unlinked: &'a [f32],
    /// Whether the expected moves are wanted.
    pub count_moves: bool,
}

/// What the HMM expects, given the words.
#[derive(Debug, PartialEq)]
pub struct Expectations {
    /// The posterior of each link, laid out as the emissions are.
    pub links: Vec<f32>,
    /// How often each move is made, laid out as the moves are; empty unless asked for.
    pub moves: Vec<f32>,
}

impl Hmm<'_> {
    /// Runs forward-backward.
    pub fn expectations(&self) -> Expectations {
        super::dispatch(self)
    }

    /// Row `j` of the first table is the distribution of the position before word `j`; of the
    /// second, the part of the next row that comes from a link. Then the scale of each word.
    #[inline(always)]
    fn forward<S: Simd>(&self, simd: S) -> (Vec<f32>, Vec<f32>, Vec<f32>) {
        let (width, positions) = (self.width, self.moves.len() / self.width);
        let mut forward = vec![0.0; self.emissions.len() + width];
        let mut links = vec![0.0; self.emissions.len()];
        let mut scales = Vec::with_capacity(self.unlinked.len());
        forward[0] = 1.0;
        for (word, linked) in links.chunks_exact_mut(width).enumerate() {
            let (before, after) = forward[word * width..].split_at_mut(width);
            weigh_rows(simd, linked, &before[..positions], self.moves);
            multiply(linked, &self.emissions[word * width..]);
            let scale = 1.0 / (sum(linked) + self.unlinked[word]);
            for ((after, linked), before) in after.iter_mut().zip(linked).zip(&*before) {
                *linked *= scale;
                *after = *linked + before * (self.unlinked[word] * scale);
            }
            scales.push(scale);
        }
        (forward, links, scales)
    }
}

impl WithSimd for &Hmm<'_> {
    type Output = Expectations;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Expectations {
        let (width, positions, words) =
            (self.width, self.moves.len() / self.width, self.unlinked.len());
        let (forward, mut links, scales) = self.forward(simd);
        let mut backward = forward[words * width..].to_vec();
        multiply(&mut backward, self.end);
        let total = sum(&backward);
        backward.iter_mut().zip(self.end).for_each(|(backward, end)| *backward = end / total);

        let moves_into = transpose(self.moves, width, positions, width);
        let mut arrivals = self.emissions.to_vec();
        let mut onward = vec![0.0; width];
        for (word, arrival) in arrivals.chunks_exact_mut(width).enumerate().rev() {
            multiply(&mut links[word * width..], &backward);
            for (arrival, backward) in arrival.iter_mut().zip(&backward) {
                *arrival *= backward * scales[word];
            }
            weigh_rows(simd, &mut onward, &arrival[..positions], &moves_into);
            for (backward, onward) in backward.iter_mut().zip(&onward) {
                *backward = onward + *backward * (self.unlinked[word] * scales[word]);
            }
        }

        if !self.count_moves {
            return Expectations { links, moves: Vec::new() };
        }
        let departures = transpose(&forward[..words * width], width, positions, words);
        let mut moves = vec![0.0; self.moves.len()];
        for (position, row) in moves.chunks_exact_mut(width).enumerate() {
            weigh_rows(simd, row, &departures[position * words..][..words], &arrivals);
        }
        multiply(&mut moves, self.moves);
        Expectations { links, moves }
    }
}

/// Sets `out` to the sum of the `rows`, each times its weight.
#[inline(always)]
fn weigh_rows<S: Simd>(simd: S, out: &mut [f32], weights: &[f32], rows: &[f32]) {
    let (out, _) = S::as_mut_simd_f32s(out);
    let (rows, _) = S::as_simd_f32s(rows);
    let mut done = 0;
    while done < out.len() {
        // As many sums as possible at once, since each must wait for its own last addition.
        done += match out.len() - done {
            6.. => weigh_columns::<S, 6>(simd, out, done, weights, rows),
            4.. => weigh_columns::<S, 4>(simd, out, done, weights, rows),
            2.. => weigh_columns::<S, 2>(simd, out, done, weights, rows),
            _ => weigh_columns::<S, 1>(simd, out, done, weights, rows),
        };
    }
}

/// Does [`weigh_rows`] for `N` vectors from `first` on, in registers. Returns `N`.
#[inline(always)]
fn weigh_columns<S: Simd, const N: usize>(
    simd: S,
    out: &mut [S::f32s],
    first: usize,
    weights: &[f32],
    rows: &[S::f32s],
) -> usize {
    let mut sums = [simd.splat_f32s(0.0); N];
    for (&weight, row) in weights.iter().zip(rows.chunks_exact(out.len())) {
        let weight = simd.splat_f32s(weight);
        for (sum, &value) in sums.iter_mut().zip(&row[first..first + N]) {
            *sum = simd.add_f32s(*sum, simd.mul_f32s(weight, value));
        }
    }
    out[first..first + N].copy_from_slice(&sums);
    N
}

/// The first `columns` columns of `table`, as rows of `new_width`.
#[inline(always)]
fn transpose(table: &[f32], width: usize, columns: usize, new_width: usize) -> Vec<f32> {
    let mut transposed = vec![0.0; columns * new_width];
    for (index, row) in table.chunks_exact(width).enumerate() {
        for (column, &value) in transposed.chunks_exact_mut(new_width).zip(row) {
            column[index] = value;
        }
    }
    transposed
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::learn::random;
    use crate::vector::LANES;

    /// The moves, end, emissions and unlinked weights of a random HMM.
    fn tables(positions: usize, words: usize, width: usize) -> [Vec<f32>; 4] {
        let mut random = random(1, &[positions, words]);
        let mut rows = |rows: usize, used: usize, width: usize| -> Vec<f32> {
            let value = |at| if at % width < used { random.random_range(0.1..1.0) } else { 0.0 };
            (0..rows * width).map(value).collect()
        };
        let mut moves = rows(positions, positions, width);
        for row in moves.chunks_mut(width) {
            let total = sum(row);
            row.iter_mut().for_each(|share| *share /= total);
        }
        [moves, rows(1, positions, width), rows(words, positions, width), rows(words, 1, 1)]
    }

    fn run([moves, end, emissions, unlinked]: &[Vec<f32>; 4], width: usize) -> Expectations {
        Hmm { width, moves, end, emissions, unlinked, count_moves: true }.expectations()
    }

    #[test]
    fn expectations_agree_with_enumeration() {
        let (positions, words, width) = (4, 5, LANES);
        let tables = tables(positions, words, width);
        let [moves, end, emissions, unlinked] = &tables;
        let mut expected = vec![0.0; emissions.len() + moves.len()];
        let mut total = 0.0;
        // The digits of `choices` are the positions of the words; the last digit means no link.
        for mut choices in 0..(positions + 1).pow(words as u32) {
            let (mut weight, mut from, mut used) = (1.0, 0, Vec::new());
            for (word, unlinked) in unlinked.iter().enumerate() {
                let to = choices % (positions + 1);
                choices /= positions + 1;
                if to == positions {
                    weight *= unlinked;
                    continue;
                }
                weight *= moves[from * width + to] * emissions[word * width + to];
                used.extend([word * width + to, emissions.len() + from * width + to]);
                from = to;
            }
            let weight = f64::from(weight * end[from]);
            total += weight;
            used.into_iter().for_each(|at| expected[at] += weight);
        }
        let found = run(&tables, width);
        for (found, expected) in [found.links, found.moves].concat().into_iter().zip(expected) {
            assert!((f64::from(found) - expected / total).abs() < 1e-5);
        }
    }

    #[test]
    fn all_paths_give_the_same_bits() {
        for positions in [1_usize, 16, 17, 40, 101] {
            let width = positions.next_multiple_of(LANES);
            let tables = tables(positions, 23, width);
            crate::assert_paths_agree(|| run(&tables, width));
        }
    }
}
