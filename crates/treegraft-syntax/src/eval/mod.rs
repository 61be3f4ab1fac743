//! Scores brackets, arcs, tags and links against gold data.
//!
//! [`brackets`] and [`arcs`] compare one sentence with its gold tree. A [`Scorer`] keeps the counts
//! of each sentence, so that the same counts serve for the score, its interval and its errors.

mod aligned;
pub mod arcs;
pub mod bootstrap;
pub mod brackets;
mod columns;
mod conventions;
pub mod links;
mod score;
pub mod significance;
#[cfg(test)]
mod tests;
mod words;

use std::iter::Sum;

pub use aligned::AlignedScorer;
pub use columns::EDITED_COLUMNS;
pub use conventions::Punctuation;
pub use score::{Metric, Score, Scorer, SentenceScore, share_tag_set};
pub use words::TextMismatch;

/// How many items the gold data has, how many were guessed, and how many of those are right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Counts {
    /// Items in both.
    pub matched: usize,
    /// Items in the gold data.
    pub gold: usize,
    /// Items in the guess.
    pub guessed: usize,
}

impl Counts {
    /// The share of guessed items that are right, in percent.
    pub fn precision(self) -> f64 {
        percent(self.matched, self.guessed)
    }

    /// The share of gold items that were found, in percent.
    pub fn recall(self) -> f64 {
        percent(self.matched, self.gold)
    }

    /// Their harmonic mean. With one answer a word it is the accuracy.
    pub fn f1(self) -> f64 {
        percent(2 * self.matched, self.gold + self.guessed)
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), |sum, next| Self {
            matched: sum.matched + next.matched,
            gold: sum.gold + next.gold,
            guessed: sum.guessed + next.guessed,
        })
    }
}

fn percent(part: usize, whole: usize) -> f64 {
    if whole == 0 { 0.0 } else { 100.0 * part as f64 / whole as f64 }
}
