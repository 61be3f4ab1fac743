//! Relaxed projection of phrase structure (Jiang, Liu and Lü 2011).
//!
//! Any target span may be a phrase, and its label is the piece of the source tree that its links
//! touch. The corpus is streamed three times, and no pass holds more than a batch of it:
//!
//! 1. [`Candidates::extract`] labels the spans of a pair, and [`TreeletMasses`] finds the labels
//!    that weigh most.
//! 2. [`RuleCounts`] counts the rules among those labels, and gives the [`Grammar`].
//! 3. [`Projector`] parses each target sentence with the grammar, guided by its candidates.

mod candidates;
mod chart;
mod cky;
mod counts;
mod grammar;
mod masses;
#[cfg(any(test, feature = "reference"))]
mod plain;
mod projector;
mod settings;
#[cfg(test)]
mod tests;
mod treelets;
mod uniform;

pub use candidates::Candidates;
pub use counts::RuleCounts;
pub use grammar::Grammar;
pub use masses::TreeletMasses;
pub use projector::Projector;
pub use settings::{Best, MAX_LAMBDA, Settings};
