//! The vectorised inner loops, and what else all models are built on: tensors, word vectors and the
//! [`Learner`](learn::Learner).
//!
//! The instruction set is chosen at run time. The floating-point kernels do the same operations in
//! the same order on every path, so a model does not depend on the processor that trained it.
//!
//! A part of [treegraft](https://docs.rs/treegraft), whose own API is the stable one.

pub mod activation;
pub mod brackets;
pub mod eisner;
pub mod hmm;
pub mod learn;
pub mod lstm;
pub mod matrix;
pub mod max_plus;
mod paths;
mod product;
pub mod span_scores;
pub mod spanning_tree;
pub mod tensor;
pub mod vector;
pub mod word_vectors;

pub use paths::{assert_paths_agree, dispatch, vectorized};
