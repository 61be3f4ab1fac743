//! Taggers and parsers.

pub mod constituency;
pub mod neural;
pub mod tagger;
