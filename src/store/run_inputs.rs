//! What a run was told beside its corpora: corrections, hints, a lexicon and treebanks.

use rusqlite::{Row, params};

use super::correctable::{CorrectionId, TreeKind};
use super::{Db, RunId, execute, select};
use crate::Result;

/// A file that a run read.
#[derive(Clone, Debug)]
pub struct Input {
    /// The flag that names it, without dashes.
    pub role: String,
    /// Where it was. For a model, whose path is not kept, the word that stands for it in the command.
    pub path: String,
    /// A hash of its content.
    pub digest: String,
}

impl Input {
    pub(super) fn from_row(row: &Row<'_>) -> Result<Self> {
        let (role, path, digest) = row.try_into()?;
        Ok(Self { role, path, digest })
    }
}

/// What a run is told.
#[derive(Debug, Default)]
pub struct RunInputs {
    /// The kind of corrections that its method learns from.
    pub kind: Option<TreeKind>,
    /// Those that it learns from, each with its revision.
    pub corrections: Vec<(CorrectionId, usize)>,
    /// The files.
    pub files: Vec<Input>,
}

/// How many of the accepted corrections a run has learnt from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LearntCorrections {
    /// Those that were accepted when it started.
    pub learnt: usize,
    /// Those that were accepted or changed since. The next run learns from them.
    pub too_late: usize,
}

/// Replaces the record of a run.
pub fn set(db: &Db, run: RunId, inputs: &RunInputs) -> Result<()> {
    let sql = "UPDATE runs SET correction_kind = ? WHERE id = ?";
    execute(db, sql, params![inputs.kind.map(TreeKind::name), run])?;
    execute(db, "DELETE FROM run_corrections WHERE run = ?", [run])?;
    for (correction, revision) in &inputs.corrections {
        execute(
            db,
            "INSERT INTO run_corrections VALUES (?, ?, ?)",
            params![run, correction, revision],
        )?;
    }
    execute(db, "DELETE FROM run_files WHERE run = ?", [run])?;
    for Input { role, path, digest } in &inputs.files {
        execute(db, "INSERT INTO run_files VALUES (?, ?, ?, ?)", params![run, role, path, digest])?;
    }
    Ok(())
}

/// The files of a run.
pub fn files(db: &Db, run: RunId) -> Result<Vec<Input>> {
    let sql = "SELECT role, path, digest FROM run_files WHERE run = ? ORDER BY rowid";
    select(db, sql, [run], Input::from_row)
}

/// The revision of a correction that a run learnt from, if any.
pub fn revision(db: &Db, run: RunId, correction: CorrectionId) -> Result<Option<usize>> {
    let sql = "SELECT revision FROM run_corrections WHERE run = ? AND correction = ?";
    Ok(select(db, sql, [run, correction], |row| Ok(row.get(0)?))?.pop())
}

/// Counts a run's corrections, if its method learns from any.
pub fn learnt(db: &Db, run: RunId) -> Result<Option<LearntCorrections>> {
    let sql = "SELECT (SELECT count(*) FROM run_corrections WHERE run = ?1),
                      (SELECT count(*) FROM corrections AS own
                       JOIN correction_history AS now ON now.correction = own.id AND now.revision = own.revision
                       WHERE kind = correction_kind AND own.state = 'accepted' AND NOT EXISTS (
                           SELECT 1 FROM run_corrections JOIN correction_history USING (correction, revision)
                           WHERE run = ?1 AND correction = own.id AND content = now.content))
               FROM runs WHERE id = ?1 AND correction_kind NOT NULL";
    let counts =
        |row: &Row<'_>| Ok(LearntCorrections { learnt: row.get(0)?, too_late: row.get(1)? });
    Ok(select(db, sql, [run], counts)?.pop())
}
