//! Treebanks and parsers for a new language, projected from translated text.
//!
//! A [`Project`] is one SQLite file. A run takes its corpora through these stages, and does only
//! those that the file does not hold yet:
//!
//! 1. **import** reads a [`Corpus`] and splits raw text into words;
//! 2. **parse** gives the source side trees, if it came without;
//! 3. **align** links the words of the two sides;
//! 4. **tag** gives the target side part-of-speech tags;
//! 5. **project** carries the source's syntax across the links;
//! 6. **train** fits a parser to what was carried over.
//!
//! The result is a [`Model`], which parses new text and needs no project.
//!
//! [`Corpus`] and [`Run`] are the short way. A [`Job`] has every setting of the command line, as
//! typed fields and by name, and [`Controls`] watch and cancel the work.
//!
//! ```
//! use treegraft::{Corpus, Model, Project, Run};
//!
//! # fn main() -> treegraft::Result<()> {
//! # let folder = tempfile::tempdir()?;
//! # let (database, model_file) = (folder.path().join("es.db"), folder.path().join("es.model"));
//! let project = Project::open(database)?;
//! project.add(&Corpus::parallel("examples/en.ptb", "examples/es.conllu").links("examples/links.txt"))?;
//! project.run(&Run::method("rca").setting("lambda", 5).setting("epochs", 1))?.save(&model_file)?;
//!
//! let parse = Model::load(model_file)?.parse("El perro duerme.");
//! assert_eq!(parse.words(), ["El", "perro", "duerme", "."]);
//! println!("{parse}");
//! # Ok(())
//! # }
//! ```

mod api;
mod engine;
mod error;
mod inspection;
mod job;
mod pipeline;
mod project;
mod resources;
mod results;
mod store;
mod upkeep;
mod view;
mod workbench;

// The program's `main` calls this. It is no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use api::*;
pub use error::{Error, Result};
pub use view::draw::Picture;

/// Runs the examples of the manual's page on the library.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

/// The private modules, for the benchmarks and fuzz targets. No promise of stability.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    macro_rules! open {
        ($($name:ident)*) => { $(pub mod $name { pub use crate::$name::*; })* };
    }
    open!(store view);
}
