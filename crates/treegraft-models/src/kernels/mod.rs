//! The vectorised inner loops.
//!
//! The instruction set is chosen at run time. The floating-point kernels do the same operations in
//! the same order on every path, so a model does not depend on the processor that trained it.

pub mod activation;
pub mod brackets;
pub mod eisner;
pub mod hmm;
pub mod lstm;
pub mod matrix;
pub mod max_plus;
mod product;
pub mod span_scores;
pub mod spanning_tree;
pub mod vector;

#[cfg(test)]
mod paths;

#[cfg(test)]
pub use paths::{assert_paths_agree, dispatch};

/// Runs a kernel with the widest instruction set that this processor has.
#[cfg(not(test))]
#[inline]
pub fn dispatch<K: pulp::WithSimd>(kernel: K) -> K::Output {
    pulp::Arch::new().dispatch(kernel)
}

/// The same for plain loops. Mark the closure, and what it calls, `#[inline(always)]`.
#[inline]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    dispatch(work)
}
