//! What earlier releases were told, and where they put each sentence.

use std::collections::{BTreeMap, HashMap};

use rusqlite::params;

use super::corrections::CorrectionId;
use super::{Db, execute, select};
use crate::Result;

/// Every flag with its value.
pub fn flags(db: &Db) -> Result<BTreeMap<String, String>> {
    let rows = select(db, "SELECT flag, value FROM release_flags", [], |row| Ok(row.try_into()?))?;
    Ok(rows.into_iter().collect())
}

/// Remembers a flag. An empty value forgets it.
pub fn set_flag(db: &Db, flag: &str, value: &str) -> Result<()> {
    execute(db, "INSERT OR REPLACE INTO release_flags VALUES (?, ?)", [flag, value])?;
    execute(db, "DELETE FROM release_flags WHERE value = ''", [])
}

/// The part of each sentence that was ever released.
pub fn parts(db: &Db) -> Result<HashMap<CorrectionId, String>> {
    let sql = "SELECT correction, part FROM released_sentences";
    Ok(select(db, sql, [], |row| Ok(row.try_into()?))?.into_iter().collect())
}

/// Records a sentence's part, unless it has one.
pub fn add(db: &Db, correction: CorrectionId, part: &str) -> Result<()> {
    execute(db, "INSERT OR IGNORE INTO released_sentences VALUES (?, ?)", params![correction, part])
}
