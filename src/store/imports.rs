//! The files that corpora came from, and what each set of them gave.

use rusqlite::{Row, params};
use serde::Serialize;

use super::json::{from_json, to_json};
use super::layers::Layer;
use super::records::text;
use super::{CorpusId, Db, StageId, execute, select};
use crate::Result;

/// A file that was added.
#[derive(Clone, Debug, Serialize)]
pub struct File {
    /// The flag that named it, without the dashes.
    pub role: &'static str,
    /// Its absolute path.
    pub path: String,
    /// A hash of its bytes.
    pub digest: String,
}

/// What one set of files gave to a corpus.
#[derive(Clone, Debug)]
pub struct Import {
    /// The corpus.
    pub corpus: CorpusId,
    /// The stage that holds each layer.
    pub stages: Vec<(Layer, StageId)>,
}

/// What files with this fingerprint gave when they were added.
pub fn find(db: &Db, fingerprint: &str) -> Result<Option<Import>> {
    let sql = "SELECT corpus, stages FROM imports WHERE fingerprint = ?";
    let read =
        |row: &Row<'_>| Ok(Import { corpus: row.get(0)?, stages: from_json(text(row, 1)?)? });
    Ok(select(db, sql, [fingerprint], read)?.pop())
}

/// Records where an import came from.
pub fn insert(
    db: &Db,
    import: &Import,
    fingerprint: Option<&str>,
    arguments: &[String],
    files: &[File],
) -> Result<()> {
    let (arguments, stages) =
        (to_json(&arguments).to_string(), to_json(&import.stages).to_string());
    let sql = "INSERT INTO imports (corpus, fingerprint, arguments, stages) VALUES (?, ?, ?, ?)";
    execute(db, sql, params![import.corpus, fingerprint, arguments, stages])?;
    let id = db.last_insert_rowid();
    files.iter().try_for_each(|File { role, path, digest }| {
        execute(db, "INSERT INTO files VALUES (?, ?, ?, ?)", params![id, role, path, digest])
    })
}

/// The corpora that were added from this path while it held other bytes.
pub fn added_before_change(db: &Db, file: &File) -> Result<Vec<CorpusId>> {
    let sql = "SELECT DISTINCT corpus FROM files JOIN imports ON imports.id = import
               WHERE path = ?1 AND NOT EXISTS (SELECT 1 FROM files WHERE path = ?1 AND digest = ?2)";
    select(db, sql, [&file.path, &file.digest], |row| Ok(row.get(0)?))
}

/// Every file that a corpus was added from.
pub fn input_paths(db: &Db) -> Result<Vec<String>> {
    select(db, "SELECT DISTINCT path FROM files", [], |row| Ok(row.get(0)?))
}
