//! Loops over plain rows of numbers. Inside [`vectorized`](super::vectorized) they become vector
//! code, and sums keep one order of addition whatever the width of the vectors.

/// How many values the kernels treat as one block: a cache line, and one AVX-512 register.
pub const LANES: usize = 16;

/// Adds `values` to `sums`, one by one.
#[inline(always)]
pub fn add(sums: &mut [f32], values: &[f32]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
}

/// Adds `scale` times `values` to `sums`, as far as both reach.
#[inline(always)]
pub fn add_scaled(sums: &mut [f32], scale: f32, values: &[f32]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += scale * value);
}

/// Multiplies `values` by `factors`, one by one.
#[inline(always)]
pub fn multiply(values: &mut [f32], factors: &[f32]) {
    values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
}

/// The sum of a padded row, in an order that does not depend on the processor.
#[inline(always)]
pub fn sum(row: &[f32]) -> f32 {
    let mut lanes = [0.0; LANES];
    for block in row.as_chunks::<LANES>().0 {
        lanes.iter_mut().zip(block).for_each(|(lane, value)| *lane += value);
    }
    let quarters: [f32; 4] =
        std::array::from_fn(|at| (lanes[at] + lanes[at + 8]) + (lanes[at + 4] + lanes[at + 12]));
    (quarters[0] + quarters[2]) + (quarters[1] + quarters[3])
}

/// The dot product of two rows whose length is a multiple of eight.
#[inline(always)]
pub fn dot(left: &[f32], right: &[f32]) -> f32 {
    let mut sums = [0.0; 8];
    for (left, right) in left.as_chunks::<8>().0.iter().zip(right.as_chunks::<8>().0) {
        (0..8).for_each(|lane| sums[lane] += left[lane] * right[lane]);
    }
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
}

/// Where the first of the greatest values is; 0 if there is none.
pub fn position_of_max<T: Into<f64>>(values: impl Iterator<Item = T>) -> usize {
    let better = |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
    values.map(T::into).enumerate().fold((0, f64::NEG_INFINITY), better).0
}
