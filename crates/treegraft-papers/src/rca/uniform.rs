//! Fractional counts: the share of all binary trees that hold a span or a production
//! (Jiang et al. 2011, equations 1 to 6).
//!
//! The paper's inside and outside values depend on widths alone. With `C(m)` binary trees over
//! `m` words, a span of `m` words out of `n` has `β = C(m)` and `α = C(n - m + 1)`.

/// A fractional count in units of 2⁻³², so that sums are exact and come out the same in any order.
pub type Mass = u64;

const UNITS_PER_COUNT: f64 = (1u64 << 32) as f64;

/// A mass as an ordinary number.
pub fn count(mass: Mass) -> f64 {
    mass as f64 / UNITS_PER_COUNT
}

/// The uniform distribution over the binary trees of one sentence.
pub struct Uniform {
    length: usize,
    /// `C(m) / 4^(m-1)`, which does not overflow. The powers of 4 cancel in the ratios.
    trees: Vec<f64>,
}

impl Uniform {
    /// The distribution for a sentence of `length` words.
    pub fn new(length: usize) -> Self {
        let mut trees = vec![1.0; length + 1];
        for width in 2..=length {
            trees[width] = trees[width - 1] * (2 * width - 3) as f64 / (2 * width) as f64;
        }
        Self { length, trees }
    }

    /// The count of a span of `width` words (equation 4).
    pub fn span(&self, width: usize) -> Mass {
        self.share(width, self.trees[width])
    }

    /// The count of a production whose children have `left` and `right` words (equation 6).
    pub fn production(&self, left: usize, right: usize) -> Mass {
        self.share(left + right, self.trees[left] * self.trees[right] / 4.0)
    }

    fn share(&self, width: usize, inside: f64) -> Mass {
        let outside = self.trees[self.length - width + 1];
        (inside * outside / self.trees[self.length] * UNITS_PER_COUNT) as Mass
    }
}
