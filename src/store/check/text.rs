//! Text that is no longer UTF-8, in any of our tables.

use std::fmt;

use rusqlite::params;
use rusqlite::types::ValueRef;

use crate::Result;
use crate::store::{Db, StageId, checksums, execute, schema, select};

/// A value that is not UTF-8.
pub struct Garbled {
    /// The stage that wrote it, if it is a result.
    pub stage: Option<StageId>,
    table: String,
    column: String,
    bytes: Vec<u8>,
}

impl fmt::Display for Garbled {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "text in {}.{} is not UTF-8", self.table, self.column)
    }
}

/// Reads every value.
pub fn garbled(db: &Db) -> Result<Vec<Garbled>> {
    let (results, mut found) = (checksums::result_tables(db)?, Vec::new());
    for table in schema::tables()? {
        let is_result = results.contains(table);
        select(db, &format!("SELECT * FROM {table}"), [], |row| {
            for index in 0..row.as_ref().column_count() {
                if let ValueRef::Text(bytes) = row.get_ref(index)?
                    && str::from_utf8(bytes).is_err()
                {
                    let stage = is_result.then(|| row.get("stage")).transpose()?;
                    let column = row.as_ref().column_name(index)?.into();
                    found.push(Garbled {
                        stage,
                        table: table.clone(),
                        column,
                        bytes: bytes.into(),
                    });
                }
            }
            Ok(())
        })?;
    }
    Ok(found)
}

/// Writes `?` for each broken byte that no stage can make again, so that offsets still hold.
pub fn mend(db: &Db, garbled: &[Garbled]) -> Result<()> {
    for Garbled { table, column, bytes, .. } in garbled.iter().filter(|it| it.stage.is_none()) {
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text.extend([chunk.valid(), &"?".repeat(chunk.invalid().len())]);
        }
        let sql =
            format!("UPDATE {table} SET \"{column}\" = ? WHERE CAST(\"{column}\" AS BLOB) = ?");
        execute(db, &sql, params![text, bytes])?;
    }
    Ok(())
}
