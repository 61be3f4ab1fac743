//! What a stage stores for one pair, and how it is read back.

use rusqlite::{Row, RowIndex, params};

use super::failure::damaged;
use super::layer::Layer;
use super::{Db, PairId, StageId, select};
use crate::Result;

/// A stage's result for one pair. Workers build it, so whatever is slow belongs in its
/// constructor; the one writer only inserts it.
pub trait Output: Send {
    /// The layer that the stage gives to its run, if this is the run's tree for the pair.
    const LAYER: Option<Layer> = None;

    /// Writes the rows.
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()>;
}

/// A result that later stages read.
pub trait Record: Sized {
    /// Reads what `stage` wrote for `pair`.
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self>;
}

impl<A: Output, B: Output> Output for (A, B) {
    const LAYER: Option<Layer> = if A::LAYER.is_some() { A::LAYER } else { B::LAYER };

    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        self.0.insert(db, stage, pair)?;
        self.1.insert(db, stage, pair)
    }
}

/// Reads `columns FROM table` for one stage and pair.
pub(super) fn select_one<T>(
    db: &Db,
    columns_from_table: &str,
    (stage, pair): (StageId, PairId),
    convert: impl FnMut(&Row<'_>) -> Result<T>,
) -> Result<T> {
    let sql = format!("SELECT {columns_from_table} WHERE stage = ? AND pair = ?");
    let found = select(db, &sql, params![stage, pair], convert)?.pop();
    found.ok_or_else(|| damaged(format_args!("stage {stage} has no row for pair {pair}")))
}

/// A text column, without a copy.
pub(super) fn text<'a>(row: &'a Row<'_>, column: impl RowIndex) -> Result<&'a str> {
    row.get_ref(column)?.as_str().map_err(damaged)
}
