//! An open project file. The pipeline, the workbench and the results each add their own methods.

use std::path::Path;

use crate::engine::Engine;
use crate::engine::controls::Controls;
use crate::engine::memory::Memory;
use crate::store::layers::{self, Layers};
use crate::store::{Access, Store, corpora, runs};
use crate::{Error, Result};

/// An open project file, and how work on it is watched.
pub struct Project {
    /// The file.
    pub store: Store,
    /// Progress, pace and Ctrl-C.
    pub controls: Controls,
    /// Whose trees it stores, if someone was named.
    pub annotator: Option<String>,
    /// What it has learnt from the corrections.
    pub memory: Memory,
}

impl Project {
    /// Opens the project at `path`.
    pub fn open(path: &Path, access: Access, controls: Controls) -> Result<Self> {
        Ok(Self {
            store: Store::open(path, access)?,
            controls,
            annotator: None,
            memory: Memory::default(),
        })
    }

    /// The corpora as the run with this name saw them, or without a name as they are now; or just
    /// the one named `corpus`.
    pub fn layers_for(&self, run: Option<&str>, corpus: Option<&str>) -> Result<Vec<Layers>> {
        self.store.snapshot(|db| {
            let mut all = match run {
                Some(name) => layers::of_run(db, runs::chosen(db, Some(name))?.id)?,
                None => layers::of_project(db)?,
            };
            if let Some(name) = corpus {
                let id = corpora::named(db, name)?.id;
                all.retain(|layers| layers.corpus.id == id);
                if all.is_empty() {
                    return Err(Error::Failed(format!(
                        "the corpus `{name}` was added after this run"
                    )));
                }
            }
            Ok(all)
        })
    }

    /// An engine for stages that belong to no run.
    pub fn engine(&self) -> Engine<'_> {
        Engine::new(&self.store, &self.controls)
    }
}
