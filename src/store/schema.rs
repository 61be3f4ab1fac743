//! Recognising, creating and upgrading a project file.

use std::fmt::Write;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

use rusqlite::{MAIN_DB, OpenFlags};
use rusqlite_migration::{M, Migrations};
use tempfile::TempDir;

use super::lock::{WriterLock, beside};
use super::{Db, configure, flags, select};
use crate::{Error, Result};

/// The schema, oldest step first. A released step never changes.
const MIGRATIONS: &[M<'_>] = &[
    M::up(include_str!("../../migrations/01-engine.sql")),
    M::up(include_str!("../../migrations/02-relaxed-projection.sql")),
    M::up(include_str!("../../migrations/03-scores.sql")),
    M::up(include_str!("../../migrations/04-projected-arcs.sql")),
    M::up(include_str!("../../migrations/05-induction.sql")),
    M::up(include_str!("../../migrations/06-projected-spans.sql")),
    M::up(include_str!("../../migrations/07-whole-sentences.sql")),
    M::up(include_str!("../../migrations/08-latest-run.sql")),
    M::up(include_str!("../../migrations/09-references-and-drafts.sql")),
    M::up(include_str!("../../migrations/10-corrections.sql")),
    M::up(include_str!("../../migrations/11-splits.sql")),
    M::up(include_str!("../../migrations/12-warnings.sql")),
    M::up(include_str!("../../migrations/13-word-vectors.sql")),
    M::up(include_str!("../../migrations/14-versions-and-knowledge.sql")),
    M::up(include_str!("../../migrations/15-own-text.sql")),
    M::up(include_str!("../../migrations/16-inspections.sql")),
    M::up(include_str!("../../migrations/17-morphology.sql")),
    M::up(include_str!("../../migrations/18-annotators.sql")),
    M::up(include_str!("../../migrations/19-releases.sql")),
    M::up(include_str!("../../migrations/20-run-inputs.sql")),
    M::up(include_str!("../../migrations/21-glosses.sql")),
    M::up(include_str!("../../migrations/22-trained-scores.sql")),
    M::up(include_str!("../../migrations/23-pairing.sql")),
];

/// "TrGr", in the file's header.
const APPLICATION_ID: i32 = i32::from_be_bytes(*b"TrGr");

/// The schema version in the header at `path`, or `None` if no file or an empty one is there.
/// Nothing on disk is touched.
pub fn identify(path: &Path) -> Result<Option<usize>> {
    let refuse = |cause: &str| Err(Error::in_file(path.display(), cause));
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Err(error) => return refuse(&error.to_string()),
        Ok(found) if !found.is_file() => {
            return refuse("is not a file, so not a treegraft database");
        }
        Ok(found) if found.len() == 0 => return Ok(None),
        Ok(_) => {}
    }
    let read_only = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let db = Db::open_with_flags(immutable(path)?, read_only)
        .map_err(|error| Error::in_file(path.display(), error))?;
    // Without this, a header that runs ahead of the file during a checkpoint counts as damage.
    let identity = db
        .pragma_update(None, "writable_schema", true)
        .and_then(|()| db.pragma_query_value(None, "application_id", |row| row.get::<_, i32>(0)));
    match identity {
        Ok(APPLICATION_ID) => version(&db, path).map(Some),
        Ok(_) => refuse("is another program's SQLite database, not treegraft's; name another --db"),
        Err(_) => refuse("is not a treegraft database; name another --db"),
    }
}

/// Writes an empty project. It appears whole or not at all.
pub fn create(path: &Path) -> Result<()> {
    let draft = beside(path, "-new");
    delete(&draft);
    let mut db = Db::open_with_flags(uri(&draft)?, flags() | OpenFlags::SQLITE_OPEN_CREATE)?;
    let built = build(&mut db);
    drop(db);
    if built.is_err() {
        delete(&draft);
        return built;
    }
    // A log left by a deleted database of the same name must not be applied to this one.
    delete(path);
    fs::rename(&draft, path).map_err(|error| Error::in_file(path.display(), error))
}

fn build(db: &mut Db) -> Result<()> {
    configure(db)?;
    db.pragma_update(None, "page_size", 8192)?;
    // Lets `remove` give space back without copying the file. It must precede the first write.
    db.pragma_update(None, "auto_vacuum", "INCREMENTAL")?;
    db.pragma_update(None, "application_id", APPLICATION_ID)?;
    db.pragma_update(None, "journal_mode", "WAL")?;
    migrate(db)
}

/// The names of our tables. A project may also have tables of its user's.
pub fn tables() -> Result<&'static [String]> {
    static TABLES: OnceLock<Vec<String>> = OnceLock::new();
    if let Some(tables) = TABLES.get() {
        return Ok(tables);
    }
    let mut db = Db::open_in_memory()?;
    migrate(&mut db)?;
    let sql = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'";
    let tables = select(&db, sql, [], |row| Ok(row.get(0)?))?;
    Ok(TABLES.get_or_init(|| tables))
}

/// Where a project is opened.
pub struct Location {
    /// Its URI.
    pub uri: String,
    /// Holds the upgraded copy of an older project that cannot be written.
    _copy: Option<TempDir>,
    /// Keeps such a copy in memory, where the disk has no room for it.
    _memory: Option<Mutex<Db>>,
}

