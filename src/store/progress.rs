//! How far stages have come. Unlike the full status it counts no rows, so a page can ask often.

use super::{Db, RunId, StageId, select};
use crate::Result;

/// One stage, as last committed.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Progress {
    /// Its row.
    pub id: StageId,
    /// What it does.
    pub kind: String,
    /// The name of the corpus that it works through, if it is one of those.
    pub corpus: Option<String>,
    /// What `done` and `total` count.
    pub unit: String,
    /// How many are committed.
    pub done: usize,
    /// How many there are.
    pub total: usize,
    /// Whether it has ended.
    pub finished: bool,
    /// The time spent on it.
    pub seconds: f64,
}

/// Every stage, in the order of starting.
pub fn all(db: &Db) -> Result<Vec<Progress>> {
    read(db, "TRUE", [])
}

/// The stages of a run, in the order of starting.
pub fn of_run(db: &Db, run: RunId) -> Result<Vec<Progress>> {
    read(db, "stages.id IN (SELECT stage FROM run_stages WHERE run = ?)", [run])
}

/// One stage.
pub fn of_stage(db: &Db, stage: StageId) -> Result<Option<Progress>> {
    Ok(read(db, "stages.id = ?", [stage])?.pop())
}

/// The stages that are under way or were interrupted.
pub fn unfinished(db: &Db) -> Result<Vec<Progress>> {
    read(db, "NOT finished", [])
}

fn read(db: &Db, condition: &str, parameters: impl rusqlite::Params) -> Result<Vec<Progress>> {
    let sql = format!(
        "SELECT stages.id, kind, name, unit, done, total, finished, seconds
         FROM stages LEFT JOIN corpora ON corpora.id = corpus WHERE {condition} ORDER BY stages.id"
    );
    select(db, &sql, parameters, |row| {
        let (id, kind, corpus, unit, done, total, finished, seconds) = row.try_into()?;
        Ok(Progress { id, kind, corpus, unit, done, total, finished, seconds })
    })
}
