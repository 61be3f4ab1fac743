//! Sums and maxima over the projective dependency trees of a sentence (Eisner 2000).

mod chart;
mod inside_outside;
mod lanes;
mod table;
#[cfg(test)]
mod tests;
mod viterbi;

pub use inside_outside::{Marginals, Sibling, TreeDistribution};
pub use table::ArcTable;
pub use viterbi::best_tree;
