//! Taggers and parsers.

pub mod constituency;
pub mod dependency;
pub mod neural;
pub mod tagger;
