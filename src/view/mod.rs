//! What a person looks at: drawings of pairs, plots, tables, the report and the browser's pages.
//!
//! Markup is in `templates/`, where askama escapes every value that is not itself a template.

pub mod draw;
pub mod text;

// The library draws. The rest serves the program, and needs its dependencies.
#[cfg(feature = "cli")]
mod editor;
#[cfg(feature = "cli")]
mod figure;
#[cfg(feature = "cli")]
mod grid;
#[cfg(feature = "cli")]
mod notes;
#[cfg(feature = "cli")]
mod pages;
#[cfg(feature = "cli")]
mod peer;
#[cfg(feature = "cli")]
pub mod plot;
#[cfg(feature = "cli")]
pub mod report;
#[cfg(feature = "cli")]
pub mod server;
#[cfg(feature = "cli")]
mod summary;
#[cfg(feature = "cli")]
pub mod sweep;
#[cfg(feature = "cli")]
pub mod table;
#[cfg(feature = "cli")]
pub mod wording;
