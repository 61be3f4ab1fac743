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
