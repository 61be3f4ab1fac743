//! Reading what a project holds: models, exports, queries and its state.

use std::io::Write;
use std::path::Path;
use std::time::Instant;

use super::{Export, Findings, Item, Model, OutputFile, Project, Query, Rows, Status, Table};
use super::{Release, Released};
use crate::Result;
use crate::pipeline::order;
use crate::store::{inspection, status};

impl Export {
    /// All of `item`, from the latest finished run.
    pub fn new(item: Item) -> Self {
        Self { item, run: None, corpus: None, best: None, min_confidence: None, small: false }
    }
}

impl Project {
    /// The model of the finished run with this name.
    pub fn model(&self, run: &str) -> Result<Model> {
        self.inner.model(Some(run)).map(Model)
    }

    /// The model of the latest run to finish.
    pub fn latest_model(&self) -> Result<Model> {
        self.inner.model(None).map(Model)
    }

    /// Writes one kind of result in the field's usual format.
    pub fn export(&self, export: &Export, mut out: impl Write) -> Result<()> {
        self.inner.export(export, &mut out)?;
        Ok(out.flush()?)
    }

    /// Writes the checked trees as a folder that Universal Dependencies would take.
    pub fn release(&self, release: &Release) -> Result<Released> {
        self.inner.release(release)
    }

    /// Starts a file for a result. It cannot be one that the project was made from.
    pub fn output(&self, path: impl AsRef<Path>) -> Result<OutputFile> {
        self.inner.output(path.as_ref())
    }

    /// The whole answer to a named query or to SQL, which can only read.
    pub fn query(&self, query: &Query<'_>) -> Result<Table> {
        self.stream(query, None, |columns, rows| {
            Ok(Table { columns, rows: rows.collect::<Result<_>>()? })
        })
    }

    /// Hands the names of the columns, and then the rows one at a time, to `read`. After
    /// `deadline` or cancelling, the next row is [`Error::Interrupted`](crate::Error::Interrupted).
    pub fn stream<T>(
        &self,
        query: &Query<'_>,
        deadline: Option<Instant>,
        read: impl FnOnce(Vec<String>, Rows<'_>) -> Result<T>,
    ) -> Result<T> {
        let controls = self.controls().clone();
        let must_stop = move || {
            controls.is_interrupted() || deadline.is_some_and(|deadline| Instant::now() > deadline)
        };
        query.stream(&self.inner.store, must_stop, read)
    }

    /// The corpora, the runs, and what each stage has done and has left to do.
    pub fn status(&self) -> Result<Status> {
        self.inner.store.snapshot(|db| status::read(db, |run| order::to_come(db, run)))
    }

    /// What looks wrong with the corpora, though it did not keep them out.
    pub fn warnings(&self) -> Result<Vec<super::Warning>> {
        self.inner.store.snapshot(inspection::warnings)
    }

    /// Reads the whole file, and says what is damaged.
    pub fn check(&self) -> Result<Findings> {
        self.inner.check()
    }
}
