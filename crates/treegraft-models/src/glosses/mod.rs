//! What interlinear glosses say: of a word's features and stem, of its links, and of its tag.

mod glossary;
mod links;
mod reading;
mod taught;
#[cfg(test)]
mod tests;

pub use glossary::{Glossary, GlossedPair};
pub use links::{link, with_stand_ins};
pub use reading::{Labels, Reading, pieces};
pub use taught::TaughtTags;
