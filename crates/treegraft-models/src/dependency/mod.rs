//! The dependency parser: a CRF over projective trees with arc and adjacent-sibling parts
//! (McDonald and Pereira 2006; Li, Zhang and Chen 2014), in three parts.
//!
//! The shared encoder reads the words. The `scorer` gives each word its vectors, which score arcs,
//! siblings and relations. The `decoder` finds the tree, with `crossing` arcs where the language has
//! them, and `repair` makes it keep the rules of UD.

mod adapt;
mod augment;
mod biaffine;
mod confidence;
mod consensus;
mod conventions;
mod crf;
mod crossing;
mod decoder;
mod network;
mod parse;
mod pretrained;
mod reading;
pub mod repair;
mod scorer;
mod subtypes;
mod supervision;
#[cfg(test)]
mod tests;
mod train;
pub mod transfer;

pub use adapt::{Gold, Round};
pub use confidence::{confidences, tree_confidence};
pub use consensus::consensus;
pub use conventions::{Advice, Conventions};
pub use crossing::Lift;
pub use network::ArcParser;
pub use parse::ScoredTree;
pub use reading::Reading;
pub use subtypes::Subtypes;
pub use supervision::{Forest, Supervision, WeightedArc};
pub use train::{Mix, Supervised};

/// The longest sentence that is parsed in one piece, or learnt from. The time is cubic up to here.
pub const MAX_WORDS: usize = 250;
/// A parser learns only so many of the commonest relations of a corpus.
const MAX_RELATIONS: usize = 256;