impl Location {
    fn at(uri: String) -> Self {
        Self { uri, _copy: None, _memory: None }
    }
}

/// Brings the file up to date, and says where to open it.
pub fn prepare(path: &Path, is_writer: bool) -> Result<Location> {
    let location = Location::at(uri(path)?);
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let mut db = Db::open_with_flags(&location.uri, flags())?;
    if !db.is_readonly(MAIN_DB)? {
        unprotect_log(&real);
    } else if is_writer {
        let cause = "is read-only; make it writable, or work on a copy";
        return Err(Error::in_file(path.display(), cause));
    } else if !beside(&real, "-wal").exists() {
        // SQLite would make a log as read-only as the file, and could not take it away again.
        return without_log(path);
    }
    // The log may hold a later version than the header does.
    let upgraded = configure(&db).map_err(Error::from).and_then(|()| {
        if version(&db, path)? < MIGRATIONS.len() {
            let _lock = (!is_writer).then(|| WriterLock::take(path)).transpose()?;
            migrate(&mut db)?;
        }
        Ok(())
    });
    drop(db);
    match upgraded {
        Ok(()) => Ok(location),
        // In a read-only folder SQLite cannot make the log's index. With no log it needs none.
        Err(Error::Store(_)) if !is_writer && !beside(&real, "-wal").exists() => {
            without_log(path).or_else(|error| without_room(path).map_err(|_| error))
        }
        Err(error @ Error::Store(_)) if !is_writer => without_room(path).map_err(|_| error),
        Err(error) => Err(error),
    }
}

/// Reads a project on a full disk. This VFS keeps the log's index in memory, and other programs out.
fn without_room(path: &Path) -> Result<Location> {
    let location = Location::at(uri(path)? + "?vfs=unix-excl");
    let db = Db::open_with_flags(&location.uri, flags())?;
    if version(&db, path)? == MIGRATIONS.len() {
        return Ok(location);
    }
    static COPIES: AtomicUsize = AtomicUsize::new(0);
    let uri = format!("file:/upgraded-{}?vfs=memdb", COPIES.fetch_add(1, Ordering::Relaxed));
    let mut copy = Db::open_with_flags(&uri, flags() | OpenFlags::SQLITE_OPEN_CREATE)?;
    db.execute("VACUUM INTO ?", [&uri])?;
    migrate(&mut copy)?;
    Ok(Location { _memory: Some(Mutex::new(copy)), ..Location::at(uri) })
}

/// Reads a project that has no log and cannot be written, leaving nothing beside it.
fn without_log(path: &Path) -> Result<Location> {
    if identify(path)? == Some(MIGRATIONS.len()) {
        return Ok(Location::at(immutable(path)?));
    }
    let folder = tempfile::tempdir()?;
    let copy = folder.path().join("upgraded.db");
    // `fs::copy` would copy the permissions too.
    std::io::copy(&mut fs::File::open(path)?, &mut fs::File::create(&copy)?)?;
    migrate(&mut Db::open_with_flags(uri(&copy)?, flags())?)?;
    Ok(Location { _copy: Some(folder), ..Location::at(uri(&copy)?) })
}

/// Another program that read the file while it was read-only has left a log that still is.
fn unprotect_log(path: &Path) {
    let Ok(file) = fs::metadata(path) else { return };
    for log in ["-wal", "-shm"].map(|suffix| beside(path, suffix)) {
        if fs::metadata(&log).is_ok_and(|found| found.permissions().readonly()) {
            // If this fails, the first write says that it cannot.
            let _ = fs::set_permissions(log, file.permissions());
        }
    }
}

/// Deletes a database and its log, as far as they exist.
pub fn delete(path: &Path) {
    for suffix in ["", "-wal", "-shm", "-journal"] {
        let _ = fs::remove_file(beside(path, suffix));
    }
}

/// The file as an SQLite URI, so that no name (`:memory:`, `a?b`) has a special meaning.
pub fn uri(path: &Path) -> Result<String> {
    let absolute =
        std::path::absolute(path).map_err(|error| Error::in_file(path.display(), error))?;
    let mut uri = String::from("file:");
    for &byte in absolute.as_os_str().as_encoded_bytes() {
        let _ = write!(uri, "%{byte:02X}");
    }
    Ok(uri)
}

fn immutable(path: &Path) -> Result<String> {
    Ok(uri(path)? + "?immutable=1")
}

fn version(db: &Db, path: &Path) -> Result<usize> {
    let found: i64 = db.pragma_query_value(None, "user_version", |row| row.get(0))?;
    let known = MIGRATIONS.len();
    usize::try_from(found).ok().filter(|&found| found <= known).ok_or_else(|| {
        let cause = format!(
            "comes from a newer treegraft (schema version {found}; this release knows {known}); \
             upgrade treegraft to open it"
        );
        Error::in_file(path.display(), cause)
    })
}

fn migrate(db: &mut Db) -> Result<()> {
    Migrations::from_slice(MIGRATIONS).to_latest(db).map_err(|error| match error {
        rusqlite_migration::Error::RusqliteError { err, .. } => err.into(),
        other => Error::Store(other.to_string()),
    })
}
