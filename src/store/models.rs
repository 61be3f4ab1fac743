//! What a whole stage makes, and its checkpoints on the way there.

use rusqlite::params;

use super::blob::{Fault, Versioned};
use super::failure::damaged;
use super::kind::Kind;
use super::{Db, RunId, StageId, blob, execute, runs};
use crate::{Error, Result};
use treegraft_models::Parser;

/// Far below SQLite's limit of a gigabyte, and small enough that a copy costs little memory.
const PART_BYTES: usize = 32 << 20;

/// The result of a whole stage: a grammar, an aligner, a parser.
pub trait Product: Versioned + Send + Sync + 'static {
    /// Writes the parts that a person would query into ordinary tables as well.
    fn tabulate(&self, _db: &Db, _stage: StageId) -> Result<()> {
        Ok(())
    }

    /// Verifies a value that was read back, before it is used.
    fn verify(&self) -> Result<(), String> {
        Ok(())
    }
}

impl Product for Parser {
    fn verify(&self) -> Result<(), String> {
        self.check()
    }
}

/// Stores the product of `stage`.
pub fn save(db: &Db, stage: StageId, product: &impl Product) -> Result<()> {
    write(db, "models", stage, &blob::encode(product)?)?;
    product.tabulate(db, stage)
}

/// The product of `stage`.
pub fn load<T: Product>(db: &Db, stage: StageId) -> Result<T> {
    let product: T = blob::decode(&read(db, "models", stage)?).map_err(unreadable)?;
    product.verify().map_err(damaged)?;
    Ok(product)
}

/// The product of a run's last finished stage of this kind, if it has one.
pub(super) fn of_run<T: Product>(db: &Db, run: RunId, kind: Kind) -> Result<Option<T>> {
    let stages = runs::stages(db, run)?;
    let stage = stages.iter().rfind(|stage| stage.kind == kind && stage.finished);
    stage.map(|stage| load(db, stage.id)).transpose()
}

/// Replaces the checkpoint of `stage`.
pub fn save_checkpoint(db: &Db, stage: StageId, state: &impl Versioned) -> Result<()> {
    write(db, "checkpoints", stage, &blob::encode(state)?)
}

/// The checkpoint of `stage`.
pub fn load_checkpoint<T: Versioned>(db: &Db, stage: StageId) -> Result<T> {
    blob::decode(&read(db, "checkpoints", stage)?).map_err(unreadable)
}

/// What a later release wrote is not damage, and must not be repaired away.
fn unreadable(fault: Fault) -> Error {
    match fault {
        Fault::Newer(_) | Fault::Misfit(_) => {
            Error::Store(format!("cannot load a stored model: {fault}"))
        }
        _ => damaged(fault),
    }
}

fn write(db: &Db, table: &str, stage: StageId, bytes: &[u8]) -> Result<()> {
    execute(db, &format!("DELETE FROM {table} WHERE stage = ?"), [stage])?;
    let sql = format!("INSERT INTO {table} VALUES (?, ?, ?)");
    let mut parts = bytes.chunks(PART_BYTES).enumerate();
    parts.try_for_each(|(part, data)| execute(db, &sql, params![stage, part, data]))
}

/// The parts of a blob, joined.
pub(super) fn read(db: &Db, table: &str, stage: StageId) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let sql = format!("SELECT data FROM {table} WHERE stage = ? ORDER BY part");
    super::select(db, &sql, [stage], |row| {
        bytes.extend_from_slice(row.get_ref(0)?.as_bytes().map_err(damaged)?);
        Ok(())
    })?;
    Ok(bytes)
}
