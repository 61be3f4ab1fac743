//! Grammar induction from tagged text, with no trees on either side (Snyder, Naseem and
//! Barzilay 2009).
//!
//! Each language has a constituent-context model. The [`Sampler`] draws a binary tree for every
//! sentence, again and again, either for each language alone (`ccm`) or for both at once, tied by
//! an alignment of their nodes (`biccm`). The counts of the last trees make a [`CcmParser`].
//!
//! A part of [treegraft](https://docs.rs/treegraft), whose own API is the stable one.

mod alignment;
mod analyses;
mod bracketing;
mod ccm;
mod classes;
mod corpus;
mod coupling;
mod edges;
mod features;
mod parser;
mod polya;
mod regions;
mod sampler;
mod settings;
#[cfg(test)]
mod tests;

pub use parser::CcmParser;
pub use sampler::{Chain, Induced, Languages, Sample, Sampler, Sweep};
pub use settings::{CouplingSettings, Cues, InitialTrees, ModelSettings, Proposals, Settings};
