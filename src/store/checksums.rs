//! A checksum of what each finished stage wrote. The tables are found in the schema, so a new one
//! is covered as soon as it has a column `stage`.

use rusqlite::params;
use rusqlite::types::ValueRef;
use xxhash_rust::xxh3::xxh3_64;

use super::{Db, StageId, execute, schema, select};
use crate::Result;

/// The tables that hold the results of stages. A user's own table may refer to stages too.
pub(super) fn result_tables(db: &Db) -> Result<Vec<String>> {
    let sql = "SELECT name FROM sqlite_schema, pragma_foreign_key_list(name)
               WHERE type = 'table' AND \"table\" = 'stages' AND \"from\" = 'stage'
                 AND name NOT IN ('stage_inputs', 'run_stages', 'layers', 'checksums')";
    let (ours, mut tables) = (schema::tables()?, select(db, sql, [], |row| Ok(row.get(0)?))?);
    tables.retain(|table| ours.contains(table));
    Ok(tables)
}

/// Records the rows that a stage has now. A table that is filled later, on demand, gets no checksum.
pub(super) fn record(db: &Db, stage: StageId) -> Result<()> {
    for table in result_tables(db)? {
        if let Some(checksum) = checksum(db, &table, stage)? {
            let sql = "INSERT OR REPLACE INTO checksums VALUES (?, ?, ?)";
            execute(db, sql, params![stage, table, checksum])?;
        }
    }
    Ok(())
}

/// Each stage and table whose rows are not those that were recorded.
pub(super) fn mismatches(db: &Db) -> Result<Vec<(StageId, String)>> {
    let tables = result_tables(db)?;
    let sql = "SELECT stage, table_name, checksum FROM checksums JOIN stages ON id = stage";
    let mut found = Vec::new();
    for (stage, table, recorded) in select(db, sql, [], |row| {
        Ok((row.get(0)?, row.get(1).unwrap_or_default(), row.get(2).unwrap_or_default()))
    })? {
        if !tables.contains(&table) || checksum(db, &table, stage)? != recorded {
            found.push((stage, table));
        }
    }
    Ok(found)
}

/// A sum over the rows, if there are any, so that their order does not matter.
fn checksum(db: &Db, table: &str, stage: StageId) -> Result<Option<i64>> {
    let (mut sum, mut bytes) = (None::<i64>, Vec::new());
    select(db, &format!("SELECT * FROM \"{table}\" WHERE stage = ?"), [stage], |row| {
        bytes.clear();
        // A stage's id depends on the project's history.
        let own = row.as_ref().column_index("stage")?;
        for column in (0..row.as_ref().column_count()).filter(|&column| column != own) {
            let value = match row.get_ref(column)? {
                // So that a column which is added later changes nothing.
                ValueRef::Null => continue,
                ValueRef::Integer(number) => number.cast_unsigned(),
                ValueRef::Real(number) => number.to_bits(),
                ValueRef::Text(content) | ValueRef::Blob(content) => xxh3_64(content),
            };
            bytes.extend([column as u64, value].map(u64::to_le_bytes).as_flattened());
        }
        sum = Some(sum.unwrap_or(0).wrapping_add(xxh3_64(&bytes).cast_signed()));
        Ok(())
    })?;
    Ok(sum)
}
