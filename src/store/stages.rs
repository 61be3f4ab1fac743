//! Stages: finding them by key, recording their progress, and deleting them.

use rusqlite::{Row, params};

use super::plan::Plan;
use super::{CorpusId, Db, StageId, execute, select};
use crate::Result;

/// One piece of work, as it stood when it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    /// Its row.
    pub id: StageId,
    /// What it does, such as `align`.
    pub kind: String,
    /// The corpus whose pairs it works through, if it is one of those.
    pub corpus: Option<CorpusId>,
    /// The settings that it reads, as JSON.
    pub settings: String,
    /// A hash of everything that its output depends on.
    pub key: String,
    /// How many pairs or steps are committed.
    pub done: usize,
    /// Whether all are.
    pub finished: bool,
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
    "stages.id, kind, stages.corpus, stages.settings, key, done, stages.finished";

pub(super) fn from_row(row: &Row<'_>) -> Result<Stage> {
    let (id, kind, corpus, settings) = (row.get(0)?, row.get(1)?, row.get(2)?, row.get(3)?);
    Ok(Stage {
        id,
        kind,
        corpus,
        settings,
        key: row.get(4)?,
        done: row.get(5)?,
        finished: row.get(6)?,
    })
}

fn matching(db: &Db, clause: &str, parameters: impl rusqlite::Params) -> Result<Vec<Stage>> {
    select(db, &format!("SELECT {COLUMNS} FROM stages {clause} ORDER BY id"), parameters, from_row)
}

/// The stage that `plan` describes, if it was ever begun.
pub fn find(db: &Db, plan: &Plan) -> Result<Option<Stage>> {
    Ok(matching(db, "WHERE key = ?", [plan.key()])?.pop())
}

/// The stage with this id.
pub fn get(db: &Db, id: StageId) -> Result<Stage> {
    let stage = matching(db, "WHERE id = ?", [id])?.pop();
    stage.ok_or_else(|| super::failure::damaged(format_args!("stage {id} is missing")))
}

/// The finished stage of this kind that was begun last.
pub fn latest(db: &Db, kind: &str) -> Result<Option<Stage>> {
    Ok(matching(db, "WHERE kind = ? AND finished", [kind])?.pop())
}

/// The stages that `stage` reads, directly or not.
pub fn ancestors(db: &Db, stage: StageId) -> Result<Vec<Stage>> {
    let clause = "WHERE id IN (
        WITH RECURSIVE above (id) AS (
            SELECT input FROM stage_inputs WHERE stage = ?
            UNION SELECT input FROM stage_inputs JOIN above ON stage = above.id
        ) SELECT id FROM above)";
    matching(db, clause, [stage])
}

/// Records a stage that has not begun.
pub fn insert(db: &Db, plan: &Plan) -> Result<Stage> {
    execute(
        db,
        "INSERT INTO stages (kind, corpus, settings, key, total)
         VALUES (?1, ?2, ?3, ?4, coalesce((SELECT pairs FROM corpora WHERE id = ?2), 0))",
        params![plan.kind, plan.corpus, plan.settings(), plan.key()],
    )?;
    let id = db.last_insert_rowid();
    insert_inputs(db, id, plan)?;
    get(db, id)
}

/// Gives a stage its true plan, for an import, whose key is known only once it is read.
pub fn rekey(db: &Db, stage: StageId, plan: &Plan) -> Result<()> {
    let sql = "UPDATE stages SET corpus = ?, settings = ?, key = ? WHERE id = ?";
    execute(db, sql, params![plan.corpus, plan.settings(), plan.key(), stage])?;
    insert_inputs(db, stage, plan)
}

fn insert_inputs(db: &Db, stage: StageId, plan: &Plan) -> Result<()> {
    let sql = "INSERT OR IGNORE INTO stage_inputs VALUES (?, ?)";
    plan.inputs.iter().try_for_each(|(input, _)| execute(db, sql, [stage, *input]))
}

/// Records progress. It belongs in the transaction that holds the results.
pub fn advance(db: &Db, stage: StageId, advance: Advance) -> Result<()> {
    let Advance { unit, done, total, seconds } = advance;
    let sql = "UPDATE stages SET unit = ?, done = ?, total = ?, seconds = seconds + ? WHERE id = ?";
    execute(db, sql, params![unit, done, total, seconds, stage])
}

/// Marks a stage finished, and drops its checkpoint.
pub fn finish(db: &Db, stage: StageId) -> Result<()> {
    execute(db, "UPDATE stages SET finished = 1 WHERE id = ?", [stage])?;
    execute(db, "DELETE FROM checkpoints WHERE stage = ?", [stage])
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
            UNION SELECT id FROM stages WHERE kind LIKE 'import%'
                  OR kind IN ('parse', 'aligner', 'align') AND NOT finished
            UNION SELECT input FROM stage_inputs JOIN used ON stage = used.id
        ) DELETE FROM stages WHERE id NOT IN used";
    execute(db, sql, [])
}

/// Gives the pages of deleted rows back to the file system.
pub fn release_space(db: &Db) -> Result<()> {
    select(db, "PRAGMA incremental_vacuum", [], |_| Ok(())).map(drop)
}
