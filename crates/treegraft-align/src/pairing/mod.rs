//! Which sentences translate each other, by their lengths and by a lexicon that is learnt from the
//! text itself (Moore 2002).
//!
//! One search serves three ends, with other units for each. It pairs the sentences of
//! [`documents`], finds the partners of [`rows`] that have slipped, and [cuts](Pairer::cut) a row
//! into sentences. Arrays of two hold the source and then the target.

mod anchors;
mod cut;
mod documents;
mod lattice;
mod lengths;
mod lexicon;
mod rows;
mod search;
#[cfg(test)]
mod tests;
mod unit;

use std::ops::Range;

use rayon::prelude::*;

pub use self::cut::Part;
pub use self::documents::documents;
use self::lengths::Lengths;
use self::lexicon::{Lexicon, Reading};
pub use self::rows::{Rows, Slip, rows};
use self::unit::Unit;

/// Some units of each side that translate each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Bead {
    /// Their places.
    pub sides: [Range<usize>; 2],
    /// The probability that they do, from 0 to 1.
    pub confidence: f32,
}

/// What has been learnt of a text and its translation.
pub struct Pairer {
    lexicon: Lexicon,
    lengths: Lengths,
}

impl Pairer {
    /// Learns from beads that are mostly right. With none, the `lengths` stay.
    fn learn(units: &[Vec<Unit>; 2], beads: &[Bead], lengths: Lengths) -> Self {
        Self { lexicon: Lexicon::learn(units, beads), lengths: lengths.fitted(units, beads) }
    }

    fn read(&self, side: usize, units: &[Unit]) -> Vec<Reading> {
        units.par_iter().with_min_len(256).map(|unit| self.lexicon.read(side, unit)).collect()
    }
}
