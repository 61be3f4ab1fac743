//! The guesses that went out in files, by which they are known when they come back.

use rusqlite::params;

use super::correctable::{Annotation, TreeKind};
use super::records::text;
use super::{Db, PairId, RunId, execute, select};
use crate::Result;

/// Remembers a guess by its digest.
pub fn insert(db: &Db, digest: i64) -> Result<()> {
    execute(db, "INSERT OR IGNORE INTO written_guesses (digest) VALUES (?)", [digest])
}

/// Remembers a guess whole, as the latest that was suggested for a pair.
pub fn suggest(db: &Db, digest: i64, pair: PairId, guess: &Annotation, run: RunId) -> Result<()> {
    let sql = "INSERT OR REPLACE INTO written_guesses (digest, pair, kind, content, run)
               VALUES (?, ?, ?, ?, ?)";
    execute(db, sql, params![digest, pair, guess.kind().name(), guess.content(), run])
}

/// Whether a guess with this digest was written.
pub fn has(db: &Db, digest: i64) -> Result<bool> {
    Ok(db.prepare_cached("SELECT 1 FROM written_guesses WHERE digest = ?")?.exists([digest])?)
}

/// The latest guess that was suggested for a pair.
pub fn suggested(db: &Db, pair: PairId, kind: TreeKind) -> Result<Option<(Annotation, RunId)>> {
    let sql = "SELECT content, run FROM written_guesses WHERE pair = ? AND kind = ?
               ORDER BY id DESC LIMIT 1";
    let found = select(db, sql, params![pair, kind.name()], |row| {
        Ok((Annotation::from_content(text(row, 0)?, kind)?, row.get(1)?))
    });
    Ok(found?.pop())
}
