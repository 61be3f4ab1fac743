//! Our own projection of dependencies, which needs no target trees.
//!
//! Nothing is taken as certain. [`Priors`] are counted over the bitext: what kind of word each
//! target word is, and which kinds attach to which in the target's word order. With them, the links of a pair
//! become [`ArcEvidence`]: a score for every possible arc. The parser learns from the trees that
//! evidence and its own belief favour together, and then completes each tree.

mod attachment;
mod classes;
mod delexicalized;
mod evidence;
mod examples;
mod glossed;
mod links;
mod markers;
mod priors;
mod projector;
mod relations;
#[cfg(test)]
mod tests;
mod word_evidence;

pub use evidence::ArcEvidence;
pub use examples::{Tags, examples};
pub use priors::Priors;
