//! Scores brackets, arcs, tags and links against gold data.
//!
//! Each scorer returns the counts of one sentence. Counts add up, and a corpus is scored by their
//! sum, so the same counts serve for resampling and for errors by length.

pub mod arcs;
pub mod brackets;
mod conventions;
pub mod links;
mod score;
#[cfg(test)]
mod tests;

use std::iter::Sum;

pub use conventions::{Punctuation, is_punctuation};
pub use score::{Metric, Score, Scorer, SentenceScore, share_tag_set};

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
    /// Counts for a task with one answer a word.
    pub fn of_answers(answers: impl IntoIterator<Item = bool>) -> Self {
        answers.into_iter().map(|right| Self { matched: right.into(), gold: 1, guessed: 1 }).sum()
    }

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

/// The tags of one sentence, punctuation included.
pub fn tags(gold: &[String], guess: &[String]) -> Counts {
    Counts::of_answers(gold.iter().enumerate().map(|(word, tag)| guess.get(word) == Some(tag)))
}

fn percent(part: usize, whole: usize) -> f64 {
    if whole == 0 { 0.0 } else { 100.0 * part as f64 / whole as f64 }
}
