//! The file's own structure, and its records of how corpora and runs were made.

use crate::Result;
use crate::store::{Db, checksums, execute, select};

/// Each column of JSON that commands read, with what stands in for a damaged value. Without these
/// values, a run must be given its flags again and files are read anew.
const RECORDS: [(&str, &str, &str); 6] = [
    ("stages", "settings", "settings = '{}'"),
    ("runs", "settings", "settings = '{}'"),
    ("latest_run", "settings", "settings = NULL"),
    ("latest_run", "flags", "flags = '[]'"),
    ("imports", "arguments", "arguments = '[]'"),
    ("imports", "stages", "stages = '[]', fingerprint = NULL"),
];

/// What SQLite itself finds wrong, and the records that cannot be read.
pub fn faults(db: &Db) -> Result<Vec<String>> {
    let sql = "SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check <> 'ok'
               UNION ALL SELECT DISTINCT 'rows of ' || \"table\" || ' refer to missing rows of ' || parent
               FROM pragma_foreign_key_check LIMIT 10";
    let mut faults = select(db, sql, [], |row| Ok(row.get(0)?))?;
    for (table, column, _) in RECORDS {
        if db.prepare(&format!("SELECT 1 FROM {table} WHERE {}", is_broken(column)))?.exists([])? {
            faults.push(format!("{table}.{column} cannot be read"));
        }
    }
    Ok(faults)
}

/// Makes every index again from its table.
pub fn rebuild_indexes(db: &Db) -> Result<()> {
    Ok(db.execute_batch("REINDEX")?)
}

/// Deletes the results that belong to no stage, and resets the records that cannot be read.
pub fn mend(db: &Db) -> Result<()> {
    for table in checksums::result_tables(db)? {
        let sql = format!("DELETE FROM \"{table}\" WHERE stage NOT IN (SELECT id FROM stages)");
        execute(db, &sql, [])?;
    }
    RECORDS.iter().try_for_each(|(table, column, reset)| {
        execute(db, &format!("UPDATE {table} SET {reset} WHERE {}", is_broken(column)), [])
    })
}

fn is_broken(column: &str) -> String {
    format!("{column} NOT NULL AND NOT json_valid({column})")
}
