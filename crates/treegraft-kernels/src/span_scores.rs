//! Scores every span of a sentence from vectors at its two edges.
//!
//! The score is `readout · relu(opening + closing)`: the one-layer scorer of Stern, Andreas and
//! Klein (2017), with its matrix product moved from the n² spans to the n + 1 fences between words.

use pulp::{Simd, WithSimd};

use super::brackets::Chart;
use super::vector::LANES;
use super::vectorized;
use treegraft_syntax::Span;

/// Spans whose gradient is smaller than this, which is most of them, are passed over.
const NEGLIGIBLE: f32 = 1e-4;

/// The fences of one sentence. Each has an opening vector and then a closing vector.
#[derive(Clone, Copy)]
pub struct Fences<'a> {
    /// The vectors, fence by fence.
    pub values: &'a [f32],
    /// The length of one vector, a multiple of [`LANES`].
    pub width: usize,
}

impl<'a> Fences<'a> {
    /// Where the opening and the closing vector of `span` start.
    #[inline(always)]
    pub fn places(self, span: Span) -> [usize; 2] {
        [2 * span.start * self.width, (2 * span.end + 1) * self.width]
    }

    /// The opening and the closing vector of `span`.
    #[inline(always)]
    pub fn edges(self, span: Span) -> (&'a [f32], &'a [f32]) {
        let [opening, closing] = self.places(span);
        (&self.values[opening..][..self.width], &self.values[closing..][..self.width])
    }

    /// The score of every span of two or more words.
    pub fn scores(self, readout: &[f32]) -> Chart {
        let mut scores = Chart::new(self.values.len() / (2 * self.width) - 1);
        super::dispatch(Scoring { fences: self, readout, scores: &mut scores });
        scores
    }

    /// Adds the gradients of the fences and of the readout, given that of the scores.
    pub fn backward(
        self,
        readout: &[f32],
        d_scores: &Chart,
        d_fences: &mut [f32],
        d_readout: &mut [f32],
    ) {
        // For each unit of each vector, the summed gradient of the spans in which it is active.
        let mut active = vec![0.0; self.values.len()];
        vectorized(
            #[inline(always)]
            || {
                for span in d_scores.spans() {
                    if d_scores[span].abs() > NEGLIGIBLE {
                        for place in self.places(span) {
                            add_where_active(
                                &mut active[place..],
                                self.edges(span),
                                d_scores[span],
                            );
                        }
                    }
                }
                let vectors = self.values.chunks(self.width).zip(active.chunks(self.width));
                for ((values, active), d_values) in vectors.zip(d_fences.chunks_mut(self.width)) {
                    add_products(d_values, active, readout);
                    add_products(d_readout, active, values);
                }
            },
        );
    }
}

struct Scoring<'a> {
    fences: Fences<'a>,
    readout: &'a [f32],
    scores: &'a mut Chart,
}

impl WithSimd for Scoring<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for start in 0..self.scores.words() {
            for end in start + 2..self.scores.words() + 1 {
                let span = Span::new(start, end);
                self.scores[span] = score(simd, self.fences.edges(span), self.readout);
            }
        }
    }
}

#[inline(always)]
fn score<S: Simd>(simd: S, (opening, closing): (&[f32], &[f32]), readout: &[f32]) -> f32 {
    let mut sums = [0.0; LANES];
    let edges = opening.as_chunks::<LANES>().0.iter().zip(closing.as_chunks::<LANES>().0);
    for ((opening, closing), readout) in edges.zip(readout.as_chunks::<LANES>().0) {
        let (opening, closing) = (S::as_simd_f32s(opening).0, S::as_simd_f32s(closing).0);
        let readout = S::as_simd_f32s(readout).0;
        for (at, sum) in S::as_mut_simd_f32s(&mut sums).0.iter_mut().enumerate() {
            let unit = simd.max_f32s(simd.add_f32s(opening[at], closing[at]), simd.splat_f32s(0.0));
            *sum = simd.mul_add_f32s(readout[at], unit, *sum);
        }
    }
    // Folding in halves gives one order of addition for every vector width.
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            sums[lane] += sums[lane + half];
        }
    }
    sums[0]
}

#[inline(always)]
fn add_where_active(sums: &mut [f32], (opening, closing): (&[f32], &[f32]), slope: f32) {
    for ((sum, opening), closing) in sums.iter_mut().zip(opening).zip(closing) {
        *sum += if opening + closing > 0.0 { slope } else { 0.0 };
    }
}

#[inline(always)]
fn add_products(sums: &mut [f32], left: &[f32], right: &[f32]) {
    for ((sum, left), right) in sums.iter_mut().zip(left).zip(right) {
        *sum += left * right;
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn scores_follow_the_formula_on_every_path() {
        let (words, width, mut random) = (9, 48, crate::learn::random(1, &[]));
        let mut draw = |count| (0..count).map(|_| random.random_range(-1.0..1.0)).collect();
        let (values, readout): (Vec<f32>, Vec<f32>) = (draw((words + 1) * 2 * width), draw(width));
        let fences = Fences { values: &values, width };
        let scores = fences.scores(&readout);
        for span in scores.spans() {
            let (opening, closing) = fences.edges(span);
            let unit = |unit: usize| readout[unit] * (opening[unit] + closing[unit]).max(0.0);
            assert!((scores[span] - (0..width).map(unit).sum::<f32>()).abs() < 1e-4);
        }
        crate::assert_paths_agree(|| {
            let (mut d_fences, mut d_readout) = (vec![0.0; values.len()], vec![0.0; width]);
            fences.backward(&readout, &scores, &mut d_fences, &mut d_readout);
            (fences.scores(&readout), d_fences, d_readout)
        });
    }
}
