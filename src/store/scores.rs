//! A run's scores on gold data, by sentence and by label.

use rusqlite::params;

use super::runs::Run;
use super::{Db, execute};
use crate::Result;
use treegraft_syntax::eval::{Counts, Score, SentenceScore};

/// How a parser was scored.
pub struct Conditions<'a> {
    /// The gold treebank.
    pub gold_file: &'a str,
    /// Whether the parser was given its own tagger's tags.
    pub retagged: bool,
    /// Whether it had learnt from these very trees.
    pub trained_on: bool,
}

/// Stores a score in place of any earlier one that was measured the same way, or on a parser that
/// the run no longer has.
pub fn record(db: &Db, run: &Run, conditions: &Conditions<'_>, score: &Score) -> Result<()> {
    let Conditions { gold_file, retagged, trained_on } = conditions;
    let (metric, limit) = (score.stored_name(), score.max_length);
    let sql = "DELETE FROM scores WHERE run = ?1 AND (parser <> ?2
               OR gold_file = ?3 AND metric = ?4 AND max_length IS ?5 AND retagged = ?6)";
    execute(db, sql, params![run.id, run.parser, gold_file, metric, limit, retagged])?;

    let (sentences, value) = (score.sentences.len(), score.counts().f1());
    let row = params![
        run.id, run.parser, gold_file, metric, limit, retagged, sentences, value, trained_on
    ];
    execute(db, "INSERT INTO scores VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)?;
    let id = db.last_insert_rowid();

    for SentenceScore { number, length, counts } in &score.sentences {
        let row = params![id, number, length, counts.matched, counts.gold, counts.guessed];
        execute(db, "INSERT INTO sentence_scores VALUES (?, ?, ?, ?, ?, ?)", row)?;
    }
    for (label, Counts { matched, gold, .. }) in &score.labels {
        execute(
            db,
            "INSERT INTO label_scores VALUES (?, ?, ?, ?)",
            params![id, label, matched, gold],
        )?;
    }
    Ok(())
}
