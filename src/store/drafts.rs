//! The rows of an unfinished import. A project has one at most, and no corpus holds its pairs yet.

use rusqlite::params;

use super::json::to_json;
use super::kind::Kind;
use super::{Db, PairId, StageId, corpora, execute, pairs, select};
use crate::Result;

/// The stages of the draft, given the kinds that come from files.
const STAGES: &str = "stages WHERE corpus IS NULL AND kind IN (SELECT value FROM json_each(?))";

fn given_kinds() -> String {
    to_json(&Kind::GIVEN).to_string()
}

/// What the draft's plan says of its files, if there is a draft.
pub fn files(db: &Db) -> Result<Option<String>> {
    let sql = format!("SELECT settings ->> 'files' FROM {STAGES}");
    Ok(select(db, &sql, [given_kinds()], |row| Ok(row.get(0)?))?.pop())
}

/// Keeps the hashes that one batch adds to a stage.
pub fn add_hashes(db: &Db, stage: StageId, first_pair: PairId, hashes: &[u8]) -> Result<()> {
    execute(db, "INSERT INTO draft_hashes VALUES (?, ?, ?)", params![stage, first_pair, hashes])
}

/// The hashes of a stage so far, in order.
pub fn hashes(db: &Db, stage: StageId) -> Result<Vec<u8>> {
    let sql = "SELECT hashes FROM draft_hashes WHERE stage = ? ORDER BY first_pair";
    let batches: Vec<Vec<u8>> = select(db, sql, [stage], |row| Ok(row.get(0)?))?;
    Ok(batches.concat())
}

/// Whether some pair of this stage has tags, or with `false` lacks them.
pub fn any_is_tagged(db: &Db, stage: StageId, is_tagged: bool) -> Result<bool> {
    let sql = "SELECT 1 FROM tags WHERE stage = ? AND (tags <> '') = ?";
    Ok(db.prepare_cached(sql)?.exists(params![stage, is_tagged])?)
}

/// Forgets what only a resumed import would need.
pub fn delete_hashes(db: &Db) -> Result<()> {
    execute(db, "DELETE FROM draft_hashes WHERE TRUE", [])
}

/// Deletes the draft, if there is one, with every trace of it.
pub fn discard(db: &Db) -> Result<()> {
    let sql = format!("DELETE FROM {STAGES} RETURNING id");
    let ids: Vec<StageId> = select(db, &sql, [given_kinds()], |row| Ok(row.get(0)?))?;
    let (Some(first), Some(last)) = (ids.iter().min(), ids.iter().max()) else { return Ok(()) };
    // The next stages take the same ids, as if the draft had never been begun.
    let sql = "UPDATE sqlite_sequence SET seq = ? - 1 WHERE name = 'stages' AND seq = ?";
    execute(db, sql, [first, last])?;
    let (_, first_pair) = corpora::next_ids(db)?;
    // SQLite's integers are signed.
    pairs::delete(db, &(first_pair..isize::MAX.unsigned_abs()))
}
