//! Treebanks and parsers for a new language, projected from translated text.

mod align;
mod error;
mod eval;
mod formats;
mod induce;
mod kernels;
mod learn;
mod models;
mod project;
mod syntax;
mod tokenize;
mod view;

pub use error::{Error, Result};
