//! What lies outside the project: treebanks, encoders, their downloads and the cache.

pub mod cache;
pub mod dictionary;
mod download;
pub mod encoder;
mod hub;
pub mod output;
pub mod treebank;
pub mod ud_release;
