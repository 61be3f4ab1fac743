//! What is taken out of a project or a model: exports, parses and scores.

pub mod evaluate;
pub mod export;
mod hints;
mod model;
mod output;
pub mod parse;
mod small;
pub mod sweep;
