//! Pairs that a stage left out, and why.

use std::ops::Range;

use rusqlite::params;
use serde::Serialize;

use super::json::to_json;
use super::layers::{self, Layer, Layers};
use super::records::Output;
use super::{Db, PairId, StageId, execute, select};
use crate::Result;

/// Why a pair has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skip {
    /// One of a few phrases, to group by.
    pub reason: String,
    /// What is particular to this pair.
    pub detail: String,
}

impl Output for Skip {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let sql = "INSERT OR IGNORE INTO skips VALUES (?, ?, ?, ?)";
        execute(db, sql, params![stage, pair, self.reason, self.detail])
    }
}

/// A stage that may skip a pair returns this for each.
impl<T: Output> Output for Result<T, Skip> {
    const LAYER: Option<Layer> = T::LAYER;

    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        match self {
            Ok(output) => output.insert(db, stage, pair),
            Err(skip) => skip.insert(db, stage, pair),
        }
    }
}

/// How many pairs were skipped for one reason.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct SkipCount {
    /// The reason.
    pub reason: String,
    /// The number of pairs.
    pub pairs: usize,
    /// The detail of the first of them.
    pub example: String,
}

/// How many pairs there are, and which of them cannot be used.
#[derive(Clone, Debug, Serialize)]
pub struct Usage {
    /// How many there are, skipped ones included.
    pub pairs: usize,
    /// How many of those that can be used are sentences with no translation.
    pub untranslated: usize,
    /// The skipped ones by reason, the commonest first.
    pub skipped: Vec<SkipCount>,
}

/// Skips the pairs with more than `limit` words on a side.
pub fn skip_longer(db: &Db, stage: StageId, pairs: &Range<PairId>, limit: usize) -> Result<()> {
    // The words are counted as they were imported, however they are split now.
    let sql = "INSERT INTO skips
        SELECT ?1, id, 'over the length limit',
               format(iif(source_length, 'pair %d has %d words on one side', 'line %d has %d words')
                      || '; --max-length is %d', iif(source_length, id, line), length, ?4)
        FROM (SELECT id, line, source_length, max(source_length, coalesce(
                  (SELECT length FROM splits JOIN stage_inputs ON input = splits.stage
                   WHERE stage_inputs.stage = ?1 AND pair = id), target_length)) AS length
              FROM stored_pairs WHERE id >= ?2 AND id < ?3)
        WHERE length > ?4";
    execute(db, sql, params![stage, pairs.start, pairs.end, limit])
}

/// The rows of `skips` that bear on the stages in `?1`: their own, and those of the stages that
/// handed them their pairs.
const INHERITED: &str = "skips WHERE stage IN (
    WITH RECURSIVE feeding (id) AS (
        SELECT value FROM json_each(?1)
        UNION SELECT input FROM stage_inputs JOIN feeding ON stage = feeding.id
              JOIN stages ON stages.id = input WHERE corpus IS NOT NULL
    ) SELECT id FROM feeding)";

fn stage_list(corpora: &[Layers]) -> String {
    let stages: Vec<StageId> =
        corpora.iter().flat_map(Layers::stages).map(|stage| stage.id).collect();
    to_json(&stages).to_string()
}

/// Counts the pairs of these corpora.
pub fn usage(db: &Db, corpora: &[Layers]) -> Result<Usage> {
    // Beside min(), SQLite takes the other columns from the row that has the minimum.
    let sql = format!(
        "SELECT reason, count(*), detail, min(pair)
         FROM (SELECT pair, reason, detail, min(stage) FROM {INHERITED} GROUP BY pair)
         GROUP BY reason ORDER BY 2 DESC, reason"
    );
    let skipped = select(db, &sql, [stage_list(corpora)], |row| {
        Ok(SkipCount { reason: row.get(0)?, pairs: row.get(1)?, example: row.get(2)? })
    })?;
    let texts = corpora.iter().filter(|layers| !layers.corpus.is_translated);
    let untranslated = texts.map(|layers| Ok(usable(db, layers)?.len())).sum::<Result<_>>()?;
    Ok(Usage { pairs: layers::size(corpora), untranslated, skipped })
}

/// The pairs of a corpus that none of these layers skipped.
pub fn usable(db: &Db, layers: &Layers) -> Result<Vec<PairId>> {
    let sql = format!("SELECT pair FROM {INHERITED} ORDER BY pair");
    let stages = stage_list(std::slice::from_ref(layers));
    let skipped: Vec<PairId> = select(db, &sql, [stages], |row| Ok(row.get(0)?))?;
    Ok(layers.corpus.pairs.clone().filter(|pair| skipped.binary_search(pair).is_err()).collect())
}

/// How many pairs one stage skipped itself.
pub fn by_stage(db: &Db, stage: StageId) -> Result<usize> {
    Ok(db
        .prepare_cached("SELECT count(*) FROM skips WHERE stage = ?")?
        .query_one([stage], |row| row.get(0))?)
}
