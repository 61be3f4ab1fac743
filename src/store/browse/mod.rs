//! Reading for a person: whole pairs with whatever is known of them, and pages of search results.
//!
//! Unlike the pipeline, a reader may come at any time, so here a missing row is no error.

pub mod provenance;
pub mod rules;
pub mod scores;
pub mod search;
pub mod translations;
pub(super) mod tree_functions;
pub mod wanted;

mod annotated;
mod scope;

pub use annotated::Annotated;
pub use scope::Scope;
