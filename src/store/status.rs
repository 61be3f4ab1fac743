//! What a project holds, and how far each stage has come.

use serde::Serialize;

use super::json::from_json;
use super::kind::Kind;
use super::layers::{self, Layer, Layers};
use super::progress::{self, Progress};
use super::runs::{self, Run};
use super::skips::{self, Usage};
use super::{Db, StageId, inspection};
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
    /// The id of its first pair.
    pub first_pair: usize,
    /// Its annotations, each with the kind of stage that it came from.
    pub layers: Vec<(Layer, Kind)>,
    /// Its pairs, and those that no run can use.
    #[serde(flatten)]
    pub usage: Usage,
    /// What looks wrong with it.
    pub warnings: Vec<String>,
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
    /// Its pairs, and those that it left out.
    #[serde(flatten)]
    pub usage: Usage,
    /// The ids of its stages.
    pub stages: Vec<StageId>,
    /// The kinds of stage that it has yet to begin, in order.
    pub to_come: Vec<Kind>,
}

/// One stage.
#[derive(Debug, Serialize)]
pub struct StageStatus {
    /// What it is, and how far it has come.
    #[serde(flatten)]
    pub progress: Progress,
    /// How many pairs it skipped.
    pub skipped: usize,
    /// How many pairs or steps remain.
    pub left: usize,
}

/// Reads the status. `to_come` knows the order of the stages.
pub fn read(db: &Db, to_come: impl Fn(&Run) -> Result<Vec<Kind>>) -> Result<Status> {
    let runs = run_status(db, to_come)?;
    Ok(Status { corpora: corpus_status(db)?, runs, stages: stage_status(db)? })
}

fn corpus_status(db: &Db) -> Result<Vec<CorpusStatus>> {
    let warnings = inspection::warnings(db)?;
    let describe = |current: Layers| {
        let own = warnings.iter().filter(|warning| warning.corpus == current.corpus.name);
        Ok(CorpusStatus {
            warnings: own.map(|warning| warning.message.clone()).collect(),
            name: current.corpus.name.clone(),
            first_pair: current.corpus.pairs.start,
            layers: current.iter().map(|(layer, stage)| (layer, stage.kind)).collect(),
            usage: skips::usage(db, &[current])?,
        })
    };
    layers::of_project(db)?.into_iter().map(describe).collect()
}

fn run_status(db: &Db, to_come: impl Fn(&Run) -> Result<Vec<Kind>>) -> Result<Vec<RunStatus>> {
    let describe = |run: Run| {
        Ok(RunStatus {
            to_come: if run.finished.is_some() { Vec::new() } else { to_come(&run)? },
            name: run.name,
            method: run.request.method,
            settings: from_json(&run.request.settings)?,
            finished: run.finished.is_some(),
            usage: skips::usage(db, &layers::of_run(db, run.id)?)?,
            stages: runs::stages(db, run.id)?.iter().map(|stage| stage.id).collect(),
        })
    };
    runs::all(db)?.into_iter().map(describe).collect()
}

fn stage_status(db: &Db) -> Result<Vec<StageStatus>> {
    let describe = |progress: Progress| {
        let (skipped, left) =
            (skips::by_stage(db, progress.id)?, progress.total.saturating_sub(progress.done));
        Ok(StageStatus { progress, skipped, left })
    };
    progress::all(db)?.into_iter().map(describe).collect()
}
