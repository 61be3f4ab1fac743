//! What a person looks at: drawings of pairs, plots, tables, the report and the browser's pages.
//!
//! Markup is in `templates/`, where askama escapes every value that is not itself a template.

pub mod draw;
pub mod plot;
pub mod report;
pub mod server;
pub mod sweep;
pub mod table;
pub mod text;
pub mod wording;

mod figure;
mod grid;
mod pages;
mod summary;
