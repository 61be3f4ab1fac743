//! Which pair a correction belongs to. It has one at most, and finds another when that goes.

use std::ops::Range;

use rusqlite::params;

use super::correctable::{CorrectionId, TreeKind};
use super::corrections;
use super::{Db, PairId, execute, select};
use crate::Result;

/// Gives a correction to a pair, unless either is taken.
pub fn attach(db: &Db, id: CorrectionId, pair: PairId) -> Result<()> {
    let sql = "UPDATE OR IGNORE corrections
               SET pair = ?2, source = (SELECT replace(coalesce(source_text, source), ' ', '')
                                        FROM stored_pairs WHERE id = ?2)
               WHERE id = ?1 AND pair IS NULL";
    execute(db, sql, params![id, pair])
}

/// Makes a correction known by the spelling that [`adopt`] would look for in this pair.
pub fn add_spelling_of(db: &Db, id: CorrectionId, pair: PairId, kind: TreeKind) -> Result<()> {
    let sql = "SELECT replace(coalesce(target_text, target), ' ', '') FROM pairs WHERE id = ?";
    let spellings: Vec<String> = select(db, sql, [pair], |row| Ok(row.get(0)?))?;
    spellings.iter().try_for_each(|spelling| corrections::add_spelling(db, id, spelling, kind))
}

/// Gives each correction that has no pair the one of `pairs` with its letters that is most like it.
pub fn adopt(db: &Db, pairs: &Range<PairId>) -> Result<()> {
    if !db.prepare_cached("SELECT 1 FROM corrections WHERE pair IS NULL")?.exists([])? {
        return Ok(());
    }
    // CROSS JOIN keeps the order, since only the spellings have an index.
    let sql = "SELECT own.id, pairs.id
        FROM pairs CROSS JOIN correction_spellings
        ON spelling = replace(coalesce(target_text, target), ' ', '')
        CROSS JOIN corrections AS own ON own.id = correction
        WHERE pairs.id >= ? AND pairs.id < ? AND own.pair IS NULL AND follows IS NULL
        ORDER BY state = 'removed', coalesce(target_text, target) <> text,
                 own.source IS NOT replace(coalesce(source_text, pairs.source), ' ', ''),
                 own.sent_id IS NOT pairs.sent_id, pairs.id, own.id";
    let candidates: Vec<(CorrectionId, PairId)> =
        select(db, sql, [pairs.start, pairs.end], |row| Ok(row.try_into()?))?;
    candidates.into_iter().try_for_each(|(id, pair)| attach(db, id, pair))
}

/// The corrected dependency trees whose pair has gone, each with the letters of that pair's source.
pub fn orphans(db: &Db) -> Result<Vec<(CorrectionId, String)>> {
    let sql = "SELECT id, source FROM corrections AS own
               WHERE kind = 'arcs' AND pair IS NULL AND source NOT NULL AND follows IS NULL
                 AND NOT EXISTS (SELECT 1 FROM corrections WHERE follows = own.id) ORDER BY id";
    select(db, sql, [], |row| Ok(row.try_into()?))
}

/// The pairs that have no correction, each with the letters of its source, and its target.
pub fn uncorrected(db: &Db) -> Result<Vec<(PairId, String, String)>> {
    let sql = "SELECT id, replace(coalesce(source_text, source), ' ', ''), coalesce(target_text, target)
               FROM stored_pairs WHERE id NOT IN (SELECT pair FROM corrections WHERE pair NOT NULL)";
    select(db, sql, [], |row| Ok(row.try_into()?))
}
