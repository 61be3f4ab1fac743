//! Exponentials and logarithms, written without branches or calls so that loops over them
//! become vector code. Call them inside [`vectorized`](super::vectorized).

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

const MANTISSA_BITS: u32 = 23;

/// `e^x` to about six digits. `x` is clamped to ±60, so that products of results stay finite and
/// clear of the slow subnormal numbers.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    // Adding this rounds to an integer, and leaves that integer in the lowest bits.
    const ROUND: f32 = (3 << (MANTISSA_BITS - 1)) as f32;
    let x = x.clamp(-60.0, 60.0);
    let rounded = x.mul_add(LOG2_E, ROUND);
    let rest = (rounded - ROUND).mul_add(-LN_2, x);
    let mut series: f32 = 1.0 / 720.0;
    for coefficient in [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0] {
        series = series.mul_add(rest, coefficient);
    }
    f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << MANTISSA_BITS))
}

/// The natural logarithm of a positive number, to about six digits.
#[inline(always)]
pub fn ln(x: f32) -> f32 {
    // x = 2^exponent · mantissa with the mantissa near 1, where the series of artanh is short.
    let exponent = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()) as i32 >> MANTISSA_BITS;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub((exponent << MANTISSA_BITS) as u32));
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let mut series: f32 = 2.0 / 7.0;
    for coefficient in [2.0 / 5.0, 2.0 / 3.0, 2.0] {
        series = series.mul_add(ratio * ratio, coefficient);
    }
    (exponent as f32).mul_add(LN_2, ratio * series)
}

/// The logistic function.
#[inline(always)]
pub fn sigmoid(x: f32) -> f32 {
    1.0 / (1.0 + exp(-x))
}

/// The hyperbolic tangent.
#[inline(always)]
pub fn tanh(x: f32) -> f32 {
    sigmoid(2.0 * x).mul_add(2.0, -1.0)
}

/// Turns scores into probabilities, and returns the logarithm of their normaliser.
pub fn softmax(scores: &mut [f32]) -> f32 {
    super::vectorized(
        #[inline(always)]
        || {
            let most = scores.iter().copied().fold(f32::MIN, f32::max);
            scores.iter_mut().for_each(|score| *score = exp(*score - most));
            let total: f32 = scores.iter().sum();
            scores.iter_mut().for_each(|score| *score /= total);
            most + ln(total)
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grid() -> impl Iterator<Item = f32> {
        (-5000..5000).map(|step| step as f32 * 0.0113)
    }

    #[test]
    fn the_functions_match_the_standard_library() {
        for x in grid() {
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-6, "exp {x}");
            assert!((ln(x.exp()) - x).abs() < 1e-5, "ln {x}");
            assert!((tanh(x) - x.tanh()).abs() < 1e-6, "tanh {x}");
        }
    }

    #[test]
    fn softmax_is_the_same_on_every_path() {
        crate::assert_paths_agree(|| {
            let mut scores: Vec<f32> = grid().collect();
            (softmax(&mut scores), scores)
        });
    }
}
