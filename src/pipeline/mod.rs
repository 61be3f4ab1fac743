//! The stages, from the import to the trees of the user's own text.
//!
//! [`order`] lists them as a run takes them, and [`run`] walks that list with a [`context`].

mod adaptation;
mod alignment;
mod arcs;
mod context;
mod dependency;
pub mod encoded;
mod encoder;
mod glosses;
mod gold;
mod gold_trees;
mod import;
mod intake;
mod kept;
mod length;
mod lexicon;
mod morphology;
pub mod order;
mod own_text;
mod pairing;
mod papers;
mod retagging;
pub mod run;
mod sketch;
mod source;
mod spans;
mod spelling;
mod splitting;
mod tagging;
mod tokenizers;
pub mod train;
