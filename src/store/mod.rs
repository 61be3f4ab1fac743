//! The SQLite file: all the SQL, the pool of readers and the one writer.
//!
//! Each submodule is a set of plain functions over a [`Db`], named after the tables it serves.

pub mod annotations;
pub mod batches;
pub mod blob;
pub mod browse;
pub mod check;
pub mod checked;
pub mod checksums;
pub mod corpora;
pub mod corrected_pairs;
pub mod corrections;
pub mod digest;
pub mod documents;
pub mod drafts;
pub mod glosses;
pub mod imports;
pub mod induction;
pub mod inspection;
pub mod json;
pub mod kind;
pub mod knowledge;
pub mod languages;
pub mod latest_run;
pub mod layers;
pub mod model_file;
pub mod models;
pub mod morphology;
pub mod packed;
pub mod pairs;
pub mod patterns;
pub mod plan;
pub mod progress;
pub mod projections;
pub mod query;
pub mod rca;
pub mod records;
pub mod releases;
pub mod removal;
pub mod revisions;
pub mod run_inputs;
pub mod runs;
pub mod scores;
pub mod sent_ids;
pub mod sentences;
pub mod skips;
pub mod spans;
pub mod spelling;
pub mod splits;
pub mod stages;
pub mod status;
pub mod taggers;
pub mod text;
pub mod vectors;
pub mod written_guesses;

mod correctable;
mod failure;
mod functions;
mod layer;
mod lock;
mod maths;
mod pool;
mod row_function;
mod schema;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use lock::WriterLock;
use pool::Pool;
pub use pool::Reader;
use rusqlite::config::DbConfig;
use rusqlite::{MAIN_DB, OpenFlags, TransactionBehavior};
use schema::Location;

use crate::{Error, Result};

/// A connection to the file, or a transaction on it.
pub type Db = rusqlite::Connection;
/// A row of `corpora`.
pub type CorpusId = i64;
/// A row of `pairs`.
pub type PairId = usize;
/// A row of `stages`.
pub type StageId = i64;
/// A row of `runs`.
pub type RunId = i64;

/// How long to wait for another program's transaction.
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);

/// What a command may do to the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Read, beside any writer.
    Read,
    /// Be the one writer of a file that exists.
    Write,
    /// Be the one writer, and create the file if it is missing.
    Create,
}

/// An open project file.
pub struct Store {
    path: PathBuf,
    created: bool,
    readers: Pool,
    writer: Option<Mutex<Db>>,
    _location: Location,
    // Last, so that the connections are closed before another writer may start.
    lock: Option<WriterLock>,
}

impl Store {
    /// Opens the file at `path`. Someone else's file, or a newer release's, is refused untouched.
    pub fn open(path: &Path, access: Access) -> Result<Self> {
        let exists = schema::identify(path)?.is_some();
        if !exists && access != Access::Create {
            let cause = "there is no project here; `treegraft run` or `treegraft add` starts one";
            return Err(Error::in_file(path.display(), cause));
        }
        let lock = (access != Access::Read).then(|| WriterLock::take(path)).transpose()?;
        // Asked again under the lock: another writer may have come and gone.
        let created = !exists && schema::identify(path)?.is_none();
        if created {
            schema::create(path)?;
        }
        let location = schema::prepare(path, lock.is_some())?;
        let writer = lock.is_some().then(|| connect_writer(&location.uri)).transpose()?;
        let readers = Pool::new(location.uri.clone());
        Ok(Self {
            path: path.into(),
            created,
            readers,
            writer: writer.map(Mutex::new),
            _location: location,
            lock,
        })
    }

    /// Lets another writer ask for the lock.
    pub fn offer_lock(&self) -> Result<()> {
        self.lock.as_ref().map_or(Ok(()), WriterLock::offer)
    }

    /// Whether one has.
    pub fn is_lock_wanted(&self) -> bool {
        self.lock.as_ref().is_some_and(WriterLock::is_wanted)
    }

