//! Sentences, trees and links; tokenisers; and scoring.
//!
//! A part of [treegraft](https://docs.rs/treegraft), whose own API is the stable one.

mod arcs;
mod entry;
mod error;
pub mod escape;
pub mod eval;
mod head;
mod head_rules;
pub mod hints;
mod language;
mod links;
mod pair;
mod punctuation;
mod random;
pub mod relations;
pub mod segment;
mod sentence;
mod source_arcs;
mod span;
mod span_table;
mod spelling;
pub mod tokenize;
mod tree;
pub mod ud;

pub use arcs::{Arcs, PartialArcs, TreeFault};
pub use entry::Entry;
pub use error::{Error, Result};
pub use head::Head;
pub use language::Language;
pub use links::Link;
pub use pair::{Pair, Side};
pub use punctuation::{is_punctuation, is_word};
pub use random::{Random, random};
pub use sentence::{Column, Sentence};
pub use source_arcs::SourceArcs;
pub use span::Span;
pub use span_table::SpanTable;
pub use spelling::{Spelling, plain};
pub use tree::{Bracket, Tree};

/// The same cases of a property test on every run.
#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
