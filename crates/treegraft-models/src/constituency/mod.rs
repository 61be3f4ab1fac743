//! The constituency parser: a CRF over bracketings, with span scores from a BiLSTM.
//!
//! As in Zhang, Zhou and Li (2020), brackets are found first and labelled afterwards. Here the CRF
//! ranges over trees of any arity, so a tree is as flat as its training data.

mod decoder;
mod evidence;
mod labels;
mod loss;
mod parse;
mod scorer;
#[cfg(test)]
mod tests;
mod train;

use serde::{Deserialize, Serialize};

pub use self::evidence::{Edge, Phrase, SpanEvidence};
use self::scorer::Scorer;
pub use self::train::Effort;
use super::neural::{Encoder, Weights};

/// Time is cubic in length, so a longer sentence is parsed in pieces and is not trained on.
const LONGEST: usize = 200;

/// A trained constituency parser.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SpanParser {
    weights: Weights,
    pub(crate) encoder: Encoder,
    /// One for each style of tree that was trained on. The last one parses.
    scorers: Vec<Scorer>,
}

impl SpanParser {
    /// Checks the sizes and indices of a parser that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        self.encoder.check(&self.weights)?;
        if !(1..=2).contains(&self.scorers.len()) {
            return Err("the parser has no output layer, or too many".into());
        }
        self.scorers.iter().try_for_each(|scorer| scorer.check(&self.weights, self.encoder.width()))
    }
}
