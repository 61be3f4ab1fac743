//! What a user can set for any training.

/// The settings of every training.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Training {
    /// Where random choices start from
    pub seed: u64,
    /// Passes over the training trees [default: fewer for a larger corpus]
    pub epochs: Option<usize>,
}

impl Default for Training {
    fn default() -> Self {
        Self { seed: 1, epochs: None }
    }
}

impl Training {
    /// Seed 1, and so many passes.
    pub fn of(epochs: Option<usize>) -> Self {
        Self { seed: 1, epochs }
    }

    /// The number of passes: the user's, or else `usual`.
    pub fn passes_or(self, usual: f32) -> f32 {
        self.epochs.map_or(usual, |epochs| epochs as f32)
    }
}
