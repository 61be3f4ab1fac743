//! Taggers and parsers.

pub mod neural;
