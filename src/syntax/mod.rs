//! Plain data shared by every other module: sentences, trees, arcs and links.

mod arcs;
mod links;
mod pair;
mod punctuation;
pub mod relations;
mod sentence;
mod span;
mod span_table;
mod tree;

pub use arcs::{Arcs, TreeFault};
pub use links::Link;
pub use pair::{Pair, Side};
pub use punctuation::{is_punctuation, is_word};
pub use sentence::Sentence;
pub use span::Span;
pub use span_table::SpanTable;
pub use tree::{Bracket, Tree};
