//! Taggers and parsers.

pub mod constituency;
pub mod dependency;
pub mod neural;
pub mod tagger;

mod model;

pub use model::{Analysis, Model, Parser, Structure};