    /// The file, as the user named it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A connection that cannot write.
    pub fn read(&self) -> Result<Reader> {
        self.readers.get().map_err(|error| Error::in_file(self.path.display(), error))
    }

    /// Runs `read` on the file as it is at one moment, whatever a writer does meanwhile.
    pub fn snapshot<T>(&self, read: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
        read(&*self.read()?.unchecked_transaction()?)
    }

    /// Runs `change` in one transaction, which is rolled back if it fails.
    ///
    /// A store opened for reading may do this too, for something as small as a score: it waits
    /// for the writer's current batch instead of taking its place.
    pub fn write<T>(&self, change: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
        match &self.writer {
            Some(db) => transact(&mut db.lock().unwrap_or_else(PoisonError::into_inner), change),
            None => transact(&mut connect_writer(&schema::uri(&self.path)?)?, change),
        }
    }

    /// The same for a person's work, which not even a power cut may lose.
    pub fn write_durably<T>(&self, change: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
        let mut db = connect_writer(&schema::uri(&self.path)?)?;
        db.pragma_update(None, "synchronous", "FULL")?;
        let result = transact(&mut db, change)?;
        // So that a copy of the file without its log has the work too. The log keeps it otherwise.
        let _ = db.execute_batch("PRAGMA wal_checkpoint(PASSIVE)");
        Ok(result)
    }

    /// Whether the file did not exist before this store opened it.
    pub fn is_new(&self) -> bool {
        self.created
    }

    /// Closes the file, and deletes it if it holds no corpus, nor the start of one.
    pub fn delete_if_empty(self) {
        let is_empty =
            self.snapshot(|db| Ok(corpora::all(db)?.is_empty() && drafts::files(db)?.is_none()));
        let Self { path, readers, writer, lock, .. } = self;
        drop((readers, writer));
        if is_empty.unwrap_or(false) {
            schema::delete(&path);
        }
        drop(lock);
    }
}

/// Readers too open the file for writing, so that the last one to leave can fold the log back
/// into it. `query_only` is what keeps them from writing.
fn flags() -> OpenFlags {
    OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX | OpenFlags::SQLITE_OPEN_URI
}

/// Sets what every connection needs. Any of them may fold the log into the file.
fn configure(db: &Db) -> rusqlite::Result<()> {
    db.busy_timeout(BUSY_TIMEOUT)?;
    // Or SQLite compiles some cached statements again for every pair, to suit their parameters.
    db.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    // On macOS a plain fsync leaves the data in the drive's cache, to be written in any order.
    db.pragma_update(None, "fullfsync", true)
}

fn connect_writer(uri: &str) -> Result<Db> {
    let db = Db::open_with_flags(uri, flags())?;
    // Asked before the first read, which would leave a read-only log beside the file.
    if db.is_readonly(MAIN_DB)? {
        return Err(Error::Store("the database is read-only".into()));
    }
    configure(&db)?;
    functions::register(&db)?;
    // With a write-ahead log, NORMAL may lose the last batches in a power cut but never the file.
    db.execute_batch(
        "PRAGMA foreign_keys = ON;
         PRAGMA synchronous = NORMAL;
         PRAGMA wal_autocheckpoint = 4000;
         PRAGMA journal_size_limit = 67108864;",
    )?;
    Ok(db)
}

fn transact<T>(db: &mut Db, change: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
    let transaction = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let result = change(&transaction)?;
    transaction.commit()?;
    Ok(result)
}

/// Runs a query and converts each of its rows.
fn select<T>(
    db: &Db,
    sql: &str,
    parameters: impl rusqlite::Params,
    convert: impl FnMut(&rusqlite::Row<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    db.prepare_cached(sql)?.query_and_then(parameters, convert)?.collect()
}

/// Runs a statement that is likely to be run again.
fn execute(db: &Db, sql: &str, parameters: impl rusqlite::Params) -> Result<()> {
    db.prepare_cached(sql)?.execute(parameters)?;
    Ok(())
}
