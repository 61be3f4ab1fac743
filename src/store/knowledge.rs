//! What the project was told of the language, as flags of `run` with their values.

use super::{Db, execute, select};
use crate::Result;

/// Every flag with its value, in the order of telling.
pub fn all(db: &Db) -> Result<Vec<(String, String)>> {
    select(db, "SELECT flag, value FROM knowledge ORDER BY rowid", [], |row| Ok(row.try_into()?))
}

/// Replaces the values of one flag. With none, the flag is forgotten.
pub fn set(db: &Db, flag: &str, values: &[String]) -> Result<()> {
    execute(db, "DELETE FROM knowledge WHERE flag = ?", [flag])?;
    let sql = "INSERT INTO knowledge VALUES (?, ?)";
    values.iter().try_for_each(|value| execute(db, sql, [flag, value]))
}
