//! What was found wrong with each corpus, and what is read to find it.

use rusqlite::params;
use serde::Serialize;

use super::corpora::Corpus;
use super::records::text;
use super::{Db, PairId, RunId, execute, select};
use crate::Result;
use treegraft_align::inspect::fingerprint;
use treegraft_syntax::Side;

/// The pairs of one row of the files.
pub struct Line {
    /// Its number, from 1.
    pub number: usize,
    /// Ascending.
    pub pairs: Vec<PairId>,
    /// The words of their sources and of their targets.
    pub texts: [String; 2],
}

/// Something that looks wrong with a corpus of the project.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// The corpus's name.
    pub corpus: String,
    /// The evidence and the cure.
    pub message: String,
}

/// What some warnings are about. Each inspection replaces those of its own subject.
#[derive(Clone, Copy)]
pub enum Subject {
    /// The text, alone and beside the project's other corpora.
    Text,
    /// Its fit with the source parser.
    SourceParser,
}

/// How a corpus was last looked through.
#[derive(Clone, Copy)]
pub struct Inspection {
    /// Whether it is taken whatever was found.
    pub as_is: bool,
    /// Whether it is to be looked through again.
    pub is_stale: bool,
}

/// The last inspection of a corpus. One that has had none is due for it.
pub fn get(db: &Db, corpus: &Corpus) -> Result<Inspection> {
    let sql = "SELECT as_is, stale FROM inspections WHERE corpus = ?";
    let mut found = select(db, sql, [corpus.id], |row| {
        Ok(Inspection { as_is: row.get(0)?, is_stale: row.get(1)? })
    })?;
    Ok(found.pop().unwrap_or(Inspection { as_is: false, is_stale: true }))
}

/// Records that a corpus was looked through.
pub fn set(db: &Db, corpus: &Corpus, as_is: bool) -> Result<()> {
    execute(db, "INSERT OR REPLACE INTO inspections VALUES (?, ?, 0)", params![corpus.id, as_is])
}

/// Has every corpus looked through again by the next command that reads them.
pub fn outdate(db: &Db) -> Result<()> {
    execute(db, "UPDATE inspections SET stale = 1", [])
}

/// Replaces a corpus's warnings on one subject.
pub fn set_warnings(db: &Db, corpus: &Corpus, subject: Subject, messages: &[String]) -> Result<()> {
    let subject = match subject {
        Subject::Text => "text",
        Subject::SourceParser => "source-parser",
    };
    let sql = "DELETE FROM warnings WHERE corpus = ? AND subject = ?";
    execute(db, sql, params![corpus.id, subject])?;
    messages.iter().try_for_each(|message| {
        execute(db, "INSERT INTO warnings VALUES (?, ?, ?)", params![corpus.id, subject, message])
    })
}

/// The warnings of every corpus, in the order of adding.
pub fn warnings(db: &Db) -> Result<Vec<Warning>> {
    let sql = "SELECT name, message FROM warnings JOIN corpora ON id = corpus
               ORDER BY corpus, subject, warnings.rowid";
    select(db, sql, [], |row| {
        let message = String::from_utf8_lossy(row.get_ref(1)?.as_bytes().unwrap_or_default());
        Ok(Warning { corpus: row.get(0)?, message: message.into() })
    })
}

/// Whether treegraft has paired the rows of a corpus, so that none is out of step.
pub fn is_paired(db: &Db, corpus: &Corpus) -> Result<bool> {
    let sql = "SELECT 1 FROM stored_pairs WHERE id >= ? AND id < ? AND pairing_confidence NOT NULL";
    Ok(db.prepare_cached(sql)?.exists([corpus.pairs.start, corpus.pairs.end])?)
}

/// The rows that these pairs, which ascend, came from.
pub fn lines(db: &Db, pairs: &[PairId]) -> Result<Vec<Line>> {
    let sql =
        "SELECT id, line, source, target FROM stored_pairs WHERE id BETWEEN ? AND ? ORDER BY id";
    let mut lines: Vec<Line> = Vec::new();
    select(db, sql, [pairs.first(), pairs.last()], |row| {
        let (pair, number, source, target): (_, _, String, String) = row.try_into()?;
        if pairs.binary_search(&pair).is_err() {
            return Ok(());
        }
        match lines.last_mut().filter(|last| last.number == number) {
            Some(last) => {
                last.pairs.push(pair);
                for (text, more) in last.texts.iter_mut().zip([source, target]) {
                    text.extend([" ", &more]);
                }
            }
            None => lines.push(Line { number, pairs: vec![pair], texts: [source, target] }),
        }
        Ok(())
    })?;
    Ok(lines)
}

/// The pairs of a corpus that have the same words on both sides, ascending.
pub fn copies(db: &Db, corpus: &Corpus) -> Result<Vec<PairId>> {
    let sql =
        "SELECT id FROM stored_pairs WHERE id >= ? AND id < ? AND source = target ORDER BY id";
    select(db, sql, [corpus.pairs.start, corpus.pairs.end], |row| Ok(row.get(0)?))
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
