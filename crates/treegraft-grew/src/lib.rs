//! Searching and rewriting dependency trees, in the syntax of Grew (Guillaume 2021).
//!
//! As in Grew, a tree has a node for each word and an anchor, from which the root hangs. A node's
//! place is its CoNLL-U id, and the anchor's is 0. Since a word has one head, an edge is known by
//! its dependent, and its label is a field of that word.

mod field;
mod key;
mod matcher;
mod pattern;
mod read;
mod rule;
#[cfg(test)]
mod tests;

pub use field::{ANCHOR_FORM, Field};
pub use key::Key;
pub use pattern::{Block, Comparison, Condition, Edge, Filter, Label, Node, Pattern, Term, Test};
pub use rule::Rule;

/// What is wrong with a pattern or a rule, in words for its author.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// A value, or what is wrong with a pattern or a rule.
pub type Result<T> = std::result::Result<T, Error>;
