//! Taggers and parsers.

pub mod neural;
pub mod tagger;
