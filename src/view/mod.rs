//! What a person looks at: drawings of pairs, plots, tables and pages.

pub mod draw;
pub mod plot;
pub mod table;
mod text;
