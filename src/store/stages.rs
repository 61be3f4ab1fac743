//! Stages: finding them by key, recording their progress, and deleting them.

use rusqlite::{Row, params};
use serde::de::DeserializeOwned;

use super::json::to_json;
use super::kind::Kind;
use super::{CorpusId, Db, StageId, checksums, execute, select};
use crate::Result;

/// One piece of work, as it stood when it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    /// Its row.
    pub id: StageId,
    /// What it does, such as `align`.
    pub kind: Kind,
    /// The corpus whose pairs it works through, if it is one of those.
    pub corpus: Option<CorpusId>,
    /// The settings that it reads, as JSON.
    pub settings: String,
    /// A hash of everything that its output depends on.
    pub key: String,
    /// The version of the code that made it.
    pub version: u32,
    /// How many pairs or steps are committed.
    pub done: usize,
    /// Whether all are.
    pub finished: bool,
}

impl Stage {
    /// Whether today's code would give the same result.
    pub fn is_current(&self) -> bool {
        self.kind.version().is_none_or(|version| version == self.version)
    }

    /// One of its settings, if it has one of that name and type.
    pub fn setting<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        let mut settings: serde_json::Value = serde_json::from_str(&self.settings).ok()?;
        serde_json::from_value(settings.get_mut(name)?.take()).ok()
    }
}

/// How far a stage has come.
#[derive(Clone, Copy, Debug)]
pub struct Advance {
    /// What is counted: pairs or steps.
    pub unit: &'static str,
    /// How many are done.
    pub done: usize,
    /// How many there are.
    pub total: usize,
    /// The time spent since the last commit.
    pub seconds: f64,
}

impl Advance {
    /// The whole of a stage that does its `pairs` in one transaction.
    pub fn all_pairs(pairs: usize, seconds: f64) -> Self {
        Self { unit: "pairs", done: pairs, total: pairs, seconds }
    }
}

pub(super) const COLUMNS: &str =
    "stages.id, kind, stages.corpus, stages.settings, key, done, stages.finished, version";

pub(super) fn from_row(row: &Row<'_>) -> Result<Stage> {
    Ok(Stage {
        id: row.get(0)?,
        kind: Kind::from_name(row.get(1)?)?,
        corpus: row.get(2)?,
        settings: row.get(3)?,
        key: row.get(4)?,
        done: row.get(5)?,
        finished: row.get(6)?,
        version: row.get(7)?,
    })
}

fn matching(db: &Db, clause: &str, parameters: impl rusqlite::Params) -> Result<Vec<Stage>> {
    select(db, &format!("SELECT {COLUMNS} FROM stages {clause} ORDER BY id"), parameters, from_row)
}

/// The stage with this key, if it was ever begun.
pub fn with_key(db: &Db, key: &str) -> Result<Option<Stage>> {
    Ok(matching(db, "WHERE key = ?", [key])?.pop())
}

/// The stage with this id.
pub fn get(db: &Db, id: StageId) -> Result<Stage> {
    let stage = matching(db, "WHERE id = ?", [id])?.pop();
    stage.ok_or_else(|| super::failure::damaged(format_args!("stage {id} is missing")))
}

/// The stages that `stage` reads itself.
pub fn inputs(db: &Db, stage: StageId) -> Result<Vec<Stage>> {
    matching(db, "WHERE id IN (SELECT input FROM stage_inputs WHERE stage = ?)", [stage])
}

/// The stages that any of `stages` reads, directly or not.
pub fn ancestors(db: &Db, stages: &[StageId]) -> Result<Vec<Stage>> {
    let clause = "WHERE id IN (
        WITH RECURSIVE above (id) AS (
            SELECT input FROM stage_inputs WHERE stage IN (SELECT value FROM json_each(?))
            UNION SELECT input FROM stage_inputs JOIN above ON stage = above.id
        ) SELECT id FROM above)";
    matching(db, clause, [to_json(&stages).to_string()])
}

/// Records progress. It belongs in the transaction that holds the results.
pub fn advance(db: &Db, stage: StageId, advance: Advance) -> Result<()> {
    let Advance { unit, done, total, seconds } = advance;
    let sql = "UPDATE stages SET unit = ?, done = ?, total = ?, seconds = seconds + ? WHERE id = ?";
    execute(db, sql, params![unit, done, total, seconds, stage])
}

/// Marks a stage finished, and drops its checkpoint. Its rows must not change after this.
pub fn finish(db: &Db, stage: StageId) -> Result<()> {
    execute(db, "UPDATE stages SET finished = 1 WHERE id = ?", [stage])?;
    execute(db, "DELETE FROM checkpoints WHERE stage = ?", [stage])?;
    checksums::record(db, stage)
}

/// Deletes a stage that nothing reads, with its rows.
pub fn delete(db: &Db, stage: StageId) -> Result<()> {
    execute(db, "DELETE FROM stages WHERE id = ?", [stage])
}

/// Deletes the work that no run and no corpus uses any more.
///
/// What came from a file stays, so that naming the file again costs nothing. So does the
/// interrupted work of `add` and `align`, which belongs to no run.
pub fn delete_unused(db: &Db) -> Result<()> {
    let sql = "WITH RECURSIVE used (id) AS (
            SELECT stage FROM run_stages
            UNION SELECT stage FROM layers
            UNION SELECT id FROM stages WHERE kind IN (SELECT value FROM json_each(?1))
            UNION SELECT value FROM json_each(?2)
            UNION SELECT input FROM stage_inputs JOIN used ON stage = used.id
        ) DELETE FROM stages WHERE id NOT IN used";
    let from_files = [Kind::GIVEN, &[Kind::ImportTagger]].concat();
    let outside_runs = [
        Kind::SourceTagger,
        Kind::SourceParser,
        Kind::Parse,
        Kind::Aligner,
        Kind::Align,
        Kind::Choose,
        Kind::Relink,
    ];
    let can_resume = |stage: &Stage| outside_runs.contains(&stage.kind) && stage.is_current();
    let interrupted = matching(db, "WHERE NOT finished", [])?.into_iter().filter(can_resume);
    let interrupted: Vec<StageId> = interrupted.map(|stage| stage.id).collect();
    execute(db, sql, [to_json(&from_files).to_string(), to_json(&interrupted).to_string()])
}

/// Gives the pages of deleted rows back to the file system.
pub fn release_space(db: &Db) -> Result<()> {
    select(db, "PRAGMA incremental_vacuum", [], |_| Ok(())).map(drop)
}
