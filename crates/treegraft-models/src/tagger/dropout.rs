//! Hides some of a word's features in training, so that the tagger leans on no single one.

use rand::RngExt;
use treegraft_kernels::learn::Random;

/// Which features of one word are dropped: a bit for each.
#[derive(Clone, Copy)]
pub struct FeatureDropout {
    dropped: u32,
}

impl FeatureDropout {
    /// The share of the features that are kept.
    pub const KEPT: f32 = 0.75;

    /// Tosses two coins for each feature, and drops it on two heads. That takes two random numbers
    /// a word, instead of one a feature.
    pub fn draw(random: &mut Random) -> Self {
        let [first_coins, second_coins]: [u32; 2] = [random.random(), random.random()];
        Self { dropped: first_coins & second_coins }
    }

    /// Whether a feature is kept. Those past the 32nd share the bits of the first.
    pub fn keeps(self, feature: u32) -> bool {
        self.dropped.rotate_right(feature) & 1 == 0
    }
}
