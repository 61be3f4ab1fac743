//! What the warnings read: the lengths of a corpus's lines, and the sentences that were learnt from.

use rusqlite::params;

use super::corpora::Corpus;
use super::records::text;
use super::{Db, PairId, RunId, execute, select};
use crate::Result;
use treegraft_align::inspect::fingerprint;
use treegraft_syntax::Side;

/// The size of a pair.
pub struct Lengths {
    /// The pair.
    pub pair: PairId,
    /// Its row in the files, from 1. The sentences of one row share it.
    pub line: usize,
    /// The characters in its source and in its target.
    pub characters: [u32; 2],
}

/// Whether a corpus was looked through before, and drew no warning.
pub fn is_sound(db: &Db, corpus: &Corpus) -> Result<bool> {
    let sql = "SELECT EXISTS (SELECT 1 FROM sound_corpora WHERE corpus = ?)";
    Ok(db.query_one(sql, [corpus.id], |row| row.get(0))?)
}

/// Records that a corpus drew no warning.
pub fn set_sound(db: &Db, corpus: &Corpus) -> Result<()> {
    execute(db, "INSERT OR IGNORE INTO sound_corpora VALUES (?)", [corpus.id])
}

/// The size of every pair of a corpus, in order.
pub fn lengths(db: &Db, corpus: &Corpus) -> Result<Vec<Lengths>> {
    let sql = "SELECT id, line, length(source), length(target) FROM stored_pairs
               WHERE id >= ? AND id < ? ORDER BY id";
    select(db, sql, [corpus.pairs.start, corpus.pairs.end], |row| {
        let (pair, line, source, target) = row.try_into()?;
        Ok(Lengths { pair, line, characters: [source, target] })
    })
}

/// The fingerprints of one side of a corpus: of the raw text where there is any, or else the words.
pub fn corpus_fingerprints(db: &Db, corpus: &Corpus, side: Side) -> Result<Vec<u64>> {
    let side = side.name();
    let sql =
        format!("SELECT coalesce({side}_text, {side}) FROM stored_pairs WHERE id >= ? AND id < ?");
    let all = select(db, &sql, [corpus.pairs.start, corpus.pairs.end], |row| {
        Ok(fingerprint(&[text(row, 0)?]))
    })?;
    Ok(all.into_iter().flatten().collect())
}

/// Records the fingerprints of the gold sentences that a run learnt from.
pub fn record_gold(db: &Db, run: RunId, fingerprints: &[u64]) -> Result<()> {
    let sql = "INSERT OR IGNORE INTO gold_fingerprints VALUES (?, ?)";
    fingerprints.iter().try_for_each(|hash| execute(db, sql, params![run, hash.cast_signed()]))
}

/// The fingerprints that [`record_gold`] kept for a run, sorted.
pub fn gold_fingerprints(db: &Db, run: RunId) -> Result<Vec<u64>> {
    let sql = "SELECT fingerprint FROM gold_fingerprints WHERE run = ?";
    let mut all = select(db, sql, [run], |row| Ok(row.get::<_, i64>(0)?.cast_unsigned()))?;
    all.sort_unstable();
    Ok(all)
}
