//! The calls that changed several trees at once, so that each can be taken back whole.

use super::correctable::CorrectionId;
use super::{Db, execute, select};
use crate::Result;

/// A row of `correction_batches`.
pub type BatchId = i64;

/// What made a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// A file of trees.
    Correct,
    /// A rule.
    Rewrite,
    /// The choice among the trees of one sentence.
    Settle,
    /// The removal of all the trees of one sentence.
    Remove,
}

impl Command {
    /// As it is stored and typed.
    pub fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Rewrite => "rewrite",
            Self::Settle => "settle",
            Self::Remove => "remove",
        }
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        [Self::Correct, Self::Rewrite, Self::Settle, Self::Remove]
            .into_iter()
            .find(|command| command.name() == name)
    }
}

/// Starts a batch.
pub fn begin(db: &Db, command: Command) -> Result<BatchId> {
    execute(db, "INSERT INTO correction_batches (command) VALUES (?)", [command.name()])?;
    Ok(db.last_insert_rowid())
}

/// The latest `correct` or `rewrite` that changed something and is not taken back: its id, its
/// command and its time.
pub fn latest(db: &Db) -> Result<Option<(BatchId, String, String)>> {
    let sql = "SELECT id, command, stored_at FROM correction_batches
               WHERE command IN ('correct', 'rewrite') AND NOT undone
                 AND EXISTS (SELECT 1 FROM correction_history WHERE batch = id)
               ORDER BY id DESC LIMIT 1";
    Ok(select(db, sql, [], |row| Ok(row.try_into()?))?.pop())
}

/// The corrections that a batch changed.
pub fn corrections(db: &Db, batch: BatchId) -> Result<Vec<CorrectionId>> {
    let sql = "SELECT DISTINCT correction FROM correction_history WHERE batch = ? ORDER BY 1";
    select(db, sql, [batch], |row| Ok(row.get(0)?))
}

/// Records that a batch was taken back.
pub fn set_undone(db: &Db, batch: BatchId) -> Result<()> {
    execute(db, "UPDATE correction_batches SET undone = 1 WHERE id = ?", [batch])
}
