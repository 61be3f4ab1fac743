//! What a project holds, and how far each stage has come.

use serde::Serialize;

use super::failure::damaged;
use super::layers::Layer;
use super::skips::{self, SkipCount};
use super::{Db, corpora, layers, runs, select};
use crate::Result;

/// The state of a whole project. `status --json` prints it as it is.
#[derive(Debug, Serialize)]
pub struct Status {
    /// In the order of adding.
    pub corpora: Vec<CorpusStatus>,
    /// In the order of starting.
    pub runs: Vec<RunStatus>,
    /// In the order of starting.
    pub stages: Vec<StageStatus>,
}

/// One corpus.
#[derive(Debug, Serialize)]
pub struct CorpusStatus {
    /// Its name.
    pub name: String,
    /// How many pairs it has, skipped ones included.
    pub pairs: usize,
    /// The id of the first.
    pub first_pair: usize,
    /// Its annotations, each with the kind of stage that it came from.
    pub layers: Vec<(Layer, String)>,
    /// The pairs that no run can use.
    pub skipped: Vec<SkipCount>,
}

/// One run.
#[derive(Debug, Serialize)]
pub struct RunStatus {
    /// Its name.
    pub name: String,
    /// Its method.
    pub method: String,
    /// The settings that the method reads.
    pub settings: serde_json::Value,
    /// Whether it has a parser.
    pub finished: bool,
    /// How many pairs its corpora have.
    pub pairs: usize,
    /// The pairs that it left out.
    pub skipped: Vec<SkipCount>,
    /// The ids of its stages.
    pub stages: Vec<i64>,
}

/// One stage.
#[derive(Debug, Serialize)]
pub struct StageStatus {
    /// Its row.
    pub id: i64,
    /// What it does.
    pub kind: String,
    /// The corpus that it works through, if it is one of those.
    pub corpus: Option<String>,
    /// What `done` and `left` count.
    pub unit: String,
    /// How many are committed.
    pub done: usize,
    /// How many pairs it skipped.
    pub skipped: usize,
    /// How many remain.
    pub left: usize,
    /// Whether it has ended.
    pub finished: bool,
    /// The time spent on it.
    pub seconds: f64,
}

/// Reads the status.
pub fn read(db: &Db) -> Result<Status> {
    Ok(Status { corpora: corpus_status(db)?, runs: run_status(db)?, stages: stage_status(db)? })
}

fn corpus_status(db: &Db) -> Result<Vec<CorpusStatus>> {
    let describe = |corpus: corpora::Corpus| {
        let current = layers::current(db, &corpus, 0)?;
        let layers = current.iter().map(|(layer, stage)| (layer, stage.kind.clone())).collect();
        let (pairs, first_pair) = (corpus.pairs.len(), corpus.pairs.start);
        Ok(CorpusStatus {
            name: corpus.name,
            pairs,
            first_pair,
            layers,
            skipped: skips::count(db, &[current])?,
        })
    };
    corpora::all(db)?.into_iter().map(describe).collect()
}

fn run_status(db: &Db) -> Result<Vec<RunStatus>> {
    let describe = |run: runs::Run| {
        let corpora = layers::of_run(db, run.id)?;
        Ok(RunStatus {
            name: run.name,
            method: run.request.method,
            settings: serde_json::from_str(&run.request.settings).map_err(damaged)?,
            finished: run.finished.is_some(),
            pairs: corpora.iter().map(|layers| layers.corpus.pairs.len()).sum(),
            skipped: skips::count(db, &corpora)?,
            stages: runs::stages(db, run.id)?.iter().map(|stage| stage.id).collect(),
        })
    };
    runs::all(db)?.into_iter().map(describe).collect()
}

fn stage_status(db: &Db) -> Result<Vec<StageStatus>> {
    let sql =
        "SELECT stages.id, kind, corpora.name, unit, done, max(total - done, 0), finished, seconds,
                      (SELECT count(*) FROM skips WHERE stage = stages.id)
               FROM stages LEFT JOIN corpora ON corpora.id = corpus ORDER BY stages.id";
    select(db, sql, [], |row| {
        let (id, kind, corpus, unit, done, left, finished, seconds, skipped) = row.try_into()?;
        Ok(StageStatus { id, kind, corpus, unit, done, skipped, left, finished, seconds })
    })
}
