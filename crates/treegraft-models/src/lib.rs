//! The tagger, the parsers and their networks, and the [`Model`] that holds them.
//!
//! A part of [treegraft](https://docs.rs/treegraft), whose own API is the stable one.

pub mod constituency;
pub mod dependency;
pub mod glosses;
pub mod lexicon;
pub mod morphology;
pub mod neural;
pub mod tagger;

mod model;

pub use model::{Analysis, Model, Parser, Structure, WrongParser};

/// Whether a text from a model's file can be written as one cell of CoNLL-U.
fn fits_in_cell(text: &str) -> bool {
    !text.contains(['\t', '\n', '\r'])
}
