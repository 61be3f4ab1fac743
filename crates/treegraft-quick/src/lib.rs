//! Learns from corrected trees in a fraction of a second.
//!
//! A run's tagger and parser stay as they are. Three linear models, for tags, heads and relations,
//! add their scores to the log-probabilities that those give. They start at zero, so they change
//! only what the corrections speak against. They also read the parser's tree, as in stacked parsing
//! (Nivre and McDonald 2008), which lets them learn that a treebank hangs a word otherwise.
//!
//! A part of [treegraft](https://docs.rs/treegraft), whose own API is the stable one.

mod base;
mod classifier;
mod hashes;
mod heads;
mod parser;
mod relations;
mod tags;
#[cfg(test)]
mod tests;
mod view;

pub use base::Base;
pub use parser::{Confidence, Draft, Partial, Projected, QuickParser};
