//! The cubic loop of the chart, on several spans at once and in any semiring (Goodman 1999).

use std::array;

use super::ArcTable;

/// How many spans are worked on at once. With more, too many lanes would lie past the sentence.
pub const LANES: usize = 4;

/// The values of neighbouring spans of one width.
pub type Lanes = [f64; LANES];

/// How the values of derivations combine.
pub trait Semiring {
    /// The value of an item with no derivation.
    const ZERO: f64;
    /// The value of a bare word.
    const ONE: f64;
    /// `total` with one more derivation, made of `left` and `right`.
    fn add_product(total: f64, left: f64, right: f64) -> f64;

    /// The same in every lane.
    #[inline(always)]
    fn add_products(totals: Lanes, left: Lanes, right: Lanes) -> Lanes {
        array::from_fn(|lane| Self::add_product(totals[lane], left[lane], right[lane]))
    }

    /// The values of items with just that derivation.
    #[inline(always)]
    fn products(left: Lanes, right: Lanes) -> Lanes {
        Self::add_products([Self::ZERO; LANES], left, right)
    }
}

/// Sums over trees.
pub struct SumProduct;

impl Semiring for SumProduct {
    const ZERO: f64 = 0.0;
    const ONE: f64 = 1.0;

    #[inline(always)]
    fn add_product(total: f64, left: f64, right: f64) -> f64 {
        left.mul_add(right, total)
    }
}

/// Finds the best tree.
pub struct MaxSum;

impl Semiring for MaxSum {
    const ZERO: f64 = f64::NEG_INFINITY;
    const ONE: f64 = 0.0;

    #[inline(always)]
    fn add_product(total: f64, left: f64, right: f64) -> f64 {
        if left + right > total { left + right } else { total }
    }
}

#[inline(always)]
pub fn lanes<T: Copy>(values: &[T], at: usize) -> [T; LANES] {
    values[at..at + LANES].as_chunks().0[0]
}

#[inline(always)]
pub fn add(left: Lanes, right: Lanes) -> Lanes {
    array::from_fn(|lane| left[lane] + right[lane])
}

/// Three paths through a chart, with the same steps. They are cut to one length, so that one check
/// of bounds serves them all.
pub struct Walk<'a> {
    paths: [&'a [f64]; 3],
    at: usize,
    step: isize,
}

impl<'a> Walk<'a> {
    /// Visits `count` places from each of the `starts`, `step` apart.
    #[inline(always)]
    pub fn forward(values: &'a [f64], [a, b, c]: [usize; 3], step: usize, count: usize) -> Self {
        let length = (count - 1) * step + LANES;
        let paths = [&values[a..][..length], &values[b..][..length], &values[c..][..length]];
        Self { paths, at: 0, step: step as isize }
    }

    /// The same towards the chart's start.
    #[inline(always)]
    pub fn backward(values: &'a [f64], starts: [usize; 3], step: usize, count: usize) -> Self {
        let reach = (count - 1) * step;
        let ends = array::from_fn(|path| starts[path] - reach);
        Self { at: reach, step: -(step as isize), ..Self::forward(values, ends, step, count) }
    }
}

/// For each path, the sum of the products of the two walks' values. The three sums do not wait for
/// each other.
#[inline(always)]
pub fn sums<S: Semiring>(mut left: Walk<'_>, mut right: Walk<'_>, count: usize) -> [Lanes; 3] {
    let mut totals = [[S::ZERO; LANES]; 3];
    for _ in 0..count {
        for (path, total) in totals.iter_mut().enumerate() {
            let factors = (lanes(left.paths[path], left.at), lanes(right.paths[path], right.at));
            *total = S::add_products(*total, factors.0, factors.1);
        }
        left.at = left.at.wrapping_add_signed(left.step);
        right.at = right.at.wrapping_add_signed(right.step);
    }
    totals
}

/// The values of a sentence's arcs, in the order of the chart.
pub struct ArcsByWidth {
    stride: usize,
    /// `[width, direction, first word]`
    values: Vec<f32>,
}

impl ArcsByWidth {
    pub fn new(arcs: &ArcTable) -> Self {
        let (words, stride) = (arcs.words(), arcs.words() + LANES);
        let mut values = vec![0.0; 2 * stride * words];
        for (width, row) in values.chunks_exact_mut(2 * stride).enumerate().skip(1) {
            let (rightward, leftward) = row.split_at_mut(stride);
            for (first, last) in (width..words).enumerate() {
                rightward[first] = arcs[(first, last)];
                leftward[first] = arcs[(last, first)];
            }
        }
        Self { stride, values }
    }

    /// The arcs from the first word of each span to its last, and those back.
    #[inline(always)]
    pub fn lanes(&self, width: usize, first: usize) -> [Lanes; 2] {
        let at = 2 * width * self.stride + first;
        let rightward = lanes(&self.values, at);
        let leftward = lanes(&self.values, at + self.stride);
        [rightward.map(f64::from), leftward.map(f64::from)]
    }
}
